package psi

import (
	"encoding/binary"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

// ΨVB codes 32 rows at a time, as a group. A row is either a sample, which is
// stored whole, or a gap from the row before. A gap less one takes zero to four
// bytes, so a run of consecutive values takes none.
//
// The bytes lie in planes, all the lowest bytes first, instead of code after
// code. A row's value is then its sample plus one masked byte sum a plane, with
// no decoding of the rows between:
//
//	┌───────┬─────────┬──────────┬──────────┬─────┐
//	│ masks │ samples │ plane 0  │ plane 1  │ ... │
//	└───────┴─────────┴──────────┴──────────┴─────┘
//
// A dense plane has a byte for every gap. A sparse one has a 32-bit mask of the
// rows that it serves, which does the work of continuation bits. Samples are
// packed in as many bits as the largest row needs or, where that is smaller, in
// fewer against a base.
const (
	groupShift = 5
	groupRows  = 1 << groupShift
	maxPlanes  = 4

	// Kernels load whole vectors, and must stay within the stream whatever a
	// group's bytes say.
	streamLead = 32
	streamTail = 320
)

// format is how a group is laid out: the width of its samples in bits 0-4, the
// number of sparse planes in bits 5-6, and of dense planes in bits 7-8.
type format uint32

const formatBits = 9

func newFormat(sampleWidth, dense, sparse int) format {
	return format(sampleWidth | sparse<<5 | dense<<7)
}

func (f format) sampleWidth() uint { return uint(f & 31) }
func (f format) sparse() uint      { return uint(f >> 5 & 3) }
func (f format) dense() uint       { return uint(f >> 7 & 3) }

// group is a group found in the stream.
type group struct {
	at      uint32 // offset of its masks
	samples uint32 // a bit for each row that is a sample
	format  format
}

// baseWidth is the bits of the base that comes before a group's samples.
func (h *header) baseWidth(f format) uint {
	if f.sampleWidth() == uint(h.width) {
		return 0
	}
	return uint(h.width)
}

// sample returns a group's i-th sample.
func (q *vb) sample(g group, i uint) uint32 {
	data, baseWidth, width := q.stream[uint(g.at)+4*g.format.sparse():], q.baseWidth(g.format)&31, g.format.sampleWidth()
	return uint32(packed.Read(data, 0, baseWidth) + packed.Read(data, baseWidth+i*width, width))
}

// planes returns the rows that each plane serves, and where the first plane starts.
func (q *vb) planes(g group) (masks [maxPlanes]uint32, at uint) {
	at = uint(g.at)
	for plane := range min(g.format.dense()+g.format.sparse(), maxPlanes) {
		masks[plane] = ^g.samples
		if plane >= g.format.dense() {
			masks[plane] = binary.LittleEndian.Uint32(q.stream[at+4*(plane-g.format.dense()):])
		}
	}
	sampleBits := q.baseWidth(g.format) + uint(bits.OnesCount32(g.samples))*g.format.sampleWidth()
	return masks, at + 4*g.format.sparse() + (sampleBits+7)/8
}

// end is the offset just after a group.
func (q *vb) end(g group) uint32 {
	masks, at := q.planes(g)
	for _, mask := range masks {
		at += uint(bits.OnesCount32(mask))
	}
	return uint32(at)
}

// value returns the value of a group's row k. Carry is that of the row before
// the group, which matters only if no sample comes at or before k.
func (q *vb) value(g group, k, carry uint32) uint32 {
	through := uint32(2)<<k - 1
	before := g.samples & through
	gaps := through &^ (1<<bits.Len32(before) - 1) // the rows after the sample, through k
	if before != 0 {
		carry = q.sample(g, uint(bits.OnesCount32(before)-1))
	}
	if gaps == 0 {
		return carry
	}
	masks, at := q.planes(g)
	for plane, mask := range masks {
		if mask == 0 {
			break
		}
		end := at + uint(bits.OnesCount32(mask&through))
		carry += sumBytes(q.stream[end-uint(bits.OnesCount32(mask&gaps)):], uint(bits.OnesCount32(mask&gaps))) << (8 * plane)
		at += uint(bits.OnesCount32(mask))
	}
	return carry + uint32(bits.OnesCount32(gaps))
}

// sumBytes adds the first n bytes of data, at most 32, a word at a time.
func sumBytes(data []byte, n uint) uint32 {
	const evenBytes = 0x00ff00ff00ff00ff
	sums := uint64(0)
	for ; n >= 8; n, data = n-8, data[8:] {
		word := binary.LittleEndian.Uint64(data)
		sums += word&evenBytes + word>>8&evenBytes
	}
	word := binary.LittleEndian.Uint64(data) & (1<<(8*n) - 1)
	return uint32((sums + word&evenBytes + word>>8&evenBytes) * 0x0001000100010001 >> 48)
}

// decodeGroupPortable is the Go twin of decodeGroupKernel.
func (q *vb) decodeGroupPortable(out *[groupRows]uint32, g group, carry uint32) {
	*out = [groupRows]uint32{}
	masks, at := q.planes(g)
	for plane, mask := range masks {
		if mask == 0 {
			break
		}
		for _, b := range q.stream[at:][:bits.OnesCount32(mask)] {
			out[bits.TrailingZeros32(mask)%groupRows] |= uint32(b) << (8 * plane % 32)
			mask, at = mask&(mask-1), at+1
		}
	}
	taken := uint(0)
	for k := range out {
		carry += out[k] + 1
		if g.samples>>k&1 != 0 {
			carry, taken = q.sample(g, taken), taken+1
		}
		out[k] = carry
	}
}
