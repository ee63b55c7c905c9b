package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newCompactCommand) }

func newCompactCommand() *cobra.Command {
	var memory memoryFlags
	cmd := &cobra.Command{
		Use:     "compact INDEX",
		GroupID: groupIndex,
		Short:   "Merge an index's small or overlapping segments",
		Long: `Merge the small or overlapping segments that appends leave, which makes the
index smaller and its queries faster. Answers do not change. It needs room on
the disk for a second copy of the index.`,
		Example: "  tgcsa compact calls.tg",
		Args:    needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			bar := newProgress(cmd)
			options := tgcsa.Options{Progress: bar.of("encoding")}
			if err := memory.apply(cmd, &options); err != nil {
				return err
			}
			heaptune.CollectEagerly()
			before, after, err := tgcsa.Compact(cmd.Context(), args[0], options)
			bar.clear()
			if err == nil {
				notef(cmd, "compacted %s from %s to %d", args[0], counted(before, "segment", "segments"), after)
			}
			return err
		},
	}
	memory.register(cmd)
	return cmd
}
