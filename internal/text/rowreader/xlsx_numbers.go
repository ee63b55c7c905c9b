package rowreader

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberStyle is what a cell's format makes of its number. A workbook stores a date as a count of days.
type numberStyle struct {
	date, clock bool
	elapsed     bool // a length of time, as [h]:mm shows one
	digits      int  // to which zeros fill it up, as 00000 does
}

func (b *workbook) readStyles(name string) error {
	// Texts, escaped characters, padding, and brackets other than [h], [m] and [s].
	literal := regexp.MustCompile(`"[^"]*"|\\.|[_*].|\[[^\]]*[^\]hms][^\]]*\]|general|e[+-]|am/pm|a/p`)
	custom := map[string]numberStyle{}
	return b.readPart(name, maxWorkbookPart, func(x *xmlReader, e element) error {
		switch e.Name.Local {
		case "numFmt":
			code, _, _ := strings.Cut(literal.ReplaceAllString(strings.ToLower(e.attr("formatCode")), " "), ";")
			custom[e.attr("numFmtId")] = styleOfCode(code)
		case "cellXfs":
			return x.each(func(e element) error {
				if e.Name.Local != "xf" {
					return nil
				}
				style, found := custom[e.attr("numFmtId")]
				if !found {
					style = builtInStyle(e.attr("numFmtId"))
				}
				b.styles = append(b.styles, style)
				return nil
			})
		}
		return nil
	})
}

// styleOfCode reads a format without its literal parts.
func styleOfCode(code string) numberStyle {
	const widest = 32
	if strings.Trim(code, "0") == "" {
		return numberStyle{digits: min(len(code), widest)}
	}
	clock := strings.ContainsAny(code, "hs")
	return numberStyle{
		date:    strings.ContainsAny(code, "yd") || strings.Contains(code, "m") && !clock,
		clock:   clock,
		elapsed: strings.Contains(code, "[h") || strings.Contains(code, "[m") || strings.Contains(code, "[s"),
	}
}

func builtInStyle(id string) numberStyle {
	n, _ := strconv.Atoi(id) // else 0, the general format
	between := func(from, to int) bool { return from <= n && n <= to }
	switch {
	case n == 46, n == 79:
		return numberStyle{elapsed: true}
	case n == 22, n == 77:
		return numberStyle{date: true, clock: true}
	case between(18, 21), between(32, 33), between(45, 47), between(75, 80):
		return numberStyle{clock: true}
	case between(14, 17), between(27, 36), between(50, 58), between(71, 81): // from 27 they are East Asian and Thai
		return numberStyle{date: true}
	}
	return numberStyle{}
}

// appendNumber writes the value of a cell as its style means it.
func (b *workbook) appendNumber(dst, value []byte, styleNumber string) []byte {
	var style numberStyle
	if styleNumber == "" {
		styleNumber = "0"
	}
	i, err := strconv.Atoi(styleNumber)
	if err == nil && 0 <= i && i < len(b.styles) {
		style = b.styles[i]
	}
	timed := style.date || style.clock || style.elapsed
	if !timed && len(bytes.Trim(value, "0123456789")) == 0 {
		for range style.digits - len(value) {
			dst = append(dst, '0')
		}
		return append(dst, value...)
	}
	const daysToYear10000 = 2958466
	days, err := strconv.ParseFloat(View(value), 64)
	switch {
	case err != nil:
		return append(dst, value...)
	case timed && math.Abs(days) < daysToYear10000:
		return b.appendSerial(dst, days, style)
	}
	return appendFloat(dst, days, 64)
}

// appendSerial rounds to milliseconds, which is all that a workbook keeps.
func (b *workbook) appendSerial(dst []byte, days float64, style numberStyle) []byte {
	const (
		day          = secondsPerDay * 1000
		daysTo1970   = 25569
		daysTo1904   = 1462
		falseLeapDay = 60 // Excel counts a 29 February 1900
	)
	milliseconds := int64(math.Round(days * day))
	if style.elapsed || !style.date && days < falseLeapDay || 0 <= days && days < 1 && !b.from1904 {
		return appendClock(dst, milliseconds, time.Millisecond)
	}
	if b.from1904 {
		milliseconds += daysTo1904 * day
	} else if 0 < days && days < falseLeapDay {
		milliseconds += day
	}
	milliseconds -= daysTo1970 * day
	if !style.clock {
		return appendDayOrTime(dst, milliseconds)
	}
	return appendTimestamp(dst, milliseconds, time.Millisecond, false)
}

// columnNumbers is what the plain numbers of a column look like.
type columnNumbers struct {
	any          bool
	days, others bool // there are long fractions that are whole seconds of a day; and that are not
}

// weighNumber looks for lengths of time that lack their format, as pandas and =B2-A2 leave them.
func (s *sheetText) weighNumber(column int, cell []byte) {
	const tolerance = 1e-5
	isWhole := func(x float64) bool { return math.Abs(x-math.Round(x)) < tolerance }
	if !isNumber(View(cell)) {
		return
	}
	x, _ := strconv.ParseFloat(View(cell), 64) // at worst 0, which shows nothing
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for len(s.numbers) <= column {
		s.numbers = append(s.numbers, columnNumbers{})
	}
	seen := &s.numbers[column]
	seen.any = true
	switch {
	case isWhole(x * 1e6): // a short decimal
	case isWhole(x * secondsPerDay):
		seen.days = true
	default:
		seen.others = true
	}
}

func (s *sheetText) countsDays(start, duration int) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	of := func(column int) columnNumbers {
		if column < 0 || column >= len(s.numbers) {
			return columnNumbers{}
		}
		return s.numbers[column]
	}
	return !of(start).any && of(duration).days && !of(duration).others
}
