package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// times turns the rows' exact times into the ticks that a local build would give them.
type times struct {
	Clock, Finest             tgcsa.Clock // the index's, and the input's
	Earliest                  tgcsa.Time  // stands for a start of -Inf
	EndInclusive, Incremental bool
	LastTick                  int64 // how many ticks an inclusive end adds
}

func compareTimes(a, b tgcsa.Time) int {
	return cmp.Or(cmp.Compare(a.Whole, b.Whole), cmp.Compare(a.Nanos, b.Nanos))
}

// tickLength is that of an ordinary tick, whatever the zone does to some days.
func tickLength(c tgcsa.Clock) tgcsa.Time {
	c.Zone = ""
	return c.Time(1)
}

// planTimes takes the surveys of the units that have rows.
func planTimes(surveys []survey, o tgcsa.Options) (times, error) {
	first := surveys[0]
	t := times{Finest: first.Clock, Earliest: first.Earliest, Incremental: o.Incremental, LastTick: 1}
	t.EndInclusive = o.EndInclusive || first.LastTickEnds > 0
	for _, s := range surveys {
		switch {
		case s.Clock.Dates != first.Clock.Dates:
			return t, fmt.Errorf("of %s and %s, one has dates and the other plain numbers; give --time-unit if those are Unix times", first.Name, s.Name)
		case o.EndInclusive:
		case t.EndInclusive && s.LastTickEnds < s.Rows, !t.EndInclusive && s.LastTickEnds > 0:
			return t, fmt.Errorf("of %s and %s, only one has ends that are the last active ticks; give --end-inclusive if all are", first.Name, s.Name)
		}
		if compareTimes(tickLength(s.Clock), tickLength(t.Finest)) < 0 {
			t.Finest = s.Clock
		}
		if compareTimes(s.Earliest, t.Earliest) < 0 {
			t.Earliest = s.Earliest
		}
	}
	if o.Zone != "" && !t.Finest.Dates {
		return t, errors.New("--zone is for dates, and the times are plain numbers; give --time-unit if they are Unix times")
	}
	t.Finest.Zone, t.Finest.Step = o.Zone, max(t.Finest.Step, 1)
	t.Clock = t.Finest
	if o.Granularity == "" {
		return t, nil
	}
	var err error
	t.Clock, err = t.Finest.WithTick(o.Granularity)
	if err != nil {
		return t, fmt.Errorf("--granularity: %w", err)
	}
	ticks, whole := tgcsa.Clock{Decimals: t.Clock.Decimals, Step: t.Clock.Step}.Floor(tickLength(t.Finest))
	if whole {
		t.LastTick = ticks
	}
	return t, nil
}

func (t *times) ticks(row blockRow) (start, end int64, err error) {
	if row.Unbounded {
		row.Start = t.Earliest
	}
	start, exact := t.Clock.Floor(row.Start)
	fits := start < tgcsa.Forever-1 && (exact || start > math.MinInt64)
	end = tgcsa.Forever
	if !row.Open && !t.Incremental {
		end, exact = t.Clock.Floor(row.End)
		added := int64(0)
		switch {
		case t.EndInclusive && t.Finest.Zone != "" && t.Finest.CountsDays() && !t.Clock.CountsDays():
			// The rest of a day in the zone's calendar, which may have 23 hours.
			day, _ := t.Finest.Floor(row.End)
			added = max(t.Clock.Ceil(t.Finest.Time(day+1))-end, 1)
		case t.EndInclusive:
			added = t.LastTick
		case !exact || end == start:
			added = 1
		}
		fits, end = fits && end < tgcsa.Forever-added, end+added
	}
	if !fits {
		err = fmt.Errorf("a time does not fit 64 bits in ticks of %s; choose a longer tick with --granularity", t.Clock)
	}
	return start, end, err
}
