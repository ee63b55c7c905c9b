package edgelist

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// eventMemory is a variable so that small tests reach the temporary files.
var eventMemory = 16 << 20

// events puts the rows of an event log in order. For contacts they are sorted
// by edge and then by time, so that only one edge's open contacts are ever in
// memory. Rows of one time keep the order of the files.
//
//	record: [edge] time position remove [weight edge] (raw | value...)
type events struct {
	sorter scratch.Sorter
	buffer []byte

	next   event // read, but not yet dealt with
	peeked bool

	// The edge whose contacts are being paired.
	edge     []byte
	open     []event      // its additions, oldest first
	stored   []tgcsa.Time // the starts of its open contacts in the index, likewise
	lookedUp bool         // stored is known
	doubled  bool         // a removal met several open contacts

	leftOpen int64 // edges that were doubled, and stay open
	example  string
}

type event struct {
	edge []byte
	at   tgcsa.Time
	position
	remove bool
	weight int64
	rest   []byte // a removal's line for the rejects, or an addition's values
}

func (r *Reader) addEvent() error {
	if r.events == nil {
		if r.report.Rows > 0 {
			return r.in.fail(errors.New("it has a time column, but an earlier file has none: read them in separate runs"))
		}
		r.events = &events{sorter: scratch.Sorter{Dir: r.options.TempDir, Memory: eventMemory}}
	}
	e, row := r.events, &r.row
	byEdge := r.options.Want == Contacts
	from, to := row.Source, row.Target
	if byEdge && r.options.Undirected && bytes.Compare(from, to) > 0 {
		from, to = to, from
	}
	record := e.buffer[:0]
	if byEdge {
		record = appendField(appendField(record, from), to)
	}
	record = append(r.here().appendTo(appendTime(record, row.Start)), 0)
	if row.Remove {
		record[len(record)-1] = 1
	}
	if !byEdge {
		record = appendField(appendField(binary.BigEndian.AppendUint64(record, uint64(row.Weight)), from), to)
	}
	if row.Remove {
		e.buffer = append(record, r.raw...)
	} else {
		e.buffer = appendValues(record, row.Values)
	}
	return e.sorter.Add(e.buffer)
}

func cutEdge(record []byte) (edge, rest []byte) {
	_, rest = cutField(record)
	_, rest = cutField(rest)
	return record[:len(record)-len(rest)], rest
}

func decodeEvent(record []byte, byEdge bool) (e event) {
	if byEdge {
		e.edge, record = cutEdge(record)
	}
	e.at, record = cutTime(record)
	e.position, record = cutPosition(record)
	e.remove, e.weight, e.rest = record[0] == 1, 1, record[1:]
	if !byEdge {
		e.weight = int64(binary.BigEndian.Uint64(e.rest))
		e.edge, e.rest = cutEdge(e.rest[8:])
	}
	return e
}

// rowOf makes the row that of an event on the current edge.
func (r *Reader) rowOf(e *event) {
	r.row = Row{Start: e.at, Weight: e.weight, Remove: e.remove}
	var rest []byte
	r.row.Source, rest = cutField(r.events.edge)
	r.row.Target, _ = cutField(rest)
	if !e.remove {
		r.setValues(e.rest)
	}
	r.moveTo(e.position)
}

// nextEvent fills the row from the sorted log.
func (r *Reader) nextEvent() error {
	for e := r.events; ; {
		if err := r.peekEvent(); err != nil {
			return err
		}
		next := &e.next
		if !e.peeked || !bytes.Equal(next.edge, e.edge) {
			e.finishEdge()
			if len(e.open) > 0 {
				r.rowOf(&e.open[0])
				r.row.Open, e.open = true, e.open[1:]
				return nil
			}
			if !e.peeked {
				return io.EOF
			}
			e.edge = append(e.edge[:0], next.edge...)
		}
		e.peeked = false
		switch {
		case r.options.Want == Edges:
			r.rowOf(next)
			r.row.Point = true
			return nil
		case !next.remove:
			next.edge, next.rest = nil, bytes.Clone(next.rest)
			e.open = append(e.open, *next)
		default:
			closed, err := r.closeOldest(next)
			if closed || err != nil {
				return err
			}
		}
	}
}

// peekEvent reads the next event, unless it is read already or there is none.
func (r *Reader) peekEvent() error {
	e := r.events
	if err := r.ctx.Err(); err != nil || e.peeked {
		return err
	}
	record, err := e.sorter.Next()
	if errors.Is(err, io.EOF) {
		return nil
	} else if err == nil {
		e.next, e.peeked = decodeEvent(record, r.options.Want == Contacts), true
	}
	return err
}

func (e *events) finishEdge() {
	if e.doubled && len(e.open)+len(e.stored) > 0 {
		from, rest := cutField(e.edge)
		to, _ := cutField(rest)
		if e.leftOpen == 0 {
			e.example = fmt.Sprintf("from %s to %s", rowreader.Quote(string(from)), rowreader.Quote(string(to)))
		}
		e.leftOpen++
	}
	e.stored, e.lookedUp, e.doubled = nil, false, false
}

// closeOldest fills the row with the contact that a removal ends. If that is a
// stored one, the row is the removal itself.
func (r *Reader) closeOldest(removal *event) (closed bool, err error) {
	e := r.events
	r.rowOf(removal)
	if r.storedOpen != nil && !e.lookedUp {
		e.stored, err = r.storedOpen(string(r.row.Source), string(r.row.Target))
		e.lookedUp = true
	}
	if err != nil {
		return false, err
	}
	begun := func(i int) bool { return i < len(e.stored) && !timetext.Before(removal.at, e.stored[i]) }
	e.doubled = e.doubled || len(e.open) > 1 || len(e.open) == 1 && begun(0)
	switch {
	case begun(0) && (len(e.open) == 0 || !timetext.Before(e.open[0].at, e.stored[0])):
		r.row.Point, e.stored = true, e.stored[1:]
		return true, nil
	case len(e.open) > 0:
		r.rowOf(&e.open[0])
		r.row.End, e.open = removal.at, e.open[1:]
		return true, nil
	case r.options.SkipBad:
		return false, r.skip(causeRemoval, removal.rest)
	}
	tick, _ := r.Clock().Floor(removal.at)
	return false, fmt.Errorf("%s: %s: from %s to %s at %s%s", r.from.place(removal.line, op), causeRemoval,
		rowreader.Quote(string(r.row.Source)), rowreader.Quote(string(r.row.Target)), r.Clock().Format(tick), skipHint)
}

func (e *events) notes() (n notes) {
	const why = "was added while it was open already, and each removal closes one contact, so it stays open"
	n.add(e.leftOpen == 1, "the edge %s %s", e.example, why)
	n.add(e.leftOpen > 1, "the edge %s %s; the same goes for %s", e.example, why, counted(e.leftOpen-1, "other edge"))
	return n
}
