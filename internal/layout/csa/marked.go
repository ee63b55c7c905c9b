package csa

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/psi"
)

// An answer that holds a fair share of all contacts crosses from one quarter to the
// next as a bit for each row. That sorts it for nothing, and Ψ is then read in order.

// markedShare is the share of the rows, as one in so many, from which marks pay.
const markedShare = 64

// marks has a bit for each row, as the Within of its group.
type marks []rowfilter.Verdict

func (m *marks) reset(rows uint32) {
	*m = reuse.Resized(*m, int(rows+rowfilter.StampRows-1)/rowfilter.StampRows)
	clear(*m)
}

func (m marks) set(rows []uint32) {
	for _, row := range rows {
		m[row/rowfilter.StampRows].Within |= 1 << (row % rowfilter.StampRows)
	}
}

// eachMarked passes the marked rows and their Ψ to visit, in order and in batches that
// it may overwrite, until it returns false.
func (q *quarter) eachMarked(w *workspace, m marks, visit func(rows, values []uint32) bool) {
	for g := 0; g < len(m); g += batchRows / rowfilter.StampRows {
		groups, first := m[g:min(g+batchRows/rowfilter.StampRows, len(m))], uint32(g*rowfilter.StampRows)
		n, spanned := 0, len(groups)*rowfilter.StampRows
		for _, group := range groups {
			n += bits.OnesCount32(group.Within)
		}
		if n == 0 {
			continue
		}
		w.batch, w.next = roomy(w.batch, spanned), roomy(w.next, spanned)
		decoded := n*costAccess > spanned*costScan
		if decoded {
			q.Decode(w.next[:min(spanned, q.Len()-int(first))], first)
		}
		rowfilter.KeepWithin(w.next, w.batch, groups, first)
		if !decoded {
			q.Map(w.next[:copy(w.next, w.batch[:n])])
		}
		if !visit(w.batch[:n], w.next[:n]) {
			return
		}
	}
}

// markSources marks the source rows of the contacts in a box.
func (s *segment) markSources(w *workspace, b *box) marks {
	q, candidates, next := &s.quarters[starts], s.possibleStarts(b), &w.markedSources
	w.markedSources.reset(s.n)
	if s.duration == 0 {
		next = &w.markedEnds
		next.reset(s.n)
	}
	for run := q.tree.next(candidates, b.end.lo); !run.empty(); run = q.tree.next(rows{run.hi, candidates.hi}, b.end.lo) {
		run.hi = min(run.hi, run.lo&^(busyRows-1)+batchRows)
		w.batch = psi.Filter(q.Quarter, w.batch[:0], run.lo, run.hi, b.end.lo, b.end.hi)
		next.set(w.batch)
	}
	if s.duration == 0 {
		s.quarters[ends].eachMarked(w, w.markedEnds, func(_, sourceRows []uint32) bool {
			w.markedSources.set(sourceRows)
			return true
		})
	}
	return w.markedSources
}
