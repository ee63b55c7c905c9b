// Package lists is what the adjacency-list layouts, edgelog and chrono, share:
// the numbering of sources, the mapping of times to keys, and every query,
// expressed as searches of one source's list.
package lists

import (
	"cmp"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Store holds the lists. List i is the contacts of the i-th vertex that has any.
type Store interface {
	// Match appends to q.Hits the contacts of a list that go to target, which may
	// be layout.Any, and lie in q.Window, ordered by target, start and end.
	Match(q *Query, list int, target uint32)
	// Reverse appends the lists that have an edge to target, ascending.
	Reverse(q *Query, dst []uint32, target uint32) []uint32
	// Verify checks the store's redundant structures. The query selects everything.
	Verify(q *Query) error
}

// Hit is a contact of a list, with keys for times.
type Hit struct {
	Target     uint32
	Start, End int64
}

// Query is the state of one query.
type Query struct {
	Window
	Hits []Hit
	// Every asks for every matching contact. Otherwise one of each edge is enough.
	Every   bool
	Scratch *layout.Scratch

	budget int
	lists  []uint32
	batch  []layout.Contact
}

// Spend accounts for reading n contacts, and reports whether the segment holds
// that many. No query reads a contact twice, so this bounds the time and memory
// that damaged counts can cost.
func (q *Query) Spend(n uint64) bool {
	if q.budget < 0 || n > uint64(q.budget) {
		q.budget = -1
		return false
	}
	q.budget -= int(n)
	return true
}

// Head is the start of a segment of either layout.
type Head struct {
	Timeline
	layout.Shape
	Sources *bitmap.EliasFano

	sequences []*bitmap.EliasFano // all that the segment has, for Verify
	parts     []layout.Part
	unread    int
}

// ReadHead reads what Input.Head holds.
func ReadHead(r *wire.Reader, shape layout.Shape, keyBits int) Head {
	h := Head{Shape: shape, unread: r.Remaining()}
	h.Timeline = readTimeline(r, keyBits)
	if h.step == 0 {
		h.ranks = h.ReadSequence(r)
		r.Check(r.Err() == nil && int64(h.ranks.Len()) == h.Open, "the times are miscounted")
	}
	h.EndPart(r, "timeline")
	h.Sources = h.ReadSequence(r)
	r.Check(r.Err() == nil && h.Sources.Len() > 0 && h.Sources.Len() <= shape.Contacts, "the sources are miscounted")
	h.EndPart(r, "sources")
	return h
}

// ReadSequence reads the header of an Elias-Fano sequence, and leaves the rest to Verify.
func (h *Head) ReadSequence(r *wire.Reader) *bitmap.EliasFano {
	sequence := wire.Nested(r, bitmap.ViewEliasFano)
	h.sequences = append(h.sequences, sequence)
	return sequence
}

// EndPart names the bytes that r has read since the last part.
func (h *Head) EndPart(r *wire.Reader, name string) {
	h.parts = append(h.parts, layout.Part{Name: name, Bytes: h.unread - r.Remaining()})
	h.unread = r.Remaining()
}

// Segment returns the segment that answers queries from store, if r read all
// its bytes without a fault.
func (h *Head) Segment(r *wire.Reader, store Store) (layout.Segment, error) {
	if err := r.Done(); err != nil {
		return nil, err
	}
	return &segment{*h, store}, nil
}

type segment struct {
	Head
	store Store
}

const batchLen = 1024

func (g *segment) query(s *layout.Scratch, window Window, every bool) *Query {
	q := layout.Workspace[Query](s)
	q.Window, q.Every, q.Scratch, q.budget = window, every, s, g.Shape.Contacts
	return q
}

func (g *segment) match(q *Query, list int, target uint32) []Hit {
	q.Hits = q.Hits[:0]
	if !q.empty() && q.budget >= 0 {
		g.store.Match(q, list, target)
	}
	return q.Hits
}

func (g *segment) matchSource(q *Query, source, target uint32) []Hit {
	if list, found := g.Sources.Search(uint64(source)); found {
		return g.match(q, list, target)
	}
	return nil
}

func (g *segment) reverse(q *Query, target uint32) []uint32 {
	q.lists = q.lists[:0]
	if !q.empty() {
		q.lists = g.store.Reverse(q, q.lists, target)
		q.budget = g.Shape.Contacts
	}
	return q.lists
}

func (g *segment) source(list int) uint32 { return uint32(g.Sources.Get(list)) }

func (g *segment) HasEdge(s *layout.Scratch, source, target uint32, span layout.Span) bool {
	return len(g.matchSource(g.query(s, g.during(span), false), source, target)) > 0
}

func (g *segment) Out(s *layout.Scratch, dst []uint32, source uint32, span layout.Span) []uint32 {
	previous := uint32(layout.Any)
	for _, hit := range g.matchSource(g.query(s, g.during(span), false), source, layout.Any) {
		if hit.Target != previous {
			dst, previous = append(dst, hit.Target), hit.Target
		}
	}
	return dst
}

func (g *segment) In(s *layout.Scratch, dst []uint32, target uint32, span layout.Span) []uint32 {
	q := g.query(s, g.during(span), false)
	for _, list := range g.reverse(q, target) {
		if len(g.match(q, int(list), target)) > 0 {
			dst = append(dst, g.source(int(list)))
		}
	}
	return dst
}

func (g *segment) Snapshot(s *layout.Scratch, dst []layout.Edge, span layout.Span) []layout.Edge {
	return g.edges(s, dst, g.during(span))
}

func (g *segment) Activated(s *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	return g.edges(s, dst, g.starting(first, last))
}

func (g *segment) Deactivated(s *layout.Scratch, dst []layout.Edge, first, last int64) []layout.Edge {
	return g.edges(s, dst, g.ending(first, last))
}

func (g *segment) edges(s *layout.Scratch, dst []layout.Edge, window Window) []layout.Edge {
	if window.empty() {
		return dst
	}
	q := g.query(s, window, false)
	for list := range g.Sources.Len() {
		hits := g.match(q, list, layout.Any)
		if len(hits) == 0 {
			continue
		}
		edge := layout.Edge{Source: g.source(list), Target: layout.Any}
		for _, hit := range hits {
			if hit.Target != edge.Target {
				edge.Target = hit.Target
				dst = append(dst, edge)
			}
		}
	}
	return dst
}

func (g *segment) Contacts(s *layout.Scratch, filter layout.Filter, yield func([]layout.Contact) bool) {
	q := g.query(s, g.during(filter.Span), true)
	q.batch = q.batch[:0]
	emit := func(list int) bool {
		source := g.source(list)
		for _, hit := range g.match(q, list, filter.Target) {
			q.batch = append(q.batch, g.contact(source, hit))
			if len(q.batch) == batchLen {
				if !yield(q.batch) {
					return false
				}
				q.batch = q.batch[:0]
			}
		}
		return true
	}
	switch {
	case filter.Source != layout.Any:
		if list, found := g.Sources.Search(uint64(filter.Source)); found && !emit(list) {
			return
		}
	case filter.Target != layout.Any:
		for _, list := range g.reverse(q, filter.Target) {
			if !emit(int(list)) {
				return
			}
		}
	default:
		for list := range g.Sources.Len() {
			if !emit(list) {
				return
			}
		}
	}
	if len(q.batch) > 0 {
		yield(q.batch)
	}
}

func (g *segment) Verify() error {
	for _, sequence := range g.sequences {
		if err := sequence.Verify(); err != nil {
			return err
		}
	}
	s, everything := new(layout.Scratch), g.during(layout.Always)
	q, contacts := g.query(s, everything, true), 0
	for list := range g.Sources.Len() {
		source, hits := g.Sources.Get(list), g.match(q, list, layout.Any)
		if len(hits) == 0 || source >= uint64(g.Vertices) || list > 0 && source <= g.Sources.Get(list-1) {
			return wire.Damaged("list %d has no source or no contacts", list)
		}
		for i, hit := range hits {
			if int(hit.Target) >= g.Vertices || min(hit.Start, hit.End) < 0 || (hit.Start == hit.End) != g.Uniform() || i > 0 && compareHits(hits[i-1], hit) > 0 {
				return wire.Damaged("list %d has a contact out of range or out of order", list)
			}
		}
		contacts += len(hits)
	}
	if contacts != g.Shape.Contacts || q.budget < 0 {
		return wire.Damaged("the lists do not hold %d contacts", g.Shape.Contacts)
	}
	return g.store.Verify(g.query(s, everything, false))
}

func compareHits(a, b Hit) int {
	return cmp.Or(cmp.Compare(a.Target, b.Target), cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}

func (g *segment) Parts() []layout.Part { return g.parts }
