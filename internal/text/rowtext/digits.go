package rowtext

import (
	"math"

	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Digits surveys a column of numbers, for the formats that must name a type
// before the first value. The zero Digits has seen none. A nil one fits no type.
type Digits struct {
	whole, fraction int  // the most digits before and after the point
	notInt64        bool // some value is no 64-bit integer
	notFloat        bool // a float would change some value
}

// Add takes in a batch of values.
func (d *Digits) Add(values *column.Vector) {
	for i := range values.Len() {
		v := values.Value(i)
		if v.IsNumber() {
			d.add(v)
		}
	}
}

func (d *Digits) add(v column.Value) {
	const floatDigits, floatExponents = 15, 300 // within these a float keeps any decimal
	mantissa, scale, ok := v.Decimal()
	if !ok {
		*d = Digits{math.MaxInt32, math.MaxInt32, true, true}
		return
	}
	digits := 0
	for ; mantissa != 0; mantissa /= 10 {
		digits++
	}
	d.whole, d.fraction = max(d.whole, digits-scale), max(d.fraction, scale)
	_, isInt64 := v.Int64()
	d.notInt64 = d.notInt64 || !isInt64
	if !d.notFloat && (digits > floatDigits || max(scale, -scale) > floatExponents-floatDigits) {
		d.notFloat = column.Float(v.Float64()) != v
	}
}

func (d *Digits) integers() bool { return d != nil && !d.notInt64 }

func (d *Digits) floats() bool { return d != nil && !d.notFloat }

// fixedPoint returns the scale, if there is one, at which every value is a whole
// number of at most column.MaxDigits digits.
func (d *Digits) fixedPoint() (scale int, ok bool) {
	if d == nil || d.whole > column.MaxDigits-d.fraction {
		return 0, false
	}
	return d.fraction, true
}
