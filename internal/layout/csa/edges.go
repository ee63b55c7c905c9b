package csa

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
)

func (s *segment) Snapshot(scratch *layout.Scratch, dst []layout.Edge, span layout.Span) []layout.Edge {
	w, b := newWorkspace(scratch), s.matching(span)
	if !s.usesStamps(s.n) || s.leastMatches(&b) < s.n/(4*costAccess) {
		return s.appendEdges(w, dst, b)
	}
	own := len(dst)
	for lo := uint32(0); lo < s.n; lo += 4 * batchRows {
		w.truncate(0)
		s.addStamped(w, rows{lo, min(lo+4*batchRows, s.n)}, span)
		dst = s.appendRows(w, dst, own, w.sources, w.targets)
	}
	return dst
}

func (s *segment) Activated(scratch *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	return s.appendEdges(newWorkspace(scratch), dst, s.started(first, last))
}

func (s *segment) Deactivated(scratch *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	return s.appendEdges(newWorkspace(scratch), dst, s.ended(first, last))
}

func (s *segment) appendEdges(w *workspace, dst []layout.Edge, b box) []layout.Edge {
	switch {
	case b.start.len() == 1 && b.end == s.all():
		return s.appendOneEdge(dst, starts, b.start.lo)
	case b.end.len() == 1 && b.start == s.all() && s.duration == 0:
		return s.appendOneEdge(dst, ends, b.end.lo)
	}
	own := len(dst)
	s.eachBatch(w, &b, anyOne, func(sourceRows, targetRows []uint32) bool {
		dst = s.appendRows(w, dst, own, sourceRows, targetRows)
		return true
	})
	return dst
}

// appendRows appends the edges of some contacts in order, and overwrites their rows.
// It leaves out repeats, also of the last edge if that lies after the given position.
func (s *segment) appendRows(w *workspace, dst []layout.Edge, own int, sourceRows, targetRows []uint32) []layout.Edge {
	s.quarters[sources].vertices(sourceRows)
	s.quarters[targets].vertices(targetRows)
	previous := layout.Edge{Source: layout.Any}
	if len(dst) > own {
		previous = dst[len(dst)-1]
	}
	if n := len(dst); n > 0 && cap(dst)-n >= len(sourceRows) {
		return dst[:n+addDistinct(dst[n-1:cap(dst)], previous, sourceRows, targetRows)]
	}
	// Repeats may not fit in dst, which is the caller's own.
	w.edges = reuse.Resized(w.edges, 1+len(sourceRows))
	return append(dst, w.edges[1:][:addDistinct(w.edges, previous, sourceRows, targetRows)]...)
}

// addDistinct writes edges from dst[1] on, and returns how many. It needs no branch,
// as a repeat is written over its twin, which for the previous edge is dst[0].
func addDistinct(dst []layout.Edge, previous layout.Edge, sources, targets []uint32) (n int) {
	last, targets := uint64(previous.Source)<<32|uint64(previous.Target), targets[:len(sources)]
	for i, source := range sources {
		key := uint64(source)<<32 | uint64(targets[i])
		_, differs := bits.Sub64(0, key^last, 0)
		n += int(differs)
		dst[n], last = layout.Edge{Source: source, Target: targets[i]}, key
	}
	return n
}

// eachBatch passes the contacts in the box to visit, in order, as rows of the
// first two quarters that it may overwrite. It stops when visit returns false.
func (s *segment) eachBatch(w *workspace, b *box, wanted quantity, visit func(sourceRows, targetRows []uint32) bool) {
	if b.empty() {
		return
	}
	edges := s.edges
	if wanted == every {
		edges = int(s.n)
	}
	// Coming from the time side takes two walks for each contact.
	switch matches := s.leastMatches(b); {
	case uint64(matches)*2*costAccess >= s.scanCost(s.n, edges):
	case matches > max(s.n/markedShare, handful):
		s.quarters[sources].eachMarked(w, s.markSources(w, b), visit)
		return
	default:
		s.findByTime(w, b)
		s.eachFound(w, visit)
		return
	}
	for left := s.all(); !left.empty(); w.truncate(0) {
		left = s.scanSources(w, left, b, wanted, batchRows)
		if len(w.sources) > 0 && !visit(w.sources, w.targets) {
			return
		}
	}
}

// eachFound is eachBatch for the source rows in the workspace.
func (s *segment) eachFound(w *workspace, visit func(sourceRows, targetRows []uint32) bool) {
	w.sortSources()
	for left := w.sources; len(left) > 0; left = left[len(w.targets):] {
		// Copies, because kernels overwrite a little past the end of a batch.
		w.batch, _ = rowfilter.Extend(w.batch[:0], min(len(left), batchRows))
		w.targets, _ = rowfilter.Extend(w.targets[:0], copy(w.batch, left))
		spread := rows{left[0], w.batch[len(w.batch)-1] + 1}
		if int(spread.len())*costScan < len(w.batch)*costAccess {
			w.walk, _ = rowfilter.Extend(w.walk[:0], int(spread.len()))
			s.quarters[sources].Decode(w.walk, spread.lo)
			for i, row := range w.batch {
				w.targets[i] = w.walk[row-spread.lo]
			}
		} else {
			s.quarters[sources].Map(w.targets[:copy(w.targets, left)])
		}
		if !visit(w.batch, w.targets) {
			return
		}
	}
}
