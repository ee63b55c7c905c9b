// Package naive answers every query by scanning a plain list of contacts. It
// is the model that tests hold the real structures to, so it shares no logic
// with them.
package naive

import (
	"cmp"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// List is a multiset of directed contacts.
type List []layout.Contact

// Compare orders contacts by source, target, start and end.
func Compare(a, b layout.Contact) int {
	return cmp.Or(cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

// Where returns the contacts that keep accepts, sorted.
func (l List) Where(keep func(layout.Contact) bool) List {
	kept := List{}
	for _, c := range l {
		if keep(c) {
			kept = append(kept, c)
		}
	}
	slices.SortFunc(kept, Compare)
	return kept
}

// Select returns the contacts that a filter selects, sorted.
func (l List) Select(f layout.Filter) List {
	return l.Where(func(c layout.Contact) bool {
		return (f.Source == layout.Any || f.Source == c.Source) && (f.Target == layout.Any || f.Target == c.Target) &&
			c.Start <= f.Span.MaxStart && c.End >= f.Span.MinEnd
	})
}

// Edges returns the distinct edges, sorted.
func (l List) Edges() []layout.Edge {
	edges := []layout.Edge{}
	for _, c := range slices.SortedFunc(slices.Values(l), Compare) {
		edges = append(edges, layout.Edge{Source: c.Source, Target: c.Target})
	}
	return slices.Compact(edges)
}

// Sources returns the distinct sources, sorted.
func (l List) Sources() []uint32 {
	return l.distinct(func(c layout.Contact) uint32 { return c.Source })
}

// Targets returns the distinct targets, sorted.
func (l List) Targets() []uint32 {
	return l.distinct(func(c layout.Contact) uint32 { return c.Target })
}

func (l List) distinct(vertex func(layout.Contact) uint32) []uint32 {
	vertices := []uint32{}
	for _, c := range l {
		vertices = append(vertices, vertex(c))
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

// Merged joins the contacts of an edge that overlap, and with touching also
// those that only touch.
func (l List) Merged(touching bool) List {
	merged := List{}
	for _, c := range slices.SortedFunc(slices.Values(l), Compare) {
		if n := len(merged); n > 0 {
			last := &merged[n-1]
			if last.Source == c.Source && last.Target == c.Target && (c.Start < last.End || touching && c.Start == last.End) {
				last.End = max(last.End, c.End)
				continue
			}
		}
		merged = append(merged, c)
	}
	return merged
}

// Table returns the list as an encoder's input.
func (l List) Table(vertices int) *layout.Table {
	t := &layout.Table{Vertices: vertices, Shortest: layout.Unbounded}
	for _, c := range l {
		t.Starts, t.Ends = append(t.Starts, c.Start), append(t.Ends, c.End)
		t.Shortest, t.Longest = min(t.Shortest, c.Duration()), max(t.Longest, c.Duration())
	}
	slices.Sort(t.Starts)
	slices.Sort(t.Ends)
	t.Starts, t.Ends = slices.Compact(t.Starts), slices.Compact(t.Ends)
	for _, c := range slices.SortedFunc(slices.Values(l), Compare) {
		start, _ := slices.BinarySearch(t.Starts, c.Start)
		end, _ := slices.BinarySearch(t.Ends, c.End)
		t.Source, t.Target = append(t.Source, c.Source), append(t.Target, c.Target)
		t.Start, t.End = append(t.Start, uint32(start)), append(t.End, uint32(end))
	}
	if _, uniform := t.Duration(); uniform {
		t.End, t.Ends = nil, nil
	}
	return t
}
