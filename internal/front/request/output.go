package request

import (
	"errors"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// rowsPerBatch bounds the rows that wait in an output.
const rowsPerBatch = 1024

var (
	activeFields = []Field{{"active", Truth}}
	countFields  = []Field{{"count", Integer}}
)

// output passes on to a sink the rows that a request wants: all, a page, or none
// but their number.
type output struct {
	sink   Sink
	header Header
	count  bool
	// partial says that the total cannot be had by counting the rows that pass.
	partial bool
	// The wanted rows are [from, to), and next is the number of the one to come.
	from, to, next int64

	waiting Rows // filled cell by cell, and owned
	lent    Rows // points into another's memory
}

func (o *output) start(sink Sink, count bool, page *Page, clock tgcsa.Clock, labels Labels) {
	o.sink, o.count, o.partial = sink, count, count || page != nil
	o.header = Header{Clock: clock, Labels: labels}
	o.from, o.to, o.next = 0, math.MaxInt64, 0
	switch {
	case count:
		o.to = 0
	case page != nil:
		o.from = page.Offset
		o.to = page.Offset + min(page.Limit, math.MaxInt64-page.Offset)
	}
}

// wants reports whether any row of an answer with so many is wanted.
func (o *output) wants(total int64) bool { return o.from < min(o.to, total) }

func (o *output) begin(fields []Field) error {
	o.header.Fields = fields
	o.waiting.reset(len(fields))
	if o.count {
		return nil
	}
	return o.sink.Begin(&o.header)
}

// send passes on the wanted rows of a batch. It returns ErrEnough after the last.
func (o *output) send(rows *Rows) error {
	first := o.next
	o.next += int64(rows.Len)
	from, to := max(o.from, first)-first, min(o.to, o.next)-first
	var err error
	switch {
	case from >= to:
	case to-from == int64(rows.Len):
		err = o.sink.Rows(rows)
	default:
		err = o.sink.Rows(rows.part(o.header.Fields, int(from), int(to)))
	}
	if err == nil && o.next >= o.to {
		return ErrEnough
	}
	return err
}

// lend returns n rows whose cells the caller points at its own memory.
func (o *output) lend(n int) []Cells {
	fields := len(o.header.Fields)
	if cap(o.lent.Cells) < fields {
		o.lent.Cells = make([]Cells, fields)
	}
	o.lent.Len, o.lent.Cells = n, o.lent.Cells[:fields]
	return o.lent.Cells
}

// These add the cells of a waiting row, which endRow completes.
func (o *output) vertex(field int, v tgcsa.Vertex) {
	cells := &o.waiting.Cells[field]
	cells.Vertices = append(cells.Vertices, v)
}

func (o *output) ints(firstField int, values ...int64) {
	for i, value := range values {
		cells := &o.waiting.Cells[firstField+i]
		cells.Ints = append(cells.Ints, value)
	}
}

func (o *output) value(field int, v column.Value) { o.waiting.Cells[field].Values.Append(v) }

func (o *output) endRow() error {
	o.waiting.Len++
	if o.waiting.Len < rowsPerBatch && o.next+int64(o.waiting.Len) < o.to {
		return nil
	}
	return o.flush()
}

func (o *output) flush() error {
	err := o.send(&o.waiting)
	o.waiting.reset(len(o.header.Fields))
	return err
}

// end finishes an answer of total rows, whose listing ended with err.
func (o *output) end(total int64, err error) (int64, error) {
	if err == nil && o.waiting.Len > 0 {
		err = o.flush()
	}
	switch {
	case err != nil && !errors.Is(err, ErrEnough):
		return 0, err
	case o.count:
		return total, o.single(countFields, total)
	}
	return total, nil
}

func (o *output) single(fields []Field, value int64) error {
	o.count, o.header.Single = false, true
	if err := o.begin(fields); err != nil {
		return err
	}
	o.ints(0, value)
	o.waiting.Len = 1
	return o.sink.Rows(&o.waiting)
}

// truth is the whole answer to an edge, which counts as one row or none.
func (o *output) truth(found bool) (int64, error) {
	value := int64(0)
	if found {
		value = 1
	}
	if o.count {
		return value, o.single(countFields, value)
	}
	return value, o.single(activeFields, value)
}

// vertices is a whole answer that is a list of vertices.
func (o *output) vertices(fields []Field, list []tgcsa.Vertex) (int64, error) {
	if err := o.begin(fields); err != nil {
		return 0, err
	}
	o.lend(len(list))[0].Vertices = list
	return o.end(int64(len(list)), o.send(&o.lent))
}

// list is a whole answer of n rows, of which add gives the cells of each wanted one.
func (o *output) list(fields []Field, n int, add func(i int)) (int64, error) {
	err := o.begin(fields)
	o.next = min(o.from, int64(n))
	for i := o.next; i < min(o.to, int64(n)) && err == nil; i++ {
		add(int(i))
		err = o.endRow()
	}
	return o.end(int64(n), err)
}

// stream is a whole answer that is never held. If only a part is wanted, count
// gives the total, and the listing stops after that part.
func (o *output) stream(fields []Field, count func() (int64, error), list func() error) (total int64, err error) {
	if o.partial {
		total, err = count()
	}
	if err == nil {
		err = o.begin(fields)
	}
	if err == nil && (!o.partial || o.wants(total)) {
		err = list()
	}
	if !o.partial {
		total = o.next + int64(o.waiting.Len)
	}
	return o.end(total, err)
}

// counted is a whole answer whose total only the end of the listing tells. For each
// row, list adds the cells if wantsNext, and then calls countRow.
func (o *output) counted(fields []Field, list func() error) (int64, error) {
	err := o.begin(fields)
	if err == nil {
		err = list()
	}
	return o.end(o.next+int64(o.waiting.Len), err)
}

func (o *output) wantsNext() bool { return o.from <= o.next && o.next < o.to }

func (o *output) countRow() error {
	if !o.wantsNext() {
		o.next++
		return nil
	}
	err := o.endRow()
	if errors.Is(err, ErrEnough) {
		o.to = o.next
		return nil
	}
	return err
}
