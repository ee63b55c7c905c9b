package csa

import (
	"slices"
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
	from, to := s.quarters[sources].vertexRows(source), s.quarters[targets].vertexRows(target)
	if from.empty() || to.empty() {
		return false
	}
	w := newWorkspace(scratch)
	if s.sparse && span != layout.Always {
		b := s.matching(span)
		s.findBetween(w, from, to, &b, anyOne)
		return len(w.sources) > 0
	}
	near := s.quarters[sources].narrowed(from, to.lo)
	s.quarters[sources].prefetch(near, to.lo)
	from.lo = near.lo
	if span == layout.Always {
		_, values := s.edgeRows(w, from, near, to)
		return len(values) > 0
	}
	if s.stamps.bytes != nil {
		if found, sure := s.stampedEdge(w, from, near, to, span); sure {
			return found
		}
	}
	s.tags.prefetch(near)
	b := s.matching(span)
	s.quarters[targets].prefetch(to, b.start.hi)
	s.prefetchLatestStarts(&b)
	row, values := s.edgeRows(w, from, near, to)
	if len(values) >= manyRows {
		s.searchEdge(w, rows{row, from.hi}, to, &b, anyOne)
		return len(w.sources) > 0
	}
	return s.anyMatch(row, values, &b)
}

// stampedEdge answers HasEdge if the edge's rows and their stamps can.
func (s *segment) stampedEdge(w *workspace, source, near, target rows, span layout.Span) (found, sure bool) {
	s.stamps.prefetch(rows{near.lo, min(near.hi, near.lo+busyRows)})
	if target.len() <= 2*busyRows {
		s.quarters[targets].prefetch(target, 0)
	}
	maxStart, maxEnd := s.stamps.limits(span)
	row, values := s.edgeRows(w, source, near, target)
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

// anyMatch reports whether the box holds one of an edge's few contacts, given as its
// first source row and their target rows.
func (s *segment) anyMatch(row uint32, values []uint32, b *box) bool {
	live := allTags
	if len(values) > 1 {
		live = s.tags.live(b.span)
	}
	for i, value := range slices.Backward(values) {
		if live != allTags && live>>s.tags.of(row+uint32(i))&1 == 0 {
			continue
		}
		switch start := s.quarters[targets].Get(value); {
		case start >= b.start.hi:
		case start < b.start.lo:
			return false
		case s.endsWithin(start, b.end):
			return true
		case !s.nested && b.end.hi == s.n:
			return false // the last to start in time is also the last to end
		}
	}
	return false
}

// manyRows is as many as make an edge busy.
const manyRows = 2 * fewRows

// edgeRows returns an edge's first source row, and the target rows of its contacts:
// all of them if they are fewer than manyRows, and otherwise at least that many.
// Near is the source's rows, narrowed to the target's first.
func (s *segment) edgeRows(w *workspace, source, near, target rows) (row uint32, values []uint32) {
	row, values = psi.Seek(s.quarters[sources].Quarter, &w.group, near.lo, near.hi, target.lo)
	wanted := int(min(source.hi-row, manyRows))
	if len(values) < wanted && (len(values) == 0 || values[len(values)-1] < target.hi) {
		known := copy(w.group[:], values)
		values = w.group[:wanted]
		s.quarters[sources].Decode(values[known:], row+uint32(known))
	}
	n := 0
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
	if s.duration != 0 && b.start.len() <= handful {
		s.findFew(w, b.start, b.end, source, target)
		return
	}
	row, values := s.edgeRows(w, source, s.quarters[sources].narrowed(source, target.lo), target)
	if len(values) >= manyRows {
		s.searchEdge(w, rows{row, source.hi}, target, b, wanted)
		return
	}
	for i, value := range values {
		w.sources, w.targets = append(w.sources, row+uint32(i)), append(w.targets, value)
	}
	s.sift(w, from, b.start, b.end)
}

// searchEdge is findBetween for a busy edge, whose rows come first in source.
// They are in start order, and so are the target's, so two searches turn a bound
// on starts into a bound on the edge's rows.
func (s *segment) searchEdge(w *workspace, source, target rows, b *box, wanted quantity) {
	edgeRow := func(startRow uint32) uint32 {
		targetRow := target.hi
		if startRow < s.n {
			targetRow = s.quarters[targets].search(target, startRow)
		}
		return s.quarters[sources].search(source, targetRow)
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
