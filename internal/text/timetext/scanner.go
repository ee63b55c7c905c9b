package timetext

import (
	"strings"
	"time"
	"unicode"
)

// scanner reads the parts of a date. After a failure its results mean nothing.
type scanner struct {
	civil
	rest   string
	failed bool
}

func (s *scanner) require(ok bool) { s.failed = s.failed || !ok }

// skip consumes one of the given bytes and returns it, or else 0.
func (s *scanner) skip(bytes string) byte {
	for i := range len(bytes) {
		if s.rest != "" && s.rest[0] == bytes[i] {
			s.rest = s.rest[1:]
			return bytes[i]
		}
	}
	return 0
}

func (s *scanner) skipAll(bytes string) { s.rest = strings.TrimLeft(s.rest, bytes) }

// skipWord consumes word, in any case.
func (s *scanner) skipWord(word string) bool {
	found := len(s.rest) >= len(word) && strings.EqualFold(s.rest[:len(word)], word)
	if found {
		s.rest = s.rest[len(word):]
	}
	return found
}

func (s *scanner) blanks() { s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace) }

func (s *scanner) atDigit() bool { return s.rest != "" && isDigit(s.rest[0]) }

// number reads from fewest to most digits.
func (s *scanner) number(fewest, most int) (value int) {
	n := 0
	for ; n < most && n < len(s.rest) && isDigit(s.rest[n]); n++ {
		value = value*10 + int(s.rest[n]-'0')
	}
	s.rest = s.rest[n:]
	s.require(n >= fewest)
	return value
}

// name consumes an English name or its first three letters.
func (s *scanner) name(full string) bool { return s.skipWord(full) || s.skipWord(full[:3]) }

func (s *scanner) monthName() bool {
	for month := time.January; month <= time.December && !s.atDigit(); month++ {
		if s.skipWord(month.String()) || month == time.September && s.skipWord("Sept") || s.name(month.String()) {
			s.month = int(month)
			return true
		}
	}
	return false
}

func (s *scanner) weekday() {
	for day := time.Sunday; day <= time.Saturday && !s.atDigit(); day++ {
		if s.name(day.String()) {
			return
		}
	}
}

func (s *scanner) dayOfMonth() {
	s.day = s.number(1, 2)
	_ = s.skipWord("st") || s.skipWord("nd") || s.skipWord("rd") || s.skipWord("th")
}

// yearOf reads a year of four digits or of two.
func (s *scanner) yearOf(digits int) {
	s.require(digits == 2 || digits == 4)
	s.year = s.number(digits, digits)
	if digits == 2 {
		s.year, s.shortYear = 1969+(s.year+31)%100, true
	}
}

func (s *scanner) digitsAhead() int {
	digits, _ := leadingDigits(s.rest)
	return len(digits)
}

// date reads a day in any known spelling, and the time and zone after it.
func (s *scanner) date() {
	const gaps = " -/.,"
	if !s.atDigit() && !strings.HasPrefix(s.rest, "-") {
		s.weekday()
		s.skipAll(" ,.")
	}
	switch digits := s.digitsAhead(); {
	case s.monthName():
		s.skipAll(gaps)
		s.dayOfMonth()
		s.require(!s.atDigit())
		s.skipAll(gaps)
		if strings.IndexByte(s.rest, ':') == 2 { // Jan 15 10:04:05 UTC 2024
			s.timeOfDay()
			s.blanks()
			s.yearOf(4)
			return
		}
		s.yearOf(s.digitsAhead())
	case digits == 8 && len(s.rest) > 8 && s.rest[8] == 'T':
		s.year, s.month, s.day = s.number(4, 4), s.number(2, 2), s.number(2, 2)
		s.skip("T")
		s.hour, s.minute, s.second = s.number(2, 2), s.number(2, 2), s.number(0, 2)
		s.zone()
		return
	case digits >= 4 || strings.HasPrefix(s.rest, "-"):
		negative := s.skip("-") != 0
		s.year = s.number(4, 6)
		if negative {
			s.year = -s.year
		}
		gap := s.skip("-/. ")
		if !s.monthName() {
			s.require(gap != ' ')
			s.month = s.number(1, 2)
		}
		s.require(gap != 0 && s.skip("-/. ") == gap)
		s.day = s.number(1, 2)
	default:
		s.dayOfMonth()
		gap := s.skip(gaps)
		s.blanks()
		if s.monthName() {
			s.skipAll(gaps)
		} else {
			s.month, s.eitherOrder = s.number(1, 2), true
			s.require(gap != 0 && s.skip("-/.") == gap)
			s.blanks()
			s.require(gap != '-' || s.digitsAhead() == 4) // 24-01-15 may start with its year
		}
		s.yearOf(s.digitsAhead())
	}
	if s.rest != "" {
		s.require(!s.atDigit())
		s.skip("Tt,:_")
		s.blanks()
		if !s.atDigit() {
			s.skipWord("at ")
		}
		s.timeOfDay()
	}
}

func (s *scanner) timeOfDay() {
	s.hour = s.number(1, 2)
	hasMinutes := s.skip(":") != 0
	if hasMinutes {
		s.minute = s.number(2, 2)
		if s.skip(":") != 0 {
			s.seconds()
		}
	}
	s.blanks()
	s.require(s.halfOfDay() || hasMinutes)
	s.zone()
}

func (s *scanner) seconds() {
	s.second = s.number(2, 2)
	if s.skip(".,") != 0 {
		s.fraction()
	}
}

func (s *scanner) fraction() {
	var digits string
	digits, s.rest = leadingDigits(s.rest)
	s.require(digits != "" && len(strings.TrimRight(digits, "0")) <= maxDecimals)
	for i := range maxDecimals {
		s.nanos *= 10
		if i < len(digits) {
			s.nanos += int(digits[i] - '0')
		}
	}
}

func (s *scanner) halfOfDay() bool {
	half := s.skip("AaPp")
	if half == 0 {
		return false
	}
	s.require((s.skipWord("m") || s.skipWord(".m.")) && s.hour <= 12)
	s.hour %= 12
	if half|0x20 == 'p' {
		s.hour += 12
	}
	return true
}

// zone reads Z, UTC or an offset, if one is next. Other abbreviations are left
// alone, since most stand for several zones.
func (s *scanner) zone() {
	s.blanks()
	if s.rest == "" {
		return
	}
	s.zoned = s.skip("Zz") != 0 || s.skipWord("UTC") || s.skipWord("GMT")
	sign := s.skip("+-")
	if sign != 0 {
		hours, minutes := s.number(1, 2), 0
		if s.skip(":") != 0 || s.atDigit() {
			minutes = s.number(2, 2)
		}
		s.require(hours < 24 && minutes < 60)
		s.offset, s.zoned = hours*3600+minutes*60, true
		if sign == '-' {
			s.offset = -s.offset
		}
		s.skipWord(" UTC")
	}
}
