package rowtext

import (
	"fmt"
	"io"
	"reflect"

	"github.com/parquet-go/parquet-go"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

const rowsPerGroup = 1 << 20

type parquetFile struct {
	out    *parquet.GenericWriter[any]
	values []converter
	rows   [1]parquet.Row
}

// converter gives a cell's value in its column's type, or null.
type converter func(*Cell) (parquet.Value, error)

// orderedGroup keeps the columns in their order; a parquet.Group sorts them by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func (g orderedGroup) GoType() reflect.Type { return reflect.TypeFor[map[string]any]() }

func newParquetFile(out io.Writer, columns []Column, clock tgcsa.Clock) *parquetFile {
	f := &parquetFile{}
	root := orderedGroup{Group: parquet.Group{}}
	for _, c := range columns {
		name := string(asUnicode([]byte(c.Name)))
		node, value := parquetColumn(c, clock)
		root.Group[name] = parquet.Optional(node)
		root.fields = append(root.fields, parquet.Group{name: parquet.Optional(node)}.Fields()...)
		f.values = append(f.values, value)
	}
	f.out = parquet.NewGenericWriter[any](out, parquet.NewSchema("rows", root), parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowsPerGroup))
	return f
}

// parquetColumn picks the type that holds a column's cells exactly.
func parquetColumn(c Column, clock tgcsa.Clock) (parquet.Node, converter) {
	switch c.Kind {
	case Label:
		return parquet.String(), func(c *Cell) (parquet.Value, error) { return parquet.ByteArrayValue(asUnicode(c.text)), nil }
	case Number:
		return parquet.Int(64), func(c *Cell) (parquet.Value, error) { return parquet.Int64Value(c.integer), nil }
	case Time:
		node, convert := parquetTimes(clock)
		return node, func(c *Cell) (parquet.Value, error) {
			if c.integer == tgcsa.Forever {
				return parquet.NullValue(), nil
			}
			value, fits := convert(c.integer)
			if !fits {
				return value, fmt.Errorf("the time %s does not fit a Parquet column: choose another format", clock.Format(c.integer))
			}
			return value, nil
		}
	default:
		node, convert := parquetValues(c)
		return node, func(c *Cell) (parquet.Value, error) {
			if c.value.IsMissing() {
				return parquet.NullValue(), nil
			}
			return convert(c.value), nil
		}
	}
}

func parquetTimes(clock tgcsa.Clock) (parquet.Node, func(tick int64) (value parquet.Value, fits bool)) {
	counting := func(decimals int) func(int64) (parquet.Value, bool) {
		return func(tick int64) (parquet.Value, bool) {
			n, exact := tgcsa.Clock{Decimals: decimals}.Floor(clock.Time(tick))
			return parquet.Int64Value(n), exact
		}
	}
	var text []byte
	switch {
	case !clock.Dates && clock.Decimals == 0:
		return parquet.Int(64), counting(0)
	case !clock.Dates: // a double would round, and a 64-bit decimal stops at 18 digits
		return parquet.String(), func(tick int64) (parquet.Value, bool) {
			text = clock.AppendFormat(text[:0], tick)
			return parquet.ByteArrayValue(text), true
		}
	case clock.CountsDays():
		return parquet.Date(), func(tick int64) (parquet.Value, bool) {
			day := clock.Day(tick)
			return parquet.Int32Value(int32(day)), int64(int32(day)) == day
		}
	case clock.Decimals <= 3:
		return parquet.Timestamp(parquet.Millisecond), counting(3)
	case clock.Decimals <= 6:
		return parquet.Timestamp(parquet.Microsecond), counting(6)
	default:
		return parquet.Timestamp(parquet.Nanosecond), counting(9)
	}
}

func parquetValues(c Column) (parquet.Node, func(column.Value) parquet.Value) {
	scale, fixed := c.Digits.fixedPoint()
	scaled := func(v column.Value) parquet.Value {
		n, _ := v.Scaled(scale)
		return parquet.Int64Value(n)
	}
	var text []byte
	switch {
	case c.Digits.integers():
		return parquet.Int(64), scaled
	case fixed:
		return parquet.Decimal(scale, column.MaxDigits, parquet.Int64Type), scaled
	case c.Digits.floats():
		return parquet.Leaf(parquet.DoubleType), func(v column.Value) parquet.Value { return parquet.DoubleValue(v.Float64()) }
	default:
		return parquet.String(), func(v column.Value) parquet.Value {
			text = v.AppendText(text[:0])
			return parquet.ByteArrayValue(asUnicode(text))
		}
	}
}

func (f *parquetFile) write(cells []Cell) error {
	row := f.rows[0][:0]
	for i := range cells {
		value, err := f.values[i](&cells[i])
		if err != nil {
			return err
		}
		defined := 1
		if value.IsNull() {
			defined = 0
		}
		row = append(row, value.Level(0, defined, i))
	}
	f.rows[0] = row
	_, err := f.out.WriteRows(f.rows[:])
	return err
}

func (f *parquetFile) close() error { return f.out.Close() }
