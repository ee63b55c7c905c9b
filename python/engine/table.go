package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"unicode/utf8"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// table is a sink that collects an answer in Arrow's layout.
type table struct {
	index *index
	room  int64 // bytes

	single, absent bool
	clock          tgcsa.Clock
	rows           int
	columns        []tableColumn
}

type tableColumn struct {
	request.Field
	values  []int64 // or the bits of floats
	texts   texts
	missing []byte // a bit for each row, as far as the last that is missing

	// Numbers are integers until one has a fraction.
	floats bool
	huge   map[int]column.Value // by row: the whole numbers beyond 64 bits
}

func (t *table) Begin(header *request.Header) error {
	t.single, t.absent, t.clock = header.Single, header.Absent, header.Clock
	t.columns = make([]tableColumn, len(header.Fields))
	for i, field := range header.Fields {
		t.columns[i].Field = field
		if t.columns[i].isText() {
			t.columns[i].texts.end()
		}
	}
	return nil
}

func (c *tableColumn) isText() bool { return c.Kind == request.Vertex || c.Kind == request.TextValue }

func (t *table) Rows(rows *request.Rows) error {
	size := 0
	for i := range t.columns {
		c, cells := &t.columns[i], &rows.Cells[i]
		c.makeRoom(rows.Len)
		switch c.Kind {
		case request.Vertex:
			if err := t.index.appendLabels(&c.texts, cells.Vertices[:rows.Len]); err != nil {
				return err
			}
		case request.TextValue:
			c.addTexts(&cells.Values, rows.Len)
		case request.NumberValue:
			c.addNumbers(&cells.Values, rows.Len)
		default:
			c.values = append(c.values, cells.Ints[:rows.Len]...)
		}
		size += 8*len(c.values) + 8*len(c.texts.offsets) + len(c.texts.data)
	}
	t.rows += rows.Len
	if int64(size) > t.room {
		return fmt.Errorf("%w: it has more than %d rows; ask for less at a time", errTooLarge, t.rows)
	}
	return nil
}

// makeRoom doubles the buffers, which append would grow by only a quarter.
func (c *tableColumn) makeRoom(rows int) {
	if !c.isText() {
		c.values = withRoom(c.values, rows)
		return
	}
	c.texts.data = withRoom(c.texts.data, rows*(len(c.texts.data)/len(c.texts.offsets)+1))
	c.texts.offsets = withRoom(c.texts.offsets, rows)
}

func withRoom[T any](s []T, more int) []T {
	if cap(s)-len(s) >= more {
		return s
	}
	return slices.Grow(s, max(more, len(s)))
}

func (c *tableColumn) setMissing(row int) {
	for len(c.missing) <= row/8 {
		c.missing = append(c.missing, 0)
	}
	c.missing[row/8] |= 1 << (row % 8)
}

func (c *tableColumn) addTexts(values *column.Vector, n int) {
	for i := range n {
		value := values.Value(i)
		if value.IsMissing() {
			c.setMissing(len(c.texts.offsets) - 1)
		}
		c.texts.data = value.AppendText(c.texts.data)
		c.texts.end()
	}
}

func (c *tableColumn) addNumbers(values *column.Vector, n int) {
	mantissas, scale, scaled := values.Mantissas()
	if scaled && scale > 0 {
		c.turnToFloats() // whichever of the column's values were selected
	}
	divisor := math.Pow10(scale)
	for i := range n {
		// With both operands exact, one division gives the nearest float.
		quick := scaled && scale <= 22 && mantissas[i] > -1<<53 && mantissas[i] < 1<<53
		switch {
		case quick && c.floats:
			c.values = append(c.values, floatBits(float64(mantissas[i])/divisor))
		case quick:
			c.values = append(c.values, mantissas[i])
		default:
			c.addNumber(values.Value(i))
		}
	}
}

// mostDecimal is the bound of Arrow's 38-digit decimals, with room for rounding.
const mostDecimal = 9e37

func (c *tableColumn) addNumber(value column.Value) {
	whole, fits := value.Int64()
	switch {
	case value.IsMissing():
		c.setMissing(len(c.values))
	case fits && !c.floats:
	case !c.floats && math.Abs(value.Float64()) < mostDecimal && value.Rat().IsInt():
		if c.huge == nil {
			c.huge = map[int]column.Value{}
		}
		c.huge[len(c.values)] = value
	default:
		c.turnToFloats()
		whole = floatBits(value.Float64())
	}
	c.values = append(c.values, whole)
}

func floatBits(x float64) int64 { return int64(math.Float64bits(x)) }

func (c *tableColumn) turnToFloats() {
	if c.floats {
		return
	}
	for row, whole := range c.values {
		c.values[row] = floatBits(float64(whole))
	}
	for row, value := range c.huge {
		c.values[row] = floatBits(value.Float64())
	}
	c.floats, c.huge = true, nil
}

// wide returns the values as 128-bit integers, lower half first.
func (c *tableColumn) wide() []int64 {
	halves := make([]int64, 2*len(c.values))
	for row, whole := range c.values {
		halves[2*row], halves[2*row+1] = whole, whole>>63
	}
	for row, value := range c.huge {
		whole := value.Rat().Num()
		lower := new(big.Int).And(whole, new(big.Int).SetUint64(math.MaxUint64))
		halves[2*row], halves[2*row+1] = int64(lower.Uint64()), new(big.Int).Rsh(whole, 64).Int64()
	}
	return halves
}

// validUTF8 reports whether each string is.
func (t *texts) validUTF8() bool {
	cutsLetter := func(offset int64) bool { return int(offset) < len(t.data) && !utf8.RuneStart(t.data[offset]) }
	return utf8.Valid(t.data) && !slices.ContainsFunc(t.offsets, cutsLetter)
}

// finish returns the name of the column's type, and its buffers.
func (c *tableColumn) finish(rows int, times *timeType) (kind string, buffers [][]byte, err error) {
	kind, buffers = "int", [][]byte{nil, recast[byte](c.values)}
	switch {
	case c.isText():
		kind, buffers = "text", [][]byte{nil, recast[byte](c.texts.offsets), c.texts.data}
		if !c.texts.validUTF8() {
			kind = "bytes"
		}
	case c.Kind == request.Tick:
		for row, tick := range c.values {
			if tick == tgcsa.Forever {
				c.setMissing(row)
			}
		}
		kind, err = times.name, times.convert(c.values, 0)
	case c.floats:
		kind = "float"
	case c.huge != nil:
		kind, buffers[1] = "wide", recast[byte](c.wide())
	}
	if c.missing != nil {
		valid := make([]byte, (rows+7)/8)
		copy(valid, c.missing)
		for i := range valid {
			valid[i] = ^valid[i]
		}
		buffers[0] = valid
	}
	return kind, buffers, err
}

// replyWithTable describes the columns, and makes their buffers the call's parts.
func (c *call) replyWithTable(t *table) error {
	type description struct {
		Name  string `json:"name"`
		Kind  string `json:"kind"`
		Sizes []int  `json:"sizes"`
	}
	times := timeTypeOf(t.clock)
	columns := make([]description, len(t.columns))
	for i := range t.columns {
		kind, buffers, err := t.columns[i].finish(t.rows, times)
		if err != nil {
			return err
		}
		columns[i] = description{Name: t.columns[i].Name, Kind: kind}
		for _, buffer := range buffers {
			columns[i].Sizes = append(columns[i].Sizes, len(buffer))
		}
		c.parts = append(c.parts, buffers...)
	}
	return c.replyWith(map[string]any{"rows": t.rows, "zone": times.zone, "columns": columns})
}
