package csa

import (
	"github.com/tgcsa/tgcsa/internal/layout"
)

// A batch repays what it takes to set up only from a handful of rows on. Most
// instants of a log hold fewer, and those are walked one by one.

// handful is as many rows as are quicker to walk singly than as a batch.
const handful = 4

// findFew adds the contacts in a box of few start rows that lie within some source
// rows and some target rows.
func (s *segment) findFew(w *workspace, start, end, source, target rows) {
	for row := start.lo; row < start.hi; row++ {
		next := s.quarters[starts].Get(row)
		if s.duration == 0 {
			if !end.contains(next) {
				continue
			}
			next = s.quarters[ends].Get(next)
		}
		if !source.contains(next) {
			continue
		}
		if to := s.quarters[sources].Get(next); target.contains(to) {
			w.sources, w.targets = append(w.sources, next), append(w.targets, to)
		}
	}
}

// appendOneEdge appends the edge of the contact at a row of a quarter of times.
func (s *segment) appendOneEdge(dst []layout.Edge, quarter int, row uint32) []layout.Edge {
	for ; quarter < s.terms(); quarter++ {
		row = s.quarters[quarter].Get(row)
	}
	target := s.quarters[sources].Get(row)
	return append(dst, layout.Edge{Source: s.quarters[sources].vertex(row), Target: s.quarters[targets].vertex(target)})
}

// endsWithin reports whether the contact at a start row ends within some rows.
func (s *segment) endsWithin(start uint32, end rows) bool {
	q := &s.quarters[starts]
	if end == s.all() {
		return true
	}
	if s.crowdedStarts && end.hi == s.n {
		if reaches, sure := q.tree.judge(start, end.lo); sure {
			return reaches
		}
	}
	return end.contains(q.Get(start))
}
