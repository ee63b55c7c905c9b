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
	rank, anchor := uint64(0), uint64(0)
	for g := range groups {
		at, marks := uint64(len(dst)-start), uint32(firsts.Words()[g/2]>>(g%2*32))
		samples := marks | h.secondLevel(uint32(g))
		if g&(1<<(h.anchorShift()-halvings)-1) == 0 {
			anchor = rank<<32 | at
			anchors = append(anchors, anchor)
		}
		var plan groupPlan
		plan.measure(h, values[g*groupRows:min((g+1)*groupRows, len(values))], samples, values[max(g*groupRows-1, 0)])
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
	size := 0
	for g := 1; (g+1)*groupRows <= len(values); g += stride {
		var plan groupPlan
		plan.measure(h, values[g*groupRows:][:groupRows], uint32(firsts.Words()[g/2]>>32)|h.secondLevel(0), values[g*groupRows-1])
		buffer = plan.appendTo(buffer[:0], h)
		size += (len(buffer) + 3) * stride
	}
	return size
}

// groupPlan is one group's rows sorted into samples and gaps, and its format.
type groupPlan struct {
	format  format
	masks   [maxPlanes]uint32
	gaps    [groupRows]uint32 // less one; zero for samples and past the last row
	samples [groupRows]uint32
	sampled uint32
	base    uint32
}

func (p *groupPlan) measure(h header, values []uint32, sampled, previous uint32) {
	p.sampled = sampled
	for k, value := range values {
		p.gaps[k], previous = value-previous-1, value
	}
	count := 0
	for rest := sampled; rest != 0; rest, count = rest&(rest-1), count+1 {
		k := bits.TrailingZeros32(rest)
		p.samples[count], p.gaps[k] = values[min(k, len(values)-1)], 0
	}
	largest := uint32(0)
	for _, gap := range p.gaps {
		largest |= gap
	}
	for plane := 0; largest>>(8*plane) != 0 && plane < maxPlanes; plane++ {
		p.masks[plane] = atLeast(&p.gaps, 1<<(8*plane))
	}

	width := int(h.width)
	if count > 1 {
		least := slices.Min(p.samples[:count])
		if narrow := bits.Len32(slices.Max(p.samples[:count]) - least); width+count*narrow < count*width {
			p.base, width = least, narrow
		}
	}
	used := 0
	for used < maxPlanes && p.masks[used] != 0 {
		used++
	}
	// A plane is dense if its zero bytes would cost no more than a mask. The
	// format has room for three planes of each kind.
	dense := max(used-3, 0)
	for dense < min(used, 3) && groupRows-count <= 4+bits.OnesCount32(p.masks[dense]) {
		dense++
	}
	for plane := range dense {
		p.masks[plane] = ^sampled
	}
	p.format = newFormat(width, dense, used-dense)
}

// atLeast marks the gaps that reach a limit. Gaps are below 2³¹.
func atLeast(gaps *[groupRows]uint32, limit uint32) (mask uint32) {
	for k := groupRows - 4; k >= 0; k -= 4 {
		mask = mask<<4 | (limit-1-gaps[k+3])>>31<<3 | (limit-1-gaps[k+2])>>31<<2 | (limit-1-gaps[k+1])>>31<<1 | (limit-1-gaps[k])>>31
	}
	return mask
}

func (p *groupPlan) appendTo(dst []byte, h header) []byte {
	for _, mask := range p.masks[p.format.dense():][:p.format.sparse()] {
		dst = binary.LittleEndian.AppendUint32(dst, mask)
	}
	w := packed.NewWriter(dst)
	w.Write(uint64(p.base), h.baseWidth(p.format))
	for _, sample := range p.samples[:bits.OnesCount32(p.sampled)] {
		w.Write(uint64(sample-p.base), p.format.sampleWidth())
	}
	dst = w.Flush()
	for plane, mask := range p.masks[:p.format.dense()+p.format.sparse()] {
		dst = slices.Grow(dst, groupRows)
		bytes, n := (*[groupRows]byte)(dst[len(dst):][:groupRows]), 0
		for shift := 8 * uint(plane) % 32; mask != 0; mask, n = mask&(mask-1), n+1 {
			bytes[n%groupRows] = byte(p.gaps[uint(bits.TrailingZeros32(mask))%groupRows] >> shift)
		}
		dst = dst[:len(dst)+n]
	}
	return dst
}
