package csa

import (
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/psi"
)

// A target is the last step of the walk from a start row, and the one that jumps about.
// But each target's rows lead to their start rows in order. Where targets are few,
// reading a stretch of those for each gives every contact of a span its target.

// scattered holds the target of each of some start rows.
type scattered struct {
	rows
	targets []uint32
}

const (
	// mostScattered keeps the targets in the cache.
	mostScattered = 1 << 15
	// rowsPerTarget is as many as repay the search for a target's first.
	rowsPerTarget = 32
)

// scatterTargets fills w.scattered for the first of some start rows, if that pays.
func (s *segment) scatterTargets(w *workspace, left rows) {
	q, span := &s.quarters[targets], rows{left.lo, min(left.hi, left.lo+mostScattered)}
	if int(span.len()) < rowsPerTarget*q.Symbols() {
		return
	}
	placed := reuse.Resized(w.scattered.targets, int(span.len()))
	for symbol := range uint32(q.Symbols()) {
		own := q.symbolRows(symbol)
		near := q.narrowed(own, span.lo)
		row, values := psi.Seek(q.Quarter, &w.group, near.lo, near.hi, span.lo)
		target := q.vertex(own.lo)
		for step := uint32(busyRows); scatter(placed, values, span.lo, target); step = min(2*step, batchRows/4) {
			row += uint32(len(values))
			if row >= own.hi {
				break
			}
			w.near = roomy(w.near, int(min(own.hi, row&^(busyRows-1)+step)-row))
			values = w.near
			q.Decode(values, row)
		}
	}
	w.scattered = scattered{span, placed}
}

// scatter notes a target at some ascending start rows, and reports whether all had a place.
func scatter(placed, startRows []uint32, first, target uint32) bool {
	for _, row := range startRows {
		if row-first >= uint32(len(placed)) {
			return false
		}
		placed[row-first] = target
	}
	return true
}

// lookUp sets the targets of some ascending start rows, and reports whether it has them.
func (t *scattered) lookUp(dst, startRows []uint32) bool {
	first, last := startRows[0], startRows[len(startRows)-1]
	switch {
	case !t.contains(first) || !t.contains(last):
		return false
	case int(last-first) == len(startRows)-1:
		copy(dst, t.targets[first-t.lo:])
	default:
		for i, row := range startRows {
			dst[i] = t.targets[row-t.lo]
		}
	}
	return true
}
