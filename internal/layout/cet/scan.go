package cet

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// A scan searches a stretch of places at a time, so that one that stops early has
// done little. The stretch grows while it holds few matches.
const (
	batchLen      = 1024
	firstStretch  = 2 * batchLen
	stretchGrowth = 8
	maxStretch    = 1 << 22
)

// listing is the working memory of Scan and Contacts.
type listing struct {
	places, spare []uint32
	edges         []uint64 // source<<32 | target
	sorter        radix.Sorter[uint64, uint32]
	contacts      []layout.Contact
}

func (g *segment) Scan(s *layout.Scratch, box layout.Box, fields layout.Fields, yield func(*layout.Batch) bool) {
	w, q := layout.Workspace[workspace](s), g.newSearch(box)
	from, end := g.extent(&q)
	for stretch := firstStretch; from < end; from = q.to {
		q.from, q.to = from, min(from+stretch, end)
		places := g.placesOf(w, &q)
		for batch := range slices.Chunk(places, batchLen) {
			if !yield(g.read(w, batch, fields)) {
				return
			}
		}
		if len(places) <= firstStretch {
			stretch = min(stretch*stretchGrowth, maxStretch)
		}
	}
}

// extent returns places [from, to) outside which nothing fits the search.
func (g *segment) extent(q *search) (from, to int) {
	starts := nothing
	for i := range g.tiers {
		may, _ := g.tiers[i].startsEnding(q.ends)
		may = may.intersect(q.starts)
		if !may.empty() {
			starts = starts.including(may.first).including(may.last)
		}
	}
	if starts.empty() {
		return 0, 0
	}
	lo, hi := g.starts.within(starts)
	return max(g.first(lo), 0), min(g.first(hi), g.shape.Contacts)
}

// placesOf returns the places of the contacts that a search selects, ascending. They live in w.
func (g *segment) placesOf(w *workspace, q *search) []uint32 {
	w.places = w.places[:0]
	for i := range g.tiers {
		before := len(w.places)
		w.places = g.appendPositions(w, w.places, &g.tiers[i], q)
		g.tiers[i].toPlaces(w.places[before:])
	}
	if !slices.IsSorted(w.places) {
		w.spare = radix.Sort(w.places, w.spare)
	}
	return w.places
}

// appendPositions appends the positions of a tier's contacts that a search selects, in any order.
func (g *segment) appendPositions(w *workspace, dst []uint32, t *tier, q *search) []uint32 {
	ranges := g.timely(w, t, q)
	if q.hasVertex() {
		runs, _ := t.edges.ReportRanges(&w.matrix, ranges, q.least, q.most, math.MaxInt)
		if total(runs)*selectCost <= size(ranges) {
			w.candidates = spread(w.candidates, runs, t.edges.Len())
			t.edges.Locate(&w.matrix, w.candidates)
			return append(dst, w.candidates...)
		}
	}
	before := len(dst)
	for _, r := range ranges {
		dst = appendRange(dst, int(r.From), min(int(r.To), t.edges.Len()))
	}
	if !q.hasVertex() {
		return dst
	}
	// So many fit the vertices that reading every edge is quicker than locating them.
	kept := dst[:before]
	for positions := range slices.Chunk(dst[before:], batchLen) {
		sources, targets := w.edgesAt(t, positions)
		for i, position := range positions {
			if q.least.X <= sources[i] && sources[i] <= q.most.X && q.least.Y <= targets[i] && targets[i] <= q.most.Y {
				kept = append(kept, position)
			}
		}
	}
	return kept
}

// Contacts sorts the places by edge, which leaves those of one edge in time order.
func (g *segment) Contacts(s *layout.Scratch, filter layout.Filter, yield func([]layout.Contact) bool) {
	w, q := layout.Workspace[workspace](s), g.newSearch(boxOf(filter.Source, filter.Target, filter.Span))
	places := g.placesOf(w, &q)
	w.edges = slices.Grow(w.edges[:0], len(places))
	for some := range slices.Chunk(places, batchLen) {
		batch := g.read(w, some, layout.Sources|layout.Targets)
		for i, source := range batch.Source {
			w.edges = append(w.edges, uint64(source)<<32|uint64(batch.Target[i]))
		}
	}
	w.sorter.Sort(w.edges, places)
	for from := 0; from < len(places); from += batchLen {
		batch := g.read(w, places[from:min(from+batchLen, len(places))], layout.Starts|layout.Ends)
		w.contacts = reuse.Resized(w.contacts, batch.Len)
		for i, edge := range w.edges[from:][:batch.Len] {
			w.contacts[i] = layout.Contact{Source: uint32(edge >> 32), Target: uint32(edge), Start: batch.Start[i], End: batch.End[i]}
		}
		if !yield(w.contacts) {
			return
		}
	}
}
