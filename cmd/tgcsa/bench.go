package main

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/batch"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newBenchCommand) }

func newBenchCommand() *cobra.Command {
	var path string
	var asJSON, many bool
	cmd := &cobra.Command{
		Use:     "bench INDEX",
		GroupID: groupInspect,
		Short:   "Time each kind of query on an index",
		Long: `Time the library calls that give sorted, distinct answers, on one goroutine, with
the index open and labels looked up: the median of several passes. The queries
come from --batch, or are drawn at the instants of random contacts.

--many times the calls that answer many edge, out or in queries at once, as
"tgcsa query --batch" does.`,
		Example: "  tgcsa bench calls.tg\n  tgcsa bench calls.tg --batch queries.txt --json\n  tgcsa bench calls.tg --many",
		Args:    needStoredFile(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return withIndex(args[0], func(ix *tgcsa.Index) error {
				queries, err := benchQueries(cmd, ix, path)
				if err != nil {
					return err
				}
				notef(cmd, "timing %s with the %s kernels", counted(len(queries), "query", "queries"), cpu.Kernels())
				measure := request.Time
				if many {
					measure = request.TimeMany
				}
				timings, err := measure(cmd.Context(), ix, queries)
				if err != nil {
					return err
				}
				return printTimings(cmd.OutOrStdout(), timings, asJSON)
			})
		},
	}
	cmd.Flags().StringVar(&path, "batch", "", "time the queries in this `FILE`, one a line; - is standard input")
	cmd.Flags().BoolVar(&many, "many", false, "time edge, out and in many at once, not one at a time")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one JSON object for each query word")
	return cmd
}

func benchQueries(cmd *cobra.Command, ix *tgcsa.Index, path string) (queries []request.Query, err error) {
	if path == "" {
		return request.Sample(cmd.Context(), ix, 2000)
	}
	in, err := openBatch(cmd, path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	var parser request.LineParser
	err = batch.EachLine(in, path, func(number int, line string) error {
		q, err := benchQuery(&parser, ix, line)
		if err != nil {
			return fmt.Errorf("%s line %d: %s", path, number, err.Error())
		}
		queries = append(queries, q)
		return cmd.Context().Err()
	})
	if err == nil && len(queries) == 0 {
		err = fmt.Errorf("%s holds no queries", path)
	}
	return queries, err
}

func benchQuery(parser *request.LineParser, ix *tgcsa.Index, line string) (request.Query, error) {
	asked, err := parser.Parse(line)
	if err != nil {
		return request.Query{}, err
	}
	if !asked.IsQuery() {
		return request.Query{}, fmt.Errorf("bench times only the queries %s, with time flags alone", request.Ops)
	}
	return asked.Resolve(ix)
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
