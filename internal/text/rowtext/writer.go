// Package rowtext writes rows of labels, times and values as CSV, TSV, JSON
// Lines, Parquet or GEXF, so that users' text stays text and can be read back.
//
// A label with control characters or bytes that are not UTF-8 takes the form
// $'a\x1b', which shells read too. In CSV, and in TSV with a header, a label that
// a spreadsheet would run gets a leading apostrophe. [Unguard] undoes both. The
// names of columns and their text values are written as labels are.
package rowtext

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// The formats.
const (
	CSV     = "csv"
	TSV     = "tsv"
	JSON    = "json"
	Parquet = "parquet"
	GEXF    = "gexf"
	// NetworkX is GEXF with every time a number, which is all that NetworkX reads.
	NetworkX = "gexf-networkx"
)

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Label    Kind = iota // cells from Bytes or String
	Time                 // cells from Int, in ticks; tgcsa.Forever is an open end
	Number               // cells from Int
	Texts                // cells from Value, each a text or missing
	Decimals             // cells from Value, each a number or missing
)

// Column describes one column. For GEXF the first two are the edge's ends, and
// the others are named time, start, end or weight, unless they hold Values.
type Column struct {
	Name string
	Kind Kind
	// Digits, for Decimals, has seen all of the column's values. Parquet and GEXF
	// choose a type by it; without it, they take one that holds any number.
	Digits *Digits
}

// Kept describes a column whose cells come from Value.
func Kept(name string, kind column.Kind) Column {
	if kind == column.Text {
		return Column{Name: name, Kind: Texts}
	}
	return Column{Name: name, Kind: Decimals}
}

func (k Kind) holdsValues() bool { return k == Texts || k == Decimals }

// Cell is one value of a row.
type Cell struct {
	text    []byte
	integer int64
	value   column.Value
}

// Bytes is a cell of a Label column. The label is not retained.
func Bytes(label []byte) Cell { return Cell{text: label} }

// String is a cell of a Label column.
func String(label string) Cell { return Cell{text: []byte(label)} }

// Int is a cell of a Time or Number column.
func Int(n int64) Cell { return Cell{integer: n} }

// Value is a cell of a Texts or Decimals column. A missing value is empty, or null.
func Value(v column.Value) Cell { return Cell{value: v} }

// Options adjust a Writer.
type Options struct {
	// NoHeader leaves the header out of CSV and TSV. Such TSV is for terminals
	// and pipes, so its labels get no quotes and no guard against formulas.
	NoHeader bool
	// Clock gives the meaning of Time columns.
	Clock tgcsa.Clock
	// Undirected is recorded in GEXF.
	Undirected bool
}

// Writer writes rows. Nothing is certain to be written before Close.
type Writer struct {
	out     *bufio.Writer
	format  string
	columns []Column
	options Options
	keys    [][]byte // what comes before each cell
	row     []Cell
	text    []byte // of a Value
	joined  int64
	file    document // nil for the formats with one row a line
}

// document is a format with a structure around its rows.
type document interface {
	write(row []Cell) error
	close() error
}

// NewWriter starts a table in the given format.
func NewWriter(out io.Writer, format string, columns []Column, options Options) (*Writer, error) {
	w := &Writer{out: bufio.NewWriterSize(out, 64<<10), format: format, columns: columns, options: options}
	var err error
	switch format {
	case CSV, TSV, JSON:
		err = w.startLines()
	case Parquet:
		w.file = newParquetFile(w.out, columns, options.Clock)
	case GEXF, NetworkX:
		w.file, err = newGEXFFile(w, format == NetworkX)
	default:
		err = fmt.Errorf("unknown format %q: choose csv, tsv, json, parquet, gexf or gexf-networkx", format)
	}
	if err != nil {
		return nil, err
	}
	return w, nil
}

func (w *Writer) startLines() error {
	var header []byte
	for i, c := range w.columns {
		var key []byte
		switch {
		case i > 0 && w.format == TSV:
			key = []byte{'\t'}
		case i > 0:
			key = []byte{','}
		case w.format == JSON:
			key = []byte{'{'}
		}
		if w.format == JSON {
			key = append(AppendJSON(key, []byte(c.Name)), ':')
		}
		w.keys = append(w.keys, key)
		header = w.appendLabel(append(header, key...), []byte(c.Name))
	}
	if w.format == JSON || w.options.NoHeader {
		return nil
	}
	_, err := w.out.Write(append(header, '\n'))
	return err
}

// Write writes one row, with a cell for each column.
func (w *Writer) Write(cells ...Cell) error {
	if len(cells) != len(w.columns) {
		return fmt.Errorf("a row of %d cells does not fit %d columns", len(cells), len(w.columns))
	}
	if w.file != nil {
		w.row = append(w.row[:0], cells...) // keeps the caller's cells off the heap
		return w.file.write(w.row)
	}
	line := w.out.AvailableBuffer()
	for i := range cells {
		cell := &cells[i]
		line = append(line, w.keys[i]...)
		switch w.columns[i].Kind {
		case Label:
			line = w.appendLabel(line, cell.text)
		case Time:
			line = w.appendTime(line, cell.integer)
		case Number:
			line = strconv.AppendInt(line, cell.integer, 10)
		case Texts, Decimals:
			line = w.appendValue(line, cell.value)
		}
	}
	if w.format == JSON {
		line = append(line, '}')
	}
	_, err := w.out.Write(append(line, '\n'))
	return err
}

func (w *Writer) appendLabel(dst, label []byte) []byte {
	switch {
	case w.format == JSON:
		return AppendJSON(dst, label)
	case w.format == CSV:
		return appendCell(dst, label, ',')
	case w.options.NoHeader:
		return appendTerminal(dst, label)
	default:
		return appendCell(dst, label, '\t')
	}
}

func (w *Writer) appendTime(dst []byte, tick int64) []byte {
	switch {
	case tick == tgcsa.Forever && w.format == JSON:
		return append(dst, "null"...)
	case tick == tgcsa.Forever:
		return dst
	case w.format == JSON:
		return append(w.options.Clock.AppendFormat(append(dst, '"'), tick), '"')
	default:
		return w.options.Clock.AppendFormat(dst, tick)
	}
}

func (w *Writer) appendValue(dst []byte, v column.Value) []byte {
	switch {
	case v.IsText():
		w.text = v.AppendText(w.text[:0])
		return w.appendLabel(dst, w.text)
	case w.format == JSON:
		return AppendJSONValue(dst, v)
	default:
		return v.AppendText(dst)
	}
}

// AppendJSONValue appends a string, a number, or null for a missing value.
func AppendJSONValue(dst []byte, v column.Value) []byte {
	switch {
	case v.IsMissing():
		return append(dst, "null"...)
	case v.IsText():
		return AppendJSON(dst, []byte(v.String()))
	default:
		return v.AppendText(dst)
	}
}

// Joined is how many rows became part of an earlier GEXF spell, which they overlap.
func (w *Writer) Joined() int64 { return w.joined }

// Close finishes the table and flushes it. The underlying writer stays open.
func (w *Writer) Close() error {
	if file := w.file; file != nil {
		w.file = nil
		if err := file.close(); err != nil {
			return err
		}
	}
	return w.out.Flush()
}

// Discard frees what an unfinished table holds. After Close it does nothing.
func (w *Writer) Discard() {
	if file, ok := w.file.(*gexfFile); ok {
		w.file = nil
		file.discard()
	}
}
