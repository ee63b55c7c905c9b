// Package psi builds and stores the cyclic Ψ of a temporal graph's compressed
// suffix array, after Brisaboa, Caro, Fariña and Rodríguez, "Using Compressed
// Suffix-Arrays for a Compact Representation of Temporal-Graphs".
//
// Write n contacts (u, v, s, e) as one text over four disjoint alphabets and
// sort its suffixes. The rows fall into four quarters, and Ψ leads from each
// term of a contact to the next, and from the last back to the first:
//
//	quarter 0  ──Ψ──►  quarter 1  ──Ψ──►  quarter 2  ──Ψ──►  quarter 3  ──Ψ──► 0
//	(u,v,s,e)          (v,s,e,u)          (s,e,u,v)          (e,u,v,s)
//
// Rows are numbered within their quarter, so each quarter's Ψ is a permutation
// of [0, n). The rows that start with one symbol are adjacent, and over them Ψ
// increases: that makes it small as gaps, and searchable.
//
// [Cycle] computes the quarters, [Append] encodes one, and [Open] reads it in
// place.
package psi

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// MaxRows is the most rows in a quarter.
const MaxRows = 1 << 28

// Quarter is the Ψ of one quarter and the division of its rows among symbols,
// which are numbered from 0 in order. It is safe for concurrent use, and no
// method allocates. Rows must be below Len.
//
// Bytes that [Append] did not write may give wrong values or an index-out-of-range
// panic, but no hang and no access outside them. Keep a checksum.
type Quarter interface {
	// Len is the number of rows.
	Len() int
	// Get returns Ψ[row].
	Get(row uint32) uint32
	// Map replaces each row by Ψ[row]. It overlaps their cache misses, and so is
	// several times as fast as calling Get for each.
	Map(rows []uint32)
	// Decode fills dst with the values of consecutive rows, starting at from.
	Decode(dst []uint32, from uint32)
	// Search returns the first row in [lo, hi) whose Ψ is at least value, or hi.
	// Those rows must belong to one symbol.
	Search(lo, hi, value uint32) uint32

	// Symbols is the number of symbols.
	Symbols() int
	// Symbol returns the symbol that a row belongs to.
	Symbol(row uint32) uint32
	// MapSymbols replaces each row by its symbol.
	MapSymbols(rows []uint32)
	// First returns a symbol's first row. For Symbols itself it returns Len.
	First(symbol uint32) uint32
	// Rows returns the rows [lo, hi) of a symbol.
	Rows(symbol uint32) (lo, hi uint32)

	sealed()
}

// Encoding is a way to store a quarter.
type Encoding string

// The encodings.
const (
	// VB is the paper's ΨVB: a sample at each symbol's first row, byte-coded gaps
	// and runs, and a second level of samples. It has assembly kernels.
	VB Encoding = "vb"
	// VBSelect is VB without the table of first rows, which it finds by select.
	VBSelect Encoding = "vb-select"
	// HuffRLE is Huffman-coded gaps and runs between regular samples.
	HuffRLE Encoding = "huffrle"
	// EF stores each block of 64 rows as the cheapest of Elias-Fano,
	// frame-of-reference and a run.
	EF Encoding = "ef"
	// Plain gives every row ⌈log₂ n⌉ bits.
	Plain Encoding = "plain"
)

// Encodings lists the encodings, the default first.
func Encodings() []Encoding { return []Encoding{VB, VBSelect, HuffRLE, EF, Plain} }

// Sample returns the distance between samples that the encoding uses when asked
// for the given one: 32 for 0, otherwise rounded down to a power of two of at
// most 4096. It is 0 for an encoding that takes no samples.
func (e Encoding) Sample(asked int) int {
	switch {
	case e == EF || e == Plain:
		return 0
	case asked <= 0:
		return groupRows
	}
	return 1 << min(bits.Len(uint(asked))-1, maxSampleShift)
}

const maxSampleShift = 12

// header is what every encoding knows about itself.
type header struct {
	rows, symbols uint32
	sampleShift   uint32
	width         uint32 // bits in the largest row
}

func newHeader(rows, symbols, sampleShift int) header {
	return header{uint32(rows), uint32(symbols), uint32(sampleShift), uint32(bits.Len(uint(rows - 1)))}
}

func (h *header) Len() int     { return int(h.rows) }
func (h *header) Symbols() int { return int(h.symbols) }
func (h *header) sealed()      {}

// Append appends a quarter to dst. Values is a permutation of [0, n), and
// firsts marks each symbol's first row, row 0 among them; from one mark to the
// next the values must increase. See [Encoding.Sample] for sample.
func Append(dst []byte, values []uint32, firsts *bitset.BitSet, encoding Encoding, sample int) ([]byte, error) {
	id := slices.Index(Encodings(), encoding)
	switch {
	case id < 0:
		return dst, fmt.Errorf("unknown encoding %q: the encodings are %v", encoding, Encodings())
	case len(values) == 0 || len(values) > MaxRows || firsts.Len() != uint(len(values)) || !firsts.Test(0):
		return dst, fmt.Errorf("a quarter needs 1 to %d rows and a mark for each, the first of them set", MaxRows)
	}
	if !isSound(values, firsts.Words()) {
		return dst, errors.New("a value is out of range, or does not increase within its symbol")
	}
	h := newHeader(len(values), int(firsts.Count()), max(bits.Len(uint(encoding.Sample(sample)))-1, 0))
	dst = wire.AppendInts(dst, id, int(h.rows), int(h.symbols), int(h.sampleShift))
	switch encoding {
	case VB, VBSelect:
		return appendVB(dst, h, values, firsts, encoding == VB), nil
	case HuffRLE:
		return appendHuffRLE(appendSymbolTable(dst, h, firsts), h, values), nil
	case EF:
		return appendEF(appendSymbolTable(dst, h, firsts), h, values), nil
	default:
		return appendPlain(appendSymbolTable(dst, h, firsts), values), nil
	}
}

// isSound reports whether the values are rows, and rise except where there is a mark.
func isSound(values []uint32, marks []uint64) bool {
	previous, largest := uint64(0), uint64(0)
	for i, word := range marks[:(len(values)+63)/64] {
		some, rises := values[64*i:min(64*i+64, len(values))], uint64(0)
		for _, value := range some {
			rises, previous, largest = rises>>1|(previous-uint64(value))&(1<<63), uint64(value), max(largest, uint64(value))
		}
		if ^(rises|word<<(64-len(some)))>>(64-len(some)) != 0 {
			return false
		}
	}
	return largest < uint64(len(values))
}

// Open reads what [Append] wrote, and keeps data. It reads only headers.
func Open(data []byte) (Quarter, error) {
	r := wire.NewReader("Ψ", data)
	encoding := Encodings()[r.Int(len(Encodings())-1)]
	rows := r.Int(MaxRows)
	h := newHeader(rows, r.Int(rows), r.Int(maxSampleShift))
	if !r.Check(h.symbols > 0, "it has no symbols") {
		return nil, r.Err()
	}
	var q Quarter
	switch encoding {
	case VB, VBSelect:
		q = readVB(r, h)
	case HuffRLE:
		q = readHuffRLE(r, readSymbolTable(r, h))
	case EF:
		q = readEF(r, readSymbolTable(r, h))
	default:
		q = readPlain(r, readSymbolTable(r, h))
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return q, nil
}
