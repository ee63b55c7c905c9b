package psi

import (
	"math"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// vb is ΨVB with a sample at least every 32 rows, so that each group stands
// alone. A directory entry leads to a group's bytes and to its rows' symbols:
//
//	bits  0-8   the group's format
//	bit   9     whether to look up its marks: the rows that are the first of a symbol
//	bits 10-19  symbols that start before the group, since its anchor
//	bits 20-31  the group's offset, from its anchor's
//
// An anchor holds both counts in full. There is one for 32 groups, or for fewer in
// a quarter whose groups are too large for that. With many symbols each
// entry is followed by its marks. With few, most groups have none, and the marks
// are in a list by symbol. In all that costs from 1.06 to 2.06 bits a row. The
// assembly kernels read these fields by name.
type vb struct {
	header
	regular   uint32 // the second level of samples, within a group
	paired    uint32 // 1 if marks follow their entries, else 0
	halfGroup uint32 // a little over half the bytes of a typical group
	anchored  uint32 // the base-2 logarithm of the groups for each anchor
	lastGroup uint32 // the largest offset at which any group fits in the stream
	lastMarks uint32 // the largest position in marks
	directory []uint32
	marks     []uint32 // the directory if paired; else at 1 + the first symbol that they start
	anchors   []uint64 // symbols before << 32 | offset
	stream    []byte

	firsts      packed.Array // the first row of every 2^firstsShift-th symbol
	firstsShift uint
}

const (
	groupsPerAnchorShift = 5
	entryMarksShift      = formatBits
	entryRankShift       = entryMarksShift + 1
	entryRankMask        = 1<<10 - 1
	entryOffsetShift     = entryRankShift + 10

	sparseFirstsShift = 7
	// halvingsShift is where a quarter says how often its anchors' reach was halved.
	halvingsShift = 8
)

// maxEntryOffset is what an entry has room for. Tests lower it.
var maxEntryOffset uint64 = 1<<(32-entryOffsetShift) - 1

func (h header) pairsMarks() bool { return h.symbols >= h.rows/groupRows }

// chained reports whether second-level samples are further apart than groups.
func (h header) chained() bool { return h.sampleShift > groupShift }

// anchorShift is the base-2 logarithm of the most groups for each anchor.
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
	shifts := r.Int(groupsPerAnchorShift<<halvingsShift | sparseFirstsShift)
	q := &vb{header: h, regular: h.secondLevel(0), firstsShift: uint(shifts & sparseFirstsShift)}
	q.firsts, q.stream = packed.ReadArray(r), r.Bytes()
	r.Check(q.firsts.Len() == (q.Symbols()-1)>>q.firstsShift+2, "its symbols are miscounted")
	groups := (q.Len() + groupRows - 1) / groupRows
	if h.chained() {
		chained, anchors := &chainedVB{*q, packed.ReadArray(r), packed.ReadArray(r)}, (groups-1)>>h.anchorShift()+1
		r.Check(chained.offsets.Len() == anchors && chained.ranks.Len() == anchors, "its groups are miscounted")
		return chained
	}
	q.anchors, q.directory, q.marks = wire.Array[uint64](r), wire.Array[uint32](r), wire.Array[uint32](r)
	q.anchored, q.halfGroup = uint32(groupsPerAnchorShift-shifts>>halvingsShift), uint32(len(q.stream)/groups*9/16)
	if h.pairsMarks() {
		q.paired, q.marks = 1, q.directory
	}
	r.Check(len(q.directory) == groups<<q.paired && len(q.anchors) == (groups-1)>>q.anchored+1 && len(q.marks) > 0, "its groups are miscounted")
	r.Check(streamLead+streamTail <= len(q.stream) && len(q.stream) < math.MaxInt32, "its stream has the wrong size")
	// The kernels clamp to these in place of bounds checks. What they may read before
	// an offset that is too low is the quarter's own header, which is longer than streamLead.
	q.lastGroup, q.lastMarks = uint32(len(q.stream)-streamTail), uint32(len(q.marks)-1)
	return q
}

// entry returns group g's directory entry, and the number of symbols that start before it.
func (q *vb) entry(g uint32) (entry, rank uint32) {
	entry = q.directory[g<<(q.paired&1)]
	return entry, uint32(q.anchors[g>>(q.anchored&31)]>>32) + entry>>entryRankShift&entryRankMask
}

func (q *vb) offset(g, entry uint32) uint32 {
	return min(uint32(q.anchors[g>>(q.anchored&31)])+entry>>entryOffsetShift, q.lastGroup)
}

// marksAt is where a group's marks are. Position 0 of the list holds none.
func (q *vb) marksAt(g, entry, rank uint32) uint32 {
	if q.paired != 0 {
		rank = 2 * g
	}
	return min((rank+1)&-(entry>>entryMarksShift&1), q.lastMarks)
}

func (q *vb) group(g uint32) group {
	entry, rank := q.entry(g)
	return group{q.offset(g, entry), q.marks[q.marksAt(g, entry, rank)] | q.regular, format(entry) & (1<<formatBits - 1)}
}

// prefetch starts to load groups first to last, or as many as is worthwhile.
func (q *vb) prefetch(first, last uint32) {
	if cpu.Assembly {
		from, to := q.offset(first, q.directory[first<<(q.paired&1)]), q.offset(last, q.directory[last<<(q.paired&1)])
		rowfilter.Prefetch(q.stream, from, to+64)
	}
}

func (q *vb) Get(row uint32) uint32 {
	if cpu.Assembly {
		return getKernel(q, row)
	}
	return q.getPortable(row)
}

