package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

func init() { register(newQueryCommand) }

func newQueryCommand() *cobra.Command {
	var asked request.Request
	var format, batch string
	cmd := &cobra.Command{
		Use:     "query INDEX QUERY",
		GroupID: groupAsk,
		Short:   "Answer a query, or a batch of them",
		Long: `Answer a query, sorted:

  edge U V          whether a contact of the edge matches
  out U, in V       the distinct targets of U, or sources of V
  snapshot          the distinct edges of matching contacts
  activated         the distinct edges with a contact that starts in the window
  deactivated       the distinct edges with a contact that ends in the window
  contacts [U [V]]  the matching contacts themselves

A contact is active from its start up to, but not including, its end. It matches
--at T if it is active then, and --from A --to B if it is active at some time in
[A, B). With no time flag every contact matches.

--batch reads one query a line, in these same words, and prints one line of JSON
for each.`,
		Example: `  tgcsa query calls.tg edge alice bob --at 2024-01-15T10:30:00Z
  tgcsa query calls.tg out "New York" --from 100 --to 200 --throughout
  tgcsa query calls.tg contacts alice --format csv
  tgcsa query calls.tg --at 5 -- out -7
  printf 'out alice --at 5\nsnapshot --count\n' | tgcsa query calls.tg --batch -`,
		Args:              needStoredFile(1, -1),
		ValidArgsFunction: completeQuery,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkFormat(format, answerFormats); err != nil {
				return err
			}
			if batch == "" {
				if err := asked.SetWords(args[1:]); err != nil {
					return err
				}
			} else if len(args) > 1 || asked.When.Given() || asked.Count || cmd.Flags().Changed("format") && format != rowtext.JSON {
				return usagef("with --batch, each line holds its own query and flags, and the answers are JSON")
			}
			return withStored(args[0], func(file storedFile, kind container.Kind) error {
				graph, ok := file.(queryable)
				switch {
				case !ok:
					return fmt.Errorf("%s: a file of the kind %q answers no queries; \"tgcsa export\" lists what it holds", args[0], kind)
				case batch != "":
					return runBatch(cmd, graph, batch, asked.When.TimeSyntax)
				}
				return printAnswer(cmd, graph, &asked, format)
			})
		},
	}
	asked.Register(cmd.Flags())
	cmd.Flags().StringVar(&batch, "batch", "", "answer the queries in this `FILE`; - is standard input")
	registerFormat(cmd, &format)
	return cmd
}

var answerFormats = []string{rowtext.TSV, rowtext.CSV, rowtext.JSON}

// registerFormat adds --format to a command that prints rows.
func registerFormat(cmd *cobra.Command, format *string) {
	cmd.Flags().StringVar(format, "format", rowtext.TSV, "`FORMAT`: tsv (no header), csv (with one) or json (one object a line)")
	completeWith(cmd, "format", answerFormats...)
}

func completeQuery(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	var words []string
	for _, op := range request.Ops {
		if len(args) == 1 {
			words = append(words, string(op))
		}
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}

func columnsOf(op request.Op) []rowtext.Column {
	columns := []rowtext.Column{{Name: "source"}, {Name: "target"}, {Name: "start", Kind: rowtext.Time}, {Name: "end", Kind: rowtext.Time}}
	switch op {
	case request.In:
		return columns[:1]
	case request.Out:
		return columns[1:2]
	case request.Contacts:
		return columns
	}
	return columns[:2]
}

func printAnswer(cmd *cobra.Command, graph queryable, asked *request.Request, format string) error {
	if asked.Count || asked.Op == request.Edge {
		size, err := graph.answer(cmd.Context(), asked, nil)
		if err != nil {
			return err
		}
		if asked.Count {
			return printValue(cmd.OutOrStdout(), format, "count", size)
		}
		return printValue(cmd.OutOrStdout(), format, "active", size > 0)
	}
	columns := columnsOf(asked.Op)
	table, err := rowtext.NewWriter(cmd.OutOrStdout(), format, columns, rowtext.Options{NoHeader: format == rowtext.TSV, Clock: graph.Clock()})
	if err != nil {
		return err
	}
	defer table.Discard()
	var cells [4]rowtext.Cell
	_, err = graph.answer(cmd.Context(), asked, func(row *answerRow) error {
		cells = [...]rowtext.Cell{rowtext.Bytes(row.source), rowtext.Bytes(row.target), rowtext.Int(row.start), rowtext.Int(row.end)}
		return table.Write(cells[:len(columns)]...)
	})
	if err != nil {
		return err
	}
	return table.Close()
}

// printValue prints an answer that is one number or boolean, as a table of one cell.
func printValue(out io.Writer, format, name string, value any) (err error) {
	switch format {
	case rowtext.CSV:
		_, err = fmt.Fprintf(out, "%s\n%v\n", name, value)
	case rowtext.JSON:
		_, err = fmt.Fprintf(out, "{%q:%v}\n", name, value)
	default:
		_, err = fmt.Fprintln(out, value)
	}
	return err
}
