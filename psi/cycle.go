package psi

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/sais"
)

// Column is one term of every tuple, as symbols below Alphabet.
type Column struct {
	Terms    []uint32
	Alphabet int
}

// RawQuarter is a quarter before it is encoded.
type RawQuarter struct {
	Psi    []uint32       // for each row, a row of the next quarter
	Firsts *bitset.BitSet // the first row of each symbol: the paper's D
	Used   *bitset.BitSet // the symbols of the alphabet that occur: the paper's B
}

// Cycle returns a quarter for each of two or more columns, whose tuples must be
// sorted. It builds them in the columns' own memory.
//
// With disjoint alphabets in ascending order, every first term is an LMS
// position, and sorted tuples have the LMS suffixes sorted already. So SA-IS
// needs no recursion, and one induced pass orders each other quarter from the
// next.
func Cycle(columns []Column) []RawQuarter {
	last := len(columns) - 1
	quarters := make([]RawQuarter, len(columns))
	quarters[0] = markSorted(columns[0])
	preceding, free := columns[last].Terms, columns[0].Terms
	for k := last; k > 0; k-- {
		if k < last {
			free = columns[k].Terms
			eachTuple(quarters[k+1:], func(row int, tuples []uint32) {
				for i, tuple := range tuples {
					preceding[row+i] = free[tuple]
				}
			})
		}
		quarters[k] = markBuckets(sais.Induce(free, preceding, columns[k].Alphabet), len(free))
		quarters[k].Psi = free
	}
	// The first quarter's Ψ undoes the rest of the cycle.
	quarters[0].Psi = preceding
	eachTuple(quarters[1:], func(row int, tuples []uint32) {
		for i, tuple := range tuples {
			preceding[tuple] = uint32(row + i)
		}
	})
	return quarters
}

// eachTuple follows every row of the first of the quarters through all of them,
// and so to its tuple's number. It goes a batch at a time on all cores.
func eachTuple(quarters []RawQuarter, visit func(firstRow int, tuples []uint32)) {
	parallel.Ranges(len(quarters[0].Psi), func(lo, hi int) {
		buffer := make([]uint32, min(hi-lo, 2048))
		for ; lo < hi; lo += len(buffer) {
			batch := buffer[:copy(buffer, quarters[0].Psi[lo:hi])]
			for _, quarter := range quarters[1:] {
				for i, row := range batch {
					batch[i] = quarter.Psi[row]
				}
			}
			visit(lo, batch)
		}
	})
}

func markSorted(column Column) RawQuarter {
	q := RawQuarter{Firsts: bitset.New(uint(len(column.Terms))), Used: bitset.New(uint(column.Alphabet))}
	firsts, used, previous := q.Firsts.Words(), q.Used.Words(), ^uint32(0)
	for row, term := range column.Terms {
		if term != previous {
			firsts[row/64] |= 1 << (row % 64)
			used[term/64] |= 1 << (term % 64)
		}
		previous = term
	}
	return q
}

func markBuckets(ends []uint32, rows int) RawQuarter {
	q := RawQuarter{Firsts: bitset.New(uint(rows)), Used: bitset.New(uint(len(ends)))}
	firsts, used, first := q.Firsts.Words(), q.Used.Words(), uint32(0)
	for symbol, end := range ends {
		if end > first {
			firsts[first/64] |= 1 << (first % 64)
			used[symbol/64] |= 1 << (symbol % 64)
		}
		first = end
	}
	return q
}
