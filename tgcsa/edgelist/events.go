package edgelist

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// eventMemory is a variable so that small tests reach the temporary files.
var eventMemory = 16 << 20

// events puts the rows of an event log in order. For contacts they are sorted
// by edge and then by time, so that only one edge's open contacts are ever in
// memory. Rows of one time keep the order of the files.
//
//	record: [edge] time sequence file line remove weight [edge] raw
type events struct {
	sorter   scratch.Sorter
	complete bool
	inputs   []*input // enough of each file to say where a row was
	count    uint64
	buffer   []byte

	next   event // read, but not yet dealt with
	peeked bool
	edge   []byte       // whose contacts are being paired
	open   []tgcsa.Time // their starts, oldest first
	read   *input
}

type event struct {
	edge, raw    []byte
	at           tgcsa.Time
	file         int
	line, weight int64
	remove       bool
}

func (r *Reader) addEvent() error {
	if r.events == nil {
		if r.report.Rows > 0 {
			return r.in.fail(errors.New("it has a time column, but an earlier file has none: read them in separate runs"))
		}
		r.events = &events{sorter: scratch.Sorter{Dir: r.options.TempDir, Memory: eventMemory}}
	}
	e, row, order := r.events, &r.row, binary.BigEndian
	if e.read != r.in {
		e.read = r.in
		place := &input{File: rowreader.File{Name: r.in.Name}, at: r.in.at, header: r.in.header, unit: r.in.unit}
		e.inputs = append(e.inputs, place)
	}
	byEdge := r.options.Want == Contacts
	if byEdge && r.options.Undirected && bytes.Compare(row.Source, row.Target) > 0 {
		row.Source, row.Target = row.Target, row.Source
	}
	record := e.buffer[:0]
	if byEdge {
		record = appendField(appendField(record, row.Source), row.Target)
	}
	record = order.AppendUint32(order.AppendUint64(record, uint64(row.Start.Whole)^1<<63), uint32(row.Start.Nanos))
	e.count += 2
	sequence := e.count
	if row.Remove {
		sequence++
	}
	record = order.AppendUint32(order.AppendUint64(record, sequence), uint32(len(e.inputs)-1))
	record = order.AppendUint64(record, uint64(r.line))
	if !byEdge {
		record = appendField(appendField(order.AppendUint64(record, uint64(row.Weight)), row.Source), row.Target)
	}
	e.buffer = append(record, r.raw...)
	return e.sorter.Add(e.buffer)
}

func cutEdge(record []byte) (edge, rest []byte) {
	_, rest = cutField(record)
	_, rest = cutField(rest)
	return record[:len(record)-len(rest)], rest
}

func decodeEvent(record []byte, byEdge bool) (e event) {
	order := binary.BigEndian
	if byEdge {
		e.edge, record = cutEdge(record)
	}
	e.at = tgcsa.Time{Whole: int64(order.Uint64(record) ^ 1<<63), Nanos: int32(order.Uint32(record[8:]))}
	e.remove, e.file, e.line = order.Uint64(record[12:])&1 != 0, int(order.Uint32(record[20:])), int64(order.Uint64(record[24:]))
	if e.raw = record[32:]; !byEdge {
		e.weight = int64(order.Uint64(e.raw))
		e.edge, e.raw = cutEdge(e.raw[8:])
	}
	return e
}

func (row *Row) setEdge(edge []byte) {
	row.Source, edge = cutField(edge)
	row.Target, _ = cutField(edge)
}

// nextEvent fills the row from the sorted log.
func (r *Reader) nextEvent() error {
	for e := r.events; ; {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		if !e.peeked {
			record, err := e.sorter.Next()
			if err == nil {
				e.next, e.peeked = decodeEvent(record, r.options.Want == Contacts), true
			} else if !errors.Is(err, io.EOF) || len(e.open) == 0 {
				return err
			}
		}
		next := &e.next
		if len(e.open) > 0 && (!e.peeked || !bytes.Equal(next.edge, e.edge)) {
			r.row, e.open = Row{Start: e.open[0], Open: true, Weight: 1}, e.open[1:]
			r.row.setEdge(e.edge)
			return nil
		}
		e.peeked, e.edge = false, append(e.edge[:0], next.edge...)
		r.row = Row{Start: next.at, Weight: 1}
		r.row.setEdge(e.edge)
		switch {
		case r.options.Want == Edges:
			r.row.Point, r.row.Remove, r.row.Weight = true, next.remove, next.weight
			return nil
		case !next.remove:
			e.open = append(e.open, next.at)
		case len(e.open) > 0:
			r.row.Start, r.row.End, e.open = e.open[0], next.at, e.open[1:]
			return nil
		case r.options.SkipBad:
			if err := r.skip(causeRemoval, next.raw); err != nil {
				return err
			}
		default:
			tick, _ := r.Clock().Floor(next.at)
			return fmt.Errorf("%s: %s: from %s to %s at %s%s", e.inputs[next.file].place(next.line, op), causeRemoval,
				rowreader.Quote(string(r.row.Source)), rowreader.Quote(string(r.row.Target)), r.Clock().Format(tick), skipHint)
		}
	}
}
