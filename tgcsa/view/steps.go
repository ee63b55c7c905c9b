package view

import (
	"cmp"
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Steps is a run of windows, in ticks. The first starts at From, and another
// starts every Step ticks before To. Each is Width long, but cut short at To.
//
// With a Period in place of Step, the first window starts at From too, and
// another at each later start of a period in the calendar of Clock. A tick
// belongs to the period in which it starts.
type Steps struct {
	From, To int64
	Step     int64
	Width    int64 // 0 means one step; more makes a rolling window

	Period      Period
	WidthPeriod Period      // in place of Width, beside a Period
	Clock       tgcsa.Clock // the index's, in any zone; needed beside a Period
}

// Every returns steps that cover the index's lifetime and fall on multiples of
// step, so that days begin at midnight, UTC. [Calendar] follows a zone.
func Every(ix *tgcsa.Index, step int64) Steps {
	from, to := ix.Lifetime()
	if step > 0 && from >= math.MinInt64+remainder(from, step) {
		from -= remainder(from, step)
	}
	if step > 0 && remainder(to, step) > 0 {
		to = later(to, step-remainder(to, step), tgcsa.Forever)
	}
	return Steps{From: from, To: to, Step: step}
}

// Calendar returns whole periods that cover the index's lifetime, in the
// calendar of clock: the index's own, or that with another Zone.
func Calendar(ix *tgcsa.Index, period Period, clock tgcsa.Clock) Steps {
	s := Steps{Period: period, Clock: clock}
	s.From, s.To = ix.Lifetime()
	if s.Validate() != nil || s.From == s.To {
		return s
	}
	s.From = s.periodStart(s.periodOf(s.From))
	return s.Whole()
}

// Validate reports whether the steps make sense. The other methods need steps that do.
func (s Steps) Validate() error {
	switch {
	case s.Period == 0 && s.Step <= 0, s.Width < 0:
		return fmt.Errorf("%w: the step and the width must be above zero", tgcsa.ErrOptions)
	case s.To < s.From:
		return fmt.Errorf("%w: it ends before it starts", tgcsa.ErrWindow)
	case s.Period == 0 && s.WidthPeriod != 0:
		return fmt.Errorf("%w: a width of a %s needs a step of a day, week, month, quarter or year", tgcsa.ErrOptions, s.WidthPeriod)
	case s.Period == 0:
		return nil
	}
	return s.validateCalendar()
}

func (s Steps) validateCalendar() error {
	const mostDays = 1 << 36 // 188 million years
	switch {
	case s.Period > Year, s.WidthPeriod > Year, s.Step != 0, s.WidthPeriod != 0 && s.Width != 0:
		return fmt.Errorf("%w: the step and the width are each either ticks or a known period", tgcsa.ErrOptions)
	case !s.Clock.Dates:
		return fmt.Errorf("%w: a step of a %s needs dates, and the times are plain numbers; build with --time-unit if they are Unix times", tgcsa.ErrOptions, s.Period)
	case s.Clock.Day(s.From) < -mostDays || s.Clock.Day(s.To) > mostDays:
		return fmt.Errorf("%w: it reaches beyond the calendar", tgcsa.ErrWindow)
	}
	shortest := min(s.Period, cmp.Or(s.WidthPeriod, s.Period))
	evenTicks := tgcsa.Clock{Decimals: s.Clock.Decimals, Step: s.Clock.Step}
	if evenTicks.Time(1).Whole > shortest.fewestDays()*secondsPerDay {
		return fmt.Errorf("%w: a %s is shorter than the tick, %s", tgcsa.ErrOptions, shortest, s.Clock)
	}
	return tgcsa.CheckZone(s.Clock.Zone)
}

// Len returns the number of windows, in constant time.
func (s Steps) Len() uint64 {
	if s.To <= s.From {
		return 0
	}
	return s.Find(s.To-1) + 1
}

// Find returns the number of the last window that starts at or before a tick of
// [From, To), in constant time.
func (s Steps) Find(tick int64) uint64 {
	if s.Period == 0 {
		return uint64(tick-s.From) / uint64(s.Step)
	}
	return uint64(s.periodOf(tick) - s.periodOf(s.From))
}

// Bounds returns the ticks [from, to) of window i, which must be below
// [Steps.Len], in constant time. Neither falls as i grows. They are equal only
// for a day that the zone skipped.
func (s Steps) Bounds(i uint64) (from, to int64) {
	if s.Period == 0 {
		from = s.From + int64(i)*s.Step
		return from, later(from, cmp.Or(s.Width, s.Step), s.To)
	}
	number := s.periodOf(s.From) + int64(i)
	from = max(s.periodStart(number), s.From)
	if s.Width != 0 {
		return from, later(from, s.Width, s.To)
	}
	end := cmp.Or(s.WidthPeriod, s.Period).after(s.Period.firstDay(number))
	return from, min(max(s.dayStart(end), from), s.To)
}

// Whole returns the steps with To moved on to where the last step ends.
func (s Steps) Whole() Steps {
	switch {
	case s.To <= s.From:
	case s.Period == 0:
		last, _ := s.Bounds(s.Len() - 1)
		s.To = later(last, s.Step, tgcsa.Forever)
	default:
		s.To = s.periodStart(s.periodOf(s.To-1) + 1)
	}
	return s
}

func (s Steps) periodOf(tick int64) int64 { return s.Period.number(s.Clock.Day(tick)) }

func (s Steps) periodStart(number int64) int64 { return s.dayStart(s.Period.firstDay(number)) }

func (s Steps) dayStart(day int64) int64 {
	clock := s.Clock
	if clock.CountsDays() {
		clock.Zone = "" // dates are the same everywhere, even one that the zone skipped
	}
	return clock.Ceil(clock.Midnight(day))
}

// later returns t+ticks, but at most limit, which must not be before t.
func later(t, ticks, limit int64) int64 {
	if uint64(limit-t) < uint64(ticks) {
		return limit
	}
	return t + ticks
}
