package edgelist

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

const (
	secondsPerDay = 86400
	unitAuto      = "auto"
)

// times reads the times of all files, and keeps the clock that suits them.
type times struct {
	dates      timetext.Dates
	givenOrder timetext.Order
	unit       string
	shift      int // the power of ten from the unit to seconds
	indexZone  string
	never      tgcsa.Time // ends from here on are open
	neverDated bool

	commaAllowed bool // in this file
	mark         byte // the decimal mark that this file has used

	clock   tgcsa.Clock
	started bool  // a row has set the kind of clock
	grain   int32 // nanoseconds in the last decimal of the clock
	seen    timeSigns
}

var (
	errNumberAmongDates = errors.New("a number among dates; if it is a Unix time give --time-unit")
	errDateAmongNumbers = errors.New("a date among numbers; if those are Unix times give --time-unit")
	errComma            = errors.New("a comma in a number of a comma-separated file may mark decimals or thousands; write it without")
	errMarks            = errors.New("both . and , mark decimals in this file, so one may mark thousands; write it without")
	errYear             = errors.New("not within the years 0 to 9999; check --time-unit, which is auto where units are mixed")
	errTimeOfDay        = errors.New("a time of day with no date; join it to its day as in --time date+time, or --time @file+time")
	errUnknownTime      = errors.New("not a number or a known form of date; describe it with --time-format")
)

func (t *times) startFile(commaAllowed bool) {
	t.seen.orders[t.dates.Order] = true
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
		t.mark, t.seen.commas = n.Mark, t.seen.commas || n.Mark == ','
	}
	if n.Rounded {
		t.seen.rounded++
	}
	return n.Time, err
}

func plausibleDate(at tgcsa.Time) bool {
	const year0 = -62167219200
	return year0 <= at.Whole && at.Whole < year10000-secondsPerDay
}

// shiftBySize takes a number for a Unix time between 1973 and 5138, or else for seconds.
func shiftBySize(n int64) int {
	shift := 0
	for limit := int64(1e11); max(n, -n) >= limit && shift > -9; limit *= 1000 {
		shift -= 3
	}
	return shift
}

// setNever takes the time of --open-from, if there is one.
func (t *times) setNever(text string) (err error) {
	t.never = afterAll
	if text == "" {
		return nil
	}
	trial := *t
	t.never, t.neverDated, err = trial.parseEither(strings.TrimSpace(text))
	if err != nil && !errors.Is(err, errYear) {
		return fmt.Errorf("--open-from: %w", badTime(text, err))
	}
	return nil
}

// checkNever refuses an --open-from of the other kind than the times.
func (t *times) checkNever() error {
	switch {
	case t.never == afterAll || t.neverDated == t.clock.Dates:
		return nil
	case t.neverDated:
		return errors.New("--open-from is a date and the times are plain numbers: give a number, or --time-unit if they are Unix times")
	}
	return errors.New("--open-from is a number and the times are dates: give a date such as 9999-01-01")
}

// openFromAdvice is a value for --open-from that takes in an end.
func openFromAdvice(end tgcsa.Time, clock tgcsa.Clock) string {
	if !clock.Dates {
		return strconv.FormatInt(end.Whole, 10)
	}
	return time.Unix(end.Whole, 0).UTC().Format("2006") + "-01-01"
}

// parse reads a time and reports whether it is a date. With typed, a pattern does not apply.
func (t *times) parse(text string, typed bool) (at tgcsa.Time, dated bool, err error) {
	if t.dates.HasPattern() && !typed {
		at, err = t.dates.Parse(text)
		return at, true, err
	}
	if t.unit == unitAuto {
		size, _ := timetext.ParseNumber(text, 0)
		t.shift = shiftBySize(size.Whole)
	}
	at, err = t.number(text)
	if !errors.Is(err, timetext.ErrSyntax) {
		if err == nil && t.unit != "" && !plausibleDate(at) {
			err = errYear
		}
		return at, t.unit != "", err
	}
	at, err = t.dates.ParseAny(text)
	if errors.Is(err, timetext.ErrSyntax) {
		err = errUnknownTime
		if timetext.IsTimeOfDay(text) {
			err = errTimeOfDay
		}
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
		t.clock = tgcsa.Clock{Dates: true, Step: secondsPerDay, Zone: t.indexZone}
	}
}

// refine makes the clock fine enough for at.
func (t *times) refine(at tgcsa.Time) {
	if t.clock.Step != 0 || at.Nanos != 0 {
		t.refineFraction(at)
	}
}

