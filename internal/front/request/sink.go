package request

import (
	"errors"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Sink takes an answer: one header, and then the rows in any number of batches.
// What it is given is valid during the call, and the header until the answer ends.
type Sink interface {
	Begin(*Header) error
	Rows(*Rows) error
}

// ErrEnough is what a sink returns once it wants no more rows of a [Page]. The
// answer then ends well, with the right total.
var ErrEnough = errors.New("no more rows are wanted")

// Kind says what a field holds, and so which part of its [Cells] is filled.
type Kind uint8

// The kinds of field.
const (
	Vertex      Kind = iota // Vertices
	Tick                    // Ints; tgcsa.Forever is an open end
	Integer                 // Ints
	Truth                   // Ints, 0 or 1
	NumberValue             // Values, each a number or missing
	TextValue               // Values, each a text or missing
)

// Field is one column of an answer.
type Field struct {
	Name string
	Kind Kind
}

// Labels names the vertices of an answer.
type Labels interface {
	AppendLabel(dst []byte, v tgcsa.Vertex) ([]byte, error)
}

// Header describes the rows of an answer.
type Header struct {
	Fields []Field
	Clock  tgcsa.Clock
	Labels Labels

	Single bool // the answer is one cell: whether an edge is there, or a count
	Named  bool // a row is best shown with the names of its fields
	Absent bool // what was sought does not exist, which is more than having no rows
}

// Rows is a batch of rows, with the cells of each field together.
type Rows struct {
	Len   int
	Cells []Cells
}

// Cells holds one field of a batch of rows.
type Cells struct {
	Vertices []tgcsa.Vertex
	Ints     []int64
	Values   column.Vector
}

// reset empties the rows, gives them so many fields, and keeps their memory.
func (r *Rows) reset(fields int) {
	r.Cells = r.Cells[:cap(r.Cells)]
	for len(r.Cells) < fields {
		r.Cells = append(r.Cells, Cells{})
	}
	r.Len, r.Cells = 0, r.Cells[:fields]
	for i := range r.Cells {
		c := &r.Cells[i]
		c.Vertices, c.Ints = c.Vertices[:0], c.Ints[:0]
		c.Values.Reset()
	}
}

// part returns the rows [from, to).
func (r *Rows) part(fields []Field, from, to int) *Rows {
	part := &Rows{Len: to - from, Cells: make([]Cells, len(fields))}
	for i, field := range fields {
		whole, cells := &r.Cells[i], &part.Cells[i]
		switch field.Kind {
		case Vertex:
			cells.Vertices = whole.Vertices[from:to]
		case NumberValue, TextValue:
			for row := from; row < to; row++ {
				cells.Values.Append(whole.Values.Value(row))
			}
		default:
			cells.Ints = whole.Ints[from:to]
		}
	}
	return part
}

func valueField(name string, kind column.Kind) Field {
	if kind == column.Text {
		return Field{name, TextValue}
	}
	return Field{name, NumberValue}
}
