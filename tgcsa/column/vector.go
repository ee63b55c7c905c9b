package column

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
)

// NoMantissa stands for a missing value among a Vector's mantissas.
const NoMantissa = math.MinInt64

// Dictionary lists the texts of one segment's column. It never changes, so its
// address can key whatever a reader works out from it.
type Dictionary struct {
	// Words is in ascending order. Words[0] is empty: code 0 is a missing value.
	Words []string
}

type shape uint8

const (
	loose shape = iota
	scaled
	coded
)

// Vector is a reusable batch of one column's values. The zero Vector is empty.
//
// Value reads any Vector. For tight loops, most Vectors of numbers also have
// Mantissas, and most of text have Codes. A Vector never points into a file, and
// a Value taken from it stays valid.
type Vector struct {
	shape      shape
	values     []Value
	mantissas  []int64
	scale      int
	codes      []uint32
	dictionary *Dictionary
}

// Len is the number of values.
func (v *Vector) Len() int { return len(v.values) + len(v.mantissas) + len(v.codes) }

// Value returns value i.
func (v *Vector) Value(i int) Value {
	switch {
	case v.shape == loose:
		return v.values[i]
	case v.shape == coded:
		return String(v.dictionary.Words[v.codes[i]])
	case v.mantissas[i] == NoMantissa:
		return Value{}
	}
	return Decimal(v.mantissas[i], v.scale)
}

// Mantissas returns the values times 10^scale, if the Vector holds them so. The
// scale is not negative, and a missing value is NoMantissa.
func (v *Vector) Mantissas() (mantissas []int64, scale int, ok bool) {
	return v.mantissas, v.scale, v.shape == scaled
}

// Codes returns the values as positions in a dictionary, if the Vector holds them so.
func (v *Vector) Codes() (codes []uint32, dictionary *Dictionary, ok bool) {
	return v.codes, v.dictionary, v.shape == coded
}

// Reset empties the Vector and keeps its memory.
func (v *Vector) Reset() {
	if len(v.values) > 0 {
		clear(v.values)
	}
	v.values = v.values[:0]
	v.mantissas = v.mantissas[:0]
	v.codes = v.codes[:0]
	v.shape, v.scale, v.dictionary = loose, 0, nil
}

// ResetMantissas makes the Vector n numbers at a scale, for the caller to fill.
func (v *Vector) ResetMantissas(n, scale int) []int64 {
	v.Reset()
	v.shape, v.scale = scaled, scale
	v.mantissas = slices.Grow(v.mantissas, n)[:n]
	return v.mantissas
}

// ResetCodes makes the Vector n words of a dictionary, for the caller to fill.
func (v *Vector) ResetCodes(n int, dictionary *Dictionary) []uint32 {
	v.Reset()
	v.shape, v.dictionary = coded, dictionary
	v.codes = slices.Grow(v.codes, n)[:n]
	return v.codes
}

// Append adds a value. The Vector then has neither Mantissas nor Codes.
func (v *Vector) Append(value Value) {
	if v.shape != loose {
		v.loosen()
	}
	v.values = append(v.values, value)
}

func (v *Vector) loosen() {
	values := v.values
	for i := range v.Len() {
		values = append(values, v.Value(i))
	}
	v.Reset()
	v.values = values
}

// AppendFrom adds the values at some positions of another Vector, in any order.
// Mantissas and Codes survive while all values share a scale or a dictionary.
func (v *Vector) AppendFrom(from *Vector, positions []uint32) {
	if v.Len() == 0 {
		v.shape, v.scale, v.dictionary = from.shape, from.scale, from.dictionary
	}
	alike := v.shape == from.shape && v.scale == from.scale && v.dictionary == from.dictionary
	switch {
	case alike && v.shape == scaled:
		v.mantissas = reuse.AppendAt(v.mantissas, from.mantissas, positions)
	case alike && v.shape == coded:
		v.codes = reuse.AppendAt(v.codes, from.codes, positions)
	default:
		for _, at := range positions {
			v.Append(from.Value(int(at)))
		}
	}
}
