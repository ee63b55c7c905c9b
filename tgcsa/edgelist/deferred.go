package edgelist

import (
	"encoding/binary"
	"errors"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// origins numbers the files that rows came from, for rows that outlive them.
type origins struct {
	outlines []*input
	last     *input
}

func (o *origins) number(in *input) uint32 {
	if in != o.last {
		o.outlines, o.last = append(o.outlines, in.outline()), in
	}
	return uint32(len(o.outlines) - 1)
}

// deferred holds rows until all files are read, and then gives them in the order
// of the input: those from a start of -Inf on, or the contacts of an event log.
//
//	record: sequence file line flags start end source target value...
type deferred struct {
	sorter scratch.Sorter
	buffer []byte
}

func appendTime(dst []byte, at tgcsa.Time) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64(dst, uint64(at.Whole)^1<<63), uint32(at.Nanos))
}

func cutTime(encoded []byte) (at tgcsa.Time, rest []byte) {
	return tgcsa.Time{Whole: int64(binary.BigEndian.Uint64(encoded) ^ 1<<63), Nanos: int32(binary.BigEndian.Uint32(encoded[8:]))}, encoded[12:]
}

// position is where a row stood in the input. Encoded, it sorts by that.
type position struct {
	sequence uint64
	file     uint32
	line     int64
}

func (p position) appendTo(dst []byte) []byte {
	order := binary.BigEndian
	return order.AppendUint64(order.AppendUint32(order.AppendUint64(dst, p.sequence), p.file), uint64(p.line))
}

func cutPosition(encoded []byte) (p position, rest []byte) {
	order := binary.BigEndian
	return position{order.Uint64(encoded), order.Uint32(encoded[8:]), int64(order.Uint64(encoded[12:]))}, encoded[20:]
}

// here returns the position of the row that was just read from a file.
func (r *Reader) here() position {
	r.sequence++
	return position{r.sequence, r.origins.number(r.in), r.line}
}

// moveTo makes the row one that stood at p.
func (r *Reader) moveTo(p position) {
	r.from, r.line, r.position = r.origins.outlines[p.file], p.line, p
}

func appendValues(dst []byte, values [][]byte) []byte {
	for _, value := range values {
		dst = appendField(dst, value)
	}
	return dst
}

func (r *Reader) setValues(encoded []byte) {
	r.row.Values = r.values
	for i := range r.values {
		r.values[i], encoded = cutField(encoded)
	}
}

func (row *Row) flags() [4]*bool { return [4]*bool{&row.Point, &row.Open, &row.Remove, &row.EndIsLast} }

func (r *Reader) deferRow(p position) error {
	if r.deferred == nil {
		r.deferred = &deferred{sorter: scratch.Sorter{Dir: r.options.TempDir, Memory: eventMemory}}
	}
	d, row := r.deferred, &r.row
	var flags byte
	for i, flag := range row.flags() {
		if *flag {
			flags |= 1 << i
		}
	}
	record := appendTime(appendTime(append(p.appendTo(d.buffer[:0]), flags), row.Start), row.End)
	d.buffer = appendValues(appendField(appendField(record, row.Source), row.Target), row.Values)
	return d.sorter.Add(d.buffer)
}

func (r *Reader) nextDeferred() error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	record, err := r.deferred.sorter.Next()
	if err != nil {
		return err
	}
	p, record := cutPosition(record)
	r.moveTo(p)
	row := &r.row
	*row = Row{Weight: 1}
	for i, flag := range row.flags() {
		*flag = record[0]&(1<<i) != 0
	}
	row.Start, record = cutTime(record[1:])
	row.End, record = cutTime(record)
	row.Source, record = cutField(record)
	row.Target, record = cutField(record)
	if !row.Remove {
		r.setValues(record)
	}
	if row.Start == unbounded {
		row.Start, row.Unbounded = r.times.seen.earliest, true
	}
	if row.Start == afterAll {
		return r.from.fail(errors.New("no row has a time but -Inf and Inf: give the edges times, or for a graph without them use live or archive"))
	}
	return nil
}
