package render

import (
	"fmt"
	"io"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

// Table is a sink that prints one answer as TSV with no header, CSV with one, or
// a JSON object a line. Nothing is certain to be written before Close.
type Table struct {
	Out    io.Writer
	Format string

	header *request.Header
	writer *rowtext.Writer
	cells  []rowtext.Cell
	labels [][]byte // for each field
}

var cellKinds = [...]rowtext.Kind{
	request.Vertex: rowtext.Label, request.Tick: rowtext.Time, request.Integer: rowtext.Number,
	request.NumberValue: rowtext.Decimals, request.TextValue: rowtext.Texts,
}

// Begin implements [request.Sink].
func (t *Table) Begin(header *request.Header) (err error) {
	t.header = header
	if header.Single || header.Absent {
		return nil
	}
	var columns []rowtext.Column
	for _, field := range header.Fields {
		columns = append(columns, rowtext.Column{Name: field.Name, Kind: cellKinds[field.Kind]})
	}
	t.cells, t.labels = make([]rowtext.Cell, len(columns)), make([][]byte, len(columns))
	t.writer, err = rowtext.NewWriter(t.Out, t.Format, columns, rowtext.Options{NoHeader: t.Format == rowtext.TSV, Clock: header.Clock})
	return err
}

// Rows implements [request.Sink].
func (t *Table) Rows(rows *request.Rows) error {
	if t.header.Single {
		field, value := t.header.Fields[0], rows.Cells[0].Ints[0]
		if field.Kind == request.Truth {
			return Value(t.Out, t.Format, field.Name, value != 0)
		}
		return Value(t.Out, t.Format, field.Name, value)
	}
	for i := range rows.Len {
		if err := t.row(rows, i); err != nil {
			return err
		}
	}
	return nil
}

func (t *Table) row(rows *request.Rows, i int) (err error) {
	for f, field := range t.header.Fields {
		cells := &rows.Cells[f]
		switch field.Kind {
		case request.Vertex:
			t.labels[f], err = t.header.Labels.AppendLabel(t.labels[f][:0], cells.Vertices[i])
			t.cells[f] = rowtext.Bytes(t.labels[f])
		case request.NumberValue, request.TextValue:
			t.cells[f] = rowtext.Value(cells.Values.Value(i))
		default:
			t.cells[f] = rowtext.Int(cells.Ints[i])
		}
		if err != nil {
			return err
		}
	}
	return t.writer.Write(t.cells...)
}

// Close completes an answer that did not fail.
func (t *Table) Close() error {
	if t.writer == nil {
		return nil
	}
	return t.writer.Close()
}

// Value prints an answer that is one number or boolean, as a table of one cell.
func Value[T bool | int64](out io.Writer, format, name string, value T) (err error) {
	switch format {
	case rowtext.CSV:
		_, err = fmt.Fprintf(out, "%s\n%v\n", name, value)
	case rowtext.JSON:
		_, err = fmt.Fprintf(out, "{%q:%v}\n", name, value)
	default:
		_, err = fmt.Fprintln(out, value)
	}
	return err
}
