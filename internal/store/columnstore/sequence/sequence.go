// Package sequence stores integers in close to their entropy, and reads a long
// run of them or a single one in place.
//
// A value passes through these stages, each of which is left out unless it pays:
//
//	runs     equal neighbours are stored once
//	factor   it is divided by what divides all values
//	trend    a prediction from its place is taken off
//	table    it is replaced by its rank among the distinct values
//
// What is left is a small residue, with 0 for a missing value if there is one.
// Residues are packed at one width, or coded as coded.go describes.
package sequence

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Missing is the one int64 that is no number. It costs no more than a small one.
const Missing = math.MinInt64

// The stages that a sequence has are bits of its first word.
const (
	hasMissing = 1 << iota
	hasRuns
	hasTrend
	hasTable
	isCoded
	allStages = 1<<iota - 1
)

// A trend has a level for each frame of so many items.
const frameShift = 6

// Sequence is a stored sequence. It is safe for concurrent use.
type Sequence struct {
	n, items     int // an item is a value, or a run of them
	stages       int
	factor, base int64
	runStarts    packed.Array
	slope        int64
	levels       packed.Array
	table        packed.Array
	plain        packed.Array
	coded        *coded
}

// Read reads the header of what Append wrote for n values. The Sequence may be
// used only if r is sound afterwards.
//
// The other methods trust the bytes as far as bounds checks allow: on those that
// Verify refuses they may panic with a runtime error.
func Read(r *wire.Reader, n int) *Sequence {
	s := &Sequence{n: n, items: n, stages: r.Int(allStages), factor: r.Int64(), base: r.Int64()}
	if s.has(hasRuns) {
		s.runStarts = packed.ReadArray(r)
		s.items = s.runStarts.Len()
		r.Check(s.items >= 1 && s.items <= n, "it has the wrong number of runs")
	}
	if s.has(hasTrend) {
		s.slope = r.Int64()
		s.levels = packed.ReadArray(r)
		r.Check(s.levels.Len() == blocksOf(s.items, frameShift), "its trend has the wrong length")
	}
	if s.has(hasTable) {
		s.table = packed.ReadArray(r)
	}
	if s.has(isCoded) {
		s.coded = readCoded(r, s.items)
	} else {
		s.plain = packed.ReadArray(r)
		r.Check(s.plain.Len() == s.items, "it has the wrong length")
	}
	return s
}

func blocksOf(n int, shift uint) int { return (n + 1<<shift - 1) >> shift }

func (s *Sequence) has(stage int) bool { return s.stages&stage != 0 }

// Len is the number of values.
func (s *Sequence) Len() int { return s.n }

// Run fills dst with the values from place first on.
func (s *Sequence) Run(dst []int64, first int) {
	if s.has(hasRuns) {
		s.expandRuns(dst, first)
		return
	}
	s.residues(dst, first)
	s.restore(dst, first, nil)
}

// chunk is how many places at a time are found to be close together or scattered.
const chunk = 64

// Gather sets dst[i] to the value at places[i]. The places may be in any order,
// but neighbours are cheaper when they come together.
func (s *Sequence) Gather(dst []int64, places []uint32) {
	if len(places) > 1 && consecutive(places) {
		s.Run(dst[:len(places)], int(places[0]))
		return
	}
	for len(places) > 0 {
		n := min(len(places), chunk)
		var first, last uint32
		if n >= sparsest {
			first, last = slices.Min(places[:n]), slices.Max(places[:n])
		}
		switch {
		case n >= sparsest && int(last-first) < n*sparsest:
			s.pick(dst[:n], places[:n], first, last)
		case s.has(hasRuns):
			s.gatherRuns(dst[:n], places[:n])
		default:
			s.gatherItems(dst[:n], places[:n])
		}
		dst, places = dst[n:], places[n:]
	}
}

func consecutive(places []uint32) bool {
	for i, place := range places {
		if place != places[0]+uint32(i) {
			return false
		}
	}
	return true
}

// Decoding so many values in a row costs about as much as seeking one.
const sparsest = 16

