package rowreader

import (
	"bytes"
	"fmt"

	"github.com/dustin/go-humanize"
)

// maxSpread bounds the contacts of a row with a list on both sides.
const maxSpread = 1 << 24

// Roles are the columns of a table that must give single values. Any may be a position that it lacks.
type Roles struct {
	Source, Target, Start, Duration int
	Others                          []int
	// Advise is given each [ObjectError], and returns the error to report.
	Advise func(error) error
}

// spreader gives a record for each item of a list as source or target.
type spreader struct {
	Named
	grid    *grid
	advise  func(error) error
	ends    [2]int
	single  []int // the columns that may hold no object
	seconds int   // the column of lengths that need their unit, or -1

	items       [2][][]byte
	next, pairs int
	record      Record

	lists, emptyLists int64
}

// Spread returns the table with each list among the sources and targets spread
// over a record for each item. An object in any role is an [ObjectError].
func Spread(table Named, roles Roles) Named {
	g := table.base()
	s := &spreader{Named: table, grid: g, advise: roles.Advise, ends: [2]int{roles.Source, roles.Target}, seconds: -1}
	s.single = g.own(append([]int{roles.Source, roles.Target, roles.Start, roles.Duration}, roles.Others...))
	isSpan := func(column int) bool { return g.has(column) && g.types[column] == spanType }
	// A bare number would be taken in the unit of the starts.
	if isSpan(roles.Duration) && !isSpan(roles.Start) {
		s.seconds = roles.Duration
	}
	return s
}

// Next implements [Table].
func (s *spreader) Next() (*Record, error) {
	for s.next == s.pairs {
		record, err := s.Named.Next()
		if err != nil || record.Fault != "" {
			return record, err
		}
		listed := false
		for _, column := range s.single {
			if s.grid.nestings[column].object {
				return nil, fmt.Errorf("%s %d: %w", s.Unit(), record.Line, s.objectIn(record, column))
			}
			listed = listed || s.grid.nestings[column].list != ""
		}
		if s.seconds >= 0 && len(record.Cells[s.seconds]) > 0 {
			record.Cells[s.seconds] = append(record.Cells[s.seconds], 's')
		}
		if !listed {
			return record, nil
		}
		if err := s.split(record); err != nil {
			return nil, fmt.Errorf("%s %d: %w", s.Unit(), record.Line, err)
		}
	}
	targets := len(s.items[1])
	for side, item := range [2]int{s.next / targets, s.next % targets} {
		if s.grid.has(s.ends[side]) {
			s.record.Cells[s.ends[side]] = s.items[side][item]
		}
	}
	s.next++
	return &s.record, nil
}

func (s *spreader) objectIn(record *Record, column int) error {
	return s.advise(s.grid.objectError(column, fieldsInside(s.grid.names[column], record.Cells[column])))
}

func (s *spreader) split(record *Record) error {
	var lists [2]string
	for side, column := range s.ends {
		s.items[side] = s.items[side][:0]
		if s.grid.has(column) {
			lists[side] = s.grid.nestings[column].list
		}
		if lists[side] == "" {
			s.items[side] = append(s.items[side], record.Cell(column))
			continue
		}
		var plain bool
		s.items[side], plain = appendItems(s.items[side], record.Cells[column])
		if !plain {
			return s.objectIn(record, column)
		}
	}
	sources, targets := len(s.items[0]), len(s.items[1])
	if lists[0] != "" && lists[0] == lists[1] && sources > 1 {
		return fmt.Errorf("the source and the target lie in one list, %s, whose items are the real rows: write each item as a row of its own", Quote(lists[0]))
	}
	if sources*targets > maxSpread {
		return fmt.Errorf("its lists of %d sources and %d targets make more than the limit of %s contacts", sources, targets, humanize.Comma(maxSpread))
	}
	cells := append(s.record.Cells[:0], record.Cells...)
	s.record = *record
	s.record.Cells, s.next, s.pairs = cells, 0, sources*targets
	if s.pairs == 0 {
		s.emptyLists++
	} else if s.pairs > 1 {
		s.lists++
	}
	return nil
}

// appendItems appends the values in a valid JSON array and in the arrays within it. Plain is false if one is an object.
func appendItems(items [][]byte, array []byte) (_ [][]byte, plain bool) {
	for {
		array = bytes.TrimLeft(array, jsonBlanks+",[]")
		if len(array) == 0 {
			return items, true
		}
		if array[0] == '{' {
			return items, false
		}
		var item []byte
		item, array = cutValue(array)
		items = append(items, jsonText(item))
	}
}

func (s *spreader) notes() (notes []string) {
	if s.lists > 0 {
		notes = append(notes, counted(s.lists, "row")+" had a list as source or target, and gave a contact for each item")
	}
	if s.emptyLists > 0 {
		notes = append(notes, counted(s.emptyLists, "row")+" had an empty list as source or target, and gave no contact")
	}
	return notes
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
