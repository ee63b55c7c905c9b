package csa

import (
	"sort"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/psi"
)

// fewRows is as many rows as are quicker to walk than to search.
const fewRows = 8

// quantity says how many matching contacts of an edge a caller needs.
type quantity bool

const (
	// anyOne allows all but one to be left out.
	anyOne quantity = false
	every  quantity = true
)

func (s *segment) HasEdge(scratch *layout.Scratch, source, target uint32, span layout.Span) bool {
	from := s.quarters[sources].vertexRows(source)
	if from.empty() {
		return false
	}
	to, w := s.quarters[targets].vertexRows(target), newWorkspace(scratch)
	if s.stamps.bytes != nil || span == layout.Always {
		found, sure := s.stampedEdge(w, from, to, span)
		if sure {
			return found
		}
	}
	s.quarters[sources].prefetch(from, to.lo)
	b := s.matching(span)
	s.prefetchLatestStarts(&b)
	s.quarters[targets].prefetch(to, b.start.hi)
	s.findBetween(w, from, to, &b, anyOne)
	return len(w.sources) > 0
}

// stampedEdge answers HasEdge if the edge's rows and their stamps can.
func (s *segment) stampedEdge(w *workspace, source, target rows, span layout.Span) (found, sure bool) {
	if target.empty() {
		return false, true
	}
	s.stamps.prefetch(rows{source.lo, min(source.hi, source.lo+busyRows)})
	s.quarters[sources].prefetch(source, target.lo)
	if span == layout.Always {
		_, values := s.edgeRows(w, source, target)
		return len(values) > 0, true
	}
	maxStart, maxEnd := s.stamps.limits(span)
	row, values := s.edgeRows(w, source, target)
	if len(values) >= manyRows {
		return false, false
	}
	for i, value := range values {
		start, end := s.stamps.of(row + uint32(i))
		if start < maxStart && end < maxEnd || start <= maxStart && end <= maxEnd && s.matchesAt(value, span, start == maxStart, end == maxEnd) {
			return true, true
		}
	}
	return false, true
}

// manyRows is as many as make an edge busy.
const manyRows = 2 * fewRows

// edgeRows returns an edge's first source row, and the target rows of its contacts:
// all of them if they are fewer than manyRows, and otherwise at least that many.
func (s *segment) edgeRows(w *workspace, source, target rows) (row uint32, values []uint32) {
	row, values = psi.Seek(s.quarters[sources].Quarter, &w.group, source.lo, source.hi, target.lo)
	if len(values) == 0 || values[0] >= target.hi {
		return row, nil
	}
	wanted := int(min(source.hi-row, manyRows))
	if values[len(values)-1] < target.hi && len(values) < wanted {
		known := copy(w.group[:], values)
		values = w.group[:wanted]
		s.quarters[sources].Decode(values[known:], row+uint32(known))
	}
	n := 1
	for n < len(values) && values[n] < target.hi {
		n++
	}
	return row, values[:n]
}

// findBetween adds the contacts in the box from one source's rows to one target's.
func (s *segment) findBetween(w *workspace, source, target rows, b *box, wanted quantity) {
	if source.empty() || target.empty() || b.empty() {
		return
	}
	from := len(w.sources)
	if s.duration != 0 && b.start.len() <= fewRows {
		w.sources = psi.Filter(s.quarters[starts].Quarter, w.sources, b.start.lo, b.start.hi, source.lo, source.hi)
		s.findTargets(w)
		w.startWalk(w.targets[from:])
		w.keep(from, target)
		return
	}
	row, values := s.edgeRows(w, source, target)
	switch {
	case len(values) == 0:
	case len(values) >= manyRows:
		s.searchEdge(w, rows{row, source.hi}, target, b, wanted)
	case wanted == every || s.nested || b.end.hi < s.n || b.end.lo == 0:
		for i, value := range values {
			w.sources, w.targets = append(w.sources, row+uint32(i)), append(w.targets, value)
		}
		s.sift(w, from, b.start, b.end)
	default:
		s.addLatest(w, row, values, b)
	}
}

// addLatest tries the last contact of an edge to start in time, which without
// nesting is also the last to end.
func (s *segment) addLatest(w *workspace, row uint32, values []uint32, b *box) {
	w.startWalk(values)
	s.quarters[targets].Map(w.walk)
	n := len(values)
	for n > 0 && w.walk[n-1] >= b.start.hi {
		n--
	}
	if n == 0 || w.walk[n-1] < b.start.lo {
		return
	}
	w.walk[0], w.walk = w.walk[n-1], w.walk[:1]
	s.walkToEnds(w, b.end)
	if w.walk[0] >= b.end.lo {
		w.sources, w.targets = append(w.sources, row+uint32(n-1)), append(w.targets, values[n-1])
	}
}

// searchEdge is findBetween for a busy edge, whose rows come first in source.
// They are in start order, and so are the target's, so two searches turn a bound
// on starts into a bound on the edge's rows.
func (s *segment) searchEdge(w *workspace, source, target rows, b *box, wanted quantity) {
	edgeRow := func(startRow uint32) uint32 {
		targetRow := target.hi
		if startRow < s.n {
			targetRow = s.quarters[targets].Search(target.lo, target.hi, startRow)
		}
		return s.quarters[sources].Search(source.lo, source.hi, targetRow)
	}
	from := len(w.sources)
	source.hi = edgeRow(b.start.hi)
	if source.empty() {
		return
	}
	if wanted == anyOne {
		// The last contact to start in time nearly always settles it.
		s.addRows(w, rows{source.hi - 1, source.hi})
		start, end := s.timesOf(w.targets[from], b)
		if start >= b.start.lo && b.end.contains(end) {
			return
		}
		w.truncate(from)
		if start < b.start.lo || end < b.end.lo && !s.nested {
			return
		}
	}
	if earliest := s.possibleStarts(b).lo; earliest > 0 {
		source.lo = edgeRow(earliest)
	}
	if !s.nested && b.end.lo > 0 && source.len() > 32 {
		// Without nesting the ends are in order too.
		source.lo += uint32(sort.Search(int(source.len()), func(i int) bool {
			_, end := s.timesOf(s.quarters[sources].Get(source.lo+uint32(i)), b)
			return end >= b.end.lo
		}))
	}
	for tree := &s.quarters[sources].tree; wanted == every || len(w.sources) == from; {
		run := tree.next(source, b.end.lo)
		if run.empty() {
			return
		}
		run.hi = min(run.hi, run.lo+64)
		sifted := len(w.sources)
		s.addRows(w, run)
		s.sift(w, sifted, s.all(), b.end)
		source.lo = run.hi
	}
}

// timesOf walks from a target row to its start row and, if the box cares, its end row.
func (s *segment) timesOf(target uint32, b *box) (start, end uint32) {
	start = s.quarters[targets].Get(target)
	if b.end != s.all() {
		end = s.quarters[starts].Get(start)
	}
	return start, end
}
