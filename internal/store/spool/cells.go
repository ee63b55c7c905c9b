package spool

import (
	"encoding/binary"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// A contact's cells are the texts of its kept columns, each after its length.

// AppendCell appends one more cell to a contact's cells.
func AppendCell(cells, text []byte) []byte {
	return append(binary.AppendUvarint(cells, uint64(len(text))), text...)
}

// CutCell splits off the first cell.
func CutCell(cells []byte) (text, rest []byte) {
	length, size := uint64(cells[0]), 1
	if length >= 0x80 {
		length, size = binary.Uvarint(cells)
	}
	return cells[size:][:length], cells[size+int(length):]
}

// cellList is the cells of some contacts, end to end. It is empty if they have none.
type cellList struct {
	bytes []byte
	ends  []uint64
}

func (l *cellList) add(cells []byte) {
	l.bytes = append(l.bytes, cells...)
	l.ends = append(l.ends, uint64(len(l.bytes)))
}

func (l *cellList) at(i int) []byte {
	switch {
	case len(l.ends) == 0:
		return nil
	case i == 0:
		return l.bytes[:l.ends[0]]
	}
	return l.bytes[l.ends[i-1]:l.ends[i]]
}

// Table is sorted contacts, and their cells if they have any.
type Table struct {
	*layout.Table
	cells  cellList // in the order in which they were added
	origin []uint32 // each row's position in that order
}

// Cells returns the cells of the table's rows end to end, and where each row's
// begin. They follow an order of the rows, which it overwrites, or with nil the
// table's own. It can be called once.
func (t *Table) Cells(order []uint32) (cells []byte, starts []uint64) {
	cells, starts = make([]byte, 0, len(t.cells.bytes)), make([]uint64, len(t.origin))
	if order != nil {
		parallel.Gather(order, t.origin, order)
		t.origin = order
	}
	for i, origin := range t.origin {
		starts[i] = uint64(len(cells))
		cells = append(cells, t.cells.at(int(origin))...)
	}
	t.cells, t.origin = cellList{}, nil
	return cells, starts
}

// keepCells copies a batch's cells to their place among the table's.
func (t *Table) keepCells(batch *Batch) {
	copy(t.cells.bytes[batch.cellPosition:], batch.cells.bytes)
	for i, end := range batch.cells.ends {
		t.cells.ends[batch.position+int64(i)] = uint64(batch.cellPosition) + end
	}
}
