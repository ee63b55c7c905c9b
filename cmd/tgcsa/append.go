package main

import (
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newAppendCommand) }

func newAppendCommand() *cobra.Command {
	var options tgcsa.Options
	var source contactSource
	cmd := &cobra.Command{
		Use:     "append INDEX FILE...",
		GroupID: groupIndex,
		Short:   "Add contacts to an index",
		Long: `Add contacts of any time, with new labels too, to an index. Answers are then
those of one build from everything. The layout, the tick and the other options
of the build carry over; input flags such as --time-unit must be given again.

Stored contacts never change, so with --op a removal can close only a contact
that the same append opens.

If the contacts do not fit the index, or anything fails, it stays as it was.`,
		Example: `  tgcsa append calls.tg today.csv
  tgcsa append log.tg today.log.gz --time-unit s`,
		Args: needStoredFile(2, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if source.input.Events() {
				notef(cmd, "note: a removal can close only a contact that this append opens; to close one in the index, build anew from the whole log")
			}
			summary, err := source.store(cmd, args[1:], options, func(o tgcsa.Options) (*tgcsa.Builder, error) { return tgcsa.Append(args[0], o) })
			if err == nil {
				notef(cmd, "added %s to %s, now %s", counted(summary.Added, "contact", "contacts"), args[0], humanize.Bytes(uint64(summary.Bytes)))
			}
			return err
		},
	}
	// Accepted so that one script can pass the same flags to build and append.
	registerMeaning(cmd, &options)
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { flag.Hidden = true })
	source.register(cmd)
	return cmd
}
