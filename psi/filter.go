package psi

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
)

// filterBatch keeps the decoded values in the first-level cache.
const filterBatch = 1024

// Filter appends to dst the values of rows [from, to) that lie in [lo, hi), in
// row order. The rows may belong to any number of symbols. It works in
// dst's spare capacity.
func Filter(q Quarter, dst []uint32, from, to, lo, hi uint32) []uint32 {
	for from < to && lo < hi {
		n, kept := min(to-from, filterBatch-from%groupRows), len(dst)
		whole, added := rowfilter.Extend(dst, int(n))
		q.Decode(added, from)
		dst, from = whole[:kept+len(rowfilter.Keep(added, lo, hi))], from+n
	}
	return dst
}

// Seek is Search, and also gives the values of the rows from the one found: at
// least one unless that row is hi, and as many more before hi as come cheaply.
// They lie in buffer.
func Seek(q Quarter, buffer *[32]uint32, lo, hi, value uint32) (row uint32, values []uint32) {
	if fast, ok := q.(*vb); ok && lo < hi {
		var first uint32
		row, first = fast.seek(buffer, lo, hi, value)
		if row < first+groupRows {
			return row, buffer[row-first : min(hi-first, groupRows)]
		}
	} else {
		row = q.Search(lo, hi, value)
	}
	values = buffer[:min(hi-row, 8)]
	q.Decode(values, row)
	return row, values
}

// Prefetch says that one symbol's rows [lo, hi) will soon be read or, if they are
// many, searched for a value. Their cache misses then overlap with other work.
func Prefetch(q Quarter, lo, hi, value uint32) {
	switch fast, ok := q.(*vb); {
	case !ok || lo >= hi:
	case hi-lo <= 8*groupRows:
		fast.prefetch(lo>>groupShift, (hi-1)>>groupShift)
	default:
		fast.guess(lo, hi, value)
	}
}

// MapFirsts replaces each symbol by its first row, as First does, but so that the
// cache misses of all overlap.
func MapFirsts(q Quarter, symbols []uint32) {
	fast, ok := q.(*vb)
	if ok && fast.firstsShift > 0 {
		fast.warmFirsts(symbols)
	}
	for i, symbol := range symbols {
		symbols[i] = q.First(symbol)
	}
}

// AppendFirsts appends the first row of every symbol.
func AppendFirsts(q Quarter, dst []uint32) []uint32 {
	fast, ok := q.(*vb)
	if !ok {
		for symbol := range uint32(q.Symbols()) {
			dst = append(dst, q.First(symbol))
		}
		return dst
	}
	for g := uint32(0); g<<groupShift < fast.rows; g++ {
		entry, rank := fast.entry(g)
		for marks := fast.marks[fast.marksAt(g, entry, rank)]; marks != 0; marks &= marks - 1 {
			dst = append(dst, g<<groupShift+uint32(bits.TrailingZeros32(marks)))
		}
	}
	return dst
}
