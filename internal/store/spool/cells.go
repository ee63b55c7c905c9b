package spool

import "encoding/binary"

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
