package rowreader

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

const valuesPerBatch = 1024

// Parquet reads only the selected columns, a page at a time.
type Parquet struct {
	file    *parquet.File
	groups  []parquet.RowGroup // those not yet begun
	left    int64              // rows in the current one
	cursors []*cursor
	record  Record
}

type cursor struct {
	cell, leaf int
	dated      bool
	render     func(dst []byte, v parquet.Value) []byte
	pages      parquet.Pages
	page       parquet.Page
	values     parquet.ValueReader
	batch      []parquet.Value
	buffer     [valuesPerBatch]parquet.Value
}

// survive turns a panic of the decoder on damaged bytes into an error.
func survive(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the Parquet data is damaged: %v", cause)
	}
}

func openParquet(whole *io.SectionReader) (_ Table, err error) {
	defer survive(&err)
	file, err := parquet.OpenFile(whole, whole.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(64<<10))
	if err != nil {
		return nil, fmt.Errorf("the Parquet data is damaged or cut short: %w", err)
	}
	return &Parquet{file: file, groups: file.RowGroups(), record: Record{Cells: make([][]byte, len(file.Root().Columns()))}}, nil
}

// Names implements [Named].
func (p *Parquet) Names() (names []string) {
	for _, column := range p.file.Root().Columns() {
		names = append(names, column.Name())
	}
	return names
}

// Format implements [Table].
func (p *Parquet) Format() string { return "Parquet" }

// Label implements [Table].
func (p *Parquet) Label(cell []byte) []byte { return cell }

// Select implements [Named].
func (p *Parquet) Select(columns []int) (err error) {
	defer survive(&err)
	for _, i := range columns {
		column := p.file.Root().Columns()[i]
		if !column.Leaf() || column.MaxRepetitionLevel() > 0 {
			return fmt.Errorf("the column %s holds lists or groups, not single values", Quote(column.Name()))
		}
		p.cursors = append(p.cursors, &cursor{cell: i, leaf: column.Index(), dated: isDated(column.Type()), render: renderer(column.Type())})
	}
	return nil
}

// Dated reports whether a selected column has a date or timestamp type.
func (p *Parquet) Dated(column int) bool {
	return slices.ContainsFunc(p.cursors, func(c *cursor) bool { return c.cell == column && c.dated })
}

func isDated(t parquet.Type) bool {
	switch logicalType(t).(type) {
	case *format.DateType, *format.TimestampType:
		return true
	}
	return t.Kind() == parquet.Int96
}

func logicalType(t parquet.Type) format.LogicalTypeValue {
	if logical := t.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

// renderer returns the function that writes a type's values as text.
func renderer(t parquet.Type) func([]byte, parquet.Value) []byte {
	const day, julianDayOf1970 = 86400, 2440588
	stamp := func(dst []byte, at time.Time, zoned bool) []byte {
		if dst = at.UTC().AppendFormat(dst, time.RFC3339Nano); !zoned {
			return dst[:len(dst)-len("Z")]
		}
		return dst
	}
	switch logical := logicalType(t).(type) {
	case *format.DateType:
		return func(dst []byte, v parquet.Value) []byte {
			return time.Unix(int64(v.Int32())*day, 0).UTC().AppendFormat(dst, time.DateOnly)
		}
	case *format.TimestampType:
		unit := int64(logical.Unit.Value.Duration())
		return func(dst []byte, v parquet.Value) []byte {
			return stamp(dst, time.Unix(v.Int64()/(1e9/unit), v.Int64()%(1e9/unit)*unit), logical.IsAdjustedToUTC)
		}
	case *format.DecimalType:
		return func(dst []byte, v parquet.Value) []byte { return appendDecimal(dst, v, logical.Scale) }
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte {
			b := v.ByteArray()
			return fmt.Appendf(dst, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
		}
	case *format.IntType:
		if !logical.IsSigned {
			mask := ^uint64(0) >> (64 - max(uint(logical.BitWidth), 32))
			return func(dst []byte, v parquet.Value) []byte { return strconv.AppendUint(dst, v.Uint64()&mask, 10) }
		}
	}
	return func(dst []byte, v parquet.Value) []byte {
		switch v.Kind() {
		case parquet.Boolean:
			return strconv.AppendBool(dst, v.Boolean())
		case parquet.Int32:
			return strconv.AppendInt(dst, int64(v.Int32()), 10)
		case parquet.Int64:
			return strconv.AppendInt(dst, v.Int64(), 10)
		case parquet.Int96:
			words := v.Int96()
			return stamp(dst, time.Unix((int64(words[2])-julianDayOf1970)*day, int64(words[1])<<32|int64(words[0])), false)
		case parquet.Float:
			return strconv.AppendFloat(dst, float64(v.Float()), 'f', -1, 32)
		case parquet.Double:
			return strconv.AppendFloat(dst, v.Double(), 'f', -1, 64)
		default:
			return append(dst, v.ByteArray()...)
		}
	}
}

func appendDecimal(dst []byte, v parquet.Value, scale int32) []byte {
	n := new(big.Int)
	switch v.Kind() {
	case parquet.Int32:
		n.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		n.SetInt64(v.Int64())
	default:
		b := v.ByteArray()
		if n.SetBytes(b); len(b) > 0 && b[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), 8*uint(len(b))))
		}
	}
	if dst = n.Append(dst, 10); scale != 0 {
		dst = strconv.AppendInt(append(dst, 'e'), -int64(scale), 10)
	}
	return dst
}

// Next implements [Table].
func (p *Parquet) Next() (_ *Record, err error) {
	defer survive(&err)
	for ; p.left <= 0; p.groups = p.groups[1:] {
		for _, c := range p.cursors {
			c.release()
		}
		if len(p.groups) == 0 {
			return nil, io.EOF
		}
		p.left = p.groups[0].NumRows()
		for _, c := range p.cursors {
			c.pages = p.groups[0].ColumnChunks()[c.leaf].Pages()
		}
	}
	r := &p.record
	p.left, r.Line = p.left-1, r.Line+1
	for _, c := range p.cursors {
		if err := c.fill(); errors.Is(err, io.EOF) {
			return nil, errors.New("the Parquet data is damaged: a column is too short")
		} else if err != nil {
			return nil, fmt.Errorf("cannot read the Parquet data: %w", err)
		}
		if r.Cells[c.cell] = r.Cells[c.cell][:0]; !c.batch[0].IsNull() {
			r.Cells[c.cell] = c.render(r.Cells[c.cell], c.batch[0])
		}
		c.batch = c.batch[1:]
	}
	return r, nil
}

func (c *cursor) fill() (err error) {
	for len(c.batch) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			if c.page, err = c.pages.ReadPage(); err != nil {
				return err
			}
			c.values = c.page.Values()
		}
		n, err := c.values.ReadValues(c.buffer[:])
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if c.batch = c.buffer[:n]; err != nil || n == 0 {
			c.values = nil
		}
	}
	return nil
}

func (c *cursor) release() {
	if parquet.Release(c.page); c.pages != nil {
		c.pages.Close()
	}
	c.pages, c.page, c.values, c.batch = nil, nil, nil, nil
}