func (t *times) refineFraction(at tgcsa.Time) {
	if t.clock.Step != 0 {
		_, isMidnight := t.clock.Floor(at)
		if !isMidnight {
			t.clock.Step = 0
		}
	}
	for at.Nanos%t.grain != 0 {
		if t.clock.Dates {
			t.clock.Decimals, t.grain = t.clock.Decimals+3, t.grain/1000
		} else {
			t.clock.Decimals, t.grain = t.clock.Decimals+1, t.grain/10
		}
	}
}

// restart makes a fork's times those of a block that is yet to be read.
func (t *times) restart(b bearings) {
	t.clock, t.dates.Order, t.mark = b.clock, b.order, b.mark
	t.grain = int32(math.Pow10(9 - b.clock.Decimals))
	t.dates.Zoneless, t.dates.ShortYears, t.dates.TimesOfDay, t.dates.Repeated = false, false, false, 0
	t.seen = timeSigns{earliest: afterAll}
}

// absorb adds what a fork has seen.
func (t *times) absorb(later *times) {
	d := &t.dates
	d.Zoneless = d.Zoneless || later.dates.Zoneless
	d.ShortYears = d.ShortYears || later.dates.ShortYears
	d.TimesOfDay = d.TimesOfDay || later.dates.TimesOfDay
	d.Repeated += later.dates.Repeated
	t.seen.add(later.seen)
}

func (t *times) describe(o *Options) string {
	if !t.started {
		return ""
	}
	d, n := &t.dates, notes{}
	n.add(!t.clock.Dates, "numbers")
	n.add(t.clock.Dates && t.unit == "", "dates")
	n.add(t.unit == unitAuto, "Unix times, each in the unit that its size suggests")
	n.add(t.unit != "" && t.unit != unitAuto, "Unix times in %s", t.unit)
	for _, order := range []timetext.Order{timetext.DayFirst, timetext.MonthFirst} {
		n.add(t.seen.orders[order] || d.Order == order, "%s", order)
	}
	n.add(t.seen.commas, "with decimal commas")
	n.add(d.Zoneless && d.Zone == nil, "taken as UTC (--tz names another zone, and --zone also stores it)")
	n.add(d.Zoneless && d.Zone != nil, "in the zone %s", d.Zone)
	n.add(true, "in steps of %s", t.clock)
	n = notes{strings.Join(n, ", ")}
	n.add(t.clock.Dates && o.Zone != "" && o.IndexZone == "", "queries read and print UTC, unless the index is built with --zone %s instead of --tz", shellWord(o.Zone))
	n.add(d.Zoneless && !d.TimesOfDay && o.Zone != "" && t.clock.Step == 0 && t.unit == "",
		"warning: the dates are whole days, and --tz made each the one second of its midnight there; leave it out to keep them as days")
	n.add(d.ShortYears, "two-digit years were read as 1969 to 2068")
	n.add(d.Repeated > 0, "%s came twice as the clocks went back, and the first was taken", counted(d.Repeated, "local time"))
	n.add(t.seen.secondHours > 0, "%s came twice as the clocks went back, and the second was taken since the first is before the start", counted(t.seen.secondHours, "local end"))
	n.add(t.seen.rounded > 0, "%s had more than 9 decimals, and the rest was rounded", counted(t.seen.rounded, "number"))
	n.add(!t.clock.Dates && o.Zone != "", "--tz does not apply to numbers")
	n.add(!t.clock.Dates && o.IndexZone != "", "--zone does not apply to numbers, unless --time-unit makes them Unix times")
	return strings.Join(n, "; ")
}

// notes says where the times may not mean what they were taken for.
func (t *times) notes() (n notes) {
	s, numbers := &t.seen, !t.clock.Dates
	earliest, _ := t.clock.Floor(s.earliest)
	n.add(s.unbounded > 0, "%s had a start of -Inf, which was taken as the earliest time in the input, %s", counted(s.unbounded, "contact"), t.clock.Format(earliest))
	n.add((numbers || t.unit != "" && t.unit != unitAuto) && s.mixesUnits(!numbers), "the times look like Unix times in different units; --time-unit auto reads each by its size")
	n.add(numbers && s.compactFormat() != "", "every time looks like a date, and was taken as a number; --time-format %s reads them as dates", s.compactFormat())
	const unixSeconds = 1<<33 - 1
	n.add(s.farEnds > 0 && (!numbers || s.sizes&^unixSeconds == 0), "%s had an end in the year 9999; if that means never, --open-from %s makes them open",
		counted(s.farEnds, "contact"), openFromAdvice(tgcsa.Time{Whole: year9999}, t.clock))
	return n
}
