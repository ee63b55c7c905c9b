package csa

import (
	"unsafe"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/psi"
)

// alphabet lists the terms that occur in one quarter, which is the paper's
// bitmap B. A term's position in it is its symbol.
type alphabet struct {
	terms  *bitmap.EliasFano
	table  packed.Array // the same again where that costs little; reading it is much faster
	unused int          // numbers below the last of the table that are not in it
}

// timeTerm maps a time to an unsigned number of the same order.
func timeTerm(t int64) uint64 { return uint64(t) ^ 1<<63 }

func termTime(term uint64) int64 { return int64(term ^ 1<<63) }

// appendTimeAlphabet overwrites the times, which may be as many as the contacts.
func appendTimeAlphabet(dst []byte, times []int64) []byte {
	terms := unsafe.Slice((*uint64)(unsafe.Pointer(&times[0])), len(times))
	for i, t := range times {
		terms[i] = timeTerm(t)
	}
	return packed.AppendArray(wire.AppendBytes(dst, bitmap.AppendEliasFano(nil, terms)), []uint64(nil))
}

func appendVertexAlphabet(dst []byte, used *bitset.BitSet, tableLimit int) []byte {
	vertices := make([]uint64, 0, used.Count())
	for vertex := range used.EachSet() {
		vertices = append(vertices, uint64(vertex))
	}
	dst = wire.AppendBytes(dst, bitmap.AppendEliasFano(nil, vertices))
	if consecutive := vertices[len(vertices)-1]-vertices[0] < uint64(len(vertices)); consecutive || len(vertices) > tableLimit {
		vertices = nil
	}
	return packed.AppendArray(dst, vertices)
}

func readAlphabet(r *wire.Reader) alphabet {
	a := alphabet{terms: wire.Nested(r, bitmap.ViewEliasFano), table: packed.ReadArray(r)}
	r.Check(r.Err() == nil && (a.table.Len() == 0 || a.table.Len() == a.terms.Len()), "an alphabet is miscounted")
	if n := a.table.Len(); n > 0 {
		a.unused = int(a.table.Get(n-1)) + 1 - n
	}
	return a
}

// find returns the symbol of a vertex, if it has one.
func (a *alphabet) find(vertex uint32) (symbol int, found bool) {
	n := a.table.Len()
	if n == 0 || a.unused > 16 {
		return a.terms.Search(uint64(vertex))
	}
	// With few numbers unused, a symbol is little less than its vertex.
	symbol = a.table.Search(min(max(int(vertex)-a.unused, 0), n), min(int(vertex), n), uint64(vertex))
	return symbol, symbol < n && a.table.Get(symbol) == uint64(vertex)
}

// vertices replaces each symbol by its vertex.
func (a *alphabet) vertices(symbols []uint32) {
	switch {
	case a.terms.Consecutive():
		if first := uint32(a.terms.Get(0)); first != 0 {
			for i := range symbols {
				symbols[i] += first
			}
		}
	case a.table.Len() > 0:
		rowfilter.Lookup(symbols, &a.table)
	default:
		last, vertex := ^uint32(0), uint32(0)
		for i, symbol := range symbols {
			if symbol != last {
				last, vertex = symbol, uint32(a.terms.Get(int(symbol)))
			}
			symbols[i] = vertex
		}
	}
}

func (q *quarter) time(symbol uint32) int64 { return termTime(q.alphabet.terms.Get(int(symbol))) }

func (q *quarter) symbolRows(symbol uint32) rows {
	lo, hi := q.Rows(symbol)
	return rows{lo, hi}
}

// prefetch starts to load a symbol's rows, or those around a value. Call it before
// other work, which then hides the wait.
func (q *quarter) prefetch(r rows, value uint32) { psi.Prefetch(q.Quarter, r.lo, r.hi, value) }

// before counts the symbols before a term, or through it.
func (a *alphabet) before(term uint64, through bool) uint32 {
	symbol, found := a.terms.Search(term)
	if found && through {
		symbol++
	}
	return uint32(symbol)
}

// rowsBefore counts the rows whose time is before t.
func (q *quarter) rowsBefore(t int64) uint32 { return q.First(q.alphabet.before(timeTerm(t), false)) }

// rowsThrough counts the rows whose time is at or before t.
func (q *quarter) rowsThrough(t int64) uint32 { return q.First(q.alphabet.before(timeTerm(t), true)) }

// timeRows returns the rows whose time is in [first, last].
func (q *quarter) timeRows(first, last int64) rows {
	if first < last {
		return rows{q.rowsBefore(first), q.rowsThrough(last)}
	}
	if symbol, found := q.alphabet.terms.Search(timeTerm(first)); found && first == last {
		return q.symbolRows(uint32(symbol))
	}
	return rows{}
}
