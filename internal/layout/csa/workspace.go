package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/radix"
)

// What the steps of a plan cost, in about a nanosecond with ΨVB. Only their
// ratios matter, and those only roughly.
const (
	costScan   = 1   // decode and compare a row, in sequence
	costAccess = 10  // read Ψ at a row, in a batch
	costSearch = 100 // find a value among a symbol's rows
	costEdge   = 400 // decide a busy edge by searching
)

// batchRows keeps the arrays of a batch in the first-level cache.
const batchRows = 1024

// workspace is the memory of one query.
type workspace struct {
	// The contacts found so far, each as its row in the first two quarters. Some
	// plans fill in the second only afterwards.
	sources, targets []uint32

	walk, spare []uint32
	runs        []rows
	contacts    []layout.Contact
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
	w.sources, added = extend(w.sources, int(r.len()))
	for i := range added {
		added[i] = r.lo + uint32(i)
	}
	w.targets, added = extend(w.targets, len(added))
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

// sift drops the contacts, from the given position on, whose start or end row is out of range.
func (s *segment) sift(w *workspace, from int, start, end rows) {
	if start == s.all() && end == s.all() || from == len(w.targets) {
		return
	}
	w.walk = append(w.walk[:0], w.targets[from:]...)
	s.quarters[targets].Map(w.walk)
	if start != s.all() {
		w.keep(from, start)
	}
	if end != s.all() {
		s.quarters[starts].Map(w.walk)
		w.keep(from, end)
	}
}

// keep drops the contacts, from the given position on, whose row in w.walk is out of range.
func (w *workspace) keep(from int, within rows) {
	walk, kept, width := w.walk, 0, uint64(within.len())
	sources, targets := w.sources[from:][:len(walk)], w.targets[from:][:len(walk)]
	for i, row := range walk {
		// Always store, and advance by arithmetic: a branch here is a coin toss.
		sources[kept], targets[kept], walk[kept] = sources[i], targets[i], row
		kept += int((uint64(row-within.lo) - width) >> 63)
	}
	w.walk = walk[:kept]
	w.truncate(from + kept)
}
