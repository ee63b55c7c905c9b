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
	// Joined levels are plain ones that share one bitmap. That saves about 140 bytes
	// a level, and lets a View function find all that it reads in one place.
	Joined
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
	if kind > Joined {
		kind = Plain
	}
	levels, stride := bits.OnesCount64(varying), (n+63)/64
	words := levelWords(symbols, varying)
	dst = wire.AppendUint64(wire.AppendUint64(wire.AppendInts(dst, n, int(kind)), varying), shared)
	if kind == Joined {
		for d := range levels {
			dst = wire.AppendInts(dst, int(bitset.From(words[d*stride:][:stride]).Count()))
		}
		return wire.AppendBytes(dst, bitmap.AppendPlain(nil, bitset.From(words)))
	}
	appendBitmap := bitmap.AppendPlain
	if kind == RRR {
		appendBitmap = bitmap.AppendRRR
	}
	var encoded []byte
	for d := range levels {
		encoded = appendBitmap(encoded[:0], bitset.FromWithLength(uint(n), words[d*stride:][:stride]))
		dst = wire.AppendBytes(dst, encoded)
	}
	return dst
}

// levelWords returns the bits of one level after another, each in whole words.
func levelWords(symbols []uint64, varying uint64) []uint64 {
	n := len(symbols)
	all, spare := make([]uint64, 0, bits.OnesCount64(varying)*((n+63)/64)), make([]uint64, n)
	for varying != 0 {
		shift, first := uint(bits.Len64(varying)-1), len(all)
		varying &^= 1 << shift
		for group := range slices.Chunk(symbols, 64) {
			var word uint64
			for i, symbol := range group {
				word |= symbol >> (shift & 63) & 1 << (i & 63)
			}
			all = append(all, word)
		}
		partition(symbols, spare, all[first:])
	}
	return all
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
