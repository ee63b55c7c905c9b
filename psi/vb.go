package psi

import (
	"math"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/cpu"
	"github.com/tgcsa/tgcsa/internal/packed"
	"github.com/tgcsa/tgcsa/internal/wire"
)

// vb is ΨVB with a sample at least every 32 rows, so that each group stands
// alone. One directory entry gives all that an access needs beside the group's
// bytes, and the row's symbol too:
//
//	bits  0-31  the rows that are the first of a symbol
//	bits 32-40  the group's format
//	bits 41-50  symbols that start before the group, since its anchor
//	bits 51-63  the group's offset, from its anchor's
//
// An anchor, one for 32 groups, holds both counts in full. Together they cost
// 2.06 bits a row. The assembly kernels read these fields by name.
type vb struct {
	header
	regular   uint32 // the second level of samples, within a group
	directory []uint64
	anchors   []uint64 // symbols before << 32 | offset
	stream    []byte

	firsts      packed.Array // the first row of every 2^firstsShift-th symbol
	firstsShift uint
}

const (
	groupsPerAnchorShift = 5
	entryRankShift       = 32 + formatBits
	entryRankMask        = 1<<10 - 1
	entryOffsetShift     = entryRankShift + 10

	sparseFirstsShift = 7
)

// chained reports whether second-level samples are further apart than groups.
func (h header) chained() bool { return h.sampleShift > groupShift }

// anchorShift is the base-2 logarithm of the groups for each anchor.
func (h header) anchorShift() uint32 {
	if h.chained() {
		return h.sampleShift - groupShift
	}
	return groupsPerAnchorShift
}

// secondLevel marks the regular samples of group g.
func (h header) secondLevel(g uint32) uint32 {
	switch {
	case !h.chained():
		return uint32(math.MaxUint32 / (uint64(1)<<(1<<h.sampleShift) - 1))
	case g&(1<<h.anchorShift()-1) == 0:
		return 1
	}
	return 0
}

func readVB(r *wire.Reader, h header) Quarter {
	q := &vb{header: h, regular: h.secondLevel(0), firstsShift: uint(r.Int(sparseFirstsShift))}
	q.firsts, q.stream, q.anchors, q.directory = packed.ReadArray(r), r.Bytes(), wire.Array[uint64](r), wire.Array[uint64](r)
	groups := (q.Len() + groupRows - 1) / groupRows
	r.Check(len(q.anchors) == (groups-1)>>h.anchorShift()+1 && q.firsts.Len() == (q.Symbols()-1)>>q.firstsShift+2, "its groups are miscounted")
	if h.chained() {
		return &chainedVB{*q}
	}
	if r.Check(len(q.directory) == groups, "its groups are miscounted") {
		// This is what lets the kernels go without bounds checks.
		for g := range q.directory {
			if !q.inStream(q.group(uint32(g))) {
				r.Check(false, "a group lies outside its stream")
			}
		}
	}
	return q
}

// inStream reports whether the largest possible group at g's offset fits.
func (q *vb) inStream(g group) bool {
	return g.at >= streamLead && int(g.at) <= len(q.stream)-streamTail && len(q.stream) < math.MaxInt32
}

func (q *vb) group(g uint32) group {
	entry := q.directory[g]
	return group{
		at:      uint32(q.anchors[g>>groupsPerAnchorShift]) + uint32(entry>>entryOffsetShift),
		samples: uint32(entry) | q.regular,
		format:  format(entry>>32) & (1<<formatBits - 1),
	}
}

func (q *vb) Get(row uint32) uint32 {
	if cpu.Assembly {
		return getAVX2(q, row)
	}
	return q.getPortable(row)
}

// getPortable is the Go twin of getAVX2 and mapAVX2. Like them it clamps the row.
func (q *vb) getPortable(row uint32) uint32 {
	row = min(row, q.rows-1)
	return q.value(q.group(row>>groupShift), row%groupRows, 0)
}

// mapBatch is how many rows one call of the kernel prefetches and then reads.
const mapBatch = 64

