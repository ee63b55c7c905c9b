package psi

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// ef stores each block of 64 rows as a base and the cheapest of three forms.
//
// Elias-Fano needs a rising sequence, and Ψ drops between symbols. So it holds
// the running sum of the gaps less one, taken modulo the number of rows, which
// makes a drop one more gap. A run is the case where all of those are zero.
// Frame-of-reference holds each value less the smallest.
type ef struct {
	symbolTable
	bases  packed.Array // the first value of each block; the smallest for frame-of-reference
	blocks packed.Array // byte offset << efFormBits | form
	data   []byte
}

const (
	efShift = 6
	efRows  = 1 << efShift

	// A form below efFrame is Elias-Fano with that many low bits. From efFrame it
	// is frame-of-reference of width form - efFrame.
	efFrame    = 32
	efRun      = 63
	efFormBits = 6
)

func appendEF(dst []byte, h header, values []uint32) []byte {
	var bases []uint32
	var blocks []uint64
	var w packed.Writer
	for block := range slices.Chunk(values, efRows) {
		offset := w.Len() / 8
		base, form := writeEFBlock(&w, block, uint64(h.rows))
		w.Flush()
		bases, blocks = append(bases, base), append(blocks, uint64(offset)<<efFormBits|uint64(form))
	}
	return wire.AppendBytes(packed.AppendArray(packed.AppendArray(dst, bases), blocks), w.Finish())
}

func writeEFBlock(w *packed.Writer, block []uint32, modulus uint64) (base uint32, form uint) {
	var sums [efRows]uint64 // of the rows after the first
	total, n := uint64(0), uint64(len(block)-1)
	for i := range n {
		total += (uint64(block[i+1]) + modulus - uint64(block[i]) - 1) % modulus
		sums[i] = total
	}
	if total == 0 {
		return block[0], efRun
	}
	low := uint(max(bits.Len64(total/n)-1, 0))
	base = slices.Min(block)
	if width := uint(bits.Len32(slices.Max(block) - base)); (n+1)*uint64(width) <= n*uint64(low+1)+total>>low {
		for _, value := range block {
			w.Write(uint64(value-base), width)
		}
		return base, efFrame + width
	}
	for _, sum := range sums[:n] {
		w.Write(sum&(1<<low-1), low)
	}
	w.Flush()
	high := uint64(0)
	for _, sum := range sums[:n] {
		w.Unary(uint(sum>>low - high))
		high = sum >> low
	}
	return block[0], low
}

func readEF(r *wire.Reader, symbols symbolTable) *ef {
	q := &ef{symbols, packed.ReadArray(r), packed.ReadArray(r), r.Bytes()}
	blocks := (q.Len() + efRows - 1) / efRows
	r.Check(q.bases.Len() == blocks && q.blocks.Len() == blocks, "its blocks are miscounted")
	return q
}

func (q *ef) block(b uint32) (base uint64, form uint, data []byte) {
	entry := q.blocks.Get(int(b))
	return q.bases.Get(int(b)), uint(entry & (1<<efFormBits - 1)), q.data[entry>>efFormBits:]
}

// highs returns the unary part of Elias-Fano block b.
func (q *ef) highs(b uint32, low uint, data []byte) []byte {
	return data[(uint(min(efRows, q.rows-b<<efShift)-1)*low+7)/8:]
}

func (q *ef) wrap(x uint64) uint32 {
	if x >= uint64(q.rows) {
		x %= uint64(q.rows)
	}
	return uint32(x)
}

func (q *ef) Get(row uint32) uint32 {
	base, form, data := q.block(row >> efShift)
	k := uint(row % efRows)
	switch {
	case form >= efFrame && form != efRun:
		return uint32(base + packed.Read(data, k*(form-efFrame), form-efFrame))
	case form == efRun || k == 0:
		return q.wrap(base + uint64(k))
	}
	high := uint(packed.SelectFrom(q.highs(row>>efShift, form, data), int(k-1))) - (k - 1)
	return q.wrap(base + uint64(k) + (uint64(high)<<form | packed.Read(data, (k-1)*form, form)))
}

func (q *ef) Map(rows []uint32) {
	for i, row := range rows {
		rows[i] = q.Get(row)
	}
}

func (q *ef) Decode(dst []uint32, from uint32) {
	for len(dst) > 0 {
		n := min(len(dst), int(efRows-from%efRows))
		q.decodeInBlock(dst[:n], from)
		dst, from = dst[n:], from+uint32(n)
	}
}

func (q *ef) decodeInBlock(dst []uint32, from uint32) {
	base, form, data := q.block(from >> efShift)
	k := uint(from % efRows)
	if form >= efFrame {
		for i := range dst {
			if row := k + uint(i); form == efRun {
				dst[i] = q.wrap(base + uint64(row))
			} else {
				dst[i] = uint32(base + packed.Read(data, row*(form-efFrame), form-efFrame))
			}
		}
		return
	}
	if k == 0 {
		dst[0], dst, k = uint32(base), dst[1:], 1
		if len(dst) == 0 {
			return
		}
	}
	highs := q.highs(from>>efShift, form, data)
	position := uint(packed.SelectFrom(highs, int(k-1)))
	at := position &^ 63
	word := binary.LittleEndian.Uint64(highs[at/8:]) >> (position % 64) << (position % 64)
	for i := range dst {
		for word == 0 {
			at += 64
			word = binary.LittleEndian.Uint64(highs[at/8:])
		}
		high := uint64(at + uint(bits.TrailingZeros64(word)) - (k - 1))
		value := base + uint64(k) + (high<<(form&63) | packed.Read(data, (k-1)*form, form&31))
		for value >= uint64(q.rows) && value < 2*uint64(q.rows) {
			value, base = value-uint64(q.rows), base-uint64(q.rows)
		}
		dst[i], k, word = q.wrap(value), k+1, word&(word-1)
	}
}

func (q *ef) Search(lo, hi, value uint32) uint32 {
	if lo >= hi {
		return hi
	}
	// Blocks that lie wholly within the symbol rise, so their bases are their first values.
	if first, last := lo>>efShift+1, hi>>efShift; first < last {
		b := uint32(q.bases.Search(int(first), int(last), uint64(value)))
		if b < last {
			hi = b << efShift
		}
		lo = max(lo, (b-1)<<efShift)
	}
	for n := hi - lo; n > 0; n >>= 1 {
		if q.Get(lo+n>>1) < value {
			lo += n - n>>1
		}
	}
	return lo
}
