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

// heldRows are records that came while a doubt was open that later ones could settle.
type heldRows struct {
	file    *scratch.File
	records *scratch.Records
	record  rowreader.Record
	then    *heldRows // those that were held before, and come after
}

// holdUntil holds records back, from the given one on, until one settles a doubt
// or the file ends. They are then read again.
func (r *Reader) holdUntil(record *rowreader.Record, settles func(*rowreader.Record) bool) (settled bool, err error) {
	in := r.in
	file, err := scratch.Create(r.options.TempDir)
	if err != nil {
		return false, err
	}
	held := &heldRows{file: file}
	defer func() {
		held.then, in.held = in.held, held
		r.updatePace()
	}()
	for buffer := []byte(nil); !settled; {
		buffer = appendRecord(buffer[:0], record)
		if err := file.WriteRecord(buffer); err != nil {
			return false, err
		}
		settled = (!record.Comment || r.options.Comments == CommentsNo) && record.Fault == "" && settles(record)
		if !settled {
			record, err = in.nextRecord()
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return false, in.fail(err)
		}
	}
	held.records, err = file.Records(0, file.Size())
	return settled, err
}

// settleOrder reads ahead for a date that shows the order of day and month.
func (r *Reader) settleOrder(record *rowreader.Record, column role) error {
	if r.isFork {
		return errNotForFork
	}
	in, probe := r.in, timetext.Dates{}
	unsettled := fmt.Errorf("%s: in %s %w, and no row of the file settles it: give --time-format dmy or --time-format mdy",
		in.place(record.Line, column), rowreader.Quote(in.textOf(record, column)), timetext.ErrAmbiguous)
	settled, err := r.holdUntil(record, func(record *rowreader.Record) bool {
		// Only the effect on the order matters here; errors come when the row is read again.
		_, _ = probe.ParseAny(in.textOf(record, start))
		_, _ = probe.ParseAny(in.textOf(record, end))
		return probe.Order != timetext.Unsettled
	})
	r.times.dates.Order = probe.Order
	if err == nil && !settled {
		return unsettled
	}
	return err
}

// settleTrailing reads ahead for a row that fills the last column. If none does, the
// rows end in a separator, and that is not a column of open ends.
func (r *Reader) settleTrailing() error {
	in, rows, filled := r.in, 0, false
	record, err := in.nextRecord()
	if err != nil {
		return in.fail(err)
	}
	_, err = r.holdUntil(record, func(record *rowreader.Record) bool {
		rows, filled = rows+1, record.Width() >= in.width
		return filled || rows == rowsToExplain
	})
	in.trailing = !filled
	if in.trailing {
		in.at[end], in.width = absent, in.width-1
		in.evidence = newEvidence(in.at, r.options.Want)
		in.notes.add(true, "every row ends in a separator, which was taken as no column; if the ends are all open, give --end %d", in.width+1)
	}
	return err
}

// nextRecord returns the held records, and then the rest of the file.
func (in *input) nextRecord() (*rowreader.Record, error) {
	for in.held != nil {
		held := in.held
		encoded, err := held.records.Next()
		if err == nil {
			decodeRecord(&held.record, encoded)
			return &held.record, nil
		} else if !errors.Is(err, io.EOF) {
			return nil, err
		}
		in.held = held.then
		if err := held.file.Close(); err != nil {
			return nil, err
		}
	}
	return in.Next()
}

func (in *input) dropHeld() (err error) {
	for ; in.held != nil; in.held = in.held.then {
		err = errors.Join(err, in.held.file.Close())
	}
	return err
}

func appendField(dst, field []byte) []byte {
	return append(binary.BigEndian.AppendUint32(dst, uint32(len(field))), field...)
}

func cutField(encoded []byte) (field, rest []byte) {
	size := 4 + binary.BigEndian.Uint32(encoded)
	return encoded[4:size], encoded[size:]
}

func appendRecord(dst []byte, record *rowreader.Record) []byte {
	line := uint64(record.Line) << 2
	if record.Comment {
		line |= 1
	}
	if record.EndIsLast {
		line |= 2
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
	*record = rowreader.Record{Line: int64(line >> 2), Comment: line&1 != 0, EndIsLast: line&2 != 0, Fault: string(fault), Cells: record.Cells[:0]}
	record.Raw, encoded = cutField(encoded)
	if len(record.Raw) == 0 {
		record.Raw = nil
	}
	for len(encoded) > 0 {
		var cell []byte
		cell, encoded = cutField(encoded)
		record.Cells = append(record.Cells, cell)
	}
}
