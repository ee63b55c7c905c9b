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
	if span := uint64(within.last - within.first); span < ticksPerContactInBitmap*uint64(n) {
		r := &timeRanks{within: within, marks: make([]uint64, (span+1)/64+1)}
		// Cores that set bits in one bitmap take its lines from each other.
		for i := 0; i < workers && len(r.marks)*workers < n/4; i++ {
			r.shares = append(r.shares, make([]uint64, len(r.marks)))
		}
		return r
	}
	return &timeRanks{within: within, sorted: make([]uint64, n)}
}

// note records the times of the contacts from a position on. Workers may call it at once.
func (r *timeRanks) note(worker, position int, times []int64) {
	// An open end stands in as the first time, which is noted anyway.
	first, span := r.within.first, uint64(r.within.last-r.within.first)
	offsetOf := func(t int64) uint64 {
		_, beyond := bits.Sub64(span, uint64(t-first), 0)
		return uint64(t-first) & (beyond - 1)
	}
	switch {
	case r.shares != nil:
		share := r.shares[worker]
		for _, t := range times {
			share[offsetOf(t)/64] |= 1 << (offsetOf(t) % 64)
		}
	case r.marks == nil:
		for i, t := range times {
			r.sorted[position+i] = offsetOf(t)
		}
	default:
		for _, t := range times {
			word, bit := &r.marks[offsetOf(t)/64], uint64(1)<<(offsetOf(t)%64)
			if atomic.LoadUint64(word)&bit == 0 {
				atomic.OrUint64(word, bit)
			}
		}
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

// rank writes the rank of each of the times at its place in dst.
func (r *timeRanks) rank(dst, places []uint32, times []int64) {
	first, marks, before := r.within.first, r.marks, r.before
	places = places[:len(times)]
	if marks == nil {
		for i, t := range times {
			dst[places[i]] = r.search(t)
		}
		return
	}
	after := uint64(r.within.last-first) + 1 // where an open end counts all times
	for i, t := range times {
		offset := min(uint64(t-first), after)
		dst[places[i]] = before[offset/64] + uint32(bits.OnesCount64(marks[offset/64]&(1<<(offset%64)-1)))
	}
}

func (r *timeRanks) search(t int64) uint32 {
	if t == layout.Forever {
		return r.count
	}
	offset := uint64(t - r.within.first)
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
