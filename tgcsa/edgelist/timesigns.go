package edgelist

import (
	"math"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// timeSigns are what the times so far suggest about themselves. Like [findings],
// they steer nothing and add up.
type timeSigns struct {
	earliest tgcsa.Time
	sizes    uint64 // a bit for each length, in bits, that a start has had
	unlike   uint8  // a bit for each of compactForms that a start has not had

	farEnds, unbounded   int64
	secondHours, rounded int64
	commas               bool
	orders               [3]bool // those that files have shown
}

var (
	// unbounded is the start -Inf, until the earliest time is known. No time is spelt so.
	unbounded = tgcsa.Time{Whole: math.MinInt64, Nanos: -1}
	afterAll  = tgcsa.Time{Whole: math.MaxInt64, Nanos: 1e9}
)

// compactForms are dates that read as numbers, and what follows the day in each.
var compactForms = [...]struct {
	format string
	tail   int64
}{{"YYYYMMDD", 1}, {"YYYYMMDDHHMM", 1e4}, {"YYYYMMDDHHMMSS", 1e6}}

const (
	unlikeAll = 1<<len(compactForms) - 1
	// The year 9999 is widened by a day at its end, for the zones.
	year9999, year10000 = 253370764800, 253402300800 + secondsPerDay
)

func (s *timeSigns) addStart(at tgcsa.Time) {
	s.sizes |= 1 << (bits.Len64(uint64(at.Whole)) & 63)
	s.lower(at)
}

// addStarts is addStart and ruleOutForms for one or more whole times.
func (s *timeSigns) addStarts(starts []int64) {
	sizes, earliest := s.sizes, starts[0]
	for _, start := range starts {
		sizes, earliest = sizes|1<<(bits.Len64(uint64(start))&63), min(earliest, start)
	}
	s.sizes = sizes
	s.lower(tgcsa.Time{Whole: earliest})
	for i := 0; i < len(starts) && s.mayBeCompact(); i++ {
		s.ruleOutForms(tgcsa.Time{Whole: starts[i]})
	}
}

// mayBeCompact reports whether ruleOutForms has anything left to do.
func (s *timeSigns) mayBeCompact() bool { return s.unlike != unlikeAll }

func (s *timeSigns) ruleOutForms(at tgcsa.Time) {
	for i, form := range compactForms {
		if s.unlike&(1<<i) != 0 {
			continue
		}
		date := at.Whole / form.tail
		year, month, day, hour := date/1e4, date/100%100, date%100, at.Whole%form.tail*100/form.tail
		if year < 1800 || year > 2199 || month < 1 || month > 12 || day < 1 || day > 31 || hour > 23 || at.Nanos != 0 {
			s.unlike |= 1 << i
		}
	}
}

func (s *timeSigns) lower(at tgcsa.Time) {
	if timetext.Before(at, s.earliest) {
		s.earliest = at
	}
}

func (s *timeSigns) addUnbounded(end tgcsa.Time, closed bool) {
	s.unbounded++
	if closed {
		s.lower(end)
	}
}

func (s *timeSigns) addEnd(at tgcsa.Time) {
	if isFar(at) {
		s.farEnds++
	}
}

func isFar(at tgcsa.Time) bool { return uint64(at.Whole-year9999) < year10000-year9999 }

func (s *timeSigns) add(later timeSigns) {
	s.lower(later.earliest)
	s.sizes |= later.sizes
	s.unlike |= later.unlike
	s.farEnds += later.farEnds
	s.unbounded += later.unbounded
	s.secondHours += later.secondHours
	s.rounded += later.rounded
	s.commas = s.commas || later.commas
}

// mixesUnits reports whether the starts are Unix times in more than
// one unit. In seconds those have 28 to 32 bits, and each finer unit adds ten.
func (s *timeSigns) mixesUnits(unitGiven bool) bool {
	const seconds = 0b11111 << 28
	sizes, units := s.sizes, 0
	for shift := range 4 {
		class := uint64(seconds) << (10 * shift)
		if unitGiven { // those of a coarser unit have shrunk
			class = uint64(seconds) >> (10 * shift)
		}
		if sizes&class != 0 {
			sizes, units = sizes&^class, units+1
		}
	}
	return units > 1 && sizes&^1 == 0
}

// compactFormat returns the pattern of dates that every start fits, if there is one.
func (s *timeSigns) compactFormat() string {
	for i, form := range compactForms {
		if s.unlike&(1<<i) == 0 && s.sizes != 0 {
			return form.format
		}
	}
	return ""
}
