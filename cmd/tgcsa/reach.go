package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/explore"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

func init() { register(newReachCommand) }

const journeyHelp = `A journey is a chain of contacts in which each step leaves no earlier than the
one before it arrived. A contact can be crossed at any tick at which it is active,
which takes one tick unless --hop or --trips says otherwise.`

func newReachCommand() *cobra.Command {
	var rules explore.Journey
	var format string
	cmd := &cobra.Command{
		Use:     "reach INDEX U",
		GroupID: groupAsk,
		Short:   "List whom a vertex can reach in time, and how soon",
		Long:    "Print each vertex that a journey from U reaches, with its earliest arrival.\n\n" + journeyHelp,
		Example: `  tgcsa reach calls.tg alice --from 2024-01-15T09:00:00Z --to 2024-01-15T12:00:00Z
  tgcsa reach calls.tg alice --hop 5m --format csv
  tgcsa reach flights.tg Oslo --trips`,
		Args: needStoredFile(2, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withTable(cmd, args[0], format, []rowtext.Column{{Name: "vertex"}, {Name: "arrival", Kind: rowtext.Time}}, func(ix *tgcsa.Index, table *rowtext.Writer) error {
				options, optionsErr := rules.Options(ix.Clock())
				source, sourceErr := ix.Lookup(args[1])
				if err := cmp.Or(optionsErr, sourceErr); err != nil {
					return err
				}
				arrivals, err := journey.Reach(cmd.Context(), ix, source, options...)
				var label []byte
				for i := 0; i < len(arrivals) && err == nil; i++ {
					if label, err = ix.AppendLabel(label[:0], arrivals[i].Vertex); err == nil {
						err = table.Write(rowtext.Bytes(label), rowtext.Int(arrivals[i].Time))
					}
				}
				return err
			})
		},
	}
	rules.Register(cmd.Flags())
	registerFormat(cmd, &format)
	return cmd
}

// withTable opens an index and prints the rows that fill writes.
func withTable(cmd *cobra.Command, path, format string, columns []rowtext.Column, fill func(*tgcsa.Index, *rowtext.Writer) error) error {
	if err := checkFormat(format, answerFormats); err != nil {
		return err
	}
	return withIndex(path, func(ix *tgcsa.Index) error {
		table, err := rowtext.NewWriter(cmd.OutOrStdout(), format, columns, rowtext.Options{NoHeader: format == rowtext.TSV, Clock: ix.Clock()})
		if err != nil {
			return err
		}
		defer table.Discard()
		if err := fill(ix, table); err != nil {
			return err
		}
		return table.Close()
	})
}
