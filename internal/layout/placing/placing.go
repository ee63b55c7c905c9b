// Package placing gives every layout the scans that selections need, and agrees
// with each on the places of its contacts: their order in the kept columns.
//
// A layout in time order knows its places. For any other they follow the order by
// edge, and a small table of where each source's places begin does the rest.
package placing

import (
	"slices"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/sais"
)

// InTimeOrder returns the row of a table that each place in time order has.
func InTimeOrder(t *layout.Table) []uint32 {
	order := make([]uint32, t.Len())
	if t.End == nil {
		sais.Induce(order, t.Start, len(t.Starts))
		return order
	}
	byEnd, keys := make([]uint32, t.Len()), make([]uint32, t.Len())
	sais.Induce(byEnd, t.End, len(t.Ends))
	for i, row := range byEnd {
		keys[i] = t.Start[row]
	}
	sais.Induce(order, keys, len(t.Starts))
	for place, i := range order {
		order[place] = byEnd[i]
	}
	return order
}

// EncodeFirsts returns the table for a layout that is not in time order.
func EncodeFirsts(t *layout.Table) []byte {
	var sources, firsts []uint64
	for row, source := range t.Source {
		if row == 0 || source != t.Source[row-1] {
			sources, firsts = append(sources, uint64(source)), append(firsts, uint64(row))
		}
	}
	return wire.AppendBytes(wire.AppendBytes(nil, bitmap.AppendEliasFano(nil, sources)), bitmap.AppendEliasFano(nil, firsts))
}

// Segment is a layout's segment, with scans. It is safe for concurrent use.
type Segment struct {
	layout.Segment
	// Timed is the same segment if it is in time order, and otherwise nil.
	Timed layout.TimeOrdered

	ranged          layout.SourceRanged
	sources, firsts *bitmap.EliasFano
	vertices        uint32
}

// New wraps a segment. Firsts is what EncodeFirsts gave, or nil if the segment is
// in time order or nobody will ask for places.
func New(segment layout.Segment, shape layout.Shape, firsts []byte) (*Segment, error) {
	s := &Segment{Segment: segment, vertices: uint32(shape.Vertices)}
	s.Timed, _ = segment.(layout.TimeOrdered)
	s.ranged, _ = segment.(layout.SourceRanged)
	if firsts == nil {
		return s, nil
	}
	r := wire.NewReader("places", firsts)
	s.sources, s.firsts = wire.Nested(r, bitmap.ViewEliasFano), wire.Nested(r, bitmap.ViewEliasFano)
	r.Check(r.Err() == nil && s.sources.Len() == s.firsts.Len(), "they are miscounted")
	return s, r.Done()
}

// gathering is the state of one scan. Its functions are made once, as closures allocate.
type gathering struct {
	dst     *layout.Batch
	box     layout.Box
	fields  layout.Fields
	place   uint32
	sources []uint32

	takeBatch    func(*layout.Batch) bool
	takeContacts func([]layout.Contact) bool
}

func newGathering(scratch *layout.Scratch, dst *layout.Batch, box layout.Box, fields layout.Fields) *gathering {
	g := layout.Workspace[gathering](scratch)
	if g.takeBatch == nil {
		g.takeBatch, g.takeContacts = g.addBatch, g.addContacts
	}
	g.dst, g.box, g.fields = dst, box, fields
	return g
}

func (g *gathering) addBatch(batch *layout.Batch) bool {
	g.dst.Append(batch, g.fields)
	return true
}

func (g *gathering) addContacts(contacts []layout.Contact) bool {
	dst := g.dst
	for _, c := range contacts {
		if g.box.Holds(c) {
			dst.Source, dst.Target, dst.Place = append(dst.Source, c.Source), append(dst.Target, c.Target), append(dst.Place, g.place)
			dst.Start, dst.End, dst.Len = append(dst.Start, c.Start), append(dst.End, c.End), dst.Len+1
		}
		g.place++
	}
	return true
}

// Gather appends to dst at least the given fields of the contacts in a box. They
// come in time order if the segment is Timed.
func (s *Segment) Gather(scratch *layout.Scratch, dst *layout.Batch, box layout.Box, fields layout.Fields) {
	g := newGathering(scratch, dst, box, fields)
	switch {
	case s.Timed != nil:
		s.Timed.Scan(scratch, box, fields, g.takeBatch)
	case fields&layout.Places == 0:
		s.Contacts(scratch, layout.Filter{Source: box.Source, Target: box.Target, Span: box.Span()}, g.takeContacts)
	case box.Source != layout.Any:
		s.gatherPlaced(scratch, g, box.Source, box.Source+1)
	case box.Target != layout.Any:
		g.sources = s.In(scratch, g.sources[:0], box.Target, box.Span())
		slices.Sort(g.sources)
		for _, source := range slices.Compact(g.sources) {
			s.gatherPlaced(scratch, g, source, source+1)
		}
	default:
		s.gatherPlaced(scratch, g, 0, s.vertices)
	}
}

// gatherPlaced reads all contacts of the sources in [lo, hi), to count their places.
func (s *Segment) gatherPlaced(scratch *layout.Scratch, g *gathering, lo, hi uint32) {
	first, _ := s.sources.Search(uint64(lo))
	after, _ := s.sources.Search(uint64(hi))
	for i := first; i < after; i++ {
		g.place = uint32(s.firsts.Get(i))
		s.Contacts(scratch, layout.Filter{Source: uint32(s.sources.Get(i)), Target: layout.Any, Span: layout.Always}, g.takeContacts)
	}
}

// GatherSources is Gather for the sources in [lo, hi) and a box that names no
// vertex. They come in the order of their sources.
func (s *Segment) GatherSources(scratch *layout.Scratch, dst *layout.Batch, lo, hi uint32, box layout.Box, fields layout.Fields) {
	hi = min(hi, s.vertices)
	switch g := newGathering(scratch, dst, box, fields); {
	case s.ranged != nil:
		s.ranged.ScanSources(scratch, lo, hi, box, fields, g.takeBatch)
	case s.Timed == nil && fields&layout.Places != 0:
		s.gatherPlaced(scratch, g, lo, hi)
	case s.Timed == nil && lo == 0 && hi == s.vertices:
		s.Gather(scratch, dst, box, fields)
	default:
		for box.Source = lo; box.Source < hi; box.Source++ {
			s.Gather(scratch, dst, box, fields)
		}
	}
}

// Verify checks the segment, and holds the table of places to it.
func (s *Segment) Verify() error {
	if err := s.Segment.Verify(); err != nil || s.firsts == nil {
		return err
	}
	sound, listed, place, last := s.sources.Verify() == nil && s.firsts.Verify() == nil, 0, uint64(0), uint32(layout.Any)
	s.Contacts(new(layout.Scratch), layout.Filter{Source: layout.Any, Target: layout.Any, Span: layout.Always}, func(contacts []layout.Contact) bool {
		for _, c := range contacts {
			if sound && c.Source != last {
				at, found := s.sources.Search(uint64(c.Source))
				sound, listed = found && at == listed && s.firsts.Get(at) == place, listed+1
			}
			place, last = place+1, c.Source
		}
		return sound
	})
	if !sound || listed != s.sources.Len() {
		return wire.Damaged("the table of places does not match its segment")
	}
	return nil
}

// Ranged reports whether GatherSources reads a range in one go, and not source by source.
func (s *Segment) Ranged() bool { return s.ranged != nil }
