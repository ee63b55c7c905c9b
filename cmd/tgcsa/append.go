package main

import (
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
)

func init() { register(newAppendCommand) }

func newAppendCommand() *cobra.Command {
	var source contactSource
	cmd := &cobra.Command{
		Use:     "append INDEX FILE...",
		GroupID: groupIndex,
		Short:   "Add contacts to an index",
		Long: `Add contacts of any time, with new labels too, to an index. Answers are then
those of one build from everything. The layout, the tick, the zone and the kept
columns carry over. Input flags such as --time-unit must be given again, and a
note says where they differ from the build's.

With --op, a removal closes the edge's oldest open contact, whether the index
holds it or this append opens it.

If the contacts do not fit the index, or anything fails, it stays as it was.`,
		Example: `  tgcsa append calls.tg today.csv
  tgcsa append log.tg today.log.gz --time-unit s`,
		Args: needStoredFile(2, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			result, err := source.store(cmd, args[1:], func(job inputflags.Job) (inputflags.Result, error) { return job.Append(cmd.Context(), args[0]) })
			if !isStored(err) {
				return err
			}
			notef(cmd, "added %s to %s, now %s", counted(result.Report.Rows-result.Report.Closed, "contact", "contacts"), args[0], humanize.Bytes(uint64(result.Bytes)))
			if result.Report.Closed > 0 {
				notef(cmd, "closed %s that the index held open", counted(result.Report.Closed, "contact", "contacts"))
			}
			return err
		},
	}
	// Accepted so that one script can pass the same flags to build and append.
	flags := cmd.Flags()
	source.input.RegisterMeaning(flags)
	source.input.RegisterColumns(flags)
	flags.VisitAll(func(flag *pflag.Flag) { flag.Hidden = flag.Name != "keep" })
	flags.Lookup("keep").Usage = "where the files have the index's `COLUMNS`, if not where the build found them: NAME=POSITION,..."
	source.register(cmd)
	return cmd
}
