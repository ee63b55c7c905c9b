package tgcsa

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/store/columnstore"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
)

// Test compares one thing about a contact with a value.
//
//	Name            Is                                  Value
//	source, target  that vertex; undirected, "vertex"   a label, or a Vertex
//	vertex          either end; with !=, neither        the same
//	start, end      a time; an open end is the latest   ticks as an int64, or a Time
//	duration        its length; open is the longest     ticks, or a length such as "15m"
//	a kept column   its value; a missing one fails      a string, a number or a column.Value
//
// Vertices compare in the order of their labels.
type Test struct {
	Name  string
	Op    string // =, !=, <, <=, > or >=
	Value any
}

// Where makes a [Test].
func Where(name, op string, value any) Test { return Test{name, op, value} }

var (
	operators    = []string{"=", "!=", "<", "<=", ">", ">="}
	builtInNames = []string{"source", "target", "vertex", "start", "end", "duration"}
)

// drafts are the tests on vertices and times while they are read.
type drafts struct{ source, target, either, start, end, duration draftBounds }

func (s *Selection) addTests(tests []Test) error {
	d := drafts{noTests, noTests, noTests, noTests, noTests, noTests}
	for _, t := range tests {
		if !slices.Contains(operators, t.Op) {
			return fmt.Errorf("%w: %q is none of %s", ErrTest, t.Op, strings.Join(operators, ", "))
		}
		var err error
		switch t.Name {
		case "source", "target", "vertex":
			err = s.addVertexTest(t, &d)
		case "start":
			err = s.addTimeTest(t, &d.start)
		case "end":
			err = s.addTimeTest(t, &d.end)
		case "duration":
			err = s.addDurationTest(t, &d.duration)
		default:
			err = s.addColumnTest(t)
		}
		if err != nil {
			return err
		}
	}
	s.source, s.target, s.start, s.end, s.duration = d.source.settle(), d.target.settle(), d.start.settle(), d.end.settle(), d.duration.settle()
	if either := d.either.settle(); !either.isFree() {
		s.eithers = append(s.eithers, either)
	}
	return nil
}

func wrongType(t Test, want string) error {
	return fmt.Errorf("%w: %s is compared with %s, not with the %T %v", ErrTest, t.Name, want, t.Value, t.Value)
}

func (s *Selection) addVertexTest(t Test, d *drafts) (err error) {
	var v Vertex
	switch value := t.Value.(type) {
	case string:
		v, err = s.ix.Lookup(value)
	case Vertex:
		v, err = value, s.ix.checkVertex(value)
	default:
		err = wrongType(t, "a label or a Vertex")
	}
	switch oneEnd := t.Name != "vertex" && !s.ix.settings.Undirected; {
	case err != nil:
	case oneEnd && t.Name == "source":
		d.source.add(t.Op, int64(v), true)
	case oneEnd:
		d.target.add(t.Op, int64(v), true)
	case t.Op == "!=":
		d.source.add(t.Op, int64(v), true)
		d.target.add(t.Op, int64(v), true)
	case t.Op == "=":
		d.either.add(t.Op, int64(v), true)
	default:
		alone := noTests
		alone.add(t.Op, int64(v), true)
		s.eithers = append(s.eithers, alone.settle())
	}
	return err
}

func asTicks(value any) (ticks int64, ok bool) {
	if small, ok := value.(int); ok {
		return int64(small), true
	}
	ticks, ok = value.(int64)
	return ticks, ok
}

func (s *Selection) addTimeTest(t Test, b *draftBounds) error {
	tick, exact := asTicks(t.Value)
	if at, isTime := t.Value.(Time); isTime {
		tick, exact = s.ix.Clock().Floor(at)
		if tick == Forever { // which only an open end reaches
			tick, exact = Forever-1, false
		}
	} else if !exact {
		return wrongType(t, "ticks or a Time")
	}
	b.add(t.Op, tick, exact)
	return nil
}

// durationOf is what a test on durations sees.
func durationOf(start, end int64) int64 {
	if end == Forever {
		return Forever
	}
	return int64(min(uint64(end-start), Forever-1))
}

func (s *Selection) addDurationTest(t Test, b *draftBounds) error {
	ticks, exact := asTicks(t.Value)
	if text, isText := t.Value.(string); isText {
		length, err := s.ix.Clock().parseLength(text)
		if err != nil {
			return fmt.Errorf("%w: duration: %w", ErrTest, err)
		}
		length.Quo(length, s.ix.Clock().length())
		whole := new(big.Int).Quo(length.Num(), length.Denom())
		ticks, exact = Forever-1, false
		if whole.IsInt64() && whole.Int64() < ticks {
			ticks, exact = whole.Int64(), length.IsInt()
		}
	} else if !exact {
		return wrongType(t, "ticks or a length")
	}
	b.add(t.Op, ticks, exact)
	return nil
}

func (s *Selection) addColumnTest(t Test) error {
	columns := s.ix.settings.Columns
	position := slices.IndexFunc(columns, func(c indexfile.Column) bool { return c.Name == t.Name })
	if position < 0 {
		names := slices.Clone(builtInNames)
		for _, c := range columns {
			names = append(names, c.Name)
		}
		return fmt.Errorf("%w: %q; the names are %s", ErrUnknownColumn, t.Name, strings.Join(names, ", "))
	}
	test, err := columnstore.NewTest(columns[position].Kind, t.Op, t.Value)
	if err != nil {
		return fmt.Errorf("%w: %s: %w", ErrTest, t.Name, err)
	}
	at := slices.IndexFunc(s.columns, func(f columnFilter) bool { return f.position == position })
	if at < 0 {
		at, s.columns = len(s.columns), append(s.columns, columnFilter{position, new(columnstore.Filter)})
	}
	s.columns[at].Add(test)
	return nil
}

// errEnough stops a scan that has found what it was for.
var errEnough = errors.New("enough contacts")
