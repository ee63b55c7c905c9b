package tgcsa

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"time"
)

// Time is an exact time before it is cut into ticks: Whole + Nanos/10⁹ in the
// unit of the input. For dates the unit is seconds since 1970-01-01T00:00:00Z.
type Time struct {
	Whole int64
	Nanos int32 // in [0, 10⁹), also when Whole is negative
}

// Clock says what a tick means. Tick t stands for t × Step / 10^Decimals in
// the unit of the input. The zero Clock counts plain integers.
//
// Ticks of whole days are the exception: they are dates in the calendar of the
// zone, so one may last 23 hours, and the same tick is the same date in every zone.
type Clock struct {
	Dates    bool  // the unit is seconds since 1970, and times print as dates
	Decimals int   // from 0 to 9
	Step     int64 // 0 means 1
	// Zone is where dates are read and printed: see [CheckZone]. Empty means UTC.
	Zone string
}

const (
	maxDecimals   = 9
	nanosPerUnit  = 1_000_000_000
	secondsPerDay = 86400
)

var powersOfTen = [maxDecimals + 1]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

func (c Clock) step() int64 { return max(c.Step, 1) }

func (c Clock) validate() error {
	if c.Decimals < 0 || c.Decimals > maxDecimals || c.Step < 0 {
		return fmt.Errorf("a clock needs 0 to %d decimals and a positive step, not %d and %d", maxDecimals, c.Decimals, c.Step)
	}
	return CheckZone(c.Zone)
}

// length is the length of a tick in units.
func (c Clock) length() *big.Rat { return big.NewRat(c.step(), powersOfTen[c.Decimals]) }

// Floor returns the tick that holds t, and whether t is exactly that tick's
// start. A time beyond the 64-bit range gives the first or last tick, and false.
func (c Clock) Floor(t Time) (tick int64, exact bool) {
	if c.Decimals == 0 && c.Step <= 1 {
		return t.Whole, t.Nanos == 0
	}
	return c.floorScaled(t)
}

func (c Clock) floorScaled(t Time) (tick int64, exact bool) {
	if c.followsCalendar() {
		return c.floorToDays(t)
	}
	scale, nanosPerDigit := powersOfTen[c.Decimals], powersOfTen[maxDecimals-c.Decimals]
	fraction, lost := int64(t.Nanos)/nanosPerDigit, int64(t.Nanos)%nanosPerDigit
	tick, rest, fits := mulAddDiv(t.Whole, scale, fraction, c.step())
	return tick, fits && rest == 0 && lost == 0
}

// Ceil returns the first tick that starts at or after t, within the 64-bit range.
func (c Clock) Ceil(t Time) int64 {
	tick, exact := c.Floor(t)
	if !exact && tick < math.MaxInt64 {
		tick++
	}
	return tick
}

// Time returns the start of a tick, within the 64-bit range of whole units.
func (c Clock) Time(tick int64) Time {
	if c.followsCalendar() {
		return c.Midnight(c.Day(tick))
	}
	whole, rest, _ := mulAddDiv(tick, c.step(), 0, powersOfTen[c.Decimals])
	return Time{whole, int32(rest * powersOfTen[maxDecimals-c.Decimals])}
}

// mulAddDiv returns the floor and the remainder of (x×mul + add) / div, for
// positive mul and div and add in [0, mul). A quotient that does not fit saturates.
func mulAddDiv(x, mul, add, div int64) (quotient, rest int64, fits bool) {
	if mul == 1 || productFits(x, mul) {
		sum := x*mul + add
		quotient, rest = sum/div, sum%div
		if rest < 0 {
			quotient, rest = quotient-1, rest+div
		}
		return quotient, rest, true
	}
	sum := new(big.Int).Mul(big.NewInt(x), big.NewInt(mul))
	wide, wideRest := sum.DivMod(sum.Add(sum, big.NewInt(add)), big.NewInt(div), new(big.Int))
	switch {
	case wide.IsInt64():
		return wide.Int64(), wideRest.Int64(), true
	case x < 0:
		return math.MinInt64, 0, false
	default:
		return math.MaxInt64, 0, false
	}
}

// productFits reports whether x×mul fits 64 bits with room for another mul.
func productFits(x, mul int64) bool {
	high, low := bits.Mul64(uint64(max(x, -x))+1, uint64(mul))
	return high == 0 && low <= math.MaxInt64
}

// Format returns a tick as the input had it: a number, an RFC 3339 time in
// the clock's zone, or a day such as 2024-01-15.
func (c Clock) Format(tick int64) string { return string(c.AppendFormat(nil, tick)) }