func (s *Sequence) pick(dst []int64, places []uint32, first, last uint32) {
	var run [chunk * sparsest]int64
	s.Run(run[:last-first+1], int(first))
	for i, place := range places {
		dst[i] = run[place-first]
	}
}

func (s *Sequence) runOf(place int) int { return s.runStarts.Search(0, s.items, uint64(place)+1) - 1 }

func (s *Sequence) gatherRuns(dst []int64, places []uint32) {
	var runs [chunk]uint32
	for i, place := range places {
		runs[i] = uint32(s.runOf(int(place)))
	}
	s.gatherItems(dst, runs[:len(places)])
}

func (s *Sequence) expandRuns(dst []int64, first int) {
	var room [chunk]int64
	lastRun := s.runOf(first + len(dst) - 1)
	for run := s.runOf(first); run <= lastRun && len(dst) > 0; {
		values := room[:min(chunk, lastRun-run+1)]
		s.residues(values, run)
		s.restore(values, run, nil)
		for _, value := range values {
			run++
			n := len(dst)
			if run <= lastRun {
				n = int(s.runStarts.Get(run)) - first
			}
			for i := range dst[:n] {
				dst[i] = value
			}
			dst, first = dst[n:], first+n
		}
	}
}

func (s *Sequence) gatherItems(dst []int64, items []uint32) {
	if s.coded != nil {
		s.coded.gather(dst, items)
	} else {
		for i, item := range items {
			dst[i] = int64(s.plain.Get(int(item)))
		}
	}
	s.restore(dst, 0, items)
}

func (s *Sequence) residues(dst []int64, first int) {
	if s.coded != nil {
		s.coded.run(dst, first)
		return
	}
	data, width := s.plain.Bytes(), s.plain.Width()
	mask, pos := uint64(1)<<width-1, uint(first)*width
	for i := range dst {
		dst[i] = int64(load(data, pos) & mask)
		pos += width
	}
}

// restore turns residues into values: those of the items, or if they are nil, of
// the items from first on.
func (s *Sequence) restore(values []int64, first int, items []uint32) {
	if s.has(hasTable) {
		for i, rank := range values {
			values[i] = int64(s.table.Get(int(rank)))
		}
	}
	base, factor, missing := s.base, s.factor, s.has(hasMissing)
	switch {
	case s.has(hasTrend):
		for i, residue := range values {
			item := first + i
			if items != nil {
				item = int(items[i])
			}
			values[i] = (residue + base + s.slope*int64(item) + int64(s.levels.Get(item>>frameShift))) * factor
			if missing && residue == 0 {
				values[i] = Missing
			}
		}
	case missing:
		for i, residue := range values {
			value := (residue + base) * factor
			if residue == 0 {
				value = Missing
			}
			values[i] = value
		}
	case base != 0 || factor != 1:
		for i, residue := range values {
			values[i] = (residue + base) * factor
		}
	}
}

// Verify reads the whole sequence, and calls check with its values, some at a time.
func (s *Sequence) Verify(check func(values []int64) error) error {
	if s.coded != nil {
		if err := s.coded.verify(); err != nil {
			return err
		}
	}
	for run := range s.runStarts.Len() {
		start := s.runStarts.Get(run)
		if start >= uint64(s.n) || run == 0 && start != 0 || run > 0 && start <= s.runStarts.Get(run-1) {
			return wire.Damaged("the runs of a column are out of order")
		}
	}
	room := make([]int64, maxBlock)
	for first := 0; first < s.items && s.has(hasTable); first += len(room) {
		ranks := room[:min(len(room), s.items-first)]
		s.residues(ranks, first)
		if slices.Min(ranks) < 0 || slices.Max(ranks) >= int64(s.table.Len()) {
			return wire.Damaged("a column has a value that is not in its table")
		}
	}
	for first := 0; first < s.n; first += len(room) {
		values := room[:min(len(room), s.n-first)]
		s.Run(values, first)
		if err := check(values); err != nil {
			return err
		}
	}
	return nil
}
