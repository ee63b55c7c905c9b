package timetext

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Order says whether day or month comes first in a date such as 01/02/2024.
type Order int

// The orders.
const (
	Unsettled Order = iota
	DayFirst
	MonthFirst
)

func (o Order) String() string { return [...]string{"unsettled", "day first", "month first"}[o] }

var (
	// ErrAmbiguous means that the date needs an Order.
	ErrAmbiguous = errors.New("the day or the month could be first")
	// ErrOrder means that the date contradicts the Order.
	ErrOrder = errors.New("day and month are the other way round")

	errCalendar = errors.New("no such day or time of day")
	errSkipped  = errors.New("the clocks skipped that time in this zone")
)

// Dates reads dates. The zero value reads every spelling that it knows, in UTC.
type Dates struct {
	Zone  *time.Location // for dates that name none
	Order Order          // set by the first date that settles it
	Days  *Days          // if set, the commonest spellings are read faster

	// What the dates so far were like.
	Zoneless, ShortYears, TimesOfDay bool
	Repeated                         int64 // local times that came twice, and were taken as the first
	Fold                             int64 // the seconds between the two, for the last of those

	pattern string
}

// civil is a date as written, before it is checked.
type civil struct {
	year, month, day            int
	hour, minute, second, nanos int
	offset                      int // seconds east of UTC
	zoned, shortYear            bool
	eitherOrder                 bool // day holds the first number, month the second
}

// Parse reads a date, by the pattern if there is one, as seconds since 1970.
func (d *Dates) Parse(text string) (tgcsa.Time, error) {
	if d.pattern == "" {
		return d.ParseAny(text)
	}
	c, ok := scanPattern(d.pattern, text)
	if !ok {
		return tgcsa.Time{}, errPattern
	}
	return d.resolve(c)
}

// ParseAny is like Parse but disregards the pattern.
func (d *Dates) ParseAny(text string) (tgcsa.Time, error) {
	at, ok := d.ParseISO(text)
	if ok {
		return at, nil
	}
	s := scanner{rest: text}
	s.date()
	if s.failed || s.rest != "" {
		return tgcsa.Time{}, ErrSyntax
	}
	c := s.civil
	if !c.eitherOrder || c.day == c.month {
		return d.resolve(c)
	}
	shown := Unsettled
	if c.day > 12 {
		shown = DayFirst
	} else if c.month > 12 {
		shown = MonthFirst
	}
	if shown == MonthFirst || shown == Unsettled && d.Order == MonthFirst {
		c.day, c.month = c.month, c.day
	}
	switch {
	case !c.valid():
		return tgcsa.Time{}, errCalendar
	case d.Order == Unsettled && shown == Unsettled:
		return tgcsa.Time{}, ErrAmbiguous
	case d.Order == Unsettled:
		d.Order = shown
	case shown != Unsettled && shown != d.Order:
		return tgcsa.Time{}, ErrOrder
	}
	return d.resolve(c)
}

// IsDate reports whether text has the shape of a date.
func IsDate(text string) bool {
	s := scanner{rest: text}
	s.date()
	return !s.failed && s.rest == ""
}

func (c civil) valid() bool {
	midnight := c.hour == 24 && c.minute == 0 && c.second == 0 && c.nanos == 0
	return c.month >= 1 && c.month <= 12 && c.day >= 1 && (c.hour < 24 || midnight) && c.minute < 60 && c.second <= 60 &&
		(c.day <= 28 || c.day <= time.Date(c.year, time.Month(c.month+1), 0, 0, 0, 0, 0, time.UTC).Day())
}

func (d *Dates) resolve(c civil) (tgcsa.Time, error) {
	if !c.valid() {
		return tgcsa.Time{}, errCalendar
	}
	t := exact(time.Date(c.year, time.Month(c.month), c.day, c.hour, c.minute, c.second, c.nanos, time.UTC))
	d.Zoneless, d.ShortYears = d.Zoneless || !c.zoned, d.ShortYears || c.shortYear
	d.TimesOfDay = d.TimesOfDay || c.hour+c.minute+c.second+c.nanos != 0
	if c.zoned || d.Zone == nil {
		t.Whole -= int64(c.offset)
		return t, nil
	}
	// Near a change of the clocks, a local time fits both offsets or neither.
	before, after := offsetAt(d.Zone, t.Whole-secondsPerDay), offsetAt(d.Zone, t.Whole+secondsPerDay)
	fitsBefore := before == after || offsetAt(d.Zone, t.Whole-before) == before
	fitsAfter := before != after && offsetAt(d.Zone, t.Whole-after) == after
	switch {
	case fitsBefore && fitsAfter:
		d.Repeated++
		d.Fold = before - after
		t.Whole -= before
	case fitsAfter:
		t.Whole -= after
	case fitsBefore || c.hour+c.minute+c.second == 0: // a day begins even where midnight is skipped
		t.Whole -= before
	default:
		return t, errSkipped
	}
	return t, nil
}

func offsetAt(zone *time.Location, unix int64) int64 {
	_, offset := time.Unix(unix, 0).In(zone).Zone()
	return int64(offset)
}

// IsTimeOfDay reports whether text is a time such as 10:15:00 or 3:18 PM, with no day.
func IsTimeOfDay(text string) bool {
	s := scanner{rest: text}
	s.timeOfDay()
	return !s.failed && s.rest == ""
}

// LoadZone finds a zone by its name, such as Europe/Paris, or its offset.
func LoadZone(name string) (*time.Location, error) {
	s := scanner{rest: name}
	s.zone()
	if s.zoned && !s.failed && s.rest == "" {
		return time.FixedZone(name, s.offset), nil
	}
	zone, err := time.LoadLocation(strings.TrimSpace(name))
	if err != nil {
		return nil, fmt.Errorf("%q is no time zone: give a name such as Europe/Paris, or an offset such as +02:00", name)
	}
	return zone, nil
}
