package csa

import (
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/psi"
)

// Many queries go through each step of their plans together: a step asks for the
// memory of the next for all of them, and the candidates of all share each walk
// along Ψ. A query whose plan has no such steps is answered by itself.

// ask is one of many queries.
type ask struct {
	from, to rows
	near     rows // from, narrowed to the target
	box
	// Its candidates end here in the walk, and its answer here in w.answers if it
	// was answered by itself.
	candidates, answered int
}

// locate finds the rows of the queries' vertices and times.
func (s *segment) locate(w *workspace, asked []layout.Filter, needsSource, needsTarget bool) []ask {
	w.asks, w.answers = reuse.Resized(w.asks, len(asked)), w.answers[:0]
	asks := w.asks
	for i := 0; i < len(asks) && needsSource; i++ {
		asks[i].from = s.quarters[sources].vertexRows(asked[i].Source)
	}
	for i := 0; i < len(asks) && needsTarget; i++ {
		asks[i].to = s.quarters[targets].vertexRows(asked[i].Target)
	}
	// Reading the first rows' symbols loads their entries in the directory.
	w.spare = roomy(w.spare, len(asks))
	for i := range asks {
		w.spare[i] = asks[i].from.lo
		if !needsSource {
			w.spare[i] = asks[i].to.lo
		}
	}
	if needsSource {
		s.quarters[sources].MapSymbols(w.spare)
	} else {
		s.quarters[targets].MapSymbols(w.spare)
	}
	s.findBoxes(w, asks, asked)
	return asks
}

// findBoxes is matching for each query.
func (s *segment) findBoxes(w *workspace, asks []ask, asked []layout.Filter) {
	for i, row := range s.quarters[starts].rowsBeforeEach(w, asked, true, func(span layout.Span) int64 { return s.startsMatching(span).Last }) {
		asks[i].box = box{rows{0, row}, s.all(), asked[i].Span}
	}
	if s.duration != 0 {
		for i, row := range s.quarters[starts].rowsBeforeEach(w, asked, false, func(span layout.Span) int64 { return s.startsMatching(span).First }) {
			asks[i].start.lo = row
		}
		return
	}
	for i, row := range s.quarters[ends].rowsBeforeEach(w, asked, false, func(span layout.Span) int64 { return span.MinEnd }) {
		asks[i].end.lo = row
	}
}

// rowsBeforeEach is rowsBefore, or rowsThrough, for a time of each query.
func (q *quarter) rowsBeforeEach(w *workspace, asked []layout.Filter, through bool, timeOf func(layout.Span) int64) []uint32 {
	w.terms = reuse.Resized(w.terms, len(asked))
	for i := range asked {
		w.terms[i] = timeTerm(timeOf(asked[i].Span))
	}
	q.alphabet.terms.Prefetch(w.terms)
	w.spare = roomy(w.spare, len(asked))
	for i, term := range w.terms {
		w.spare[i] = q.alphabet.before(term, through)
	}
	psi.MapFirsts(q.Quarter, w.spare)
	return w.spare
}

// siftMany takes the target rows of each query's candidates in w.batch, and keeps
// those of the contacts that match.
func (s *segment) siftMany(w *workspace, asks []ask) {
	w.startWalk(w.batch)
	s.quarters[targets].Map(w.walk)
	w.keepMany(asks, func(a *ask) rows { return a.start })
	if s.duration == 0 {
		s.quarters[starts].Map(w.walk)
		w.keepMany(asks, func(a *ask) rows { return a.end })
	}
}

// keepMany keeps the candidates whose row in w.walk lies in their query's range.
func (w *workspace) keepMany(asks []ask, rangeOf func(*ask) rows) {
	walk, batch := w.walk, w.batch[:len(w.walk)]
	kept, i := 0, 0
	for k := range asks {
		r := rangeOf(&asks[k])
		for length := r.len(); i < asks[k].candidates; i++ {
			walk[kept], batch[kept] = walk[i], batch[i]
			if walk[kept]-r.lo < length {
				kept++
			}
		}
		asks[k].candidates = kept
	}
	w.walk, w.batch = walk[:kept], batch[:kept]
}

func (s *segment) HasEdges(scratch *layout.Scratch, found []bool, asked []layout.Filter) {
	w := newWorkspace(scratch)
	asks := s.locate(w, asked, true, true)
	for i := range asks {
		asks[i].near = s.quarters[sources].narrowed(asks[i].from, asks[i].to.lo)
	}
	for i := range asks {
		s.quarters[sources].prefetch(asks[i].near, asks[i].to.lo)
	}
	w.batch = w.batch[:0]
	for i := range asks {
		a := &asks[i]
		found[i] = false
		if !a.from.empty() && !a.to.empty() && !a.empty() {
			found[i] = s.addEdgeCandidates(w, a)
		}
		a.candidates = len(w.batch)
	}
	s.siftMany(w, asks)
	previous := 0
	for i := range asks {
		found[i], previous = found[i] || asks[i].candidates > previous, asks[i].candidates
	}
}

