package edgelist

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// heldRows are the records that came while it was unknown whether day or month is first.
type heldRows struct {
	file    *scratch.File
	records *scratch.Records
	record  rowreader.Record
}

// settleOrder holds records back, from the given one on, until one shows the
// order of day and month. They are then read again.
func (r *Reader) settleOrder(record *rowreader.Record, column role) error {
	in := r.in
	unsettled := fmt.Errorf("%s: in %s %w, and no row of the file settles it: give --time-format dmy or --time-format mdy",
		in.place(record.Line, column), rowreader.Quote(record.Text(in.at[column])), timetext.ErrAmbiguous)
	file, err := scratch.Create(r.options.TempDir)
	if err != nil {
		return err
	}
	in.held, r.fast = &heldRows{file: file}, false
	probe := timetext.Dates{}
	for buffer := []byte(nil); ; {
		buffer = appendRecord(buffer[:0], record)
		if err := file.WriteRecord(buffer); err != nil {
			return err
		}
		if (!record.Comment || r.options.Comments == CommentsNo) && record.Fault == "" {
			// Only the effect on the order matters here; errors come when the row is read again.
			_, _ = probe.ParseAny(record.Text(in.at[start]))
			_, _ = probe.ParseAny(record.Text(in.at[end]))
		}
		if r.times.dates.Order = probe.Order; probe.Order != timetext.Unsettled {
			in.held.records, err = file.Records(0, file.Size())
			return err
		}
		if record, err = in.Next(); errors.Is(err, io.EOF) {
			return unsettled
		} else if err != nil {
			return in.fail(err)
		}
	}
}

// nextRecord returns the held records, and then the rest of the file.
func (in *input) nextRecord() (*rowreader.Record, error) {
	if held := in.held; held != nil {
		encoded, err := held.records.Next()
		if err == nil {
			decodeRecord(&held.record, encoded)
			return &held.record, nil
		} else if !errors.Is(err, io.EOF) {
			return nil, err
		}
		if err := in.dropHeld(); err != nil {
			return nil, err
		}
	}
	return in.Next()
}

func (in *input) dropHeld() error {
	held := in.held
	if in.held = nil; held == nil {
		return nil
	}
	return held.file.Close()
}

func appendField(dst, field []byte) []byte {
	return append(binary.BigEndian.AppendUint32(dst, uint32(len(field))), field...)
}

func cutField(encoded []byte) (field, rest []byte) {
	size := 4 + binary.BigEndian.Uint32(encoded)
	return encoded[4:size], encoded[size:]
}

func appendRecord(dst []byte, record *rowreader.Record) []byte {
	line := uint64(record.Line) << 1
	if record.Comment {
		line |= 1
	}
	dst = appendField(appendField(binary.BigEndian.AppendUint64(dst, line), []byte(record.Fault)), record.Raw)
	for _, cell := range record.Cells {
		dst = appendField(dst, cell)
	}
	return dst
}

func decodeRecord(record *rowreader.Record, encoded []byte) {
	line := binary.BigEndian.Uint64(encoded)
	fault, encoded := cutField(encoded[8:])
	*record = rowreader.Record{Line: int64(line >> 1), Comment: line&1 != 0, Fault: string(fault), Cells: record.Cells[:0]}
	if record.Raw, encoded = cutField(encoded); len(record.Raw) == 0 {
		record.Raw = nil
	}
	for len(encoded) > 0 {
		var cell []byte
		cell, encoded = cutField(encoded)
		record.Cells = append(record.Cells, cell)
	}
}
