package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

func init() { register(newSeriesCommand) }

func newSeriesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "series INDEX --step G",
		Short: "Measure the graph window by window",
		Long: `Print one row for each window, empty ones too:

  from, to           the window, which includes from but not to
  contacts           contacts that are active at some time in it
  edges, vertices    the distinct edges and vertices of those contacts
  activated          distinct edges with a contact that starts in it
  deactivated        distinct edges with a contact that ends in it
  largest_component  vertices in the largest component, ignoring direction

` + whereHelp,
		Example: `  tgcsa series calls.tg --step 1d --format csv
  tgcsa series calls.tg --step 1h --width 1d --from 2024-01-15 --to 2024-01-20
  tgcsa series calls.tg --step month --zone Europe/Madrid --where kind=voice`,
	}
	newQuestion(cmd, request.Series)
	explainFlags(cmd,
		"from", "start of the first window (default: the multiple of --step at or before the first contact)",
		"to", "time at which the windows stop (default: after the last contact)")
	return cmd
}
