package csa

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/psi"
)

func (s *segment) Out(scratch *layout.Scratch, dst []uint32, source uint32, span layout.Span) []uint32 {
	from, w := s.quarters[sources].vertexRows(source), newWorkspace(scratch)
	if from.empty() {
		return dst
	}
	if !s.sparse {
		s.prefetchSource(from)
	}
	if s.usesStamps(from.len()) {
		s.addStamped(w, from, span)
	} else {
		b := s.matching(span)
		s.prefetchLatestStarts(&b)
		s.findFrom(w, from, &b, anyOne)
	}
	s.quarters[targets].vertices(w.targets)
	return append(dst, w.targets...)
}

// scannedRows is as many of a source's rows as are nearly always scanned.
const scannedRows = 256

func (s *segment) prefetchSource(source rows) {
	if source.len() <= scannedRows {
		s.tags.prefetch(source)
		s.stamps.prefetch(source)
		s.quarters[sources].prefetch(source, 0)
	}
}

// findFrom finds, in order, the contacts in the box among one source's rows.
func (s *segment) findFrom(w *workspace, source rows, b *box, wanted quantity) {
	if source.empty() || b.empty() {
		return
	}
	if s.sparse && b.start.len() == 1 {
		s.findFew(w, b.start, b.end, source, s.all())
		return
	}
	cost := s.scanCost(source.len(), s.quarters[targets].Symbols())
	if !s.surelyScanned(b, cost) {
		found := s.findSourceByTime(w, source, b, cost)
		if found {
			return
		}
	}
	s.scanSources(w, source, b, wanted, math.MaxInt)
}

// surelyScanned reports whether a scan at that cost beats any way in from the time side.
func (s *segment) surelyScanned(b *box, cost uint64) bool {
	cheap := cost <= 2*costSearch
	crowded := s.duration == 0 && s.tags.nibbles != nil && uint64(s.leastMatches(b))*costScan > cost
	return cheap || crowded
}

func (s *segment) In(scratch *layout.Scratch, dst []uint32, target uint32, span layout.Span) []uint32 {
	to := s.quarters[targets].vertexRows(target)
	if to.empty() {
		return dst
	}
	w, b := newWorkspace(scratch), s.matching(span)
	if b.start.len() > handful {
		s.prefetchLatestStarts(&b)
		s.quarters[targets].tree.prefetchBefore(to.hi, to.len())
		s.quarters[targets].prefetch(to, b.start.hi)
	}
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
	if start.len() == 1 || start.len() <= handful && target.len() > busyRows {
		s.findFew(w, start, b.end, s.all(), target)
		return
	}
	q, candidates := &s.quarters[targets], target
	if candidates.len() > 64 && start.hi < s.n {
		candidates.hi = q.search(candidates, start.hi)
	}
	if candidates.len() > 64 && start.lo > 0 && s.duration != 0 {
		candidates.lo = q.search(candidates, start.lo)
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
