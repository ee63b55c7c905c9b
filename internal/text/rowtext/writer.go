// Package rowtext writes rows of labels, times and numbers as CSV, TSV, JSON
// Lines, Parquet or GEXF, so that every label stays text and can be read back.
//
// A label with control characters or bytes that are not UTF-8 takes the form
// $'a\x1b', which shells read too. In CSV, and in TSV with a header, a label that
// a spreadsheet would run gets a leading apostrophe. [Unguard] undoes both.
package rowtext

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// The formats.
const (
	CSV     = "csv"
	TSV     = "tsv"
	JSON    = "json"
	Parquet = "parquet"
	GEXF    = "gexf"
)

// Kind says what a column holds.
type Kind int

// The kinds of column.
const (
	Label  Kind = iota // cells from Bytes or String
	Time               // cells from Int, in ticks; tgcsa.Forever is an open end
	Number             // cells from Int
)

// Column describes one column. For GEXF the first two are the edge's ends, and
// the others are named time, start, end or weight.
type Column struct {
	Name string
	Kind Kind
}

// Cell is one value of a row.
type Cell struct {
	text    []byte
	integer int64
}

// Bytes is a cell of a Label column. The label is not retained.
func Bytes(label []byte) Cell { return Cell{text: label} }

// String is a cell of a Label column.
func String(label string) Cell { return Cell{text: []byte(label)} }

// Int is a cell of a Time or Number column.
func Int(n int64) Cell { return Cell{integer: n} }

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
	case GEXF:
		w.file, err = newGEXFFile(w.out, columns, options)
	default:
		err = fmt.Errorf("unknown format %q: choose csv, tsv, json, parquet or gexf", format)
	}
	if err != nil {
		return nil, err
	}
	return w, nil
}

func (w *Writer) startLines() error {
	var header []byte
	for i, column := range w.columns {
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
			key = append(AppendJSON(key, []byte(column.Name)), ':')
		}
		w.keys = append(w.keys, key)
		header = append(append(header, key...), column.Name...)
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
	for i, cell := range cells {
		line = append(line, w.keys[i]...)
		switch kind := w.columns[i].Kind; {
		case kind == Label:
			line = w.appendLabel(line, cell.text)
		case kind != Time || w.format != JSON:
			line = appendValue(line, cell, kind, w.options.Clock)
		case cell.integer == tgcsa.Forever:
			line = append(line, "null"...)
		default:
			line = append(w.options.Clock.AppendFormat(append(line, '"'), cell.integer), '"')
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

// appendValue appends a cell that is not a label. An open end is empty.
func appendValue(dst []byte, cell Cell, kind Kind, clock tgcsa.Clock) []byte {
	switch {
	case kind == Number:
		return strconv.AppendInt(dst, cell.integer, 10)
	case cell.integer == tgcsa.Forever:
		return dst
	default:
		return clock.AppendFormat(dst, cell.integer)
	}
}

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
		file.edges.Close()
	}
}
