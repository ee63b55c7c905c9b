package cet

import (
	"iter"
	"math"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/wavelet"
)

// boxOf selects the contacts that match a span.
func boxOf(source, target uint32, span layout.Span) layout.Box {
	return layout.Box{
		Source: source, Target: target,
		Starts: layout.Ticks{First: math.MinInt64, Last: span.MaxStart},
		Ends:   layout.Ticks{First: span.MinEnd, Last: layout.Forever},
	}
}

// matching returns runs of the edges of a tier's contacts that a search selects. They live in w.
func (g *segment) matching(w *workspace, t *tier, q *search) []wavelet.Run {
	ranges := g.timely(w, t, q)
	if len(ranges) == 0 {
		return nil
	}
	runs, _ := t.edges.ReportRanges(&w.matrix, ranges, q.least, q.most, math.MaxInt)
	return runs
}

// edgesIn yields the edges of the contacts in a box, some more than once.
func (g *segment) edgesIn(s *layout.Scratch, box layout.Box) iter.Seq[wavelet.Pair] {
	return func(yield func(wavelet.Pair) bool) {
		w, q := layout.Workspace[workspace](s), g.newSearch(box)
		for i := range g.tiers {
			for _, run := range g.matching(w, &g.tiers[i], &q) {
				if !yield(run.Pair()) {
					return
				}
			}
		}
	}
}

func (g *segment) HasEdge(s *layout.Scratch, source, target uint32, span layout.Span) bool {
	q := g.newSearch(boxOf(source, target, span))
	for i := range g.tiers {
		if g.tierHasEdge(s, &g.tiers[i], &q) {
			return true
		}
	}
	return false
}

// latestTries is how many of an edge's latest contacts are worth asking one by one.
const latestTries = 3

// tierHasEdge asks the edge's last contact to have started. Unless contacts nest,
// no earlier one ends later.
func (g *segment) tierHasEdge(s *layout.Scratch, t *tier, q *search) bool {
	may, must := t.startsEnding(q.ends)
	z := g.zoneOf(t, q, may.intersect(q.starts))
	if must == may {
		return t.edges.Count(q.least, z.from, z.to) > 0
	}
	for range latestTries {
		position, count := t.edges.Last(q.least, z.from, z.to)
		switch {
		case count == 0:
			return false
		case g.endAt(t, position) >= q.ends.first:
			return true
		case count == 1 || !g.nested:
			return false
		}
		z.to = position
	}
	return len(g.matching(layout.Workspace[workspace](s), t, q)) > 0
}

func (g *segment) Out(s *layout.Scratch, dst []uint32, source uint32, span layout.Span) []uint32 {
	for edge := range g.edgesIn(s, boxOf(source, layout.Any, span)) {
		dst = append(dst, edge.Y)
	}
	return dst
}

func (g *segment) In(s *layout.Scratch, dst []uint32, target uint32, span layout.Span) []uint32 {
	for edge := range g.edgesIn(s, boxOf(layout.Any, target, span)) {
		dst = append(dst, edge.X)
	}
	return dst
}

func (g *segment) Snapshot(s *layout.Scratch, dst []layout.Edge, span layout.Span) []layout.Edge {
	return g.appendEdges(s, dst, boxOf(layout.Any, layout.Any, span))
}

func (g *segment) Activated(s *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	box := layout.Everything
	box.Starts = layout.Ticks{First: first, Last: last}
	return g.appendEdges(s, dst, box)
}

func (g *segment) Deactivated(s *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	box := layout.Everything
	box.Ends = layout.Ticks{First: first, Last: last}
	return g.appendEdges(s, dst, box)
}

func (g *segment) appendEdges(s *layout.Scratch, dst []layout.Edge, box layout.Box) []layout.Edge {
	for edge := range g.edgesIn(s, box) {
		dst = append(dst, layout.Edge{Source: edge.X, Target: edge.Y})
	}
	return dst
}

// EndedBy counts the contacts that end at or before a time, with no scan.
func (g *segment) EndedBy(time int64) (count int) {
	box := layout.Everything
	box.Ends.Last = time
	q, w := g.newSearch(box), new(workspace)
	for i := range g.tiers {
		t := &g.tiers[i]
		if t.brief() {
			count += size(g.timely(w, t, &q))
		} else {
			_, through := t.ends.search(q.ends.last)
			count += t.endRanks.CountBelow(uint64(through), 0, t.endRanks.Len())
		}
	}
	return count
}
