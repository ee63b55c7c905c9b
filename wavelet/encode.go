package wavelet

import (
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Bitmaps says how the levels are stored.
type Bitmaps uint8

const (
	// Plain levels are the fastest, and add about 7% to the symbols' bits.
	Plain Bitmaps = iota
	// RRR levels are slower, and smaller where symbols are skewed or repeat in runs.
	RRR
)

// MaxLen is the length of the longest sequence.
const MaxLen = 1<<32 - 1

// AppendMatrix appends the encoding of symbols to dst. It panics if there are more than [MaxLen].
func AppendMatrix(dst []byte, symbols []uint64, kind Bitmaps) []byte {
	return appendLevels(dst, slices.Clone(symbols), kind)
}

// appendLevels reorders symbols as it goes.
func appendLevels(dst []byte, symbols []uint64, kind Bitmaps) []byte {
	n := len(symbols)
	if n > MaxLen {
		panic("wavelet: the sequence is too long")
	}
	var varying, shared uint64
	for _, symbol := range symbols {
		varying |= symbol ^ symbols[0]
	}
	if n > 0 {
		shared = symbols[0] &^ varying
	}
	appendBitmap := bitmap.AppendRRR
	if kind != RRR {
		appendBitmap = bitmap.AppendPlain
		dst = slices.Grow(dst, bits.OnesCount64(varying)*(n/8+n/100+160))
	}
	dst = wire.AppendUint64(wire.AppendUint64(wire.AppendBool(wire.AppendInts(dst, n), kind == RRR), varying), shared)
	words, spare := make([]uint64, (n+63)/64), make([]uint64, n)
	var encoded []byte
	for varying != 0 {
		shift := uint(bits.Len64(varying) - 1)
		varying &^= 1 << shift
		for w := range words {
			var word uint64
			for i, symbol := range symbols[w*64 : min(w*64+64, n)] {
				word |= symbol >> (shift & 63) & 1 << (i & 63)
			}
			words[w] = word
		}
		encoded = appendBitmap(encoded[:0], bitset.FromWithLength(uint(n), words))
		dst = wire.AppendBytes(dst, encoded)
		partition(symbols, spare, words)
	}
	return dst
}

// partition moves the items whose bit is 0 to the front, stably and without branching on it.
func partition[T any](items, spare []T, words []uint64) {
	zeros, ones := 0, 0
	for w, word := range words {
		for _, item := range items[w*64 : min(w*64+64, len(items))] {
			items[zeros], spare[ones] = item, item
			zeros, ones, word = zeros+int(^word&1), ones+int(word&1), word>>1
		}
	}
	copy(items[zeros:], spare)
}

// OpenMatrix reads what [AppendMatrix] wrote, and keeps data. It checks every
// level, so an opened matrix is consistent.
func OpenMatrix(data []byte) (*Matrix, error) {
	r := wire.NewReader("wavelet matrix", data)
	n, compressed := r.Int(MaxLen), r.Bool()
	m := &Matrix{n: n, varying: r.Uint64(), shared: r.Uint64()}
	r.Check(m.varying&m.shared == 0, "a bit is both shared and varying")
	for rest := m.varying; rest != 0 && r.Err() == nil; {
		l := level{shift: uint(bits.Len64(rest) - 1)}
		rest &^= 1 << l.shift
		if compressed {
			l.bits = wire.Nested(r, bitmap.OpenRRR)
		} else {
			l.plain = wire.Nested(r, bitmap.OpenPlain)
			l.bits = l.plain
		}
		if r.Err() == nil && r.Check(l.bits.Len() == n, "a level has the wrong length") {
			l.zeros = n - l.bits.Ones()
			if !compressed {
				l.words = l.plain.Words()
			}
			m.levels = append(m.levels, l)
		}
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return m, nil
}
