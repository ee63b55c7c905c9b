package tgcsa

import (
	"errors"
	"fmt"
	"math/big"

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

// rescaler converts contacts, in the order they were added, to the index's ticks.
type rescaler struct {
	timeline
	to       Clock
	options  Options
	position int64
	from     Clock
	mul, div int64
	lastTick int64 // how many of the index's ticks an inclusive end adds
}

func (t *timeline) rescaler(to Clock, options Options) *rescaler {
	r := &rescaler{timeline: *t, to: to, options: options, lastTick: 1}
	if len(r.runs) == 0 {
		r.runs = []clockRun{{}}
	}
	// An inclusive end in days covers the whole day, even at a granularity of hours.
	if ticks := t.finest.ticksOf(to); options.Granularity != "" && ticks.IsInt() && ticks.Num().IsInt64() {
		r.lastTick = ticks.Num().Int64()
	}
	return r
}

func (r *rescaler) convert(batch []layout.Contact) error {
	for i := range batch {
		for len(r.runs) > 0 && r.runs[0].from == r.position {
			r.from, r.runs = r.runs[0].clock, r.runs[1:]
			ratio := r.from.ticksOf(r.to)
			if !ratio.Num().IsInt64() || !ratio.Denom().IsInt64() {
				return fmt.Errorf("ticks of %s and of %s are too far apart", r.from, r.to)
			}
			r.mul, r.div = ratio.Num().Int64(), ratio.Denom().Int64()
		}
		r.position++
		c := &batch[i]
		start, end, exactEnd, fits := c.Start, c.End, true, true
		open := end == Forever || r.options.Incremental
		if r.mul != r.div {
			var rest int64
			if start, _, fits = mulAddDiv(start, r.mul, 0, r.div); fits && !open {
				end, rest, fits = mulAddDiv(end, r.mul, 0, r.div)
				exactEnd = rest == 0
			}
		}
		added := int64(0)
		if r.options.EndInclusive {
			added = r.lastTick
		} else if !exactEnd || end == start {
			added = 1
		}
		if !fits || start >= Forever-1 || !open && end >= Forever-added {
			return fmt.Errorf("the contact that starts at %s does not fit 64 bits in ticks of %s; choose a longer tick with --granularity", r.from.Format(c.Start), r.to)
		}
		if c.Start, c.End = start, end+added; open {
			c.End = Forever
		}
	}
	return nil
}
