// Package column holds the values of kept columns: one at a time as a Value,
// and a batch at a time as a Vector.
//
// Every number is a decimal, so 0.1 is one tenth and sums are exact. One that is
// written with more than 18 digits is rounded to a 64-bit float, and held as the
// shortest decimal that names that float.
package column

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Kind says what a column holds.
type Kind uint8

// A column is Numbers if all its values are, and otherwise Text.
const (
	Numbers Kind = iota
	Text
)

// String returns "numbers" or "text".
func (k Kind) String() string {
	if k == Text {
		return "text"
	}
	return "numbers"
}

// MaxDigits is how many digits of a number are kept exactly.
const MaxDigits = 18

type form uint8

const (
	missing form = iota
	short        // mantissa / 10^scale
	long         // the same, with the mantissa's sign and digits in text
	text
)

// Value is a number, a text, or missing. The zero Value is missing. Each value
// has one representation, so == compares values and they can be keys of a map.
type Value struct {
	text     string
	mantissa int64 // ends in no zero
	scale    int32
	form     form
}

// String returns a text. The empty text is the missing value.
func String(s string) Value {
	if s == "" {
		return Value{}
	}
	return Value{form: text, text: s}
}

// Int returns a whole number.
func Int(x int64) Value { return Decimal(x, 0) }

// Decimal returns mantissa / 10^scale.
func Decimal(mantissa int64, scale int) Value {
	if mantissa == 0 {
		return Value{form: short}
	}
	for mantissa%10 == 0 {
		mantissa /= 10
		scale--
	}
	return Value{form: short, mantissa: mantissa, scale: int32(scale)}
}

// BigDecimal returns mantissa / 10^scale, however many digits that has. Sums need it.
func BigDecimal(mantissa *big.Int, scale int) Value {
	if mantissa.IsInt64() {
		return Decimal(mantissa.Int64(), scale)
	}
	all := mantissa.String()
	digits := strings.TrimRight(all, "0")
	scale -= len(all) - len(digits)
	small, err := strconv.ParseInt(digits, 10, 64)
	if err == nil {
		return Decimal(small, scale)
	}
	return Value{form: long, text: digits, scale: int32(scale)}
}

// Float returns the shortest decimal that names x. NaN and the infinities are missing.
func Float(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Value{}
	}
	var room [32]byte
	n, _ := scanNumber(strconv.AppendFloat(room[:0], x, 'e', -1, 64))
	return Decimal(n.mantissa, n.scale)
}

// IsMissing reports whether there is no value.
func (v Value) IsMissing() bool { return v.form == missing }

// IsNumber reports whether v is a number.
func (v Value) IsNumber() bool { return v.form == short || v.form == long }

// IsText reports whether v is a text.
func (v Value) IsText() bool { return v.form == text }

// Decimal returns a number as mantissa / 10^scale, with the smallest scale that
// will do: 1200 is 12 at scale -2. It fails only for what is no number, and for
// a sum whose mantissa does not fit, of which it still gives the scale.
func (v Value) Decimal() (mantissa int64, scale int, ok bool) {
	return v.mantissa, int(v.scale), v.form == short
}

// Scaled returns v × 10^scale, if that is a whole number that fits.
func (v Value) Scaled(scale int) (x int64, ok bool) {
	if v.form != short || v.mantissa == 0 {
		return 0, v.form == short
	}
	shift := scale - int(v.scale)
	if shift < 0 || shift > MaxDigits || magnitude(v.mantissa) > scalable[shift] {
		return 0, false
	}
	return v.mantissa * powers[shift], true
}

// BigScaled returns a number times 10^scale, for a scale no smaller than the one
// that [Value.Decimal] gives.
func (v Value) BigScaled(scale int) *big.Int {
	mantissa := big.NewInt(v.mantissa)
	if v.form == long {
		mantissa.SetString(v.text, 10)
	}
	power := big.NewInt(10)
	return mantissa.Mul(mantissa, power.Exp(power, big.NewInt(int64(scale)-int64(v.scale)), nil))
}