// getPortable is the Go twin of getKernel and mapKernel. Like them it clamps the row.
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
		mapKernel(q, &rows[0], min(len(rows), mapBatch))
	}
}

// decodeGroups fills dst, one or more whole groups, from group g on.
func (q *vb) decodeGroups(dst []uint32, g uint32) {
	if cpu.Wide {
		decodeGroupsWide(q, &dst[0], g, len(dst)>>groupShift)
		return
	}
	if cpu.Assembly {
		decodeGroupsKernel(q, &dst[0], g, len(dst)>>groupShift)
		return
	}
	for ; len(dst) > 0; dst, g = dst[groupRows:], g+1 {
		q.decodeGroupPortable((*[groupRows]uint32)(dst), q.group(g), 0)
	}
}

// decodeBatch keeps each call of the kernel short, since it cannot be preempted.
const decodeBatch = 1 << 12

func (q *vb) Decode(dst []uint32, from uint32) {
	if len(dst) > 2*groupRows {
		q.prefetch(from>>groupShift, (from+uint32(len(dst))-1)>>groupShift)
	}
	for len(dst) > 0 {
		n := min(len(dst)&^(groupRows-1), decodeBatch)
		switch {
		case from%groupRows == 0 && n > 0:
			q.decodeGroups(dst[:n], from>>groupShift)
		case len(dst) == 1:
			n, dst[0] = 1, q.Get(from)
		default:
			var whole [groupRows]uint32
			q.decodeGroups(whole[:], from>>groupShift)
			n = copy(dst, whole[from%groupRows:])
		}
		dst, from = dst[n:], from+uint32(n)
	}
}

func (q *vb) Symbol(row uint32) uint32 {
	entry, rank := q.entry(row >> groupShift)
	return rank + uint32(bits.OnesCount32(q.marks[q.marksAt(row>>groupShift, entry, rank)]<<(^row%groupRows))) - 1
}

// wideRows is how many rows an AVX-512 vector holds.
const wideRows = 16

func (q *vb) MapSymbols(rows []uint32) {
	if n := len(rows) &^ (wideRows - 1); cpu.Wide && n > 0 {
		mapSymbolsWide(q, &rows[0], n)
		rows = rows[n:]
	}
	if cpu.Assembly && len(rows) > 0 {
		mapSymbolsKernel(q, &rows[0], len(rows))
		return
	}
	for i, row := range rows {
		rows[i] = q.Symbol(min(row, q.rows-1))
	}
}

// bracket returns two rows between which a symbol starts, or its first row twice.
func (q *vb) bracket(symbol uint32) (lo, hi uint32) {
	if symbol >= q.symbols {
		return q.rows, q.rows
	}
	if q.firstsShift == 0 {
		lo = uint32(q.firsts.Get(int(symbol)))
		return lo, lo
	}
	// Every symbol between the two samples has a row at least. Where most have just
	// one, as times do, that leaves little or nothing to search.
	i, before := int(symbol>>(q.firstsShift&31)), symbol&(1<<(q.firstsShift&31)-1)
	onward := min(1<<(q.firstsShift&31)-before, q.symbols-symbol)
	lo = uint32(q.firsts.Get(i)) + before
	return lo, max(lo, uint32(q.firsts.Get(i+1))-onward)
}

func (q *vb) Rows(symbol uint32) (lo, hi uint32) {
	if q.firstsShift == 0 && q.width < 28 && symbol < q.symbols {
		first, next := q.firsts.Pair(int(symbol))
		return uint32(first), uint32(next)
	}
	lo, hi = q.bracket(symbol)
	if lo == hi && q.firstsShift > 0 {
		return lo, min(lo+1, q.rows)
	}
	// With this many symbols, the next nearly always starts in the same group.
	lo = q.firstWithin(symbol, lo, hi)
	if symbol+1 < q.symbols {
		entry, rank := q.entry(lo >> groupShift)
		if later := q.marks[q.marksAt(lo>>groupShift, entry, rank)] >> (lo % groupRows) &^ 1; later != 0 {
			return lo, lo + uint32(bits.TrailingZeros32(later))
		}
	}
	return lo, q.First(symbol + 1)
}

func (q *vb) First(symbol uint32) uint32 {
	lo, hi := q.bracket(symbol)
	return q.firstWithin(symbol, lo, hi)
}

func (q *vb) firstWithin(symbol, lo, hi uint32) uint32 {
	if lo == hi {
		return lo
	}
	g := lo >> groupShift
	for n := hi>>groupShift - g; n > 0; n >>= 1 {
		_, rank := q.entry(g + n - n>>1)
		g += (n - n>>1) & (below(symbol, rank) - 1)
	}
	entry, rank := q.entry(g)
	return g<<groupShift + uint32(packed.Select(uint64(q.marks[q.marksAt(g, entry, rank)]), int(symbol-rank)))
}

// warmFirsts loads what First will read. Its loops have no branch that waits for a load.
func (q *vb) warmFirsts(symbols []uint32) {
	for ; len(symbols) > 0; symbols = symbols[min(len(symbols), mapBatch):] {
		var rows [2 * mapBatch]uint32
		some := symbols[:min(len(symbols), mapBatch)]
		for k, symbol := range some {
			i := int(min(symbol, q.symbols-1) >> q.firstsShift)
			rows[2*k], rows[2*k+1] = uint32(q.firsts.Get(i)), uint32(q.firsts.Get(i+1))-1
		}
		q.MapSymbols(rows[:2*len(some)])
	}
}
