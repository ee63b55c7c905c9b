// Package rowreader turns files into records of cells, whatever their container,
// encoding and format. It does not know what the cells mean.
//
//	Files  paths and folders → compressions and archives → one Table for each file
//	lines  bytes → lines, at any line end
//	Text   lines → cells, by a delimiter that the first lines show
//
// JSON, Parquet, Arrow, GEXF and workbooks give their values as text too, so that
// one piece of code reads labels and times from them all.
package rowreader

import (
	"bytes"
	"fmt"
	"strconv"
	"unsafe"
)

// Record is one row. It is valid until the next is read.
type Record struct {
	Cells   [][]byte
	Line    int64  // where it starts; in Parquet, the number of the row
	Raw     []byte // as the file has it, if the file is text
	Comment bool   // it starts with # or %
	Fault   string // why it could not be split into cells
	// EndIsLast says that the end is the last active tick, not the one after it.
	EndIsLast bool
}

// Cell returns cell i, which is empty if the record is shorter.
func (r *Record) Cell(i int) []byte {
	if uint(i) < uint(len(r.Cells)) {
		return r.Cells[i]
	}
	return nil
}

// Text is like Cell, as a string that is valid only as long as the record.
func (r *Record) Text(i int) string { return View(r.Cell(i)) }

// Width is the number of cells up to the last that is not empty.
func (r *Record) Width() int {
	n := len(r.Cells)
	for n > 0 && len(r.Cells[n-1]) == 0 {
		n--
	}
	return n
}

func (r *Record) clone() Record {
	copied := *r
	copied.Raw, copied.Cells = bytes.Clone(r.Raw), make([][]byte, len(r.Cells))
	for i, cell := range r.Cells {
		copied.Cells[i] = bytes.Clone(cell)
	}
	return copied
}

// View returns b as a string without copying it.
func View(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// Quote returns the start of text in quotes, fit for a message.
func Quote(text string) string {
	const most = 60
	if len(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return strconv.Quote(text)
}

// Table is a *Text, or else is [Named].
type Table interface {
	// Next returns the next record, or io.EOF.
	Next() (*Record, error)
	// Format describes the file for people.
	Format() string
	// Label returns the label that a cell stands for.
	Label(cell []byte) []byte
}
