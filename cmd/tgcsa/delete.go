package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newDeleteCommand) }

type deletion struct {
	*question
	dryRun bool
	memory memoryFlags
}

func newDeleteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "delete INDEX SELECTION",
		Short: "Remove contacts from an index for good",
		Long: `Remove the contacts that "tgcsa query INDEX contacts" would list for the same time
flags and tests, and print how many. A contact goes whole, even if only a part of
it lies in the window.

Afterwards the index holds no byte of what went, not even a label or a value that
nothing else uses. It needs room on the disk for a second copy of the index. If
anything fails, the index stays as it was.

` + whereHelp,
		Example: `  tgcsa delete calls.tg --where 'end<=2024-01-01' --dry-run
  tgcsa delete calls.tg --where 'end<=2024-01-01'
  tgcsa delete calls.tg --where vertex=alice`,
	}
	d := &deletion{question: newQuestion(cmd, request.Select)}
	cmd.GroupID, cmd.RunE = groupIndex, d.run
	cmd.Flags().BoolVar(&d.dryRun, "dry-run", false, "print how many contacts would go, and change nothing")
	d.memory.register(cmd)
	return cmd
}

func (d *deletion) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(checkFormat(d.format, answerFormats), d.Check()); err != nil {
		return err
	}
	if !d.Selects() {
		return usagef("say which contacts to delete, with a time flag or --where, such as --where 'end<=2024-01-01' or --where vertex=alice")
	}
	noteDoubts(cmd, &d.Request)
	act := d.remove
	if d.dryRun {
		act = d.count
	}
	contacts, err := act(cmd, args[0])
	if err != nil {
		return err
	}
	return render.Value(cmd.OutOrStdout(), d.format, "count", contacts)
}

func (d *deletion) count(cmd *cobra.Command, path string) (contacts int64, err error) {
	err = withIndex(path, func(ix *tgcsa.Index) error {
		selection, err := d.Select(ix)
		if err == nil {
			contacts, err = selection.Count(cmd.Context())
		}
		return err
	})
	return contacts, err
}

func (d *deletion) remove(cmd *cobra.Command, path string) (int64, error) {
	bar := newProgress(cmd)
	defer bar.clear()
	options := tgcsa.Options{Progress: bar.of("encoding")}
	if err := d.memory.apply(cmd, &options); err != nil {
		return 0, err
	}
	heaptune.CollectEagerly()
	deleted, err := tgcsa.Delete(cmd.Context(), path, options, d.Select)
	return deleted, explainForeign(err)
}
