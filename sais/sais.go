// Package sais builds suffix arrays over integer alphabets in linear time, by the
// method of Nong, Zhang and Chan, "Two Efficient Algorithms for Linear Time
// Suffix Array Construction".
//
// A suffix is of type S if it is smaller than the next one, and of type L if it is
// larger. An S suffix that follows an L suffix is leftmost-S, or LMS; at most half
// are. Suffixes with one first symbol form a bucket, L before S. Once the LMS
// suffixes are in order, a pass from the left puts each L suffix in place from its
// successor, and a pass from the right each S suffix. That is induced sorting, and
// [Sort] uses it twice:
//
//  1. Induce from the LMS suffixes in any order. This sorts them by their
//     substrings up to the next LMS position.
//  2. Name each substring by its rank. The names in text order are a text of at
//     most half the length, whose suffixes sort as the LMS suffixes do.
//  3. Sort that text: directly if the names are distinct, else by recursion.
//  4. Induce from the LMS suffixes in their true order.
//
// The time goes to the passes of steps 1 and 4, which read the text at random.
//
// Where the order of some suffixes is known beforehand, as with sorted records of
// a fixed length, one pass gives the order of their predecessors. [Induce] is that
// step alone.
package sais

import (
	"math"
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// vacant marks a row of the suffix array that holds nothing yet.
const vacant = math.MaxUint32

// Sort returns the start of every suffix of text, in ascending order of the
// suffixes. The text needs no sentinel: a suffix sorts before the longer ones that
// it begins. Sort panics unless every symbol is below alphabet and the text is
// shorter than 2³².
//
// It takes time in proportion to len(text) + alphabet. Beside the result it needs
// a bit for each position and 8 bytes for each symbol of the alphabet, and the same
// for each shorter text of the recursion.
func Sort(text []uint32, alphabet int) []uint32 {
	if uint64(len(text)) > vacant {
		panic("sais: the text is too long")
	}
	rows := make([]uint32, len(text))
	if len(text) > 0 {
		if int(slices.Max(text)) >= alphabet {
			panic("sais: a symbol is outside the alphabet")
		}
		sortInto(rows, text, alphabet)
	}
	return rows
}

// sorter is one level of the recursion.
type sorter struct {
	text, rows []uint32
	typeS      *bitset.BitSet
	buckets    []uint32 // where each symbol's rows begin, then the end
	cursors    []uint32 // the next row to fill in each bucket
}

func sortInto(rows, text []uint32, alphabet int) {
	s := newSorter(rows, text, alphabet)
	lms := s.sortSubstrings()
	names, distinct := s.nameSubstrings(lms)

	order := rows[:lms]
	if distinct < lms {
		sortInto(order, names, distinct)
	} else {
		for i, name := range names {
			order[name] = uint32(i)
		}
	}
	positions := names[:0]
	for i := range text {
		if s.isLMS(uint32(i)) {
			positions = append(positions, uint32(i))
		}
	}
	for row, i := range order {
		order[row] = positions[i]
	}

	// From the greatest down, so that none lands on one that has yet to move.
	vacate(rows[lms:])
	copy(s.cursors, s.buckets[1:])
	for row, i := range slices.Backward(order) {
		rows[row] = vacant
		s.pushBack(i)
	}
	s.induce()
}

func newSorter(rows, text []uint32, alphabet int) *sorter {
	s := &sorter{text, rows, bitset.New(uint(len(text))), make([]uint32, alphabet+1), make([]uint32, alphabet)}
	// The last suffix is larger than the empty one after it.
	for i, smaller := len(text)-2, false; i >= 0; i-- {
		smaller = text[i] < text[i+1] || text[i] == text[i+1] && smaller
		if smaller {
			s.typeS.Set(uint(i))
		}
	}
	for _, symbol := range text {
		s.buckets[int(symbol)+1]++
	}
	for symbol := range alphabet {
		s.buckets[symbol+1] += s.buckets[symbol]
	}
	return s
}

func (s *sorter) isS(i uint32) bool { return s.typeS.Test(uint(i)) }

func (s *sorter) isLMS(i uint32) bool { return i > 0 && s.isS(i) && !s.isS(i-1) }

func (s *sorter) pushFront(i uint32) {
	cursor := &s.cursors[s.text[i]]
	s.rows[*cursor] = i
	*cursor++
}

func (s *sorter) pushBack(i uint32) {
	cursor := &s.cursors[s.text[i]]
	*cursor--
	s.rows[*cursor] = i
}

func vacate(rows []uint32) {
	for row := range rows {
		rows[row] = vacant
	}
}

// induce fills all rows from the LMS suffixes at the ends of their buckets.
func (s *sorter) induce() {
	copy(s.cursors, s.buckets)
	s.pushFront(uint32(len(s.text) - 1)) // from the empty suffix, the least of all
	for _, i := range s.rows {
		if i != vacant && i > 0 && !s.isS(i-1) {
			s.pushFront(i - 1)
		}
	}
	copy(s.cursors, s.buckets[1:])
	for _, i := range slices.Backward(s.rows) {
		if i > 0 && s.isS(i-1) {
			s.pushBack(i - 1)
		}
	}
}

// sortSubstrings puts the LMS positions in the first rows, in the order of their
// substrings, and returns how many there are.
func (s *sorter) sortSubstrings() (lms int) {
	vacate(s.rows)
	copy(s.cursors, s.buckets[1:])
	for i := range uint32(len(s.text)) {
		if s.isLMS(i) {
			s.pushBack(i)
		}
	}
	s.induce()
	for _, i := range s.rows {
		if s.isLMS(i) {
			s.rows[lms] = i
			lms++
		}
	}
	return lms
}

// nameSubstrings returns the shorter text, which it keeps in the last rows.
func (s *sorter) nameSubstrings(lms int) (names []uint32, distinct int) {
	sorted, free := s.rows[:lms], s.rows[lms:]
	vacate(free)
	for row, i := range sorted {
		if row == 0 || !s.sameSubstring(sorted[row-1], i) {
			distinct++
		}
		free[i/2] = uint32(distinct - 1) // LMS positions are never adjacent
	}
	first := len(free)
	for _, name := range slices.Backward(free) {
		if name != vacant {
			first--
			free[first] = name
		}
	}
	return free[first:], distinct
}

// sameSubstring compares from two LMS positions up to and including the next.
// The substring that runs to the end of the text equals no other.
func (s *sorter) sameSubstring(a, b uint32) bool {
	for first := true; int(max(a, b)) < len(s.text) && s.text[a] == s.text[b]; a, b, first = a+1, b+1, false {
		if endA, endB := s.isLMS(a), s.isLMS(b); !first && (endA || endB) {
			return endA && endB
		}
	}
	return false
}
