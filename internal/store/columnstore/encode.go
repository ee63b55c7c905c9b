package columnstore

import (
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/columnstore/sequence"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Encode stores the cells of places 0 to rows-1. Those of Numbers must suit it. It
// asks for each cell once and in order, and is done with it before the next. The
// same values give the same bytes, however they are spelt.
func Encode(kind column.Kind, rows int, cell func(place int) []byte) []byte {
	if kind == column.Text {
		sorted, codes := codeWords(rows, cell)
		return sequence.Append(appendDictionary(wire.AppendInts(nil, words), sorted), codes)
	}
	mantissas, scales := make([]int64, rows), make([]int16, rows)
	widest := 0
	for place := range rows {
		mantissa, scale := parseCell(cell(place))
		mantissas[place], scales[place] = mantissa, int16(scale)
		widest = max(widest, scale)
	}
	if rescale(mantissas, scales, widest) {
		return encodeScaled(mantissas, widest)
	}
	var found extremes
	wideScales := make([]int64, rows)
	for place, scale := range scales {
		value := number(mantissas[place], int64(scale))
		found.add(value)
		mantissa, scale, ok := value.Decimal()
		if ok {
			mantissas[place], wideScales[place] = mantissa, int64(scale)
		}
	}
	return sequence.Append(sequence.Append(found.header(floating), wideScales), mantissas)
}

func encodeScaled(mantissas []int64, scale int) []byte {
	var found extremes
	found.addScaled(mantissas, scale)
	return sequence.Append(wire.AppendInts(found.header(scaled), scale), mantissas)
}

// parseCell returns a number with no zero at the end of its fraction.
func parseCell(cell []byte) (mantissa int64, scale int) {
	mantissa, scale, ok := plainDecimal(cell)
	if ok {
		for scale > 0 && mantissa%10 == 0 {
			mantissa /= 10
			scale--
		}
		return mantissa, scale
	}
	value, ok := column.Parse(column.Numbers, cell)
	if !ok {
		panic(fmt.Sprintf("columnstore: %q is in a column of numbers", cell))
	}
	if value.IsMissing() {
		return sequence.Missing, 0
	}
	mantissa, scale, _ = value.Decimal()
	return mantissa, scale
}

// rescale brings all mantissas to one scale, or changes nothing if one would not fit.
func rescale(mantissas []int64, scales []int16, scale int) bool {
	var factors, limits [column.MaxDigits + 1]int64
	for shift := range factors {
		factors[shift], _ = column.Int(1).Scaled(shift)
		limits[shift] = 1e18 / factors[shift]
	}
	for place, mantissa := range mantissas {
		if mantissa == 0 || mantissa == sequence.Missing {
			continue
		}
		shift := scale - int(scales[place])
		if shift > column.MaxDigits || max(mantissa, -mantissa) >= limits[shift] {
			return false
		}
	}
	for place, mantissa := range mantissas {
		if mantissa != 0 && mantissa != sequence.Missing {
			mantissas[place] *= factors[scale-int(scales[place])]
		}
	}
	return true
}

// extremes finds the least and the greatest value that is not missing.
type extremes struct{ least, greatest column.Value }

func (e *extremes) add(v column.Value) {
	if v.IsMissing() {
		return
	}
	if e.least.IsMissing() || v.Compare(e.least) < 0 {
		e.least = v
	}
	if v.Compare(e.greatest) > 0 {
		e.greatest = v
	}
}

func (e *extremes) addScaled(mantissas []int64, scale int) {
	least, greatest := int64(math.MaxInt64), int64(sequence.Missing)
	for _, mantissa := range mantissas {
		least = min(least, mantissa-1) // a missing one wraps round to the largest
		greatest = max(greatest, mantissa)
	}
	if greatest != sequence.Missing {
		e.add(column.Decimal(least+1, scale))
		e.add(column.Decimal(greatest, scale))
	}
}

func (e *extremes) header(form int) []byte {
	dst := wire.AppendInts(nil, form)
	for _, v := range []column.Value{e.least, e.greatest} {
		mantissa, scale, ok := v.Decimal()
		if !ok {
			mantissa = sequence.Missing
		}
		dst = wire.AppendInts(dst, mantissa, int64(scale))
	}
	return dst
}
