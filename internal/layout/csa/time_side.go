package csa

import "github.com/tgcsa/tgcsa/psi"

// findByTime adds all contacts in the box, in no order and without their targets.
func (s *segment) findByTime(w *workspace, b *box) {
	if b.start == s.all() && s.duration == 0 {
		var added []uint32
		w.sources, added = extend(w.sources, int(b.end.len()))
		s.quarters[ends].Decode(added, b.end.lo)
		return
	}
	q, candidates := &s.quarters[starts], s.possibleStarts(b)
	from := len(w.sources)
	for run := q.tree.next(candidates, b.end.lo); !run.empty(); run = q.tree.next(rows{run.hi, candidates.hi}, b.end.lo) {
		w.sources = psi.Filter(q.Quarter, w.sources, run.lo, run.hi, b.end.lo, b.end.hi)
	}
	if s.duration == 0 {
		s.quarters[ends].Map(w.sources[from:])
	}
}

// findSourceByTime finds the contacts in the box among one source's rows, from
// the last quarter, whose Ψ leads straight to those rows. If that would cost more
// than the budget it does nothing, and returns false.
func (s *segment) findSourceByTime(w *workspace, source rows, b *box, budget uint64) bool {
	q, candidates, startsLeft := &s.quarters[starts], b.start, s.all()
	if s.duration == 0 {
		q, candidates, startsLeft = &s.quarters[ends], s.possibleEnds(b), b.start
	}
	if candidates.empty() {
		return true
	}
	// Each row of the source that turns up takes a walk, whichever way it is found.
	walks := min(uint64(candidates.len())*uint64(source.len())/uint64(s.n), uint64(s.leastMatches(b)))
	if walks*2*costAccess >= budget {
		return false
	}
	budget -= walks * 2 * costAccess
	first, last := q.Symbol(candidates.lo), q.Symbol(candidates.hi-1)
	searchCost := uint64(last-first+1) * costSearch
	scanBudget := uint32(min(budget, searchCost, uint64(s.n)*costScan) / costScan)
	scanned := scanBudget + 1
	if s.leastMatches(b) <= scanBudget {
		w.runs, scanned = q.tree.collect(w.runs[:0], candidates, s.n-b.start.hi, scanBudget)
	}
	switch {
	case scanned <= scanBudget:
		for _, run := range w.runs {
			w.sources = psi.Filter(q.Quarter, w.sources, run.lo, run.hi, source.lo, source.hi)
		}
	case searchCost <= budget:
		// A batch of searches is announced before any is made.
		for symbol := first; symbol <= min(last, s.n); {
			for w.runs = w.runs[:0]; symbol <= last && len(w.runs) < 32; symbol++ {
				w.runs = append(w.runs, q.symbolRows(symbol))
			}
			for _, run := range w.runs {
				q.prefetch(run, source.lo)
			}
			for _, run := range w.runs {
				w.addBetween(q, run, source)
			}
		}
	default:
		return false
	}
	w.sortSources()
	s.findTargets(w)
	s.sift(w, 0, startsLeft, s.all())
	return true
}

// addBetween adds the values within a range of source rows, among the rows of one symbol.
func (w *workspace) addBetween(q *quarter, r, source rows) {
	for row, values := psi.Seek(q.Quarter, &w.group, r.lo, r.hi, source.lo); len(values) > 0 && values[0] < source.hi; {
		w.sources = append(w.sources, values[0])
		row, values = row+1, values[1:]
		if len(values) == 0 {
			values = w.group[:min(r.hi-row, 32-row%32)]
			q.Decode(values, row)
		}
	}
}
