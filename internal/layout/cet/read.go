package cet

import (
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// reading is the working memory of read.
type reading struct {
	batch            layout.Batch
	left, held       share
	sources, targets []uint32
}

// share is some contacts of a batch: where they are in it, and where they are stored.
type share struct{ rows, positions []uint32 }

// read returns the fields of the contacts at one or more places, which may come
// in any order. The batch lives in w.
func (g *segment) read(w *workspace, places []uint32, fields layout.Fields) *layout.Batch {
	b, n := &w.batch, len(places)
	*b = layout.Batch{Len: n, Place: places, Source: reuse.Resized(b.Source, n), Target: reuse.Resized(b.Target, n), Start: reuse.Resized(b.Start, n), End: reuse.Resized(b.End, n)}
	if fields&(layout.Starts|layout.Ends) != 0 {
		g.startsAt(&w.cohorts, b.Start, places)
	}
	if fields&(layout.Sources|layout.Targets|layout.Ends) == 0 {
		return b
	}
	w.left.rows, w.left.positions = appendRange(w.left.rows[:0], 0, n), append(w.left.positions[:0], places...)
	for i := range g.tiers {
		t := &g.tiers[i]
		held := w.take(t)
		if fields&(layout.Sources|layout.Targets) != 0 {
			sources, targets := w.edgesAt(t, held.positions)
			for j, row := range held.rows {
				b.Source[row], b.Target[row] = sources[j], targets[j]
			}
		}
		if fields&layout.Ends != 0 {
			w.fillEnds(t, held)
		}
	}
	return b
}

// take returns a tier's share of what the earlier tiers have left, and leaves the rest.
func (r *reading) take(t *tier) share {
	if t.passed == nil {
		return r.left
	}
	held, left := share{r.held.rows[:0], r.held.positions[:0]}, share{r.left.rows[:0], r.left.positions[:0]}
	for i, at := range r.left.positions {
		row, passed := r.left.rows[i], uint32(t.passed.Rank1(int(at)))
		if t.passed.Get(int(at)) {
			left.rows, left.positions = append(left.rows, row), append(left.positions, passed)
		} else {
			held.rows, held.positions = append(held.rows, row), append(held.positions, at-passed)
		}
	}
	r.held, r.left = held, left
	return held
}

// edgesAt returns the edges at some positions of a tier. They live in w.
func (w *workspace) edgesAt(t *tier, positions []uint32) (sources, targets []uint32) {
	w.sources, w.targets = reuse.Resized(w.sources, len(positions)), reuse.Resized(w.targets, len(positions))
	t.edges.Gather(&w.matrix, w.sources, w.targets, positions)
	return w.sources, w.targets
}

// fillEnds sets the ends of a tier's share of the batch, which has its starts.
func (w *workspace) fillEnds(t *tier, held share) {
	b := &w.batch
	if t.brief() {
		for i, row := range held.rows {
			b.End[row] = timeOf(t.briefEnd(int(held.positions[i]), key(b.Start[row])))
		}
		return
	}
	w.symbols = reuse.Resized(w.symbols, len(held.positions))
	t.endRanks.Gather(&w.matrix, w.symbols, held.positions)
	for i, row := range held.rows {
		b.End[row] = timeOf(t.ends.at(int(w.symbols[i])))
	}
}
