package edgelist

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// ParseTime reads the time in a query, for an index with the given clock: a
// number, or if the clock has dates, a year, a month such as 2024-01, or a date
// in any form that files may have. Of the options, TimeUnit, TimeFormat and Zone
// apply; with no Zone, the clock's does. If the clock counts days, a bare date is
// that day whatever the zone.
func ParseTime(text string, clock tgcsa.Clock, options Options) (tgcsa.Time, error) {
	text = strings.TrimSpace(text)
	if !clock.Dates {
		return parseNumericTime(text)
	}
	t, err := queryTimes(clock, options)
	if err != nil {
		return tgcsa.Time{}, err
	}
	days, found := t.calendarPeriod(text)
	if found {
		return t.midnight(days[0], clock)
	}
	at, dated, err := t.parseEither(text)
	switch {
	case errors.Is(err, timetext.ErrAmbiguous):
		err = fmt.Errorf("%w: write the year first, as in 2024-01-15, or give --time-format dmy or mdy", err)
	case errors.Is(err, errUnknownTime), errors.Is(err, errTimeOfDay), err == nil && !dated:
		err = errors.New("the times of this index are dates, so give one such as 2024-01-15 or 2024-01-15T15:18:07Z")
	}
	return at, badTime(text, err)
}

// ParsePeriod reads a whole year, month or day, such as 2024, 2024-01 or
// 2024-01-15, as the times [from, to). It is otherwise like [ParseTime].
func ParsePeriod(text string, clock tgcsa.Clock, options Options) (from, to tgcsa.Time, err error) {
	text, options.TimeUnit = strings.TrimSpace(text), ""
	if !clock.Dates {
		return from, to, badTime(text, errPlainNumbers)
	}
	t, err := queryTimes(clock, options)
	if err != nil {
		return from, to, err
	}
	days, found := t.calendarPeriod(text)
	if !found {
		return from, to, badTime(text, errors.New("give a year, a month or a day, such as 2024, 2024-01 or 2024-01-15"))
	}
	from, fromErr := t.midnight(days[0], clock)
	to, err = t.midnight(days[1], clock)
	return from, to, errors.Join(fromErr, err)
}

var errPlainNumbers = errors.New("the times of this index are plain numbers; if they are Unix times, build it with --time-unit to use dates")

func parseNumericTime(text string) (tgcsa.Time, error) {
	n, err := timetext.ParseNumber(text, 0)
	switch {
	case err == nil && n.Mark == ',':
		err = errors.New("write decimals with a point, and thousands without a comma")
	case err != nil && timetext.IsDate(text):
		err = errPlainNumbers
	case errors.Is(err, timetext.ErrSyntax):
		err = errors.New("the times of this index are numbers, and this is not one")
	}
	return n.Time, badTime(text, err)
}

type compiledTimes struct {
	options [3]string
	times   times
}

// lastQueryTimes spares each line of a batch the loading of a zone and a pattern.
var lastQueryTimes atomic.Pointer[compiledTimes]

func queryTimes(clock tgcsa.Clock, o Options) (times, error) {
	key, last := [3]string{o.Zone, o.TimeFormat, o.TimeUnit}, lastQueryTimes.Load()
	if last == nil || last.options != key {
		t, err := Options{Zone: o.Zone, TimeFormat: o.TimeFormat, TimeUnit: o.TimeUnit}.compileTimes()
		if err != nil {
			return t, err
		}
		last = &compiledTimes{key, t}
		lastQueryTimes.Store(last)
	}
	t := last.times
	if o.Zone == "" && clock.Zone != "" {
		t.dates.Zone = clock.Location()
	}
	return t, nil
}

// calendarPeriod returns the first day of a bare year, month or day, and the first after it.
func (t times) calendarPeriod(text string) (days [2]time.Time, found bool) {
	if strings.Contains(text, ":") {
		return days, false
	}
	t.dates.Zone = nil
	at, dated, err := t.parseEither(text)
	if err == nil && dated {
		day := time.Unix(at.Whole, 0).UTC()
		return [2]time.Time{day, day.AddDate(0, 0, 1)}, t.dates.Zoneless && !t.dates.TimesOfDay
	}
	layout, months := "2006-01", 1
	if len(text) == len("2006") {
		layout, months = "2006", 12
	}
	first, err := time.Parse(layout, text)
	return [2]time.Time{first, first.AddDate(0, months, 0)}, err == nil
}

// midnight returns the time at which a day begins for a query.
func (t times) midnight(day time.Time, clock tgcsa.Clock) (tgcsa.Time, error) {
	if clock.CountsDays() {
		return clock.Midnight(day.Unix() / secondsPerDay), nil
	}
	return t.dates.ParseAny(day.Format(time.DateOnly))
}

func badTime(text string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("bad time %s: %w", rowreader.Quote(text), err)
}
