package rowreader

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"time"
)

// The typed formats write their values as text with these functions.

const secondsPerDay = 86400

// appendTimestamp takes the extremes as databases and pandas write them: ±infinity, and below that "not a time".
func appendTimestamp(dst []byte, ticks int64, unit time.Duration, zoned bool) []byte {
	switch ticks {
	case math.MaxInt64:
		return append(dst, "inf"...)
	case -math.MaxInt64:
		return append(dst, "-inf"...)
	case math.MinInt64:
		return dst
	}
	perSecond := int64(time.Second / unit)
	return appendInstant(dst, time.Unix(ticks/perSecond, ticks%perSecond*int64(unit)), zoned)
}

func appendInstant(dst []byte, at time.Time, zoned bool) []byte {
	dst = at.UTC().AppendFormat(dst, time.RFC3339Nano)
	if !zoned {
		return dst[:len(dst)-len("Z")]
	}
	return dst
}

func appendDate(dst []byte, days int64) []byte {
	switch {
	case days >= math.MaxInt32:
		return append(dst, "inf"...)
	case days <= -math.MaxInt32:
		return append(dst, "-inf"...)
	}
	dst = appendInstant(dst, time.Unix(days*secondsPerDay, 0), false)
	return dst[:len(dst)-len("T00:00:00")]
}

// appendDayOrTime writes a date alone for a midnight.
func appendDayOrTime(dst []byte, milliseconds int64) []byte {
	const day = secondsPerDay * 1000
	if milliseconds%day == 0 {
		return appendDate(dst, milliseconds/day)
	}
	return appendTimestamp(dst, milliseconds, time.Millisecond, false)
}

// appendInterval writes seconds, unless there are months or centuries, which are left as words to be refused.
func appendInterval(dst []byte, months, days int64, rest time.Duration) []byte {
	const day, mostDays = 24 * time.Hour, 100_000
	days, rest = days+int64(rest/day), rest%day
	if months != 0 || days > mostDays || days < -mostDays {
		return fmt.Appendf(dst, "%d months, %d days and %v", months, days, rest)
	}
	return appendSeconds(dst, int64(time.Duration(days)*day+rest), time.Nanosecond)
}

// appendClock writes a time of day, whose hours may pass 24.
func appendClock(dst []byte, ticks int64, unit time.Duration) []byte {
	if ticks == math.MinInt64 {
		return dst
	}
	if ticks < 0 {
		dst, ticks = append(dst, '-'), -ticks
	}
	perMinute := int64(time.Minute / unit)
	minutes, rest := ticks/perMinute, ticks%perMinute
	for _, part := range [...]int64{minutes / 60, minutes % 60} {
		if part < 10 {
			dst = append(dst, '0')
		}
		dst = append(strconv.AppendInt(dst, part, 10), ':')
	}
	if rest < perMinute/6 {
		dst = append(dst, '0')
	}
	return appendSeconds(dst, rest, unit)
}

// appendSeconds writes a length of time as a number of seconds.
func appendSeconds(dst []byte, ticks int64, unit time.Duration) []byte {
	if ticks == math.MinInt64 {
		return dst
	}
	decimals := 0
	for ; unit < time.Second; unit *= 10 {
		decimals++
	}
	return appendScaled(dst, ticks, decimals)
}

func appendScaled(dst []byte, n int64, scale int) []byte {
	return placePoint(strconv.AppendInt(dst, n, 10), len(dst), scale)
}

// wideDecimal holds the numbers that decimals of any width pass through.
type wideDecimal struct{ n, wrap big.Int }

// appendScaled takes a big-endian two's complement.
func (w *wideDecimal) appendScaled(dst, digits []byte, scale int) []byte {
	w.n.SetBytes(digits)
	if len(digits) > 0 && digits[0] >= 0x80 {
		w.n.Sub(&w.n, w.wrap.Lsh(w.wrap.SetInt64(1), 8*uint(len(digits))))
	}
	if w.n.IsInt64() {
		return appendScaled(dst, w.n.Int64(), scale)
	}
	return placePoint(w.n.Append(dst, 10), len(dst), scale)
}

// placePoint divides the integer at text[from:] by 10^scale. It keeps no zeros
// after the point, so that an id is the same label whatever its column's scale.
func placePoint(text []byte, from, scale int) []byte {
	const widest = 100 // above the digits of any decimal type
	if text[from] == '-' {
		from++
	}
	if text[from] == '0' {
		return text
	}
	if scale > widest || scale < -widest {
		return strconv.AppendInt(append(text, 'e'), -int64(scale), 10)
	}
	for ; scale < 0; scale++ {
		text = append(text, '0')
	}
	for ; scale > 0 && text[len(text)-1] == '0'; scale-- {
		text = text[:len(text)-1]
	}
	if scale == 0 {
		return text
	}
	for len(text)-from <= scale {
		text = insertByte(text, from, '0')
	}
	return insertByte(text, len(text)-scale, '.')
}

func insertByte(text []byte, at int, c byte) []byte {
	text = append(text, 0)
	copy(text[at+1:], text[at:])
	text[at] = c
	return text
}

// appendFloat writes nothing for NaN, which is how tables of floats mark a missing value.
func appendFloat(dst []byte, x float64, bits int) []byte {
	if math.IsNaN(x) {
		return dst
	}
	return strconv.AppendFloat(dst, x, 'f', -1, bits)
}

func appendHalfFloat(dst, littleEndian []byte) []byte {
	bits := binary.LittleEndian.Uint16(littleEndian)
	exponent, fraction := int(bits>>10&31), float64(bits&1023)
	x := math.Ldexp(1024+fraction, exponent-25)
	switch {
	case exponent == 0:
		x = math.Ldexp(fraction, -24)
	case exponent == 31 && fraction == 0:
		x = math.Inf(1)
	case exponent == 31:
		x = math.NaN()
	}
	if bits>>15 != 0 {
		x = -x
	}
	return appendFloat(dst, x, 32)
}

func appendUUID(dst, id []byte) []byte {
	for _, part := range [...][]byte{id[:4], id[4:6], id[6:8], id[8:10]} {
		dst = append(hex.AppendEncode(dst, part), '-')
	}
	return hex.AppendEncode(dst, id[10:])
}

// appendItem adds a value and a comma to a JSON array that is being written. An empty one is null.
func appendItem(array, value []byte) []byte {
	if len(value) == 0 {
		return append(array, "null,"...)
	}
	array = append(array, '"')
	for _, c := range value {
		switch {
		case c < ' ':
			array = hex.AppendEncode(append(array, `\u00`...), []byte{c})
		case c == '"' || c == '\\':
			array = append(array, '\\', c)
		default:
			array = append(array, c)
		}
	}
	return append(array, '"', ',')
}

// closeList ends an array that starts at array[0]. One of nothing but a null is a missing value, and no list.
func closeList(array []byte) []byte {
	if string(array) == "[null," {
		return array[:0]
	}
	return append(bytes.TrimSuffix(array, []byte(",")), ']')
}

// listNesting is the nesting of a cell that closeList made.
func listNesting(path string, cell []byte) nesting {
	if len(cell) == 0 {
		return nesting{}
	}
	return nesting{list: path}
}
