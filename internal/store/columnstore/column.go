// Package columnstore stores one kept column of one segment, and reads it in place.
//
// Every column comes down to integers, which package sequence stores:
//
//	scaled     numbers as mantissas at one scale, such as cents
//	floating   numbers that no one scale fits, as mantissas and scales
//	words      texts as positions in a sorted dictionary
//
// docs/format/columns.md gives the bytes.
package columnstore

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/columnstore/sequence"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// The forms of a column, as stored.
const (
	scaled = iota
	floating
	words
)

// maxScale is past the range of floats, on either side.
const maxScale = 400

// Column is a stored column. It is safe for concurrent use.
type Column struct {
	form     int
	integers *sequence.Sequence // mantissas or codes

	least, greatest column.Value // of numbers; missing if all are
	scale           int
	scales          *sequence.Sequence

	dictionary *dictionary
}

// Open reads the header of a column of so many rows.
func Open(data []byte, rows int) (*Column, error) {
	r := wire.NewReader("a column", data)
	c := &Column{form: r.Int(words)}
	switch c.form {
	case scaled:
		c.least, c.greatest, c.scale = readNumber(r), readNumber(r), r.Int(maxScale)
	case floating:
		c.least, c.greatest, c.scales = readNumber(r), readNumber(r), sequence.Read(r, rows)
	case words:
		c.dictionary = readDictionary(r, rows)
	}
	c.integers = sequence.Read(r, rows)
	if err := r.Done(); err != nil {
		return nil, err
	}
	return c, nil
}

func readNumber(r *wire.Reader) column.Value {
	mantissa, scale := r.Int64(), r.Int64()
	r.Check(isScale(scale), "a number is out of range")
	return number(mantissa, scale)
}

func isScale(scale int64) bool { return scale >= -maxScale && scale <= maxScale }

func number(mantissa, scale int64) column.Value {
	if mantissa == sequence.Missing {
		return column.Value{}
	}
	return column.Decimal(mantissa, int(min(max(scale, -maxScale), maxScale)))
}

// Kind says what the column holds.
func (c *Column) Kind() column.Kind {
	if c.form == words {
		return column.Text
	}
	return column.Numbers
}

// selection is n places: those listed, or if the list is nil, those from first on.
type selection struct {
	places   []uint32
	first, n int
}

// read fills dst from a sequence, having left out the first skip places.
func (s selection) read(dst []int64, from *sequence.Sequence, skip int) {
	if s.places == nil {
		from.Run(dst, s.first+skip)
	} else {
		from.Gather(dst, s.places[skip:skip+len(dst)])
	}
}

// Read replaces dst by the values at the places. They may be in any order, and
// are cheapest when they ascend. On a column that Verify refuses, it may panic
// with a runtime error.
func (c *Column) Read(dst *column.Vector, places []uint32) {
	c.read(dst, selection{places: places, n: len(places)})
}

// ReadRun is Read for n places in a row.
func (c *Column) ReadRun(dst *column.Vector, first, n int) {
	c.read(dst, selection{first: first, n: n})
}

func (c *Column) read(dst *column.Vector, s selection) {
	const few, many = 32, 1024
	switch {
	case c.form == scaled:
		s.read(dst.ResetMantissas(s.n, c.scale), c.integers, 0)
	case s.n <= few:
		// Clearing a large buffer would take longer than reading a few values.
		c.readThrough(make([]int64, 2*few), dst, s)
	default:
		c.readThrough(make([]int64, 2*many), dst, s)
	}
}

// readThrough reads the forms whose integers need more work, half a buffer at a time.
func (c *Column) readThrough(buffer []int64, dst *column.Vector, s selection) {
	var codes []uint32
	var loaded *column.Dictionary
	if c.form == words {
		loaded = c.dictionary.loadFor(s.n)
	}
	dst.Reset()
	if loaded != nil {
		codes = dst.ResetCodes(s.n, loaded)
	}
	for done, half := 0, len(buffer)/2; done < s.n; done += half {
		integers := buffer[:min(half, s.n-done)]
		s.read(integers, c.integers, done)
		switch {
		case loaded != nil:
			narrowCodes(codes[done:], integers, len(loaded.Words))
		case c.form == words:
			c.dictionary.appendWords(dst, integers)
		default:
			scales := buffer[half:][:len(integers)]
			s.read(scales, c.scales, done)
			for i, mantissa := range integers {
				dst.Append(number(mantissa, scales[i]))
			}
		}
	}
}

// narrowCodes makes sure that no code outside the dictionary reaches a caller.
func narrowCodes(codes []uint32, integers []int64, words int) {
	codes = codes[:len(integers)]
	for i, code := range integers {
		codes[i] = uint32(min(uint64(code), uint64(words-1)))
	}
}

// extremes returns the least and the greatest value that is not missing, if there is one.
func (c *Column) extremes() (least, greatest column.Value) {
	if c.form == words {
		return c.dictionary.extremes()
	}
	return c.least, c.greatest
}

// Verify reads the whole column, and reports what is wrong with it.
func (c *Column) Verify() error {
	switch c.form {
	case words:
		if err := c.dictionary.verify(); err != nil {
			return err
		}
		return c.integers.Verify(within(0, int64(c.dictionary.n)))
	case floating:
		if err := c.scales.Verify(within(-maxScale, maxScale)); err != nil {
			return err
		}
	}
	if err := c.integers.Verify(within(math.MinInt64, math.MaxInt64)); err != nil {
		return err
	}
	var found extremes
	var values column.Vector
	for first, rows := 0, c.integers.Len(); first < rows; first += values.Len() {
		c.ReadRun(&values, first, min(4096, rows-first))
		mantissas, scale, ok := values.Mantissas()
		if ok {
			found.addScaled(mantissas, scale)
			continue
		}
		for i := range values.Len() {
			found.add(values.Value(i))
		}
	}
	if found.least != c.least || found.greatest != c.greatest {
		return wire.Damaged("a column has the wrong least or greatest value")
	}
	return nil
}

func within(least, greatest int64) func([]int64) error {
	return func(values []int64) error {
		if slices.Min(values) < least || slices.Max(values) > greatest {
			return wire.Damaged("a column has a value that is out of range")
		}
		return nil
	}
}