// Int64 returns v, if it is a whole number that fits.
func (v Value) Int64() (x int64, ok bool) { return v.Scaled(0) }

// Float64 returns the float nearest to a number, and NaN for anything else.
func (v Value) Float64() float64 {
	if !v.IsNumber() {
		return math.NaN()
	}
	// Both operands are exact here, so the result is rounded once.
	if v.form == short && magnitude(v.mantissa) < 1<<53 && v.scale >= 0 && v.scale <= MaxDigits {
		return float64(v.mantissa) / float64(powers[v.scale])
	}
	x, _ := strconv.ParseFloat(v.String(), 64) // past the range it gives an infinity
	return x
}

// powers holds 10^i, and scalable the largest number that can be multiplied by it.
var powers, scalable = func() (powers [MaxDigits + 1]int64, scalable [MaxDigits + 1]uint64) {
	power := int64(1)
	for i := range powers {
		powers[i] = power
		scalable[i] = uint64(math.MaxInt64 / power)
		power *= 10
	}
	scalable[0]++ // the least int64
	return powers, scalable
}()

func magnitude(x int64) uint64 {
	if x < 0 {
		return -uint64(x)
	}
	return uint64(x)
}

// Compare returns -1, 0 or 1. The missing value comes first, then numbers by
// size, then texts by their bytes.
func (v Value) Compare(w Value) int {
	switch {
	case v.form == short && w.form == short && v.scale == w.scale:
		return cmp.Compare(v.mantissa, w.mantissa)
	case v.form == short && w.form == short:
		scale := int(max(v.scale, w.scale))
		a, fitsA := v.Scaled(scale)
		b, fitsB := w.Scaled(scale)
		switch {
		case !fitsA:
			return cmp.Compare(v.mantissa, 0)
		case !fitsB:
			return cmp.Compare(0, w.mantissa)
		}
		return cmp.Compare(a, b)
	case v.IsNumber() && w.IsNumber():
		return v.Rat().Cmp(w.Rat())
	case v.form != w.form:
		return cmp.Compare(v.form, w.form)
	}
	return strings.Compare(v.text, w.text)
}

// Rat returns a number as a fraction, and nil for anything else.
func (v Value) Rat() *big.Rat {
	if !v.IsNumber() {
		return nil
	}
	scale := max(int(v.scale), 0)
	return new(big.Rat).SetFrac(v.BigScaled(scale), Int(1).BigScaled(scale))
}

// A number is written with an exponent where it would need more zeros than this.
const maxZeros = 20

// AppendText appends nothing for a missing value, a text as it is, and a number
// in a form that is valid in JSON and that Parse reads as the same value.
func (v Value) AppendText(dst []byte) []byte {
	if !v.IsNumber() {
		return append(dst, v.text...)
	}
	var room [20]byte
	digits := strconv.AppendInt(room[:0], v.mantissa, 10)
	if v.form == long {
		digits = []byte(v.text)
	}
	if digits[0] == '-' {
		dst = append(dst, '-')
		digits = digits[1:]
	}
	const zeros = "00000000000000000000"
	whole := len(digits) - int(v.scale)
	switch {
	case v.scale < -maxZeros || whole < -maxZeros:
		dst = append(dst, digits[0])
		if len(digits) > 1 {
			dst = append(append(dst, '.'), digits[1:]...)
		}
		return strconv.AppendInt(append(dst, 'e'), int64(whole-1), 10)
	case v.scale <= 0:
		return append(append(dst, digits...), zeros[:-v.scale]...)
	case whole <= 0:
		dst = append(append(dst, "0."...), zeros[:-whole]...)
		return append(dst, digits...)
	}
	dst = append(append(dst, digits[:whole]...), '.')
	return append(dst, digits[whole:]...)
}

// String is AppendText as a string. For a text it allocates nothing.
func (v Value) String() string {
	if !v.IsNumber() {
		return v.text
	}
	var room [48]byte
	return string(v.AppendText(room[:0]))
}
