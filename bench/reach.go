package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

const reachRounds = 5

// reach times journey.Reach beside one pass over an array of the contacts in
// time order. Contacts are trips, for which that pass is right.
func (r *run) reach(ctx context.Context) error {
	path := filepath.Join(r.dir, "reach.tg")
	return r.eachDataset(ctx, func(d *dataset) error {
		ix, err := buildIndex(ctx, path, tgcsa.Options{}, d.addAsGiven)
		if err != nil {
			return err
		}
		if err := ix.Close(); err != nil {
			return err
		}
		sorted := slices.Clone(d.contacts)
		slices.SortFunc(sorted, func(a, b tgcsa.Contact) int { return cmp.Compare(a.Start, b.Start) })
		rows := [][]string{{"source", "reaches", "array", "first call", "second", "later", "first/array", "later/array", "later, by hops"}}
		wide, narrow := reachSources(sorted, d.vertices)
		for i, source := range []tgcsa.Vertex{wide, narrow} {
			row, err := timeReach(ctx, path, sorted, d.vertices, source)
			if err != nil {
				return err
			}
			rows = append(rows, append([]string{[]string{"wide", "narrow"}[i]}, row...))
		}
		fmt.Fprintf(r.out, "\n%s: reach, in ns for each of the %d contacts; the first call is on a newly opened index\n", d.name, len(sorted))
		return r.table(rows)
	})
}

// addAsGiven keeps contacts of one tick as points.
func (d *dataset) addAsGiven(b *tgcsa.Builder) error {
	if d.longest != 1 {
		return addNumbered(b, d.all)
	}
	for _, c := range d.contacts {
		if err := b.AddPoint(strconv.Itoa(int(c.Source)), strconv.Itoa(int(c.Target)), c.Start); err != nil {
			return err
		}
	}
	return nil
}

// onePass is the algorithm of Wu and others, "Path Problems in Temporal Graphs".
func onePass(sorted []tgcsa.Contact, vertices int, source tgcsa.Vertex) []journey.Arrival {
	arrival := slices.Repeat([]int64{tgcsa.Forever}, vertices)
	arrival[source] = math.MinInt64
	for i := range sorted {
		c := &sorted[i]
		if arrival[c.Source] <= c.Start && c.End < arrival[c.Target] {
			arrival[c.Target] = c.End
		}
	}
	var reached []journey.Arrival
	for v, t := range arrival {
		if t != tgcsa.Forever && tgcsa.Vertex(v) != source {
			reached = append(reached, journey.Arrival{Vertex: tgcsa.Vertex(v), Time: t})
		}
	}
	return reached
}

// reachSources returns the one of the first senders that reaches the most, and
// the vertex that is the last to start sending.
func reachSources(sorted []tgcsa.Contact, vertices int) (wide, narrow tgcsa.Vertex) {
	const tried = 8
	sent := make([]bool, vertices)
	senders, most := 0, -1
	for _, c := range sorted {
		if sent[c.Source] {
			continue
		}
		sent[c.Source], narrow = true, c.Source
		senders++
		if senders > tried {
			continue
		}
		reached := len(onePass(sorted, vertices, c.Source))
		if reached > most {
			wide, most = c.Source, reached
		}
	}
	return wide, narrow
}

func timeReach(ctx context.Context, path string, sorted []tgcsa.Contact, vertices int, source tgcsa.Vertex) ([]string, error) {
	var want []journey.Arrival
	var times [5][]float64 // the array, three calls, and a call by hops
	for range reachRounds {
		runtime.GC() // lets go of what the last round's index kept
		began := time.Now()
		want = onePass(sorted, vertices, source)
		times[0] = append(times[0], float64(time.Since(began)))
		calls, err := timeReachCalls(ctx, path, source, want)
		if err != nil {
			return nil, err
		}
		for i, took := range calls {
			times[i+1] = append(times[i+1], float64(took))
		}
	}
	each := func(i int) float64 { return median(times[i]) / float64(len(sorted)) }
	row := []string{strconv.Itoa(len(want))}
	for _, figure := range []float64{each(0), each(1), each(2), each(3), each(1) / each(0), each(3) / each(0), each(4)} {
		row = append(row, fmt.Sprintf("%.2f", figure))
	}
	return row, nil
}

// timeReachCalls opens the index, and searches three times by trips and then once by hops.
func timeReachCalls(ctx context.Context, path string, source tgcsa.Vertex, want []journey.Arrival) (calls [4]time.Duration, err error) {
	ix, err := tgcsa.Open(path)
	if err != nil {
		return calls, err
	}
	defer ix.Close()
	for i, option := range []journey.Option{journey.Trips(), journey.Trips(), journey.Trips(), journey.Hop(1)} {
		began := time.Now()
		got, err := journey.Reach(ctx, ix, source, option)
		calls[i] = time.Since(began)
		if err != nil {
			return calls, err
		}
		if i < 3 && !slices.Equal(got, want) {
			return calls, errors.New("reach and the pass over the array disagree")
		}
	}
	return calls, nil
}
