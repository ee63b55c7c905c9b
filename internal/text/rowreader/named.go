package rowreader

import (
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

// Named is a Table that always has column names. Its methods take a position
// that it does not have for a plain column of the caller's.
type Named interface {
	Table
	Names() []string
	// Fields lists what [Named.Add] can make a column of, such as from.id.
	Fields() []string
	// Add makes a further column. It must come before Select.
	Add(field string)
	// Select says which columns are needed; the others may come empty.
	Select(columns []int) error
	// Dated reports whether a selected column has a date or timestamp type.
	Dated(column int) bool
	// Seen reports whether any record so far had a column, as those of JSON need not.
	Seen(column int) bool
	// Unit is what [Record.Line] counts.
	Unit() string

	base() *grid
}

var errLongCell = fmt.Errorf("a cell is longer than the limit of %d MiB", MaxLine>>20)

// valueType is what a column's type says that its text does not.
type valueType int

const (
	plainType valueType = iota
	dateType
	spanType // a length of time, written in seconds
)

// nesting says how the current cell of a column is nested.
type nesting struct {
	list   string // the path of the list that it comes from; the cell is then a JSON array
	object bool
}

// grid is what all Named tables have.
type grid struct {
	names    []string
	fields   []string
	types    []valueType
	nestings []nesting
	record   Record
}

func (g *grid) base() *grid { return g }

// Names implements [Named].
func (g *grid) Names() []string { return g.names }

// Fields implements [Named].
func (g *grid) Fields() []string { return g.fields }

// Add implements [Named].
func (g *grid) Add(field string) {
	g.names, g.types = append(g.names, field), append(g.types, plainType)
	g.nestings, g.record.Cells = append(g.nestings, nesting{}), append(g.record.Cells, nil)
}

// Dated implements [Named].
func (g *grid) Dated(column int) bool { return g.has(column) && g.types[column] == dateType }

// Seen implements [Named].
func (g *grid) Seen(int) bool { return true }

// Unit implements [Named].
func (g *grid) Unit() string { return "row" }

// Label implements [Table].
func (g *grid) Label(cell []byte) []byte { return rowtext.Unescape(cell) }

func (g *grid) has(column int) bool { return 0 <= column && column < len(g.names) }

// own returns those of the columns that the table has, each once.
func (g *grid) own(columns []int) []int {
	columns = slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !g.has(column) })
	slices.Sort(columns)
	return slices.Compact(columns)
}

// ObjectError says that a column holds objects where single values are needed.
type ObjectError struct {
	Column int
	Name   string
	Fields []string // those inside it
}

func (e *ObjectError) Error() string {
	return fmt.Sprintf("the column %s holds objects, not single values", Quote(e.Name))
}

func (g *grid) objectError(column int, fields []string) error {
	name := g.names[column]
	outside := func(field string) bool { return len(field) == len(name) || !isWithin(field, name) }
	return &ObjectError{column, name, slices.DeleteFunc(slices.Clone(fields), outside)}
}

// isWithin reports whether path is name, or a field inside it.
func isWithin(path, name string) bool {
	return len(path) >= len(name) && path[:len(name)] == name && (len(path) == len(name) || path[len(name)] == '.')
}

// survive turns a panic of a decoder on damaged bytes into an error.
func survive(kind kind, err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the %s data is damaged: %v", kind, cause)
	}
}
