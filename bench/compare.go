package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// result is how one engine did on one dataset.
type result struct {
	name    string
	bits    float64 // a contact
	build   time.Duration
	nanos   []float64 // a query, for each cell
	digests []digest
}

// passTime is how long each cell is repeated for. Tests shorten it.
var passTime = 100 * time.Millisecond

func (r *run) compareEngines(ctx context.Context) error {
	var panels []panel
	err := r.eachDataset(ctx, func(d *dataset) error {
		cells := d.cells(r.queries)
		fmt.Fprintf(r.out, "\n%s: %d contacts, %d vertices\n", d.name, len(d.contacts), d.vertices)
		var results []result
		for _, c := range contenders(r.layouts) {
			got, err := r.measure(ctx, c, d, cells)
			results = append(results, got)
			if err == nil {
				err = agree(cells, results[0], got)
			}
			if err != nil {
				return fmt.Errorf("%s on %s: %w", c.name, d.name, err)
			}
		}
		panels = append(panels, panel{d.name, results})
		return r.printResults(cells, results)
	})
	if err != nil || r.plot == "" {
		return err
	}
	return writePlot(r.plot, panels)
}

func agree(cells []cell, want, got result) error {
	for i, c := range cells {
		if got.digests[i] != want.digests[i] {
			return fmt.Errorf("its answers to %q differ from %s's: %d rows against %d", c.name, want.name, got.digests[i].rows, want.digests[i].rows)
		}
	}
	return nil
}

func (r *run) measure(ctx context.Context, c contender, d *dataset, cells []cell) (result, error) {
	path := filepath.Join(r.dir, "engine-"+c.name)
	defer os.Remove(path)
	began := time.Now()
	e, size, err := c.build(ctx, path, d)
	if err != nil {
		return result{}, err
	}
	defer e.Close()
	got := result{name: c.name, bits: float64(8*size) / float64(len(d.contacts)), build: time.Since(began)}
	runtime.GC()
	for _, cell := range cells {
		nanos, answers, err := timeCell(ctx, e, cell.queries)
		if err != nil {
			return result{}, err
		}
		got.nanos, got.digests = append(got.nanos, nanos), append(got.digests, answers)
	}
	if index, ok := e.(*indexEngine); ok && c.name == "tgcsa" {
		speedup, err := twoGoroutines(index.Index, cells)
		fmt.Fprintf(r.out, "two goroutines answer %.2f times as many queries as one\n", speedup)
		return got, err
	}
	return got, nil
}

// timeCell returns the time a query of the median pass. The first pass takes the
// digest and warms the caches, and counts only if it is too slow to repeat.
func timeCell(ctx context.Context, e engine, queries []query) (nanos float64, answers digest, err error) {
	var passes []time.Duration
	for began, into := time.Now(), &answers; len(passes) == 0 || time.Since(began) < passTime || len(passes) < 4 && time.Since(began) < 5*passTime; into = nil {
		passBegan := time.Now()
		for _, q := range queries {
			if err := e.answer(q, into); err != nil {
				return 0, answers, err
			}
			if into != nil {
				into.hash++ // tells one query's rows from the next's
			}
		}
		passes = append(passes, time.Since(passBegan))
	}
	return float64(median(passes[min(1, len(passes)-1):])) / float64(len(queries)), answers, ctx.Err()
}

func median[T float64 | time.Duration](values []T) T {
	slices.Sort(values)
	return values[len(values)/2]
}

// twoGoroutines runs the instant queries about vertices, where sharing would
// cost most, on one goroutine and on two in turn, and gives the median gain.
func twoGoroutines(ix *tgcsa.Index, cells []cell) (float64, error) {
	var queries []query
	for _, c := range cells {
		if _, most := c.queries[0].op.Labels(); c.instant && most > 0 {
			queries = append(queries, c.queries...)
		}
	}
	var errs [2]error
	rate := func(goroutines int) float64 {
		var passes [2]int
		var group sync.WaitGroup
		began := time.Now()
		for i := range goroutines {
			group.Go(func() {
				for e := (&indexEngine{Index: ix}); passes[i] == 0 || time.Since(began) < passTime; passes[i]++ {
					for _, q := range queries {
						if err := e.answer(q, nil); err != nil {
							errs[i] = err
						}
					}
				}
			})
		}
		group.Wait()
		return float64(passes[0]+passes[1]) / time.Since(began).Seconds()
	}
	var gains []float64
	for range 7 {
		gains = append(gains, rate(2)/rate(1))
	}
	return median(gains), errors.Join(errs[:]...)
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

// table prints rows of right-aligned cells.
func (r *run) table(rows [][]string) error {
	w := tabwriter.NewWriter(r.out, 0, 0, 2, ' ', tabwriter.AlignRight)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t")+"\t")
	}
	return w.Flush()
}

// printResults gives the default index's microseconds, and each other engine's
// time as a multiple of them.
func (r *run) printResults(cells []cell, results []result) error {
	var rows [][]string
	addRow := func(name, size string, cell func(i int, got result) string) {
		row := []string{name, size}
		for i, got := range results {
			row = append(row, cell(i, got))
		}
		rows = append(rows, row)
	}
	relative := func(nanos func(result) float64) func(int, result) string {
		return func(i int, got result) string {
			if i == 0 {
				return fmt.Sprintf("%.2f µs", nanos(got)/1e3)
			}
			return fmt.Sprintf("%.2f×", nanos(got)/nanos(results[0]))
		}
	}
	addRow("", "rows", func(_ int, got result) string { return got.name })
	addRow("bits a contact", "", func(_ int, got result) string { return fmt.Sprintf("%.1f", got.bits) })
	addRow("build", "", func(_ int, got result) string { return fmt.Sprintf("%.2f s", got.build.Seconds()) })
	for k, c := range cells {
		addRow(c.name, fmt.Sprintf("%.1f", float64(results[0].digests[k].rows)/float64(len(c.queries))), relative(func(got result) float64 { return got.nanos[k] }))
	}
	addRow("geometric mean", "", relative(func(got result) float64 { return geometricMean(got.nanos) }))
	addRow("its best cell", "", func(i int, got result) string {
		if i == 0 {
			return ""
		}
		best := math.Inf(1)
		for k := range cells {
			best = min(best, got.nanos[k]/results[0].nanos[k])
		}
		return fmt.Sprintf("%.2f×", best)
	})
	return r.table(rows)
}
