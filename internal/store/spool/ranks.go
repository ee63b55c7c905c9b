package spool

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// timeRanks numbers the distinct times of one column. It sees every time once
// through note, and then gives ranks. A short range is a bitmap; a long one is
// a sorted list, so memory never depends on how large the times are.
type timeRanks struct {
	within interval
	marks  []uint64   // a bit for each time in the range, or nil
	shares [][]uint64 // the same for each worker, if that is small enough
	sorted []uint64   // times less within.first
	before []uint32   // distinct times before each word of marks, or each bucket of sorted
	shift  uint       // from a time to its bucket
	count  uint32     // also the rank of Forever
}

// A bitmap and its counts take 1.5 bits a tick, against 16 bytes a contact to sort.
const ticksPerContactInBitmap = 48

func newTimeRanks(within interval, n, workers int) *timeRanks {
	if within.first > within.last {
		within = interval{}
	}
	if span := uint64(within.last - within.first); span < ticksPerContactInBitmap*uint64(n) {
		r := &timeRanks{within: within, marks: make([]uint64, span/64+1)}
		// Cores that set bits in one bitmap take its lines from each other.
		for i := 0; i < workers && len(r.marks)*workers < n/4; i++ {
			r.shares = append(r.shares, make([]uint64, len(r.marks)))
		}
		return r
	}
	return &timeRanks{within: within, sorted: make([]uint64, n)}
}

// note records the time of contact i. Workers may call it at once.
func (r *timeRanks) note(worker, i int, t int64) {
	offset := uint64(t - r.within.first)
	switch {
	case t == layout.Forever:
	case r.shares != nil:
		r.shares[worker][offset/64] |= 1 << (offset % 64)
	case r.marks == nil:
		r.sorted[i] = offset
	case atomic.LoadUint64(&r.marks[offset/64])>>(offset%64)&1 == 0:
		atomic.OrUint64(&r.marks[offset/64], 1<<(offset%64))
	}
}

// finish ends the noting, and returns spare, which it may have grown, for reuse.
func (r *timeRanks) finish(spare []uint64) []uint64 {
	if r.marks != nil {
		r.before = make([]uint32, len(r.marks))
		for i := range r.marks {
			for _, share := range r.shares {
				r.marks[i] |= share[i]
			}
			r.before[i] = r.count
			r.count += uint32(bits.OnesCount64(r.marks[i]))
		}
		r.shares = nil
		return spare
	}
	if !slices.IsSorted(r.sorted) {
		spare = radix.Sort(r.sorted, spare)
	}
	r.sorted = slices.Compact(r.sorted)
	r.count = uint32(len(r.sorted))
	span := uint64(r.within.last - r.within.first)
	r.shift = uint(bits.Len64(span / uint64(r.count/2+1)))
	r.before = make([]uint32, span>>r.shift+2)
	for _, offset := range r.sorted {
		r.before[offset>>r.shift+1]++
	}
	for i := 1; i < len(r.before); i++ {
		r.before[i] += r.before[i-1]
	}
	return spare
}

func (r *timeRanks) rank(t int64) uint32 {
	offset := uint64(t - r.within.first)
	switch {
	case t == layout.Forever:
		return r.count
	case r.marks != nil:
		return r.before[offset/64] + uint32(bits.OnesCount64(r.marks[offset/64]&(1<<(offset%64)-1)))
	}
	lo := r.before[offset>>r.shift]
	for n := r.before[offset>>r.shift+1] - lo; n > 0; n >>= 1 {
		_, below := bits.Sub64(r.sorted[lo+n>>1], offset, 0)
		lo += (n - n>>1) & -uint32(below)
	}
	return lo
}

// times lists the distinct times, with room for one more.
func (r *timeRanks) times() []int64 {
	times := make([]int64, 0, r.count+1)
	for _, offset := range r.sorted {
		times = append(times, r.within.first+int64(offset))
	}
	for i, word := range r.marks {
		for ; word != 0; word &= word - 1 {
			times = append(times, r.within.first+int64(i*64+bits.TrailingZeros64(word)))
		}
	}
	return times
}
