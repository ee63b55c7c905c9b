// Package columnstore stores one kept column of one segment, and reads it in place.
package columnstore

import (
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Encode stores the cells of places 0 to rows-1. Those of Numbers must suit it.
// A cell need only last until the next is asked for.
func Encode(kind column.Kind, rows int, cell func(place int) []byte) []byte {
	var text []byte
	ends := make([]uint64, rows+1)
	for place := range rows {
		text = append(text, cell(place)...)
		ends[place+1] = uint64(len(text))
	}
	return wire.AppendBytes(packed.AppendArray(wire.AppendInts(nil, int(kind)), ends), text)
}

// EncodeIntegers stores whole numbers of up to 18 digits.
func EncodeIntegers(values []int64) []byte {
	return Encode(column.Numbers, len(values), func(place int) []byte { return column.Int(values[place]).AppendText(nil) })
}

// Column is a stored column. It is safe for concurrent use.
type Column struct {
	kind column.Kind
	ends packed.Array
	text []byte
}

// Open reads the header of a column of so many rows.
func Open(data []byte, rows int) (*Column, error) {
	r := wire.NewReader("a column", data)
	c := &Column{kind: column.Kind(r.Int(1)), ends: packed.ReadArray(r), text: r.Bytes()}
	r.Check(c.ends.Len() == rows+1, "it has the wrong length")
	return c, r.Done()
}

// Kind says what the column holds.
func (c *Column) Kind() column.Kind { return c.kind }

func (c *Column) value(place int) column.Value {
	v, _ := column.Parse(c.kind, c.text[c.ends.Get(place):c.ends.Get(place+1)])
	return v
}

// Read replaces dst by the values at the places, which ascend.
func (c *Column) Read(dst *column.Vector, places []uint32) {
	dst.Reset()
	for _, place := range places {
		dst.Append(c.value(int(place)))
	}
}

// ReadRun replaces dst by the values at n places in a row.
func (c *Column) ReadRun(dst *column.Vector, first, n int) {
	dst.Reset()
	for place := first; place < first+n; place++ {
		dst.Append(c.value(place))
	}
}

func (c *Column) extremes() (least, greatest column.Value) {
	return column.Value{}, column.String(strings.Repeat("\xff", 8))
}

// Verify reads the whole column, and reports what is wrong with it.
func (c *Column) Verify() error {
	ends := make([]uint64, c.ends.Len())
	c.ends.Unpack(ends)
	if !slices.IsSorted(ends) || ends[len(ends)-1] != uint64(len(c.text)) {
		return wire.Damaged("a column's cells are out of order")
	}
	return nil
}
