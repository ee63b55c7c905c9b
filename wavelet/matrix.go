package wavelet

import (
	"math"
	"runtime"
	"slices"

	"github.com/tgcsa/tgcsa/bitmap"
)

// Matrix is a sequence of 64-bit symbols, read in place. It takes one bitmap of
// Len bits for each bit in which the symbols differ, and 32 bytes.
type Matrix struct {
	levels          []level
	bitmaps         []*bitmap.Plain // those that the levels lie in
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

// Gather sets each of symbols to the symbol at the corresponding position. It
// goes down a level at a time, so that the cache misses of the positions overlap.
func (m *Matrix) Gather(s *Scratch, symbols []uint64, positions []uint32) {
	s.positions = append(s.positions[:0], positions...)
	positions, symbols = s.positions, symbols[:len(positions)]
	for i := range symbols {
		symbols[i] = m.shared
	}
	for d := range m.levels {
		l := &m.levels[d]
		for i, position := range positions {
			bit, next := l.follow(int(position))
			symbols[i] |= uint64(bit) << (l.shift & 63)
			positions[i] = uint32(next)
		}
	}
}

// Rank returns how often symbol occurs before position i, for i in [0, Len].
func (m *Matrix) Rank(symbol uint64, i int) int { return m.Count(symbol, 0, i) }

// Count returns how often symbol occurs at the positions in [from, to).
func (m *Matrix) Count(symbol uint64, from, to int) int {
	lo, hi := m.places(symbol, from, to)
	return hi - lo
}

// CountBelow returns how many of the symbols at the positions in [from, to) are less than limit.
func (m *Matrix) CountBelow(limit uint64, from, to int) int {
	count, least, undecided := 0, m.shared, m.varying
	// The range holds the symbols from least through least|undecided.
	for d := 0; from < to && least < limit; d++ {
		if least|undecided < limit {
			return count + to - from
		}
		l := &m.levels[d]
		undecided &^= 1 << l.shift
		lo, hi := l.ranks(from, to)
		bit := number(least|undecided < limit)
		count += bit * (to - from - (hi - lo))
		least |= uint64(bit) << l.shift
		from, to = l.below(from, lo, bit), l.below(to, hi, bit)
	}
	return count
}

// Last returns the last position of symbol in [from, to), and how often it occurs
// there. The position means nothing if the count is 0.
func (m *Matrix) Last(symbol uint64, from, to int) (position, count int) {
	if symbol&^m.varying != m.shared {
		return 0, 0
	}
	var ends [65]uint32 // where to goes on each level
	ends[0] = uint32(to)
	for d := 0; d < len(m.levels) && from < to; d++ {
		l := &m.levels[d]
		bit := l.bitOf(symbol)
		lo, hi := l.ranks(from, to)
		from, to = l.below(from, lo, bit), l.below(to, hi, bit)
		ends[d+1] = uint32(to)
	}
	if from >= to {
		return 0, 0
	}
	position = to - 1
	for d := len(m.levels) - 1; d >= 0; d-- {
		position = m.levels[d].aboveNear(position, int(ends[d]), int(ends[d+1]))
	}
	return position, to - from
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
		lo, hi := l.ranks(from, to)
		from, to = l.below(from, lo, bit), l.below(to, hi, bit)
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
			i = l.below(i, l.rrr.Rank1(i), bit)
			continue
		}
		if uint(scout>>6) < uint(len(l.words)) {
			loaded |= l.words[scout>>6]
			scout = l.below(scout, l.roughRank(scout), bit)
		} else {
			scout = l.below(i, l.roughRank(i), bit)
		}
		i = l.below(i, l.rank(i), bit)
	}
	runtime.KeepAlive(loaded)
	return i
}

// Report returns a run for each distinct symbol from least to most, inclusive,
// that occurs at the positions in [from, to), in ascending order. The result
// lives in s until the next report.
func (m *Matrix) Report(s *Scratch, from, to int, least, most uint64) []Run {
	runs, _ := m.report(s, whole(from, to), bounds{least, most, [2]uint64{math.MaxUint64, math.MaxUint64}}, math.MaxInt)
	return runs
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
		partition(positions, spare, m.levels[d].allWords())
	}
	for i, place := range places {
		places[i] = positions[place]
	}
}