// AppendFormat is like [Clock.Format] but appends to dst.
func (c Clock) AppendFormat(dst []byte, tick int64) []byte {
	if !c.Dates && c.Decimals == 0 && c.Step <= 1 {
		return strconv.AppendInt(dst, tick, 10)
	}
	switch {
	case c.CountsDays():
		c.Zone = ""
		return time.Unix(c.Time(tick).Whole, 0).UTC().AppendFormat(dst, time.DateOnly)
	case c.Dates:
		return c.zone().appendTime(dst, c.Time(tick))
	default:
		return c.Time(tick).appendDecimal(dst)
	}
}

func (t Time) appendDecimal(dst []byte) []byte {
	if t.Nanos == 0 {
		return strconv.AppendInt(dst, t.Whole, 10)
	}
	if t.Whole < 0 {
		dst = append(dst, '-')
		t = Time{-(t.Whole + 1), nanosPerUnit - t.Nanos}
	}
	dst = append(strconv.AppendInt(dst, t.Whole, 10), '.')
	for place := int32(nanosPerUnit / 10); t.Nanos > 0; place /= 10 {
		dst = append(dst, byte('0'+t.Nanos/place))
		t.Nanos %= place
	}
	return dst
}

// String gives the length of a tick in the form that [Clock.ParseLength]
// reads: "1", "0.001" or "20" for numbers, "1s", "15m" or "1d" for dates.
func (c Clock) String() string {
	if c.Dates {
		for _, unit := range lengthUnits {
			count := new(big.Rat).Quo(c.length(), big.NewRat(unit.nanos, nanosPerUnit))
			if count.IsInt() {
				return count.RatString() + unit.name
			}
		}
	}
	return string(c.Time(1).appendDecimal(nil))
}

var lengthUnits = []struct {
	name  string
	nanos int64
}{
	{"d", secondsPerDay * 1e9}, {"h", 3600e9}, {"m", 60e9}, {"s", 1e9}, {"ms", 1e6}, {"us", 1e3}, {"ns", 1},
	{"w", 7 * secondsPerDay * 1e9}, {"min", 60e9}, {"µs", 1e3},
}

// parseLength reads "20", "0.5", "15m" or "1h30m" as a count of units, and
// reports whether the text named a unit of real time.
func parseLength(text string) (length *big.Rat, named bool, err error) {
	length = new(big.Rat)
	read := 0
	terms := regexp.MustCompile(`(\d+\.?\d*|\.\d+)([a-zµ]*)`).FindAllStringSubmatch(text, -1)
	for _, term := range terms {
		count, ok := new(big.Rat).SetString(term[1])
		nanos := int64(0)
		if term[2] == "" && len(terms) == 1 {
			nanos = nanosPerUnit
		}
		for _, unit := range lengthUnits {
			if unit.name == term[2] {
				nanos, named = unit.nanos, true
			}
		}
		if ok && nanos > 0 {
			length.Add(length, count.Mul(count, big.NewRat(nanos, nanosPerUnit)))
			read += len(term[0])
		}
	}
	if read == 0 || read != len(text) {
		return nil, false, fmt.Errorf("%w %q: write a number such as 20, or a number and one of ns, us, ms, s, m, h, d and w, such as 15m", ErrLength, text)
	}
	return length, named, nil
}

func (c Clock) parseLength(text string) (*big.Rat, error) {
	length, named, err := parseLength(text)
	if err == nil && named && !c.Dates {
		err = fmt.Errorf("%w %q: the times are plain numbers, so give a plain number, or build with --time-unit if they are Unix times", ErrLength, text)
	}
	return length, err
}

// ParseLength reads a length of time such as "20", "15m" or "1d" as a whole
// number of ticks. A bare number is in the unit of the input, which for dates
// is seconds.
func (c Clock) ParseLength(text string) (ticks int64, err error) {
	length, err := c.parseLength(text)
	if err != nil {
		return 0, err
	}
	length.Quo(length, c.length())
	if !length.IsInt() {
		return 0, fmt.Errorf("%w %q: it is not a multiple of the tick, %s", ErrLength, text, c)
	}
	if !length.Num().IsInt64() {
		return 0, fmt.Errorf("%w %q: it is too long", ErrLength, text)
	}
	return length.Num().Int64(), nil
}

// WithTick returns the clock for the same kind of time whose tick has the given
// length, written as for [Clock.ParseLength].
func (c Clock) WithTick(text string) (Clock, error) {
	length, err := c.parseLength(text)
	if err != nil {
		return Clock{}, err
	}
	for decimals, scale := range powersOfTen {
		step := new(big.Rat).Mul(length, big.NewRat(scale, 1))
		if step.IsInt() && step.Sign() > 0 && step.Num().IsInt64() {
			return Clock{Dates: c.Dates, Decimals: decimals, Step: step.Num().Int64(), Zone: c.Zone}, nil
		}
	}
	return Clock{}, fmt.Errorf("%w %q: a tick must be above zero, have at most %d decimals and fit 64 bits", ErrLength, text, maxDecimals)
}
