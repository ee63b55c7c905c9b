// Package total groups the contacts of a selection and measures each group, as
// GROUP BY does.
//
// [Prepare] checks a [Query] against an index, and [Plan.Run] answers it. A run
// reads batches of contacts on several goroutines. Each numbers the groups that it
// meets, and keeps one array for each measure, indexed by those numbers. At the
// end the arrays are merged, and the groups sorted.
package total

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

var (
	// ErrQuery means that a key or a measure is unknown, or does not suit its column.
	ErrQuery = errors.New("bad total")
	// ErrOpen means that a duration was asked for, and a contact has no end.
	ErrOpen = errors.New("the duration of an open contact needs an end to the window")
	// ErrMemory means that the groups do not fit in [Query.Memory].
	ErrMemory = errors.New("the total has more groups than its memory holds")
)

// Query says how to group contacts and what to measure.
type Query struct {
	// By lists the keys: "source", "target", "vertex" or a kept column. With
	// "vertex" a contact counts for each of its ends, and a self-loop once.
	By []string
	// Of lists the measures: "contacts" (the default), "edges", "duration", and
	// "sum:", "mean:", "min:" or "max:" before a kept column.
	Of []string
	// Steps, if set, make a window the first key. A contact counts in each window
	// that it overlaps. They must not roll.
	Steps *view.Steps
	// Top, if above 0, keeps so many rows: those with the largest first measure,
	// largest first, and ties in the order of their keys.
	Top int
	// Memory is about the most bytes for the groups; the default is 1 GiB.
	Memory int64
}

const defaultMemory = 1 << 30

// Kind says which member of a [Cell] a field fills.
type Kind uint8

// The kinds of field.
const (
	Time   Kind = iota // Cell.Tick
	Vertex             // Cell.Vertex
	Number             // Cell.Value
	Text               // Cell.Value
)

// Field is a column of the answer.
type Field struct {
	Name string
	Kind Kind
}

// Cell is one field of a row. A Value is missing for the group of the contacts
// that lack one, and for a measure over no values.
type Cell struct {
	Tick   int64
	Vertex tgcsa.Vertex
	Value  column.Value
}

type keyKind uint8

const (
	byWindow keyKind = iota
	bySource
	byTarget
	byVertex
	byColumn
)

type key struct {
	kind   keyKind
	vector int // of a column, in a batch
}

type measureKind uint8

const (
	ofContacts measureKind = iota
	ofEdges
	ofDuration
	ofSum
	ofMean
	ofMin
	ofMax
)

// The names are in the order of the kinds.
var (
	vertexKeys   = []string{"source", "target", "vertex"}
	measureNames = []string{"contacts", "edges", "duration", "sum", "mean", "min", "max"}
)

type measure struct {
	kind  measureKind
	tally int // which of the plan's tallies answers it
}

// need is a tally that a plan needs. A sum and a mean of one column share theirs.
type need struct {
	kind   measureKind
	vector int
	isText bool
}

// Plan is a query that has been checked. It is safe for concurrent use.
type Plan struct {
	ix       *tgcsa.Index
	clock    tgcsa.Clock
	steps    *view.Steps
	top      int
	memory   int64
	fields   []Field
	keys     []key // the window comes first
	measures []measure
	needs    []need
	scan     tgcsa.ScanOptions
	workers  int

	tables, gatherings, leaderLists sync.Pool
}

