package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// What the steps of a plan cost, in about a nanosecond with ΨVB. Only their
// ratios matter, and those only roughly.
const (
	costScan   = 1   // decode and compare a row, in sequence
	costAccess = 15  // read Ψ at a row, in a batch
	costSearch = 150 // find a value among a symbol's rows
	costEdge   = 800 // decide a busy edge by searching
)

// batchRows keeps the arrays of a batch in the first-level cache.
const batchRows = 1024

// workspace is the memory of one query.
type workspace struct {
	// The contacts found so far, each as its row in the first two quarters. Some
	// plans fill in the second only afterwards.
	sources, targets []uint32

	walk, spare, unsure, batch []uint32
	group                      [32]uint32
	verdicts                   [batchRows / rowfilter.StampRows]rowfilter.Verdict
	markedEnds, markedSources  marks
	asks                       []ask
	answers                    []uint32
	runs                       []rows
	contacts                   []layout.Contact
	edges                      []layout.Edge

	// For scans.
	found                  layout.Batch
	scattered              scattered
	next, near, far        []uint32
	keys, spareKeys, terms []uint64
}

func newWorkspace(scratch *layout.Scratch) *workspace {
	w := layout.Workspace[workspace](scratch)
	w.truncate(0)
	return w
}

func (w *workspace) truncate(n int) { w.sources, w.targets = w.sources[:n], w.targets[:n] }

// extend lengthens a slice by n, and returns the new part too.
func extend[T any](s []T, n int) (whole, added []T) {
	whole = slices.Grow(s, n)[:len(s)+n]
	return whole, whole[len(s):]
}

// addRows adds the contacts of a range of source rows.
func (s *segment) addRows(w *workspace, r rows) {
	var added []uint32
	w.sources, added = rowfilter.Extend(w.sources, int(r.len()))
	reuse.CountFrom(added, r.lo)
	w.targets, added = rowfilter.Extend(w.targets, len(added))
	s.quarters[sources].Decode(added, r.lo)
}

// findTargets fills in the target rows that are missing.
func (s *segment) findTargets(w *workspace) {
	known := len(w.targets)
	w.targets = append(w.targets, w.sources[known:]...)
	s.quarters[sources].Map(w.targets[known:])
}

// sortSources orders contacts whose targets are not filled in yet.
func (w *workspace) sortSources() {
	if !slices.IsSorted(w.sources) {
		w.spare = radix.Sort(w.sources, w.spare)
	}
}

// startWalk copies rows to w.walk.
func (w *workspace) startWalk(rows []uint32) {
	w.walk, _ = rowfilter.Extend(w.walk[:0], len(rows))
	copy(w.walk, rows)
}

// sift drops the contacts, from the given position on, whose start or end row is out of range.
func (s *segment) sift(w *workspace, from int, start, end rows) {
	if start == s.all() && end == s.all() || from == len(w.targets) {
		return
	}
	w.startWalk(w.targets[from:])
	s.quarters[targets].Map(w.walk)
	if start != s.all() {
		w.keep(from, start)
	}
	if end != s.all() {
		s.walkToEnds(w, end)
		w.keep(from, end)
	}
}

// prefetchLatestStarts prepares walkToEnds for the contacts that started last,
// which are the likeliest to be active still.
func (s *segment) prefetchLatestStarts(b *box) {
	if s.crowdedStarts {
		s.quarters[starts].tree.prefetchBefore(b.start.hi, b.start.len())
	}
}

// walkToEnds replaces the start rows in w.walk by rows that lie in a range of
// ends just when their end rows do. Within one start the rows are in end order,
// so where many start together the tree settles most of them with no access.
func (s *segment) walkToEnds(w *workspace, end rows) {
	q := &s.quarters[starts]
	if end.hi < s.n || end.lo == 0 || !s.crowdedStarts {
		q.Map(w.walk)
		return
	}
	w.unsure, _ = rowfilter.Extend(w.unsure[:0], len(w.walk))
	w.unsure = w.unsure[:rowfilter.Judge(w.walk, w.unsure, &q.tree.levels[0], uint32(q.tree.blockShift), end.lo)]
	if len(w.unsure) == 0 {
		return
	}
	w.spare = w.spare[:0]
	for _, i := range w.unsure {
		w.spare = append(w.spare, w.walk[i])
	}
	q.Map(w.spare)
	for k, i := range w.unsure {
		w.walk[i] = w.spare[k]
	}
}

// keep drops the contacts, from the given position on, whose row in w.walk is out of range.
func (w *workspace) keep(from int, within rows) {
	kept := rowfilter.KeepTriples(w.walk, w.sources[from:], w.targets[from:], within.lo, within.hi)
	w.walk = w.walk[:kept]
	w.truncate(from + kept)
}
