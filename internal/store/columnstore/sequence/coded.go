package sequence

import (
	"encoding/binary"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// coded holds residues in about their entropy.
//
// A residue falls in one of a few bins, and is written as that bin's symbol and
// an offset into it. A frequent residue has a bin to itself, and so no offset.
// Symbols are cut into phrases, which get Huffman codes: that way a symbol can
// cost a fraction of a bit, and less after one that it often follows.
//
// Residues come in blocks, which a reader can find directly:
//
//	| code, code, code, ... →                ← ..., offset, offset, offset |
//
// Keeping the two apart lets a reader skip several codes with one lookup.
type coded struct {
	n          int
	blockShift uint
	bases      packed.Array // of the bins
	widths     []byte       // of their offsets
	shape      packed.Array // of the tree of phrases
	starts     blockStarts
	bits       []byte

	// A first touch of the file may abandon its building, so it takes no lock.
	decoder atomic.Pointer[decoder]
}

const (
	minBlockShift = 5
	maxBlockShift = 10
	maxBlock      = 1 << maxBlockShift

	// A reader looks a few codes past the end of a block.
	trailingBytes = 2 * packed.Slack
)

func readCoded(r *wire.Reader, n int) *coded {
	c := &coded{n: n, blockShift: uint(r.Int(maxBlockShift)), bases: packed.ReadArray(r), widths: r.Bytes(), shape: packed.ReadArray(r)}
	c.starts = readBlockStarts(r, blocksOf(n, c.blockShift))
	c.bits = r.Bytes()
	bins := len(c.widths)
	r.Check(bins >= 2 && bins <= maxBins && c.bases.Len() == bins && c.shape.Len() <= maxBranches, "its code has the wrong size")
	return c
}

// load returns at least packed.MaxWidth bits from a bit position.
func load(data []byte, pos uint) uint64 {
	at := pos >> 3
	return binary.LittleEndian.Uint64(data[at:at+8:len(data)]) >> (pos & 7)
}

// loadDecoder returns nil for a broken code, which only verify expects.
func (c *coded) loadDecoder() *decoder {
	d := c.decoder.Load()
	if d == nil {
		d = newDecoder(c)
		c.decoder.Store(d)
	}
	return d
}

// codesPerLoad is how many lookups one load has bits for.
const codesPerLoad = packed.MaxWidth / maxCodeLen

// run fills dst with the residues from first on.
func (c *coded) run(dst []int64, first int) {
	d := c.loadDecoder()
	var symbols [maxBlock + codesPerLoad*maxPhrase]byte
	for len(dst) > 0 {
		block := first >> c.blockShift
		skip := first - block<<c.blockShift
		n := min(len(dst), 1<<c.blockShift-skip)
		start, end := c.starts.bounds(block)
		d.readSymbols(symbols[:], skip+n, c.bits, start)
		d.readOffsets(dst[:n], symbols[skip:skip+n], c.bits, end-d.offsetBits(symbols[:skip]))
		dst, first = dst[n:], first+n
	}
}

// readSymbols decodes at least n symbols, and at most one load's worth more.
func (d *decoder) readSymbols(symbols []byte, n int, data []byte, pos uint) {
	steps, phrases, mask := d.steps, d.phrases[:len(d.steps)], uint64(len(d.steps)-1)
	for at := 0; at < n; {
		window := load(data, pos)
		for range codesPerLoad {
			step := steps[window&mask]
			*(*phrase)(symbols[at : at+maxPhrase]) = phrases[window&mask]
			at += int(step.symbols())
			pos += step.codeBits()
			window >>= step & 63
		}
	}
}

// readOffsets turns symbols into residues, with the offsets that lie before end.
func (d *decoder) readOffsets(dst []int64, symbols []byte, data []byte, end uint) {
	dst = dst[:len(symbols)]
	if !d.hasOffsets {
		for i, symbol := range symbols {
			dst[i] = int64(d.bases[symbol])
		}
		return
	}
	for i, symbol := range symbols {
		end -= uint(d.widths[symbol])
		dst[i] = int64(d.bases[symbol] + load(data, end)&d.masks[symbol])
	}
}

func (d *decoder) offsetBits(symbols []byte) (bits uint) {
	if d.hasOffsets {
		for _, symbol := range symbols {
			bits += uint(d.widths[symbol])
		}
	}
	return bits
}

// verify checks that every block's codes and offsets lie inside it.
func (c *coded) verify() error {
	d := c.loadDecoder()
	if d == nil {
		return wire.Damaged("the code of a column is broken")
	}
	for block := range blocksOf(c.n, c.blockShift) {
		pos, end := c.starts.bounds(block)
		if pos > end || end/8+trailingBytes > uint(len(c.bits)) {
			return wire.Damaged("a block of a column is out of place")
		}
		left := min(1<<c.blockShift, c.n-block<<c.blockShift)
		for left > 0 && pos <= end {
			word := &d.words[d.wordAt[load(c.bits, pos)&uint64(len(d.wordAt)-1)]]
			symbols := word.phrase[:min(left, int(word.symbols()))]
			pos += word.codeBits()
			end -= min(end, d.offsetBits(symbols))
			left -= len(symbols)
		}
		if left > 0 || pos != end {
			return wire.Damaged("a block of a column has the wrong length")
		}
	}
	return nil
}
