package wavelet

import (
	"math"
	"runtime"
	"slices"
)

// Matrix is a sequence of 64-bit symbols, read in place. It takes one bitmap of
// Len bits for each bit in which the symbols differ, and 32 bytes.
type Matrix struct {
	levels          []level
	n               int
	varying, shared uint64 // the bits that have a level, and the values of the others
}

// Len is the number of symbols.
func (m *Matrix) Len() int { return m.n }

// Access returns the symbol at position i, for i in [0, Len).
func (m *Matrix) Access(i int) uint64 {
	symbol := m.shared
	for d := range m.levels {
		l := &m.levels[d]
		bit, next := l.follow(i)
		symbol, i = symbol|uint64(bit)<<(l.shift&63), next
	}
	return symbol
}

// Rank returns how often symbol occurs before position i, for i in [0, Len].
func (m *Matrix) Rank(symbol uint64, i int) int { return m.Count(symbol, 0, i) }

// Count returns how often symbol occurs at the positions in [from, to).
func (m *Matrix) Count(symbol uint64, from, to int) int {
	lo, hi := m.places(symbol, from, to)
	return hi - lo
}

// Select returns the position of the occurrence of symbol that has k before it,
// and whether there is one.
func (m *Matrix) Select(symbol uint64, k int) (position int, found bool) {
	lo, hi := m.places(symbol, 0, m.n)
	if k < 0 || k >= hi-lo {
		return 0, false
	}
	position = lo + k
	for d := len(m.levels) - 1; d >= 0; d-- {
		position = m.levels[d].above(position)
	}
	return position, true
}

// places follows [from, to) down, and stops as soon as it is empty.
func (m *Matrix) places(symbol uint64, from, to int) (lo, hi int) {
	if symbol&^m.varying != m.shared || from >= to {
		return 0, 0
	}
	for d := 0; d < len(m.levels) && from < to; d++ {
		l := &m.levels[d]
		bit := l.bitOf(symbol)
		from, to = l.below(from, l.rank(from), bit), l.below(to, l.rank(to), bit)
	}
	return from, to
}

// Place returns the first place of symbol plus Rank(symbol, i), at half the cost
// of Rank. For a symbol that never occurs it returns one place between two
// symbols, or at either end, whatever i is.
func (m *Matrix) Place(symbol uint64, i int) int {
	if symbol&^m.varying != m.shared {
		return 0
	}
	// Each rank waits for the one before, and so would each cache miss. A scout
	// that needs only rough ranks gets ahead, and loads the bits near the path.
	scout, loaded := i, uint64(0)
	for d := range m.levels {
		l := &m.levels[d]
		bit := l.bitOf(symbol)
		if l.plain == nil {
			i = l.below(i, l.bits.Rank1(i), bit)
			continue
		}
		if uint(scout>>6) < uint(len(l.words)) {
			loaded |= l.words[scout>>6]
			scout = l.below(scout, l.plain.RoughRank1(scout), bit)
		} else {
			scout = l.below(i, l.plain.RoughRank1(i), bit)
		}
		i = l.below(i, l.plain.Rank1(i), bit)
	}
	runtime.KeepAlive(loaded)
	return i
}

// Report returns a run for each distinct symbol from least to most, inclusive,
// that occurs at the positions in [from, to), in ascending order. The result
// lives in s until the next report.
func (m *Matrix) Report(s *Scratch, from, to int, least, most uint64) []Run {
	return m.report(s, from, to, bounds{least, most, [2]uint64{math.MaxUint64, math.MaxUint64}})
}

// selectCost is about how many symbols move down a level in the time of one select.
const selectCost = 32

// Locate replaces each place with the position of the symbol that stands there.
// For many places it replays the whole matrix, in 8 bytes of s for each symbol.
func (m *Matrix) Locate(s *Scratch, places []uint32) {
	if len(places) <= m.n/selectCost {
		for d := len(m.levels) - 1; d >= 0; d-- {
			for i, place := range places {
				places[i] = uint32(m.levels[d].above(int(place)))
			}
		}
		return
	}
	s.positions = slices.Grow(s.positions[:0], 2*m.n)
	positions, spare := s.positions[:m.n], s.positions[m.n:2*m.n]
	for i := range positions {
		positions[i] = uint32(i)
	}
	for d := range m.levels {
		partition(positions, spare, m.levels[d].bits.Words())
	}
	for i, place := range places {
		places[i] = positions[place]
	}
}
