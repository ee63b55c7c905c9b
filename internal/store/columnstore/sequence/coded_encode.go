package sequence

import (
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// plan says how residues would be coded, and in about how many bits.
type plan struct {
	*histogram
	bins             []bin
	bits, packedBits int
}

func planResidues(h *histogram) plan {
	width := bits.Len64(h.greatest())
	p := plan{histogram: h, packedBits: h.n * width}
	if width > packed.MaxWidth {
		p.packedBits = h.n * 64
	}
	p.bits = p.packedBits
	if width <= maxCodedBits {
		p.bins, p.bits = h.chooseBins()
	}
	if len(p.bins) == 1 {
		p.bits = p.packedBits
	}
	return p
}

// blockShift trades room for the time to seek. A block's start takes about ten
// bits. Blocks are short, except for residues that a general compressor brings
// close to their entropy: those whose ranks fit half a byte, or make good use of
// a whole one. To be no larger than that, a block has to hold 512 bits.
func (p *plan) blockShift(totalBits int) uint {
	const longBlockBits = 512
	distinct := len(p.values)
	isTight := distinct <= 16 || distinct <= 256 && 5*totalBits > 3*p.n*bits.Len(uint(distinct-1))
	wanted := longBlockBits / 6
	if isTight {
		wanted = longBlockBits
	}
	shift := uint(minBlockShift)
	for shift < maxBlockShift && totalBits<<shift < wanted*p.n {
		shift++
	}
	return shift
}

func encodeCoded[R unsigned](p plan, residues []R) []byte {
	bases, widths := make([]uint64, len(p.bins)), make([]byte, len(p.bins))
	offsetBits, commonest := 0, 0
	for symbol, b := range p.bins {
		bases[symbol], widths[symbol] = b.first, byte(b.width())
		offsetBits += b.count * b.width()
		if b.count > p.bins[commonest].count {
			commonest = symbol
		}
	}
	symbols := make([]byte, len(residues))
	locate(symbols, residues, bases, p.greatest())

	t, codeBits := growTree(symbols, len(p.bins), byte(commonest))
	shift := p.blockShift(codeBits + offsetBits)
	var phrases []uint16
	var phraseEnds []int
	for block := range slices.Chunk(symbols, 1<<shift) {
		phrases = t.cut(phrases, block, byte(commonest))
		phraseEnds = append(phraseEnds, len(phrases))
	}
	lengths := codeLengths(t.count(phrases))
	codes, _ := canonicalCodes(lengths)

	var w packed.Writer
	starts := make([]uint64, 1, len(phraseEnds)+1)
	written := 0
	for block, end := range phraseEnds {
		for _, branch := range phrases[written:end] {
			w.Write(uint64(codes[branch]), uint(lengths[branch]))
		}
		written = end
		for i := min((block+1)<<shift, len(symbols)) - 1; i >= block<<shift && offsetBits > 0; i-- {
			w.Write(uint64(residues[i])-bases[symbols[i]], uint(widths[symbols[i]]))
		}
		starts = append(starts, uint64(w.Len()))
	}

	shape := make([]uint16, len(lengths))
	for branch, length := range lengths {
		shape[branch] = uint16(length)
		if t.next[branch] != 0 {
			shape[branch] = forkMark
		}
	}
	dst := packed.AppendArray(wire.AppendInts(nil, int(shift)), bases)
	dst = packed.AppendArray(wire.AppendBytes(dst, widths), shape)
	dst = appendBlockStarts(dst, starts)
	return wire.AppendBytes(dst, append(w.Flush(), make([]byte, trailingBytes)...))
}
