// Package timetext reads times as people write them: exact decimal numbers,
// dates in many spellings, and durations. No value passes through a float.
package timetext

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

const (
	maxDecimals = 9
	billion     = 1_000_000_000
)

var (
	// ErrSyntax means that the text is not the kind of value that was asked for.
	ErrSyntax = errors.New("not a number or a date")
	// ErrRange means that the value does not fit 64 bits.
	ErrRange = errors.New("beyond the 64-bit range")
)

// Number is a decimal number, and how it was written.
type Number struct {
	tgcsa.Time
	Mark    byte // the decimal mark, or 0
	Rounded bool // it had more than nine decimals
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func leadingDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && isDigit(text[n]) {
		n++
	}
	return text[:n], text[n:]
}

// ParseNumber reads a number such as -3, 2.50, 2,5 or 1.5e9, and multiplies it
// by 10^shift.
func ParseNumber(text string, shift int) (n Number, err error) {
	text, negative := strings.CutPrefix(text, "-")
	if !negative {
		text, negative = strings.CutPrefix(text, "−")
	}
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	var fraction string
	whole, text := leadingDigits(text)
	if text != "" && (text[0] == '.' || text[0] == ',') {
		n.Mark = text[0]
		fraction, text = leadingDigits(text[1:])
	}
	if whole == "" && fraction == "" || n.Mark == ',' && (whole == "" || fraction == "") || text != "" && text[0]|0x20 != 'e' {
		return n, ErrSyntax
	}
	if text != "" {
		exponent, err := strconv.ParseInt(text[1:], 10, 10)
		if err != nil {
			return n, ErrSyntax
		}
		shift += int(exponent)
	}
	digit := func(i int) uint64 {
		switch {
		case i < 0 || i >= len(whole)+len(fraction):
			return 0
		case i < len(whole):
			return uint64(whole[i] - '0')
		default:
			return uint64(fraction[i-len(whole)] - '0')
		}
	}
	var units, nanos uint64
	point, length := len(whole)+shift, len(whole)+len(fraction)
	for i := range point {
		if units > math.MaxInt64/10 {
			return n, ErrRange
		}
		units = units*10 + digit(i)
	}
	if point < length {
		for i := range maxDecimals {
			nanos = nanos*10 + digit(point+i)
		}
		for i := max(point+maxDecimals, 0); i < length; i++ {
			n.Rounded = n.Rounded || digit(i) != 0
		}
		if digit(point+maxDecimals) >= 5 {
			nanos++
		}
		units, nanos = units+nanos/billion, nanos%billion
	}
	if negative && nanos > 0 {
		units, nanos = units+1, billion-nanos
	}
	if units > 1<<63 || units == 1<<63 && !negative {
		return n, ErrRange
	}
	if negative {
		units = -units
	}
	n.Time = tgcsa.Time{Whole: int64(units), Nanos: int32(nanos)}
	return n, nil
}

// ParseSpan reads a length of time in seconds from "1:02:03.5" or "1h2m".
func ParseSpan(text string) (tgcsa.Time, error) {
	parts := strings.SplitN(text, ":", 4)
	if len(parts) == 3 && isDigit(text[0]) {
		text = parts[0] + "h" + parts[1] + "m" + parts[2] + "s"
	}
	span, err := time.ParseDuration(text)
	if err != nil {
		return tgcsa.Time{}, ErrSyntax
	}
	return exact(time.Unix(0, int64(span))), nil
}

func exact(t time.Time) tgcsa.Time { return tgcsa.Time{Whole: t.Unix(), Nanos: int32(t.Nanosecond())} }

// Add returns t + span for a span that is not negative.
func Add(t, span tgcsa.Time) (tgcsa.Time, error) {
	nanos := t.Nanos + span.Nanos
	sum := tgcsa.Time{Whole: t.Whole + span.Whole + int64(nanos/billion), Nanos: nanos % billion}
	if sum.Whole < t.Whole {
		return sum, ErrRange
	}
	return sum, nil
}

// Before reports whether a is earlier than b.
func Before(a, b tgcsa.Time) bool {
	return a.Whole < b.Whole || a.Whole == b.Whole && a.Nanos < b.Nanos
}

// IsOpen reports whether text stands for an end that never comes, or is not known.
func IsOpen(text string) bool { return IsMissing(text) || isInfinity(strings.TrimPrefix(text, "+")) }

// IsMinusInfinity reports whether text stands for a start before all others.
func IsMinusInfinity(text string) bool { return text != "" && text[0] == '-' && isInfinity(text[1:]) }

func isInfinity(text string) bool {
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// IsMissing reports whether text is empty, or a word for no value.
func IsMissing(text string) bool {
	if text == "" || isDigit(text[0]) {
		return text == ""
	}
	if len(text) > len("null") {
		return false
	}
	for _, word := range [...]string{"NA", "NaN", "null", "N/A", "NaT", "None", "<NA>", `\N`} {
		if strings.EqualFold(text, word) {
			return true
		}
	}
	return false
}
