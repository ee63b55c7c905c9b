package edgelist

import (
	"errors"
	"fmt"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

const secondsPerDay = 86400

// times reads the times of all files, and keeps the clock that suits them.
type times struct {
	dates      timetext.Dates
	givenOrder timetext.Order
	unit       string
	shift      int // the power of ten from the unit to seconds

	commaAllowed bool // in this file
	mark         byte // the decimal mark that this file has used
	sawComma     bool
	rounded      int64
	orders       [3]bool // those that files have shown

	clock   tgcsa.Clock
	started bool  // a row has set the kind of clock
	grain   int32 // nanoseconds in the last decimal of the clock
}

var (
	errNumberAmongDates = errors.New("a number among dates; if it is a Unix time give --time-unit")
	errDateAmongNumbers = errors.New("a date among numbers; if those are Unix times give --time-unit")
	errComma            = errors.New("a comma in a number of a comma-separated file may mark decimals or thousands; write it without")
	errMarks            = errors.New("both . and , mark decimals in this file, so one may mark thousands; write it without")
	errYear             = errors.New("not within the years 0 to 9999; check --time-unit")
	errTimeOfDay        = errors.New("a time of day with no date")
	errUnknownTime      = errors.New("not a number or a known form of date; describe it with --time-format")
)

func (t *times) startFile(commaAllowed bool) {
	t.orders[t.dates.Order] = true
	t.dates.Order, t.commaAllowed, t.mark = t.givenOrder, commaAllowed, 0
}

func (t *times) number(text string) (tgcsa.Time, error) {
	n, err := timetext.ParseNumber(text, t.shift)
	switch {
	case err != nil || n.Mark == 0:
	case n.Mark == ',' && !t.commaAllowed:
		err = errComma
	case t.mark != 0 && t.mark != n.Mark:
		err = errMarks
	default:
		t.mark, t.sawComma = n.Mark, t.sawComma || n.Mark == ','
	}
	if n.Rounded {
		t.rounded++
	}
	return n.Time, err
}

func plausibleDate(at tgcsa.Time) bool {
	const year0, year10000 = -62167219200, 253402300800
	return year0 <= at.Whole && at.Whole < year10000
}

// parse reads a time and reports whether it is a date. With typed, a pattern does not apply.
func (t *times) parse(text string, typed bool) (at tgcsa.Time, dated bool, err error) {
	if t.dates.HasPattern() && !typed {
		at, err = t.dates.Parse(text)
		return at, true, err
	}
	if at, err = t.number(text); !errors.Is(err, timetext.ErrSyntax) {
		if err == nil && t.unit != "" && !plausibleDate(at) {
			err = errYear
		}
		return at, t.unit != "", err
	}
	if at, err = t.dates.ParseAny(text); errors.Is(err, timetext.ErrSyntax) {
		err = errUnknownTime
	}
	return at, true, err
}

// parseEither reads a time in a flag. Times print in RFC 3339, so that works whatever the pattern.
func (t *times) parseEither(text string) (at tgcsa.Time, dated bool, err error) {
	at, dated, err = t.parse(text, false)
	if err != nil && t.dates.HasPattern() {
		return t.parse(text, true)
	}
	return at, dated, err
}

// mismatch returns the error for a time of the other kind than the rest.
func mismatch(dated bool) error {
	if dated {
		return errDateAmongNumbers
	}
	return errNumberAmongDates
}

// span reads a duration: a number in the unit of the times, or "1:02:03" or "1h2m" beside dates.
func (t *times) span(text string, dated bool) (tgcsa.Time, error) {
	span, err := t.number(text)
	if errors.Is(err, timetext.ErrSyntax) && dated {
		span, err = timetext.ParseSpan(text)
	}
	if errors.Is(err, timetext.ErrSyntax) {
		err = errors.New("not a number or, beside dates, a length such as 1:02:03 or 1h2m")
	}
	return span, err
}

// begin sets the kind of clock, at its coarsest.
func (t *times) begin(dated bool) {
	t.started, t.grain = true, 1e9
	if dated {
		t.clock = tgcsa.Clock{Dates: true, Step: secondsPerDay}
	}
}

// refine makes the clock fine enough for at.
func (t *times) refine(at tgcsa.Time) {
	if t.clock.Step != 0 && (at.Whole%secondsPerDay != 0 || at.Nanos != 0) {
		t.clock.Step = 0
	}
	for at.Nanos != 0 && at.Nanos%t.grain != 0 {
		if t.clock.Dates {
			t.clock.Decimals, t.grain = t.clock.Decimals+3, t.grain/1000
		} else {
			t.clock.Decimals, t.grain = t.clock.Decimals+1, t.grain/10
		}
	}
}

func (t *times) describe() string {
	if !t.started {
		return ""
	}
	parts := []string{"numbers"}
	if t.unit != "" {
		parts[0] = "Unix times in " + t.unit
	} else if t.clock.Dates {
		parts[0] = "dates"
	}
	add := func(when bool, format string, args ...any) {
		if when {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	for _, order := range []timetext.Order{timetext.DayFirst, timetext.MonthFirst} {
		add(t.orders[order] || t.dates.Order == order, "%s", order)
	}
	add(t.sawComma, "with decimal commas")
	add(t.dates.Zoneless && t.dates.Zone == nil, "taken as UTC (--tz names another zone)")
	add(t.dates.Zoneless && t.dates.Zone != nil, "in the zone %s", t.dates.Zone)
	add(true, "in steps of %s", t.clock)
	text := strings.Join(parts, ", ")
	parts = []string{text}
	add(t.dates.Zoneless && !t.dates.TimesOfDay && t.dates.Zone != nil && t.clock.Step == 0 && t.unit == "",
		"warning: the dates are whole days, and --tz made each the one second of its midnight there; leave it out to keep them as days")
	add(t.dates.ShortYears, "two-digit years were read as 1969 to 2068")
	add(t.dates.Repeated > 0, "%s came twice as the clocks went back, and the first was taken", counted(t.dates.Repeated, "local time"))
	add(t.rounded > 0, "%s had more than 9 decimals, and the rest was rounded", counted(t.rounded, "number"))
	add(!t.clock.Dates && t.dates.Zone != nil, "--tz does not apply to numbers")
	return strings.Join(parts, "; ")
}
