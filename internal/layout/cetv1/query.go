package cetv1

import (
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/wavelet"
)

// cuts is a span as positions in the log: a contact matches if its start lies
// before started, and its last event at or after ended. At an instant they are
// equal, and in a strong window ended may be the greater.
type cuts struct{ ended, started int }

func (g *segment) cuts(span layout.Span) (c cuts) {
	first := span.MinEnd
	if !g.hasEnds() {
		first, _ = layout.StartsFor(span.MinEnd, layout.Forever, g.duration)
	}
	c.ended, c.started = g.between(first, span.MaxStart)
	return c
}

// since returns a position that no matching contact starts before.
func (g *segment) since(c cuts) int {
	if !g.hasEnds() {
		return c.ended
	}
	return int(g.oldest.Get(c.ended >> blockShift))
}

// report lists the edges with an event in [from, to). Either vertex may be Any,
// which as the greatest number is its own upper bound.
func (g *segment) report(s *layout.Scratch, source, target uint32, from, to int) []wavelet.Run {
	least := wavelet.Pair{X: source, Y: target}
	if source == layout.Any {
		least.X = 0
	}
	if target == layout.Any {
		least.Y = 0
	}
	// A position past the end comes only from damage, and must not size the report.
	from, to = max(from, 0), min(to, g.log.Len())
	return g.log.Report(&layout.Workspace[workspace](s).matrix, from, to, least, wavelet.Pair{X: source, Y: target})
}

// matching lists the edges with a matching contact.
func (g *segment) matching(s *layout.Scratch, source, target uint32, span layout.Span) []wavelet.Run {
	c := g.cuts(span)
	runs := g.report(s, source, target, g.since(c), c.started)
	if !g.hasEnds() || c.ended == 0 {
		return runs
	}
	kept := runs[:0]
	for _, run := range runs {
		// The edge's last contact to have started is the one that ends last. If it
		// is still on it reaches started; if not, it can only reach an earlier cut.
		on := run.Hi&1 == 1
		if on && c.ended <= c.started || (on || c.ended < c.started) && g.log.Place(run.Pair(), c.ended) <= int(run.Hi-1)|1 {
			kept = append(kept, run)
		}
	}
	return kept
}

func (g *segment) HasEdge(_ *layout.Scratch, source, target uint32, span layout.Span) bool {
	edge, c := wavelet.Pair{X: source, Y: target}, g.cuts(span)
	if !g.hasEnds() {
		return g.log.Count(edge, c.ended, c.started) > 0
	}
	started := g.log.Place(edge, c.started)
	ended := started
	if c.ended != c.started {
		ended = g.log.Place(edge, c.ended)
	}
	// Contact j has the places 2j and 2j+1: more must have started than ended.
	return (started+1)/2 > ended/2
}

func (g *segment) Out(s *layout.Scratch, dst []uint32, source uint32, span layout.Span) []uint32 {
	for _, run := range g.matching(s, source, layout.Any, span) {
		dst = append(dst, run.Pair().Y)
	}
	return dst
}

func (g *segment) In(s *layout.Scratch, dst []uint32, target uint32, span layout.Span) []uint32 {
	for _, run := range g.matching(s, layout.Any, target, span) {
		dst = append(dst, run.Pair().X)
	}
	return dst
}

func (g *segment) Snapshot(s *layout.Scratch, dst []layout.Edge, span layout.Span) []layout.Edge {
	for _, run := range g.matching(s, layout.Any, layout.Any, span) {
		dst = append(dst, edgeOf(run))
	}
	return dst
}

func edgeOf(run wavelet.Run) layout.Edge {
	pair := run.Pair()
	return layout.Edge{Source: pair.X, Target: pair.Y}
}

// The parity of an event's place.
const startParity, endParity = 0, 1

func (g *segment) Activated(s *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	return g.changed(s, dst, first, last, startParity)
}

func (g *segment) Deactivated(s *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	if !g.hasEnds() {
		first, last = layout.StartsFor(first, last, g.duration)
	}
	return g.changed(s, dst, first, last, endParity)
}

// changed appends the edges with an event in [first, last] whose place has the
// parity, or with any event if the log holds only starts.
func (g *segment) changed(s *layout.Scratch, dst []layout.Edge, first, last int64, parity uint32) []layout.Edge {
	from, to := g.between(first, last)
	for _, run := range g.report(s, layout.Any, layout.Any, from, to) {
		if !g.hasEnds() || run.Lo&1 == parity || run.Hi-run.Lo > 1 {
			dst = append(dst, edgeOf(run))
		}
	}
	return dst
}
