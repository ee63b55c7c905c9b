package total

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// valueNumbers numbers the values of a key. Segments spell a value in different
// ways, as a code or a mantissa, so only the first use of a spelling looks it up.
type valueNumbers struct {
	values    []column.Value
	numbers   map[column.Value]uint32 // made once a search of values would be slower
	textBytes int

	scale      int
	dictionary *column.Dictionary
	spellings  numbering
	meanings   []uint32 // for each spelling
}

func (v *valueNumbers) reset() {
	clear(v.values)
	v.values, v.numbers, v.textBytes = v.values[:0], nil, 0
	v.respell(0, nil)
}

func (v *valueNumbers) respell(scale int, dictionary *column.Dictionary) {
	v.scale, v.dictionary, v.meanings = scale, dictionary, v.meanings[:0]
	v.spellings.reset()
}

func (v *valueNumbers) bytes() int {
	const bytesEach = 32 + 64 // in the list, and in the map
	return bytesEach*len(v.values) + v.textBytes + v.spellings.bytes() + 4*len(v.meanings)
}

func (v *valueNumbers) find(value column.Value) (n uint32, found bool) {
	if v.numbers != nil {
		n, found = v.numbers[value]
		return n, found
	}
	at := slices.Index(v.values, value)
	return uint32(at), at >= 0
}

func (v *valueNumbers) numberOf(value column.Value) uint32 {
	const fewValues = 16
	known, found := v.find(value)
	if found {
		return known
	}
	v.values = append(v.values, value)
	if value.IsText() {
		v.textBytes += len(value.String())
	}
	if len(v.values) > fewValues && v.numbers == nil {
		v.numbers = make(map[column.Value]uint32)
	}
	for v.numbers != nil && len(v.numbers) < len(v.values) {
		next := len(v.numbers)
		v.numbers[v.values[next]] = uint32(next)
	}
	return uint32(len(v.values) - 1)
}

// number sets dst[i] to the number of the vector's value i.
func (v *valueNumbers) number(dst []uint32, vector *column.Vector) {
	mantissas, scale, isScaled := vector.Mantissas()
	codes, dictionary, isCoded := vector.Codes()
	if !isScaled && !isCoded {
		for i := range dst {
			dst[i] = v.numberOf(vector.Value(i))
		}
		return
	}
	if scale != v.scale || dictionary != v.dictionary {
		v.respell(scale, dictionary)
	}
	if isScaled {
		number(&v.spellings, dst, mantissas)
	} else {
		number(&v.spellings, dst, codes)
	}
	for _, spelling := range v.spellings.keys[len(v.meanings):] {
		var value column.Value
		switch {
		case isCoded:
			value = column.String(dictionary.Words[spelling])
		case int64(spelling) != column.NoMantissa:
			value = column.Decimal(int64(spelling), scale)
		}
		v.meanings = append(v.meanings, v.numberOf(value))
	}
	translate(dst, v.meanings)
}

// ranks returns each value's place among them all, in the room given.
func (v *valueNumbers) ranks(room []uint32) []uint32 {
	n := len(v.values)
	room = reuse.Resized(room, 2*n)
	ranks, order := room[:n], room[n:]
	for i := range order {
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int { return v.values[a].Compare(v.values[b]) })
	for rank, i := range order {
		ranks[i] = uint32(rank)
	}
	return ranks
}
