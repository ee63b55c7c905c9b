// Package rowfilter filters and looks up batches of rows, eight at a time where the
// processor can. Each function is its own plain Go twin, and hands over to a
// kernel if cpu.Assembly is set.
//
// Kernels work on whole vectors, so they run only on slices with Slack elements
// of spare capacity, which they may overwrite. Extend keeps that room.
package rowfilter

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// Slack is the spare capacity that lets a kernel run.
const Slack = 8

// Extend lengthens s by n, with Slack to spare, and returns the new part too.
func Extend(s []uint32, n int) (whole, added []uint32) {
	if cap(s)-len(s) < n+Slack {
		s = slices.Grow(s, n+Slack)
	}
	return s[:len(s)+n], s[len(s) : len(s)+n]
}

// prefetchLines is the most that one Prefetch asks for.
const prefetchLines = 12

// Prefetch starts to load data from one offset through another, or as much of
// that as is worthwhile. Only the first has to be in range.
func Prefetch(data []byte, from, through uint32) {
	if cpu.Assembly {
		prefetchKernel(&data[from], int(min((through-from+from%64)/64+1, prefetchLines)))
	}
}

func vectorised(s []uint32) bool { return cpu.Assembly && len(s) > 0 && cap(s)-len(s) >= Slack }

// within is 1 if lo <= x < hi, for lo < hi, and otherwise 0. The loops here always
// store and advance by arithmetic, because a branch would be a coin toss.
func within(x, lo, hi uint32) int { return int((uint64(x-lo) - uint64(hi-lo)) >> 63) }

// Keep drops the values that are not in [lo, hi), in place and in order.
func Keep(values []uint32, lo, hi uint32) []uint32 {
	kept := 0
	switch {
	case lo >= hi:
	case vectorised(values):
		kept = keepKernel(&values[0], len(values), lo, hi-lo-1)
	default:
		for _, value := range values {
			values[kept] = value
			kept += within(value, lo, hi)
		}
	}
	return values[:kept]
}

// KeepTriples is Keep for keys, with a and b moving along. It returns how many are left.
func KeepTriples(keys, a, b []uint32, lo, hi uint32) (kept int) {
	a, b = a[:len(keys)], b[:len(keys)]
	switch {
	case lo >= hi:
	case vectorised(keys) && vectorised(a) && vectorised(b):
		kept = keepTriplesKernel(&keys[0], &a[0], &b[0], len(keys), lo, hi-lo-1)
	default:
		for i, key := range keys {
			keys[kept], a[kept], b[kept] = key, a[i], b[i]
			kept += within(key, lo, hi)
		}
	}
	return kept
}

// maxGatherWidth is the most bits that a 32-bit load holds at any bit position.
const maxGatherWidth = 25

// gatherable reports whether a kernel can index the array, with 31-bit bit positions.
func gatherable(table *packed.Array) bool {
	return table.Width() <= maxGatherWidth && table.Len() > 0 && table.Len() < 1<<26
}

// Lookup replaces each index by that value of a table that is not empty. An
// index past the end gives the last.
func Lookup(indexes []uint32, table *packed.Array) {
	last := uint32(table.Len() - 1)
	if vectorised(indexes) && gatherable(table) {
		lookupKernel(&indexes[0], len(indexes), &table.Bytes()[0], uint32(table.Width()), last)
		return
	}
	for i, index := range indexes {
		indexes[i] = uint32(table.Get(int(min(index, last))))
	}
}

// Judge compares the rows' values with a bound, from the leaves of their blocks
// of 2^shift rows alone. A leaf is twice the block's largest value >> shift, plus
// one if none of its values >> shift is below the largest of the block before.
//
// A row becomes 0 if its value must be below the bound, and the bound itself if
// it cannot be. The others stay, and their positions go to unsure, which is as
// long as rows. Judge returns how many those are.
func Judge(rows, unsure []uint32, leaves *packed.Array, shift, bound uint32) (count int) {
	unsure = unsure[:len(rows)]
	last, low, high := uint32(leaves.Len()-1), bound>>shift<<1, (bound+1<<shift-1)>>shift<<1
	if vectorised(rows) && vectorised(unsure) && gatherable(leaves) {
		limits := [...]uint32{uint32(leaves.Width()), last, shift, low, high, bound}
		return judgeKernel(&rows[0], &unsure[0], len(rows), &leaves.Bytes()[0], &limits)
	}
	for i, row := range rows {
		block := int(min(row>>shift, last))
		leaf := uint32(leaves.Get(block))
		switch {
		case leaf < low:
			rows[i] = 0
		case leaf&1 != 0 && uint32(leaves.Get(max(block-1, 0))) >= high:
			rows[i] = bound
		default:
			unsure[count], count = uint32(i), count+1
		}
	}
	return count
}