func (q *vb) Map(rows []uint32) {
	if !cpu.Assembly {
		for i, row := range rows {
			rows[i] = q.getPortable(row)
		}
		return
	}
	for ; len(rows) > 0; rows = rows[min(len(rows), mapBatch):] {
		mapAVX2(q, &rows[0], min(len(rows), mapBatch))
	}
}

// decodeGroup needs a group for which inStream holds.
func (q *vb) decodeGroup(out *[groupRows]uint32, g group, carry uint32) {
	if cpu.Assembly {
		decodeGroupAVX2(out, &q.stream[g.at], g.samples, uint32(g.format), q.width, carry)
	} else {
		q.decodeGroupPortable(out, g, carry)
	}
}

func (q *vb) Decode(dst []uint32, from uint32) {
	var partial [groupRows]uint32
	for len(dst) > 0 {
		n, g := groupRows, q.group(from>>groupShift)
		switch {
		case from%groupRows == 0 && len(dst) >= groupRows:
			q.decodeGroup((*[groupRows]uint32)(dst), g, 0)
		case len(dst) == 1:
			n, dst[0] = 1, q.Get(from)
		default:
			q.decodeGroup(&partial, g, 0)
			n = copy(dst, partial[from%groupRows:])
		}
		dst, from = dst[n:], from+uint32(n)
	}
}

func (q *vb) Search(lo, hi, value uint32) uint32 {
	if lo >= hi {
		return hi
	}
	// The last group that starts below the value, or else the first.
	g := lo >> groupShift
	for n := (hi-1)>>groupShift - g; n > 0; n >>= 1 {
		if probe := g + n - n>>1; q.sample(q.group(probe), 0) < value {
			g = probe
		}
	}
	var values [groupRows]uint32
	q.decodeGroup(&values, q.group(g), 0)
	return searchGroup(&values, g<<groupShift, lo, hi, value)
}

// searchGroup is Search over the part of [lo, hi) within a decoded group.
func searchGroup(values *[groupRows]uint32, first, lo, hi, value uint32) uint32 {
	lo = max(lo, first)
	for n := min(hi, first+groupRows) - lo; n > 0; n >>= 1 {
		below := uint32((uint64(values[(lo+n>>1)%groupRows]) - uint64(value)) >> 32)
		lo += (n - n>>1) & below
	}
	return lo
}

// rank is the number of symbols that start before group g.
func (q *vb) rank(g uint32) uint32 {
	return uint32(q.anchors[g>>groupsPerAnchorShift]>>32) + uint32(q.directory[g]>>entryRankShift)&entryRankMask
}

func (q *vb) Symbol(row uint32) uint32 {
	g := row >> groupShift
	return q.rank(g) + uint32(bits.OnesCount32(uint32(q.directory[g])<<(^row%groupRows))) - 1
}

func (q *vb) MapSymbols(rows []uint32) {
	directory, anchors := q.directory, q.anchors
	for i, row := range rows {
		entry := directory[row>>groupShift]
		rows[i] = uint32(anchors[row>>(groupShift+groupsPerAnchorShift)]>>32) + uint32(entry>>entryRankShift)&entryRankMask +
			uint32(bits.OnesCount32(uint32(entry)<<(^row%groupRows))) - 1
	}
}

// bracket returns two rows between which a symbol starts, or its first row twice.
func (q *vb) bracket(symbol uint32) (lo, hi uint32) {
	if symbol >= q.symbols {
		return q.rows, q.rows
	}
	i := int(symbol >> q.firstsShift)
	if lo = uint32(q.firsts.Get(i)); q.firstsShift == 0 {
		return lo, lo
	}
	return lo, max(lo, uint32(q.firsts.Get(i+1))-1)
}

func (q *vb) First(symbol uint32) uint32 {
	lo, hi := q.bracket(symbol)
	if lo == hi {
		return lo
	}
	g := lo >> groupShift
	for n := hi>>groupShift - g; n > 0; n >>= 1 {
		step := n - n>>1
		g += step &^ uint32(int32(symbol-q.rank(g+step))>>31)
	}
	return g<<groupShift + uint32(packed.Select(uint64(uint32(q.directory[g])), int(symbol-q.rank(g))))
}