// addEdgeCandidates adds an edge's contacts to the walk, unless it can tell at once
// that one matches.
func (s *segment) addEdgeCandidates(w *workspace, a *ask) (found bool) {
	row, values := s.edgeRows(w, a.from, a.near, a.to)
	switch {
	case len(values) > 0 && a.start == s.all() && a.end == s.all():
		return true
	case len(values) >= manyRows:
		w.truncate(0)
		s.searchEdge(w, rows{row, a.from.hi}, a.to, &a.box, anyOne)
		return len(w.sources) > 0
	}
	w.batch = append(w.batch, values...)
	return false
}

func (s *segment) Outs(scratch *layout.Scratch, dst []uint32, ends []int, asked []layout.Filter) []uint32 {
	w := newWorkspace(scratch)
	asks := s.locate(w, asked, true, false)
	for i := range asks {
		s.prefetchSource(asks[i].from)
	}
	w.batch = w.batch[:0]
	for i := range asks {
		a := &asks[i]
		w.truncate(0)
		switch whole := a.start == s.all() && a.end == s.all(); {
		case a.from.empty() || a.empty():
		case s.usesStamps(a.from.len()):
			s.addStamped(w, a.from, a.span)
			w.answers = append(w.answers, w.targets...)
		case !whole && a.from.len() <= s.mostWalkedTogether():
			s.addTagged(w, a.from, s.tags.live(a.span))
			w.batch = append(w.batch, w.targets...)
		default:
			s.findFrom(w, a.from, &a.box, anyOne)
			w.answers = append(w.answers, w.targets...)
		}
		a.candidates, a.answered = len(w.batch), len(w.answers)
	}
	s.siftMany(w, asks)
	return s.quarters[targets].appendAnswers(w, dst, ends, asks)
}

// mostWalkedTogether is the most rows of a source that join a shared walk.
func (s *segment) mostWalkedTogether() uint32 {
	if s.tags.nibbles != nil {
		return 2 * scannedRows
	}
	return busyRows
}

// appendAnswers appends each query's vertices, from its rows in this quarter.
func (q *quarter) appendAnswers(w *workspace, dst []uint32, ends []int, asks []ask) []uint32 {
	from, candidates, answered := len(dst), 0, 0
	for i := range asks {
		a := &asks[i]
		dst = append(append(dst, w.batch[candidates:a.candidates]...), w.answers[answered:a.answered]...)
		ends[i], candidates, answered = len(dst), a.candidates, a.answered
	}
	dst, _ = rowfilter.Extend(dst, 0)
	q.vertices(dst[from:])
	return dst
}

func (s *segment) Ins(scratch *layout.Scratch, dst []uint32, ends []int, asked []layout.Filter) []uint32 {
	w, q := newWorkspace(scratch), &s.quarters[targets]
	asks := s.locate(w, asked, false, true)
	for i := range asks {
		q.tree.prefetchBefore(asks[i].to.hi, asks[i].to.len())
		q.prefetch(asks[i].to, asks[i].start.hi)
	}
	w.batch = w.batch[:0]
	for i := range asks {
		a := &asks[i]
		w.truncate(0)
		switch {
		case a.to.empty() || a.empty():
		case a.to.len() <= busyRows:
			// Searching for the earliest possible start would cost more than it saves.
			w.batch = psi.Filter(q.Quarter, w.batch, a.to.lo, a.to.hi, a.start.lo, a.start.hi)
		case a.to.len() <= 2*scannedRows:
			s.addStartRows(w, a)
		default:
			s.findTo(w, a.to, &a.box, anyOne)
			w.answers = append(w.answers, w.sources...)
		}
		a.candidates, a.answered = len(w.batch), len(w.answers)
	}
	s.walkToSources(w, asks)
	return s.quarters[sources].appendAnswers(w, dst, ends, asks)
}

// addStartRows adds to the walk the start rows of a target's contacts that may match.
func (s *segment) addStartRows(w *workspace, a *ask) {
	q, start, candidates := &s.quarters[targets], s.possibleStarts(&a.box), a.to
	if candidates.len() > 64 && start.hi < s.n {
		candidates.hi = q.search(candidates, start.hi)
	}
	for run := q.tree.next(candidates, a.end.lo); !run.empty(); run = q.tree.next(rows{run.hi, candidates.hi}, a.end.lo) {
		w.batch = psi.Filter(q.Quarter, w.batch, run.lo, run.hi, start.lo, start.hi)
	}
}

// walkToSources takes start rows in w.batch, and leaves there the source rows of the
// contacts that end in time.
func (s *segment) walkToSources(w *workspace, asks []ask) {
	s.quarters[starts].Map(w.batch)
	if s.duration == 0 {
		w.startWalk(w.batch)
		w.keepMany(asks, func(a *ask) rows { return a.end })
		s.quarters[ends].Map(w.batch)
	}
}
