package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/explore"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

func init() { register(newSeriesCommand) }

func newSeriesCommand() *cobra.Command {
	var asked explore.Series
	var format string
	columns := []rowtext.Column{{Name: "from", Kind: rowtext.Time}, {Name: "to", Kind: rowtext.Time}}
	for _, name := range explore.Measures {
		columns = append(columns, rowtext.Column{Name: name, Kind: rowtext.Number})
	}
	cmd := &cobra.Command{
		Use:     "series INDEX --step G",
		GroupID: groupAsk,
		Short:   "Measure the graph window by window",
		Long: `Print one row for each window, empty ones too:

  from, to           the window, which includes from but not to
  contacts           contacts that are active at some time in it
  edges, vertices    the distinct edges and vertices of those contacts
  activated          distinct edges with a contact that starts in it
  deactivated        distinct edges with a contact that ends in it
  largest_component  vertices in the largest component, ignoring direction`,
		Example: `  tgcsa series calls.tg --step 1d --format csv
  tgcsa series calls.tg --step 1h --width 1d --from 2024-01-15 --to 2024-01-20`,
		Args: needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withTable(cmd, args[0], format, columns, func(ix *tgcsa.Index, table *rowtext.Writer) error {
				steps, _, err := asked.Steps(ix)
				if err != nil {
					return err
				}
				var cells []rowtext.Cell
				for stats, err := range view.Series(cmd.Context(), ix, steps) {
					if err != nil {
						return err
					}
					cells = append(cells[:0], rowtext.Int(stats.From), rowtext.Int(stats.To))
					for _, count := range explore.Counts(stats) {
						cells = append(cells, rowtext.Int(count))
					}
					if err := table.Write(cells...); err != nil {
						return err
					}
				}
				return nil
			})
		},
	}
	asked.Register(cmd.Flags())
	registerFormat(cmd, &format)
	return cmd
}
