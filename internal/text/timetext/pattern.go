package timetext

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

var errPattern = errors.New("does not fit --time-format")

// SetFormat takes "dmy", "mdy", or a pattern in the style of strftime, of
// "DD/MM/YYYY HH:mm" or of package time.
func (d *Dates) SetFormat(format string) error {
	pattern := format
	switch {
	case format == "":
		return nil
	case strings.EqualFold(format, "dmy"):
		d.Order = DayFirst
		return nil
	case strings.EqualFold(format, "mdy"):
		d.Order = MonthFirst
		return nil
	case strings.Contains(format, "%"):
		pattern = strings.NewReplacer("%%", "%%", "%F", "%Y-%m-%d", "%T", "%H:%M:%S", "%R", "%H:%M", "%D", "%m/%d/%y", "%-", "%", "%:z", "%z").Replace(format)
	case strings.Contains(format, "06"):
		pattern = strings.NewReplacer("2006", "%Y", "January", "%b", "Jan", "%b", "Monday", "%a", "Mon", "%a", "MST", "%z",
			"Z07:00", "%z", "Z0700", "%z", "-07:00", "%z", "-0700", "%z", ".000000000", "", ".000000", "", ".000", "", ".999999999", "", ".999999", "", ".999", "",
			"01", "%m", "02", "%d", "_2", "%d", "03", "%I", "04", "%M", "05", "%S", "06", "%y", "15", "%H", "PM", "%p", "pm", "%p", "1", "%m", "2", "%d", "3", "%I").Replace(format)
	default:
		pattern = strings.NewReplacer("YYYY", "%Y", "YY", "%y", "MMMM", "%b", "MMM", "%b", "HH:MM", "%H:%M", "HHMM", "%H%M", "H:MM", "%H:%M", "MM", "%m", "M", "%m",
			"DD", "%d", "D", "%d", "HH", "%H", ".SSS", "", "SS", "%S", "'T'", "T", "A", "%p", "Z", "%z").Replace(strings.ToUpper(format))
	}
	var verbs []byte
	for i := 0; i < len(pattern); i++ {
		if pattern[i] == '%' {
			i++
			if i == len(pattern) || !strings.Contains("YymbBhdejHIklMSfpzZaA%", pattern[i:i+1]) {
				return fmt.Errorf("%q has an unknown %% code; the known ones are %%Y %%y %%m %%b %%d %%j %%H %%I %%M %%S %%f %%p %%z %%a", format)
			}
			verbs = append(verbs, pattern[i])
		}
	}
	if !strings.ContainsAny(string(verbs), "Yy") {
		return fmt.Errorf("%q has no year: give dmy, mdy or a pattern such as '%%d/%%m/%%Y %%H:%%M'", format)
	}
	d.pattern = pattern
	return nil
}

// HasPattern reports whether dates must fit a pattern, even those of digits alone.
func (d *Dates) HasPattern() bool { return d.pattern != "" }

func scanPattern(pattern, text string) (civil, bool) {
	s := scanner{rest: text, civil: civil{month: 1, day: 1}}
	dayOfYear := 0
	for i := 0; i < len(pattern) && !s.failed; i++ {
		if pattern[i] == ' ' {
			if s.rest == "" && !strings.ContainsAny(pattern[i:], "YymbBhdej") {
				break // spreadsheets leave midnight out
			}
			s.blanks()
			continue
		}
		if pattern[i] != '%' {
			s.require(s.skip(pattern[i:i+1]) != 0)
			continue
		}
		i++
		switch pattern[i] {
		case 'Y':
			s.yearOf(4)
		case 'y':
			s.yearOf(2)
		case 'm':
			s.month = s.number(1, 2)
		case 'b', 'B', 'h':
			s.require(s.monthName())
		case 'd', 'e':
			s.day = s.number(1, 2)
		case 'j':
			dayOfYear = s.number(1, 3)
			s.day = dayOfYear
		case 'H', 'I', 'k', 'l':
			s.hour = s.number(1, 2)
		case 'M':
			s.minute = s.number(2, 2)
		case 'S':
			if strings.Contains(pattern[i:], "%f") {
				s.second = s.number(2, 2)
			} else {
				s.seconds()
			}
		case 'f':
			s.fraction()
		case 'p':
			s.require(s.halfOfDay())
		case 'z', 'Z':
			s.zone()
		case 'a', 'A':
			s.weekday()
		default:
			s.require(s.skip("%") != 0)
		}
	}
	if dayOfYear > 0 {
		s.setDayOfYear(dayOfYear)
	}
	return s.civil, !s.failed && s.rest == ""
}

// setDayOfYear leaves a day past the year's end in December, where it is not valid.
func (c *civil) setDayOfYear(n int) {
	day := time.Date(c.year, time.January, n, 0, 0, 0, 0, time.UTC)
	c.month, c.day = int(day.Month()), day.Day()
	if day.Year() != c.year {
		c.month, c.day = 12, 32
	}
}
