package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

const (
	recentK     = 10
	recentBatch = 600 // a training step of 200 events: source, target and a negative for each
)

// plainLists is the usual sampler: each vertex's contacts in flat arrays, by time.
type plainLists struct {
	bounds     []int
	other      []tgcsa.Vertex
	start, end []int64
}

func newPlainLists(d *dataset) *plainLists {
	// The stable sort leaves ties by source, target and end, as the index has them.
	byStart := slices.Clone(d.contacts)
	slices.SortStableFunc(byStart, func(a, b tgcsa.Contact) int { return cmp.Compare(a.Start, b.Start) })
	lists := make([][]tgcsa.Contact, d.vertices)
	for _, c := range byStart {
		lists[c.Source] = append(lists[c.Source], c)
		if c.Target != c.Source {
			lists[c.Target] = append(lists[c.Target], c)
		}
	}
	p := &plainLists{bounds: []int{0}}
	for v, list := range lists {
		for _, c := range list {
			p.other = append(p.other, c.Source+c.Target-tgcsa.Vertex(v))
			p.start, p.end = append(p.start, c.Start), append(p.end, c.End)
		}
		p.bounds = append(p.bounds, len(p.other))
	}
	return p
}

func (p *plainLists) Recent(_ context.Context, dst *tgcsa.Recents, vertices []tgcsa.Vertex, before []int64, k int) error {
	*dst = tgcsa.Recents{Bounds: append(dst.Bounds[:0], 0), Other: dst.Other[:0], Start: dst.Start[:0], End: dst.End[:0]}
	for i, v := range vertices {
		first := p.bounds[v]
		earlier, _ := slices.BinarySearch(p.start[first:p.bounds[v+1]], before[i])
		from, to := first+max(0, earlier-k), first+earlier
		dst.Other = append(dst.Other, p.other[from:to]...)
		dst.Start = append(dst.Start, p.start[from:to]...)
		dst.End = append(dst.End, p.end[from:to]...)
		dst.Bounds = append(dst.Bounds, len(dst.Other))
	}
	return nil
}

type sampler interface {
	Recent(ctx context.Context, dst *tgcsa.Recents, vertices []tgcsa.Vertex, before []int64, k int) error
}

// trainingQuestions asks, at the start of random contacts, about both ends and a random vertex.
func trainingQuestions(d *dataset, n int) (vertices []tgcsa.Vertex, before []int64) {
	random := rand.New(rand.NewPCG(1, 1))
	for len(vertices) < n {
		c := d.contacts[random.IntN(len(d.contacts))]
		vertices = append(vertices, c.Source, c.Target, tgcsa.Vertex(random.IntN(d.vertices)))
		before = append(before, c.Start, c.Start, c.Start)
	}
	return vertices, before
}

// epoch asks all the questions in batches, and returns the time that took.
func epoch(ctx context.Context, s sampler, vertices []tgcsa.Vertex, before []int64) (time.Duration, error) {
	var answer tgcsa.Recents
	began := time.Now()
	for from := 0; from < len(vertices); from += recentBatch {
		to := min(from+recentBatch, len(vertices))
		if err := s.Recent(ctx, &answer, vertices[from:to], before[from:to], recentK); err != nil {
			return 0, err
		}
	}
	return time.Since(began), nil
}

// recent times the latest neighbours beside plain arrays, on one goroutine.
func (r *run) recent(ctx context.Context) error {
	rows := [][]string{{"", "vertices asked", "first call", "first pass", "later passes", "arrays: making", "passes", "time ratio"}}
	err := r.eachDataset(ctx, func(d *dataset) error {
		ix, err := buildIndex(ctx, filepath.Join(r.dir, "recent.tg"), tgcsa.Options{}, func(b *tgcsa.Builder) error { return addNumbered(b, d.all) })
		if err != nil {
			return err
		}
		row, err := timeRecent(ctx, ix, d)
		rows = append(rows, row)
		return errors.Join(err, ix.Close())
	})
	if err != nil {
		return err
	}
	fmt.Fprintf(r.out, "\nThe %d latest neighbours, %d vertices a call; passes in µs a vertex\n", recentK, recentBatch)
	return r.table(rows)
}

func timeRecent(ctx context.Context, ix *tgcsa.Index, d *dataset) ([]string, error) {
	vertices, before := trainingQuestions(d, max(len(d.contacts), recentBatch))
	began := time.Now()
	plain := newPlainLists(d)
	making := time.Since(began)
	firstCall, callErr := epoch(ctx, ix, vertices[:recentBatch], before[:recentBatch])
	firstPass, passErr := epoch(ctx, ix, vertices, before)
	errs := []error{callErr, passErr}
	var passes [2][]time.Duration
	var answers [2]tgcsa.Recents
	for round := range 7 {
		for i, s := range []sampler{ix, plain} {
			took, err := epoch(ctx, s, vertices, before)
			passes[i], errs = append(passes[i], took), append(errs, err)
			if round == 0 {
				errs = append(errs, s.Recent(ctx, &answers[i], vertices, before, recentK))
			}
		}
	}
	if !reflect.DeepEqual(answers[0], answers[1]) {
		errs = append(errs, fmt.Errorf("%s: the index and the arrays give different neighbours", d.name))
	}
	perVertex := func(pass time.Duration) string {
		return fmt.Sprintf("%.3f", pass.Seconds()*1e6/float64(len(vertices)))
	}
	ours, theirs := median(passes[0]), median(passes[1])
	return []string{
		d.name, fmt.Sprint(len(vertices)), firstCall.Round(time.Microsecond).String(), perVertex(firstPass), perVertex(ours),
		making.Round(time.Millisecond).String(), perVertex(theirs), fmt.Sprintf("%.2f×", float64(ours)/float64(theirs)),
	}, errors.Join(errs...)
}
