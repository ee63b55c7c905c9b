package rowtext

import (
	"fmt"
	"io"
	"reflect"

	"github.com/parquet-go/parquet-go"

	"github.com/tgcsa/tgcsa/tgcsa"
)

const rowsPerGroup = 1 << 20

type parquetFile struct {
	out    *parquet.GenericWriter[any]
	values []func(Cell) (parquet.Value, error)
	kinds  []Kind
	rows   [1]parquet.Row
}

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
	for _, column := range columns {
		node, value := parquetColumn(column.Kind, clock)
		root.Group[column.Name] = parquet.Optional(node)
		root.fields = append(root.fields, parquet.Group{column.Name: parquet.Optional(node)}.Fields()...)
		f.values, f.kinds = append(f.values, value), append(f.kinds, column.Kind)
	}
	f.out = parquet.NewGenericWriter[any](out, parquet.NewSchema("rows", root), parquet.Compression(&parquet.Snappy), parquet.MaxRowsPerRowGroup(rowsPerGroup))
	return f
}

// parquetColumn picks the type that holds a kind of cell exactly.
func parquetColumn(kind Kind, clock tgcsa.Clock) (parquet.Node, func(Cell) (parquet.Value, error)) {
	ticksOf := func(unit tgcsa.Clock, c Cell) (int64, error) {
		n, exact := unit.Floor(clock.Time(c.integer))
		if !exact {
			return 0, fmt.Errorf("the time %s does not fit a Parquet column: choose another format", clock.Format(c.integer))
		}
		return n, nil
	}
	counting := func(unit tgcsa.Clock) func(Cell) (parquet.Value, error) {
		return func(c Cell) (parquet.Value, error) {
			n, err := ticksOf(unit, c)
			return parquet.Int64Value(n), err
		}
	}
	const day = 86400
	switch {
	case kind == Label:
		return parquet.String(), func(c Cell) (parquet.Value, error) { return parquet.ByteArrayValue(c.text), nil }
	case kind == Number:
		return parquet.Int(64), func(c Cell) (parquet.Value, error) { return parquet.Int64Value(c.integer), nil }
	case !clock.Dates && clock.Decimals == 0:
		return parquet.Int(64), counting(tgcsa.Clock{})
	case !clock.Dates: // a double would round, and a 64-bit decimal stops at 18 digits
		return parquet.String(), func(c Cell) (parquet.Value, error) {
			return parquet.ByteArrayValue(clock.AppendFormat(nil, c.integer)), nil
		}
	case clock.Decimals == 0 && clock.Step > 0 && clock.Step%day == 0:
		return parquet.Date(), func(c Cell) (parquet.Value, error) {
			n, err := ticksOf(tgcsa.Clock{Step: day}, c)
			return parquet.Int32Value(int32(n)), err
		}
	case clock.Decimals <= 3:
		return parquet.Timestamp(parquet.Millisecond), counting(tgcsa.Clock{Decimals: 3})
	case clock.Decimals <= 6:
		return parquet.Timestamp(parquet.Microsecond), counting(tgcsa.Clock{Decimals: 6})
	default:
		return parquet.Timestamp(parquet.Nanosecond), counting(tgcsa.Clock{Decimals: 9})
	}
}

func (f *parquetFile) write(cells []Cell) error {
	row := f.rows[0][:0]
	for i, cell := range cells {
		if f.kinds[i] == Time && cell.integer == tgcsa.Forever {
			row = append(row, parquet.NullValue().Level(0, 0, i))
			continue
		}
		value, err := f.values[i](cell)
		if err != nil {
			return err
		}
		row = append(row, value.Level(0, 1, i))
	}
	f.rows[0] = row
	_, err := f.out.WriteRows(f.rows[:])
	return err
}

func (f *parquetFile) close() error { return f.out.Close() }