// Prepare checks a query. Its errors wrap [ErrQuery], and [tgcsa.ErrUnknownColumn]
// too where that applies; those about the steps are [view.Steps.Validate]'s.
func Prepare(ix *tgcsa.Index, q Query) (*Plan, error) {
	if q.Top < 0 || q.Memory < 0 {
		return nil, fmt.Errorf("%w: the number of rows and the memory must not be negative", ErrQuery)
	}
	p := &Plan{ix: ix, clock: ix.Clock(), top: q.Top, memory: cmp.Or(q.Memory, defaultMemory), workers: min(runtime.GOMAXPROCS(0), maxWorkers)}
	p.fields = make([]Field, 0, len(q.By)+len(q.Of)+2)
	if q.Steps != nil {
		if err := p.addSteps(*q.Steps); err != nil {
			return nil, err
		}
	}
	columns := ix.Columns()
	for i, name := range q.By {
		if slices.Contains(q.By[:i], name) {
			return nil, fmt.Errorf("%w: the key %q is given twice", ErrQuery, name)
		}
		if err := p.addKey(name, columns); err != nil {
			return nil, err
		}
	}
	if len(q.Of) == 0 {
		q.Of = measureNames[:1]
	}
	for i, name := range q.Of {
		if slices.Contains(q.Of[:i], name) {
			return nil, fmt.Errorf("%w: the measure %q is given twice", ErrQuery, name)
		}
		if err := p.addMeasure(name, columns); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Fields returns the fields of a row: "from" if there are steps, then the keys,
// then the measures.
func (p *Plan) Fields() []Field { return slices.Clone(p.fields) }

func (p *Plan) addSteps(steps view.Steps) error {
	if steps.Width != 0 && steps.Width != steps.Step || steps.WidthPeriod != 0 && steps.WidthPeriod != steps.Period {
		return fmt.Errorf("%w: its windows are one step wide", ErrQuery)
	}
	p.steps = &steps
	p.keys = append(p.keys, key{kind: byWindow})
	p.fields = append(p.fields, Field{"from", Time})
	return steps.Validate()
}

func (p *Plan) addKey(name string, columns []tgcsa.Column) error {
	at := slices.Index(vertexKeys, name)
	if at >= 0 {
		p.keys = append(p.keys, key{kind: bySource + keyKind(at)})
		p.fields = append(p.fields, Field{name, Vertex})
		p.scan.Fields |= [...]tgcsa.Fields{tgcsa.Sources, tgcsa.Targets, tgcsa.Sources | tgcsa.Targets}[at]
		return nil
	}
	at = position(columns, name)
	if at < 0 {
		return fmt.Errorf("%w: %w: %q; the keys are %s", ErrQuery, tgcsa.ErrUnknownColumn, name, strings.Join(appendNames(vertexKeys, columns), ", "))
	}
	p.keys = append(p.keys, key{byColumn, include(&p.scan.Columns, at)})
	p.fields = append(p.fields, Field{name, kindOf(columns[at])})
	return nil
}

func (p *Plan) addMeasure(name string, columns []tgcsa.Column) error {
	function, columnName, hasColumn := strings.Cut(name, ":")
	known := slices.Index(measureNames, function)
	kind := measureKind(known)
	if known < 0 || hasColumn != (kind >= ofSum) {
		return fmt.Errorf("%w: %q is no measure; the measures are contacts, edges, duration, sum:COLUMN, mean:COLUMN, min:COLUMN and max:COLUMN, and %s", ErrQuery, name, describe(columns))
	}
	needed, field := need{kind: kind}, Field{name, Number}
	switch kind {
	case ofEdges:
		p.scan.Fields |= tgcsa.Sources | tgcsa.Targets
	case ofDuration:
		p.scan.Fields |= tgcsa.Starts | tgcsa.Ends
	case ofMean:
		needed.kind = ofSum
	}
	if hasColumn {
		at := position(columns, columnName)
		if at < 0 {
			return fmt.Errorf("%w: %w: %q, in %q; %s", ErrQuery, tgcsa.ErrUnknownColumn, columnName, name, describe(columns))
		}
		field.Kind = kindOf(columns[at])
		needed.vector, needed.isText = include(&p.scan.Columns, at), field.Kind == Text
	}
	if needed.isText && needed.kind == ofSum {
		return fmt.Errorf("%w: %q holds text, which has no %s; %s", ErrQuery, columnName, function, describe(columns))
	}
	p.measures = append(p.measures, measure{kind, include(&p.needs, needed)})
	p.fields = append(p.fields, field)
	return nil
}

// include adds x to a list that lacks it, and returns its position.
func include[T comparable](list *[]T, x T) int {
	if !slices.Contains(*list, x) {
		*list = append(*list, x)
	}
	return slices.Index(*list, x)
}

func position(columns []tgcsa.Column, name string) int {
	return slices.IndexFunc(columns, func(c tgcsa.Column) bool { return c.Name == name })
}

func kindOf(c tgcsa.Column) Kind {
	if c.Kind == column.Text {
		return Text
	}
	return Number
}

func appendNames(names []string, columns []tgcsa.Column) []string {
	names = slices.Clone(names)
	for _, c := range columns {
		names = append(names, fmt.Sprintf("%q (%s)", c.Name, c.Kind))
	}
	return names
}

func describe(columns []tgcsa.Column) string {
	if len(columns) == 0 {
		return "the index keeps no columns: build it with --keep"
	}
	return "the columns are " + strings.Join(appendNames(nil, columns), ", ")
}
