package csa

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/psi"
)

func (s *segment) Out(scratch *layout.Scratch, dst []uint32, source uint32, span layout.Span) []uint32 {
	from := s.quarters[sources].vertexRows(source)
	if from.len() <= 256 {
		s.tags.prefetch(from)
		s.quarters[sources].prefetch(from, 0)
	}
	w, b := newWorkspace(scratch), s.matching(span)
	s.prefetchLatestStarts(&b)
	s.findFrom(w, from, &b, anyOne)
	s.quarters[targets].vertices(w.targets)
	return append(dst, w.targets...)
}

// findFrom finds, in order, the contacts in the box among one source's rows.
func (s *segment) findFrom(w *workspace, source rows, b *box, wanted quantity) {
	if source.empty() || b.empty() {
		return
	}
	cost := s.scanCost(source.len(), s.quarters[targets].Symbols())
	if cost <= 2*costSearch || s.duration == 0 && uint64(s.leastMatches(b))*costScan > cost && s.tags.nibbles != nil || !s.findSourceByTime(w, source, b, cost) {
		s.scanSources(w, source, b, wanted, math.MaxInt)
	}
}

func (s *segment) In(scratch *layout.Scratch, dst []uint32, target uint32, span layout.Span) []uint32 {
	to := s.quarters[targets].vertexRows(target)
	w, b := newWorkspace(scratch), s.matching(span)
	s.prefetchLatestStarts(&b)
	s.quarters[targets].tree.prefetchBefore(to.hi, to.len())
	s.quarters[targets].prefetch(to, b.start.hi)
	s.findTo(w, to, &b, anyOne)
	s.quarters[sources].vertices(w.sources)
	return append(dst, w.sources...)
}

// findTo finds the source rows of the contacts in the box among one target's
// rows, in no order.
func (s *segment) findTo(w *workspace, target rows, b *box, wanted quantity) {
	if target.empty() || b.empty() {
		return
	}
	start := s.possibleStarts(b)
	if start.len() <= fewRows/2 && target.len() > 32 {
		s.findByTime(w, b)
		s.findTargets(w)
		w.startWalk(w.targets)
		w.keep(0, target)
		return
	}
	q, candidates := &s.quarters[targets], target
	if candidates.len() > 64 && start.hi < s.n {
		candidates.hi = q.Search(candidates.lo, candidates.hi, start.hi)
	}
	if candidates.len() > 64 && start.lo > 0 && s.duration != 0 {
		candidates.lo = q.Search(candidates.lo, candidates.hi, start.lo)
	}
	// A wide window may hold far more contacts than there are sources to ask.
	budget, walked := uint32(math.MaxUint32), uint32(0)
	if wanted == anyOne {
		budget = uint32(min(uint64(s.quarters[sources].Symbols())*costEdge/(2*costAccess), layout.MaxContacts))
	}
	w.runs, walked = q.tree.collect(w.runs[:0], candidates, b.end.lo, budget)
	if walked > budget {
		for symbol := range uint32(s.quarters[sources].Symbols()) {
			s.findBetween(w, s.quarters[sources].symbolRows(symbol), target, b, anyOne)
		}
		return
	}
	for _, run := range w.runs {
		w.sources = psi.Filter(q.Quarter, w.sources, run.lo, run.hi, start.lo, start.hi)
	}
	if s.crowdedStarts && b.end != s.all() {
		// There are no targets yet, so a copy of the start rows fills their place.
		w.startWalk(w.sources)
		w.targets = append(w.targets, w.sources...)
		s.walkToEnds(w, b.end)
		w.keep(0, b.end)
	}
	s.quarters[starts].Map(w.sources)
	if s.duration == 0 {
		w.sources = rowfilter.Keep(w.sources, b.end.lo, b.end.hi)
		s.quarters[ends].Map(w.sources)
	}
}
