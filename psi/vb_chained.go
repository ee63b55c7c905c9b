package psi

import (
	"encoding/binary"
	"math/bits"
	"sort"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// chainedVB is ΨVB with second-level samples more than 32 rows apart. It saves
// the directory: only an anchor leads to each sample, and from there the groups
// follow one another, each behind two bytes of format and, if a symbol starts
// in it, four of marks.
type chainedVB struct {
	vb
	offsets, ranks packed.Array // the anchors
}

const hasMarks = 1 << 15

// link is a position in a chain of groups.
type link struct {
	group
	number uint32
	marks  uint32 // the rows that are the first of a symbol
	rank   uint32 // symbols that start before the group
}

func (q *chainedVB) linkAt(number, at, rank uint32) link {
	l := link{number: number, rank: rank}
	prefix := binary.LittleEndian.Uint16(q.stream[at:])
	l.at = at + 2
	if prefix&hasMarks != 0 {
		l.marks, l.at = binary.LittleEndian.Uint32(q.stream[l.at:]), l.at+4
	}
	l.format, l.samples = format(prefix)&(1<<formatBits-1), l.marks|q.secondLevel(number)
	_ = q.stream[l.at-streamLead : int(l.at)+streamTail : len(q.stream)] // what a kernel may read
	return l
}

func (q *chainedVB) anchor(i uint32) link {
	return q.linkAt(i<<q.anchorShift(), uint32(q.offsets.Get(int(i))), uint32(q.ranks.Get(int(i))))
}

func (q *chainedVB) next(l link) link {
	return q.linkAt(l.number+1, q.end(l.group), l.rank+uint32(bits.OnesCount32(l.marks)))
}

// seek returns the group of a row, and the value of the row before that group.
func (q *chainedVB) seek(row uint32) (l link, carry uint32) {
	for l = q.anchor(row >> q.sampleShift); l.number < row>>groupShift; l = q.next(l) {
		carry = q.value(l.group, groupRows-1, carry)
	}
	return l, carry
}

func (q *chainedVB) decodeGroup(out *[groupRows]uint32, g group, carry uint32) {
	if cpu.Assembly {
		decodeGroupKernel(out, &q.stream[g.at], g.samples, uint32(g.format), q.width, carry)
	} else {
		q.decodeGroupPortable(out, g, carry)
	}
}

func (q *chainedVB) Get(row uint32) uint32 {
	l, carry := q.seek(row)
	return q.value(l.group, row%groupRows, carry)
}

func (q *chainedVB) Map(rows []uint32) {
	for i, row := range rows {
		rows[i] = q.Get(row)
	}
}

func (q *chainedVB) Decode(dst []uint32, from uint32) {
	if len(dst) == 0 {
		return
	}
	var values [groupRows]uint32
	l, carry := q.seek(from)
	for skip := from % groupRows; ; l, carry, skip = q.next(l), values[groupRows-1], 0 {
		q.decodeGroup(&values, l.group, carry)
		dst = dst[copy(dst, values[skip:]):]
		if len(dst) == 0 {
			return
		}
	}
}

func (q *chainedVB) Search(lo, hi, value uint32) uint32 {
	if lo >= hi {
		return hi
	}
	first := lo >> q.sampleShift
	skipped := sort.Search(int((hi-1)>>q.sampleShift-first), func(i int) bool {
		return q.sample(q.anchor(first+uint32(i)+1).group, 0) >= value
	})
	lo = max(lo, (first+uint32(skipped))<<q.sampleShift)
	var values [groupRows]uint32
	for l, carry := q.seek(lo); ; l, carry = q.next(l), values[groupRows-1] {
		q.decodeGroup(&values, l.group, carry)
		if row := searchGroup(&values, l.number<<groupShift, lo, hi, value); row >= hi || row>>groupShift == l.number {
			return row
		}
	}
}

func (q *chainedVB) Symbol(row uint32) uint32 {
	l := q.anchor(row >> q.sampleShift)
	for l.number < row>>groupShift {
		l = q.next(l)
	}
	return l.rank + uint32(bits.OnesCount32(l.marks<<(^row%groupRows))) - 1
}

func (q *chainedVB) MapSymbols(rows []uint32) {
	for i, row := range rows {
		rows[i] = q.Symbol(row)
	}
}

func (q *chainedVB) Rows(symbol uint32) (lo, hi uint32) { return q.First(symbol), q.First(symbol + 1) }

func (q *chainedVB) First(symbol uint32) uint32 {
	lo, hi := q.bracket(symbol)
	if lo == hi {
		return lo
	}
	l := q.anchor(uint32(q.ranks.Search(int(lo>>q.sampleShift)+1, int(hi>>q.sampleShift)+1, uint64(symbol)+1) - 1))
	for symbol-l.rank >= uint32(bits.OnesCount32(l.marks)) {
		l = q.next(l)
	}
	return l.number<<groupShift + uint32(packed.Select(uint64(l.marks), int(symbol-l.rank)))
}
