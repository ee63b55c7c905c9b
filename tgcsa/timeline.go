package tgcsa

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"sort"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// timeline records which clock each added contact was given in. The index's
// tick is known only after the last, so times are converted on commit.
type timeline struct {
	runs   []clockRun
	finest Clock
}

// clockRun is a clock that holds from the contact with the given position on.
type clockRun struct {
	clock Clock
	from  int64
}

func (t *timeline) current() Clock {
	if len(t.runs) == 0 {
		return Clock{}
	}
	return t.runs[len(t.runs)-1].clock
}

func (t *timeline) set(c Clock, position int64) error {
	switch {
	case position == 0:
		t.runs, t.finest = []clockRun{{c, 0}}, c
		return nil
	case c == t.current():
		return nil
	case c.Dates != t.finest.Dates:
		return errors.New("some times are dates and some are plain numbers; give --time-unit if the numbers are Unix times")
	case c.divides(t.finest):
		t.finest = c
	case !t.finest.divides(c):
		return fmt.Errorf("ticks of %s and of %s do not fit together", t.finest, c)
	}
	if len(t.runs) == 0 {
		t.runs = []clockRun{{}}
	}
	t.runs = append(t.runs, clockRun{c, position})
	return nil
}

// divides reports whether a tick of other is a whole number of c's ticks.
func (c Clock) divides(other Clock) bool { return other.ticksOf(c).IsInt() }

// ticksOf is the length of c's tick in ticks of unit.
func (c Clock) ticksOf(unit Clock) *big.Rat { return new(big.Rat).Quo(c.length(), unit.length()) }

// rescaler converts added contacts to the index's ticks.
type rescaler struct {
	runs      []scaledRun
	to        Clock
	options   Options
	lastTick  int64 // how many of the index's ticks an inclusive end adds
	wholeDays bool  // an inclusive end is a date, and adds the rest of it
}

// scaledRun is a run whose ticks are mul/div of the index's.
type scaledRun struct {
	clockRun
	mul, div int64
	// byCalendar is set instead if one side counts a zone's days and the other does not.
	byCalendar bool
}

func (t *timeline) rescaler(to Clock, options Options) (*rescaler, error) {
	r := &rescaler{to: to, options: options, lastTick: 1}
	if len(t.runs) == 0 {
		t.runs = []clockRun{{}}
	}
	for _, run := range t.runs {
		ratio := run.clock.ticksOf(to)
		if !ratio.Num().IsInt64() || !ratio.Denom().IsInt64() {
			return nil, fmt.Errorf("ticks of %s and of %s are too far apart", run.clock, to)
		}
		if run.clock.Zone == "" {
			run.clock.Zone = to.Zone
		}
		byCalendar := run.clock.CountsDays() != to.CountsDays() && (run.clock.followsCalendar() || to.followsCalendar())
		r.runs = append(r.runs, scaledRun{run, ratio.Num().Int64(), ratio.Denom().Int64(), byCalendar})
	}
	// An inclusive end in days covers the whole day, even at a granularity of hours.
	ticks := t.finest.ticksOf(to)
	if options.Granularity != "" && ticks.IsInt() && ticks.Num().IsInt64() {
		r.lastTick = ticks.Num().Int64()
	}
	r.wholeDays = options.Granularity != "" && t.finest.CountsDays()
	return r, nil
}

// convert takes a batch that comes after the given number of contacts.
func (r *rescaler) convert(position int64, batch []layout.Contact) error {
	for len(batch) > 0 {
		next := sort.Search(len(r.runs), func(i int) bool { return r.runs[i].from > position })
		n := int64(len(batch))
		if next < len(r.runs) {
			n = min(n, r.runs[next].from-position)
		}
		if err := r.convertRun(r.runs[next-1], batch[:n]); err != nil {
			return err
		}
		position, batch = position+n, batch[n:]
	}
	return nil
}

// floor returns the index's tick that holds the start of one of a run's.
func (r *rescaler) floor(run *scaledRun, t int64) (tick int64, exact, fits bool) {
	if run.byCalendar {
		at := run.clock.Time(t)
		tick, exact = r.to.Floor(at)
		return tick, exact, -farthest < at.Whole && at.Whole < farthest && tick != math.MinInt64 && tick != math.MaxInt64
	}
	tick, rest, fits := mulAddDiv(t, run.mul, 0, run.div)
	return tick, rest == 0, fits
}

func (r *rescaler) convertRun(run scaledRun, batch []layout.Contact) error {
	if run.mul == run.div && !run.byCalendar && !r.options.EndInclusive && !r.options.Incremental {
		for i := range batch {
			batch[i].End = max(batch[i].End, batch[i].Start+1)
		}
		return nil
	}
	for i := range batch {
		c := &batch[i]
		open := c.End == Forever || r.options.Incremental
		start, _, startFits := r.floor(&run, c.Start)
		end, exact, endFits := int64(Forever), true, true
		if !open {
			end, exact, endFits = r.floor(&run, c.End)
		}
		added := int64(0)
		switch {
		case open:
		case r.options.EndInclusive && r.wholeDays && run.byCalendar:
			added = max(r.to.Ceil(run.clock.Time(c.End+1))-end, 1)
		case r.options.EndInclusive:
			added = r.lastTick
		case !exact || end == start:
			added = 1
		}
		if !startFits || !endFits || start >= Forever-1 || !open && end >= Forever-added {
			culprit := c.End
			if !startFits || open {
				culprit = c.Start
			}
			return fmt.Errorf("the time %s does not fit 64 bits in ticks of %s; choose a longer tick with --granularity", run.clock.Format(culprit), r.to)
		}
		c.Start, c.End = start, end+added
	}
	return nil
}
