package main

import (
	"context"
	"fmt"
	"time"

	"github.com/tgcsa/tgcsa/internal/testkit/generate"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// scale builds the same density of short contacts at three sizes within one budget.
func (r *run) scale(ctx context.Context) error {
	var graphs []large
	for _, contacts := range []int{2_000_000, 20_000_000, 200_000_000} {
		l, err := r.buildLarge(ctx, "comm", contacts/r.shrink, "--memory", fmt.Sprint(2<<30/r.shrink))
		if err != nil {
			return err
		}
		graphs = append(graphs, l)
	}
	if err := r.scaleQueries(ctx, graphs); err != nil {
		return err
	}

	const appended = 10_000
	more, err := r.writeText("more.txt", generate.Graphs[0].Contacts(appended, 2))
	if err != nil {
		return err
	}
	opening, err := mediansInTurn(graphs, 501, func(l large) error {
		ix, err := tgcsa.Open(l.path)
		if err != nil {
			return err
		}
		return ix.Close()
	})
	if err != nil {
		return err
	}
	appending, err := mediansInTurn(graphs, 9, func(l large) error {
		_, err := r.command(ctx, "append", l.path, more)
		return err
	})
	if err != nil {
		return err
	}
	rows := [][]string{{"contacts", "bits", "build ns", "peak MiB", "open µs", "append ms"}}
	for i, l := range graphs {
		rows = append(rows, []string{fmt.Sprint(l.contacts), l.bits(), l.buildNanos(), fmt.Sprint(l.build.peak >> 20),
			fmt.Sprintf("%.1f", float64(opening[i])/1e3), fmt.Sprintf("%.1f", float64(appending[i])/1e6)})
	}
	fmt.Fprintf(r.out, "bits and build time are for each contact; an append is of %d contacts\n", appended)
	return r.table(rows)
}

// scaleQueries times instants over each graph's lifetime. It also times the largest
// over a stretch as long as the smallest, which tells the cost of more history
// from that of leaving the processor's caches.
func (r *run) scaleQueries(ctx context.Context, graphs []large) error {
	type trial struct {
		large
		share float64
		nanos [6][]float64 // for each query word, a figure from each round
	}
	var trials []trial
	for _, l := range graphs {
		trials = append(trials, trial{large: l, share: 1})
	}
	largest := graphs[len(graphs)-1]
	trials = append(trials, trial{large: largest, share: float64(graphs[0].contacts) / float64(largest.contacts)})
	for range scaleRounds {
		for i := range trials {
			timings, err := instantTimings(ctx, trials[i].path, trials[i].share)
			if err != nil {
				return err
			}
			for op, t := range timings {
				trials[i].nanos[op] = append(trials[i].nanos[op], t.Nanos)
			}
		}
	}
	rows := [][]string{{"contacts", "of the lifetime", "edge µs", "out", "in", "activated", "deactivated", "snapshot"}}
	for _, t := range trials {
		row := []string{fmt.Sprint(t.contacts), fmt.Sprintf("%.0f%%", 100*t.share)}
		for _, nanos := range t.nanos {
			row = append(row, fmt.Sprintf("%.2f", median(nanos)/1e3))
		}
		rows = append(rows, row)
	}
	return r.table(rows)
}

// scaleRounds is how often each graph's queries are timed. Tests lower it.
var scaleRounds = 5

// mediansInTurn takes the graphs in turn, so that a noisy moment hits all alike.
func mediansInTurn(graphs []large, rounds int, work func(large) error) ([]time.Duration, error) {
	times := make([][]time.Duration, len(graphs))
	for range rounds {
		for i, l := range graphs {
			began := time.Now()
			if err := work(l); err != nil {
				return nil, err
			}
			times[i] = append(times[i], time.Since(began))
		}
	}
	medians := make([]time.Duration, len(graphs))
	for i := range times {
		medians[i] = median(times[i])
	}
	return medians, nil
}
