package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// many times the calls for many queries beside the same queries one at a time, on
// one goroutine and on graphs that outgrow the processor's caches.
func (r *run) many(ctx context.Context) error {
	paths := slices.Clone(r.files)
	names := slices.Clone(r.files)
	for _, name := range r.graphNames() {
		l, err := r.buildLarge(ctx, name, 20_000_000/r.shrink)
		if err != nil {
			return err
		}
		paths, names = append(paths, l.path), append(names, name)
	}
	rows := [][]string{{"graph", "contacts", "query", "one at a time ns", "many ns", "times as fast"}}
	for i, path := range paths {
		ix, err := tgcsa.Open(path)
		if err != nil {
			return err
		}
		measured, err := timeMany(ctx, ix, max(100_000/r.shrink, 1))
		if err := errors.Join(err, ix.Close()); err != nil {
			return err
		}
		for _, row := range measured {
			rows = append(rows, append([]string{names[i], fmt.Sprint(ix.Len())}, row...))
		}
	}
	return r.table(rows)
}

// drawQueries asks about random contacts, at an instant of each.
func drawQueries(ctx context.Context, ix *tgcsa.Index, n int) (queries []tgcsa.Query, err error) {
	all, err := ix.Select(tgcsa.Always())
	if err != nil {
		return nil, err
	}
	random, left := rand.New(rand.NewPCG(1, 1)), ix.Len()
	_, last := ix.Lifetime()
	err = all.Scan(ctx, tgcsa.ScanOptions{Fields: tgcsa.AllFields}, func(b *tgcsa.Batch) error {
		for i := range b.Len {
			if random.Int64N(left) < int64(n-len(queries)) {
				at := b.Start[i] + random.Int64N(min(b.End[i], last)-b.Start[i])
				queries = append(queries, tgcsa.Query{Source: b.Source[i], Target: b.Target[i], Window: tgcsa.At(at)})
			}
			left--
		}
		return nil
	})
	random.Shuffle(len(queries), func(i, j int) { queries[i], queries[j] = queries[j], queries[i] })
	return queries, err
}

func timeMany(ctx context.Context, ix *tgcsa.Index, n int) (rows [][]string, err error) {
	queries, err := drawQueries(ctx, ix, n)
	if err != nil {
		return nil, err
	}
	var found [2][]bool
	var lists [2]tgcsa.Neighbours
	each := func(ask func(tgcsa.Query) error) func() error {
		return func() (err error) {
			found[0], lists[0].Vertices = found[0][:0], lists[0].Vertices[:0]
			for i := 0; i < len(queries) && err == nil; i++ {
				err = ask(queries[i])
			}
			return err
		}
	}
	for _, kind := range []struct {
		name string
		ways [2]func() error
	}{
		{"edge", [2]func() error{each(func(q tgcsa.Query) error {
			has, err := ix.HasEdge(q.Source, q.Target, q.Window)
			found[0] = append(found[0], has)
			return err
		}), func() (err error) {
			found[1], err = ix.AppendHasEdges(found[1][:0], queries)
			return err
		}}},
		{"out", [2]func() error{each(func(q tgcsa.Query) (err error) {
			lists[0].Vertices, err = ix.AppendOut(lists[0].Vertices, q.Source, q.Window)
			return err
		}), func() error { return ix.OutMany(&lists[1], queries) }}},
		{"in", [2]func() error{each(func(q tgcsa.Query) (err error) {
			lists[0].Vertices, err = ix.AppendIn(lists[0].Vertices, q.Target, q.Window)
			return err
		}), func() error { return ix.InMany(&lists[1], queries) }}},
	} {
		var nanos [2][]float64
		found[1] = found[1][:0]
		for range scaleRounds {
			for way, run := range kind.ways {
				began := time.Now()
				if err := run(); err != nil {
					return nil, err
				}
				nanos[way] = append(nanos[way], float64(time.Since(began))/float64(len(queries)))
			}
		}
		if !slices.Equal(found[0], found[1]) || !slices.Equal(lists[0].Vertices, lists[1].Vertices) {
			return nil, fmt.Errorf("%s: the two ways give different answers", kind.name)
		}
		one, many := median(nanos[0]), median(nanos[1])
		rows = append(rows, []string{kind.name, fmt.Sprintf("%.0f", one), fmt.Sprintf("%.0f", many), fmt.Sprintf("%.2f", one/many)})
	}
	return rows, nil
}
