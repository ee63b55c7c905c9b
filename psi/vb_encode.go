package psi

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

func appendVB(dst []byte, h header, values []uint32, firsts *bitset.BitSet, listFirsts bool) []byte {
	for halvings := uint32(0); ; halvings++ {
		if encoded, fits := appendAnchoredVB(dst, h, values, firsts, listFirsts, halvings); fits {
			return encoded
		}
	}
}

// appendAnchoredVB gives up if a group lies further from its anchor than an entry can say.
func appendAnchoredVB(dst []byte, h header, values []uint32, firsts *bitset.BitSet, listFirsts bool, halvings uint32) (encoded []byte, fits bool) {
	// A first row for every symbol would outweigh Ψ itself where most times are distinct.
	firstsShift := uint(sparseFirstsShift)
	if listFirsts && h.symbols <= h.rows/8 {
		firstsShift = 0
	}
	dst = packed.AppendArray(wire.AppendInts(dst, int(firstsShift)|int(halvings)<<halvingsShift), sampleFirsts(firsts, firstsShift))

	groups := (len(values) + groupRows - 1) / groupRows
	anchors := make([]uint64, 0, groups>>h.anchorShift()+1)
	var directory, markList []uint32
	switch {
	case h.chained():
	case h.pairsMarks():
		directory = make([]uint32, 0, 2*groups)
	default:
		directory, markList = make([]uint32, 0, groups), make([]uint32, h.symbols+1)
	}
	// The stream goes straight into dst, and its length is filled in afterwards.
	dst = slices.Grow(wire.AppendInts(dst, 0), h.streamEstimate(values, firsts)+4*(cap(directory)+len(markList))+8*cap(anchors)+streamLead+streamTail+64)
	start := len(dst)
	dst = append(dst, make([]byte, streamLead)...)
	var plan groupPlan
	rank, anchor := uint64(0), uint64(0)
	for g := range groups {
		at, marks := uint64(len(dst)-start), uint32(firsts.Words()[g/2]>>(g%2*32))
		samples := marks | h.secondLevel(uint32(g))
		if g&(1<<(h.anchorShift()-halvings)-1) == 0 {
			anchor = rank<<32 | at
			anchors = append(anchors, anchor)
		}
		plan.measure(h, values, g, samples)
		switch {
		case !h.chained() && at-anchor&math.MaxUint32 > maxEntryOffset:
			return nil, false
		case !h.chained():
			entry := uint32(uint64(plan.format) | (rank-anchor>>32)<<entryRankShift | (at-anchor&math.MaxUint32)<<entryOffsetShift)
			switch {
			case h.pairsMarks():
				directory = append(directory, entry|1<<entryMarksShift, marks)
			case marks != 0:
				directory, markList[rank+1] = append(directory, entry|1<<entryMarksShift), marks
			default:
				directory = append(directory, entry)
			}
		case marks == 0:
			dst = binary.LittleEndian.AppendUint16(dst, uint16(plan.format))
		default:
			dst = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint16(dst, uint16(plan.format)|hasMarks), marks)
		}
		dst = plan.appendTo(dst, h)
		rank += uint64(bits.OnesCount32(marks))
	}
	dst = append(dst, make([]byte, streamTail+wire.Padding(len(dst)-start))...)
	binary.LittleEndian.PutUint64(dst[start-8:], uint64(len(dst)-start))
	if h.chained() {
		offsets := make([]uint32, len(anchors))
		for i, anchor := range anchors {
			offsets[i], anchors[i] = uint32(anchor), anchor>>32
		}
		return packed.AppendArray(packed.AppendArray(dst, offsets), anchors), true
	}
	return wire.AppendArray(wire.AppendArray(wire.AppendArray(dst, anchors), directory), markList), true
}

// streamEstimate measures some of the groups, so that the stream seldom has to
// grow, which would need its memory twice.
func (h header) streamEstimate(values []uint32, firsts *bitset.BitSet) int {
	const stride = 32
	var buffer []byte
	var plan groupPlan
	size := 0
	for g := 1; (g+1)*groupRows <= len(values); g += stride {
		plan.measure(h, values, g, uint32(firsts.Words()[g/2]>>32)|h.secondLevel(0))
		buffer = plan.appendTo(buffer[:0], h)
		size += (len(buffer) + 3) * stride
	}
	return size
}
