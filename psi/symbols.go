package psi

import (
	"math/bits"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// symbolTable divides the rows among symbols for the encodings that do not keep
// that in their own blocks. It is a bitmap of first rows or, where that is
// smaller, a list of them.
type symbolTable struct {
	header
	marks     *bitmap.Plain // nil for the list
	firsts    packed.Array  // with the number of rows at the end
	hints     packed.Array  // the symbol of every 2^hintShift-th row
	hintShift uint
}

func (h header) listsFirsts() bool { return h.symbols <= h.rows/32 }

// symbolHintShift puts one or two symbols between hints, on average.
func (h header) symbolHintShift() uint { return uint(bits.Len32(h.rows / h.symbols)) }

// sampleFirsts lists the first row of every 2^shift-th symbol, then the number of rows.
func sampleFirsts(firsts *bitset.BitSet, shift uint) []uint32 {
	var rows []uint32
	symbol := 0
	for i, word := range firsts.Words() {
		for ; word != 0; word, symbol = word&(word-1), symbol+1 {
			if symbol&(1<<shift-1) == 0 {
				rows = append(rows, uint32(i*64+bits.TrailingZeros64(word)))
			}
		}
	}
	return append(rows, uint32(firsts.Len()))
}

func appendSymbolTable(dst []byte, h header, firsts *bitset.BitSet) []byte {
	if !h.listsFirsts() {
		return wire.AppendBytes(dst, bitmap.AppendPlain(nil, firsts))
	}
	rows, shift := sampleFirsts(firsts, 0), h.symbolHintShift()
	hints, symbol := make([]uint32, (h.rows-1)>>shift+2), uint32(0)
	for i := range hints {
		for symbol+1 < h.symbols && rows[symbol+1] <= uint32(i)<<shift {
			symbol++
		}
		hints[i] = symbol
	}
	return packed.AppendArray(packed.AppendArray(dst, rows), hints)
}

func readSymbolTable(r *wire.Reader, h header) symbolTable {
	t := symbolTable{header: h}
	if h.listsFirsts() {
		t.firsts, t.hints, t.hintShift = packed.ReadArray(r), packed.ReadArray(r), h.symbolHintShift()
		r.Check(t.firsts.Len() == t.Symbols()+1 && t.hints.Len() == (t.Len()-1)>>t.hintShift+2, "its symbols are miscounted")
	} else {
		t.marks = wire.Nested(r, bitmap.ViewPlain)
		r.Check(r.Err() == nil && t.marks.Len() == t.Len() && t.marks.Ones() == t.Symbols(), "its symbols are miscounted")
	}
	return t
}

func (t *symbolTable) Symbol(row uint32) uint32 {
	if t.marks != nil {
		return uint32(t.marks.Rank1(int(row)+1) - 1)
	}
	hint := int(row >> t.hintShift)
	return uint32(t.firsts.Search(int(t.hints.Get(hint))+1, int(t.hints.Get(hint+1))+1, uint64(row)+1) - 1)
}

func (t *symbolTable) MapSymbols(rows []uint32) {
	for i, row := range rows {
		rows[i] = t.Symbol(row)
	}
}

func (t *symbolTable) Rows(symbol uint32) (lo, hi uint32) {
	return t.First(symbol), t.First(symbol + 1)
}

func (t *symbolTable) First(symbol uint32) uint32 {
	switch {
	case symbol >= t.symbols:
		return t.rows
	case t.marks != nil:
		return uint32(t.marks.Select1(int(symbol)))
	}
	return uint32(t.firsts.Get(int(symbol)))
}
