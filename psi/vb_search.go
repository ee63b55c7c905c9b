package psi

import (
	"encoding/binary"
	"math/bits"
)

// firstValue is Ψ of group g's first row, which is always a sample.
func (q *vb) firstValue(g uint32) uint32 {
	entry := q.directory[g<<(q.paired&1)]
	at := uint(q.offset(g, entry)) + 4*format(entry).sparse()
	word, baseWidth := binary.LittleEndian.Uint64(q.stream[at:at+8]), q.baseWidth(format(entry))&31
	return uint32(word)&(1<<baseWidth-1) + uint32(word>>baseWidth)&(1<<format(entry).sampleWidth()-1)
}

func (q *vb) Search(lo, hi, value uint32) uint32 {
	if lo >= hi {
		return hi
	}
	var values [groupRows]uint32
	row, _ := q.seek(&values, lo, hi, value)
	return row
}

// seek is Search for rows that are not empty. It leaves in values the group that
// it decoded, whose first row it returns too.
func (q *vb) seek(values *[groupRows]uint32, lo, hi, value uint32) (row, first uint32) {
	// The answer is in group g or one of the n after it.
	g, n := lo>>groupShift, (hi-1)>>groupShift-lo>>groupShift
	if n > 8 {
		switch from, to := q.guess(lo, hi, value); {
		case from > g && q.firstValue(from) >= value:
			n = from - 1 - g
		case to < g+n && q.firstValue(to+1) < value:
			g, n = to+1, g+n-to-1
		default:
			g, n = from, to-from
		}
	}
	// Each round asks three groups at once, so that their cache misses overlap.
	for ; n > 8; n -= 3 * (n/4 + 1) {
		step := n/4 + 1
		passed := below(q.firstValue(g+n+1-3*step), value) + below(q.firstValue(g+n+1-2*step), value) + below(q.firstValue(g+n+1-step), value)
		if passed > 0 {
			g, n = g+n+1-(4-passed)*step, 4*step-1
		}
	}
	if n > 1 {
		q.prefetch(g, g+n)
	}
	for ; n > 0; n >>= 1 {
		g += (n - n>>1) & -below(q.firstValue(g+n-n>>1), value)
	}
	q.decodeGroups(values[:], g)
	return searchGroup(values, g<<groupShift, lo, hi, value), g << groupShift
}

// guess returns the groups in which a value probably lies, and prefetches them.
// Values are rows, and so evenly spread over the quarter. Unless a symbol favours
// some of them, a value's place among its rows is in proportion, give or take the
// square root of their number.
func (q *vb) guess(lo, hi, value uint32) (from, to uint32) {
	at := lo + uint32(uint64(hi-1-lo)*uint64(min(value, q.rows))/uint64(q.rows))
	margin := uint32(1) << (bits.Len32(hi-lo) / 2)
	from, to = (max(at, lo+margin)-margin)>>groupShift, min(at+margin, hi-1)>>groupShift
	q.prefetch(from, min(to+1, (hi-1)>>groupShift))
	return from, to
}

// below is 1 if a < b, and otherwise 0.
func below(a, b uint32) uint32 { return uint32((uint64(a) - uint64(b)) >> 63) }

// searchGroup is Search over the part of [lo, hi) within a decoded group.
func searchGroup(values *[groupRows]uint32, first, lo, hi, value uint32) uint32 {
	lo = max(lo, first)
	for n := min(hi, first+groupRows) - lo; n > 0; n >>= 1 {
		lo += (n - n>>1) & -below(values[(lo+n>>1)%groupRows], value)
	}
	return lo
}
