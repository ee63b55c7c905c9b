package main

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newBenchCommand) }

func newBenchCommand() *cobra.Command {
	var batch string
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "bench INDEX",
		GroupID: groupInspect,
		Short:   "Time each kind of query on an index",
		Long: `Time the library calls that give sorted, distinct answers, on one goroutine, with
the index open and labels looked up: the median of several passes. The queries
come from --batch, or are drawn at the instants of random contacts.`,
		Example: "  tgcsa bench calls.tg\n  tgcsa bench calls.tg --batch queries.txt --json",
		Args:    needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withIndex(args[0], func(ix *tgcsa.Index) error {
				queries, err := benchQueries(cmd, ix, batch)
				if err != nil {
					return err
				}
				notef(cmd, "timing %s with the %s kernels", counted(len(queries), "query", "queries"), cpu.Kernels())
				timings, err := request.Time(cmd.Context(), ix, queries)
				if err != nil {
					return err
				}
				return printTimings(cmd.OutOrStdout(), timings, asJSON)
			})
		},
	}
	cmd.Flags().StringVar(&batch, "batch", "", "time the queries in this `FILE`, one a line; - is standard input")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object for each query word")
	return cmd
}

func benchQueries(cmd *cobra.Command, ix *tgcsa.Index, batch string) (queries []request.Query, err error) {
	if batch == "" {
		return request.Sample(cmd.Context(), ix, 2000)
	}
	err = eachBatchLine(cmd, batch, func(number int, line string, _ bool) error {
		asked, err := request.ParseLine(line, request.TimeSyntax{})
		var q request.Query
		if err == nil {
			q, err = asked.Resolve(ix)
		}
		if queries = append(queries, q); err != nil {
			return fmt.Errorf("%s line %d: %s", batch, number, err.Error())
		}
		return nil
	})
	if err == nil && len(queries) == 0 {
		err = fmt.Errorf("%s holds no queries", batch)
	}
	return queries, err
}

func printTimings(out io.Writer, timings []request.Timing, asJSON bool) error {
	if asJSON {
		for _, t := range timings {
			if err := json.NewEncoder(out).Encode(t); err != nil {
				return err
			}
		}
		return nil
	}
	table := newTable(out)
	fmt.Fprint(table, "query\tqueries\tresults\tµs a query\t\n")
	for _, t := range timings {
		fmt.Fprintf(table, "%s\t%d\t%d\t%.2f\t\n", t.Op, t.Queries, t.Results, t.Nanos/1e3)
	}
	return table.Flush()
}
