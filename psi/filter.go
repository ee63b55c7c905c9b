package psi

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/cpu"
)

// filterBatch keeps the decoded values in the first-level cache.
const filterBatch = 1024

// Filter appends to dst the values of rows [from, to) that lie in [lo, hi), in
// row order. The rows may belong to any number of symbols.
func Filter(q Quarter, dst []uint32, from, to, lo, hi uint32) []uint32 {
	for from < to && lo < hi {
		n, kept := min(to-from, filterBatch-from%groupRows), len(dst)
		dst = slices.Grow(dst, int(n))[:kept+int(n)]
		q.Decode(dst[kept:], from)
		dst, from = dst[:kept+keepWithin(dst[kept:], lo, hi)], from+n
	}
	return dst
}

// Keep drops the values that are not in [lo, hi), in place and keeping their order.
func Keep(values []uint32, lo, hi uint32) []uint32 {
	if lo >= hi {
		return values[:0]
	}
	return values[:keepWithin(values, lo, hi)]
}

// keepWithin moves the values in [lo, hi), which is not empty, to the front and counts them.
func keepWithin(values []uint32, lo, hi uint32) (kept int) {
	done := 0
	if cpu.Assembly && len(values) >= 8 {
		done = len(values) &^ 7
		kept = keepWithinAVX2(&values[0], done, lo, hi-lo-1)
	}
	for _, value := range values[done:] {
		values[kept] = value
		kept += int((uint64(value-lo) - uint64(hi-lo)) >> 63)
	}
	return kept
}
