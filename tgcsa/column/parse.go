package column

import "strconv"

// Parse reads a cell of a column of the given kind. It fails only for a cell of
// Numbers that is neither a number nor one of the words for a missing value:
// nothing, NA, NaN, null and -.
//
// A padded number such as 007 is no number, and nor is a telephone number: a
// plus sign before seven digits or more, with no point or exponent.
func Parse(kind Kind, cell []byte) (v Value, ok bool) {
	if kind == Text {
		return String(string(cell)), true
	}
	n, ok := scanNumber(cell)
	if !ok {
		switch string(cell) {
		case "", "NA", "NaN", "null", "-":
			return Value{}, true
		}
		return Value{}, false
	}
	const surelyInRange = 280
	if !n.rounded && n.scale > -surelyInRange && n.scale < surelyInRange {
		return Decimal(n.mantissa, n.scale), true
	}
	x, err := strconv.ParseFloat(string(cell), 64)
	switch {
	case err != nil, x == 0 && n.mantissa != 0:
		return Value{}, false // beyond the range of floats
	case n.rounded:
		return Float(x), true
	}
	return Decimal(n.mantissa, n.scale), true
}

// number is mantissa / 10^scale.
type number struct {
	mantissa int64
	scale    int
	rounded  bool // a digit past the first MaxDigits is not zero
}

func scanNumber(cell []byte) (n number, ok bool) {
	const telephoneDigits = 7
	if len(cell) == 0 {
		return n, false
	}
	sign := cell[0]
	if sign == '-' || sign == '+' {
		cell = cell[1:]
	}
	whole := n.readDigits(cell, 0)
	if whole > 1 && cell[0] == '0' || sign == '+' && whole == len(cell) && whole >= telephoneDigits {
		return n, false
	}
	cell = cell[whole:]
	fraction := 0
	if len(cell) > 0 && cell[0] == '.' {
		fraction = n.readDigits(cell[1:], 1)
		cell = cell[1+fraction:]
	}
	if sign == '-' {
		n.mantissa = -n.mantissa
	}
	if whole+fraction == 0 || len(cell) == 0 {
		return n, whole+fraction > 0
	}
	if cell[0]|0x20 != 'e' {
		return n, false
	}
	exponent, err := strconv.ParseInt(string(cell[1:]), 10, 16)
	n.scale -= int(exponent)
	return n, err == nil
}

// readDigits takes the digits at the start of cell, each of which adds step to
// the scale, and counts them.
func (n *number) readDigits(cell []byte, step int) int {
	const full = 1e17 // the least number of MaxDigits digits
	for i, c := range cell {
		digit := c - '0'
		switch {
		case digit > 9:
			return i
		case n.mantissa < full:
			n.mantissa = n.mantissa*10 + int64(digit)
			n.scale += step
		default:
			n.scale += step - 1
			n.rounded = n.rounded || digit != 0
		}
	}
	return len(cell)
}
