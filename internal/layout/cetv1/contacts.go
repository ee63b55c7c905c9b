package cetv1

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/wavelet"
)

const batchLen = 1024

// listing is the working memory of Contacts.
type listing struct {
	edges     []uint64 // source<<32 | target
	sorter    radix.Sorter[uint64, wavelet.Run]
	positions []uint32
	batch     []layout.Contact
}

// locate puts runs in edge order, and returns the positions of their events, run after run.
func (g *segment) locate(w *workspace, runs []wavelet.Run) []uint32 {
	w.edges, w.positions = slices.Grow(w.edges[:0], len(runs)), w.positions[:0]
	events := 0
	for _, run := range runs {
		edge := run.Pair()
		w.edges = append(w.edges, uint64(edge.X)<<32|uint64(edge.Y))
		events += int(run.Hi - run.Lo)
	}
	w.sorter.Sort(w.edges, runs)
	// Runs overlap only through damage, which must not size the allocation.
	w.positions = slices.Grow(w.positions, min(events, g.log.Len()))[:events]
	next := 0
	for _, run := range runs {
		for place := run.Lo; place < run.Hi; place++ {
			w.positions[next] = place
			next++
		}
	}
	g.log.Locate(&w.matrix, w.positions)
	return w.positions
}

func (g *segment) Contacts(s *layout.Scratch, filter layout.Filter, yield func([]layout.Contact) bool) {
	w, runs := layout.Workspace[workspace](s), g.matching(s, filter.Source, filter.Target, filter.Span)
	step := uint32(1)
	if g.hasEnds() {
		step = 2
		g.trimToContacts(runs, g.cuts(filter.Span))
	}
	positions := g.locate(w, runs)
	w.batch = w.batch[:0]
	for _, run := range runs {
		edge := run.Pair()
		for place := run.Lo; place < run.Hi; place, positions = place+step, positions[step:] {
			c := layout.Contact{Source: edge.X, Target: edge.Y, Start: g.timeAt(positions[0])}
			if g.hasEnds() {
				c.End = g.timeAt(positions[1])
			} else {
				c.End = layout.EndAfter(c.Start, g.duration)
			}
			w.batch = append(w.batch, c)
			if len(w.batch) == batchLen {
				if !yield(w.batch) {
					return
				}
				w.batch = w.batch[:0]
			}
		}
	}
	if len(w.batch) > 0 {
		yield(w.batch)
	}
}

// trimToContacts makes each run of matching cover both events of exactly the contacts that match.
func (g *segment) trimToContacts(runs []wavelet.Run, c cuts) {
	for i := range runs {
		run := &runs[i]
		run.Lo, run.Hi = run.Lo&^1, (run.Hi+1)&^1
		if c.ended > 0 && run.Hi-run.Lo > 2 {
			run.Lo = min(uint32(g.log.Place(run.Pair(), c.ended))&^1, run.Hi)
		}
	}
}

func (g *segment) Verify() error {
	for i := 1; i < g.firsts.Len(); i++ {
		if g.firsts.Get(i-1) >= g.firsts.Get(i) || i < g.times.Len() && g.times.Get(i-1) >= g.times.Get(i) {
			return wire.Damaged("event log: the times are out of order")
		}
	}
	var s layout.Scratch
	runs := g.report(&s, layout.Any, layout.Any, 0, g.log.Len())
	for _, run := range runs {
		edge := run.Pair()
		if int(max(edge.X, edge.Y)) >= g.vertices {
			return wire.Damaged("event log: a vertex is out of range")
		}
		if g.hasEnds() && (run.Hi-run.Lo)&1 != 0 {
			return wire.Damaged("event log: a contact has no end")
		}
	}
	if !g.hasEnds() {
		return nil
	}
	oldest := noOldest(g.log.Len())
	for contact := range slices.Chunk(g.locate(layout.Workspace[workspace](&s), runs), 2) {
		start, end := contact[0], contact[1]
		if g.timeAt(start) == g.timeAt(end) {
			return wire.Damaged("event log: a contact ends as it starts")
		}
		oldest[end>>blockShift] = min(oldest[end>>blockShift], start)
	}
	carryBack(oldest)
	for block, start := range oldest {
		if g.oldest.Get(block) != uint64(start) {
			return wire.Damaged("event log: the oldest starts do not fit the events")
		}
	}
	return nil
}

// noOldest returns the table of oldest starts before any contact is entered.
func noOldest(events int) []uint32 {
	return slices.Repeat([]uint32{uint32(events)}, events>>blockShift+1)
}

// carryBack lets each block count the contacts that end in later ones.
func carryBack(oldest []uint32) {
	for block := len(oldest) - 2; block >= 0; block-- {
		oldest[block] = min(oldest[block], oldest[block+1])
	}
}
