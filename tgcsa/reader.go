package tgcsa

import (
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// piece is a share of a selection within one segment. It is read whole into memory,
// so that reading it can be tried again and the caller never sees the mapping.
type piece struct {
	seg    *segment
	starts layout.Ticks
	// With bySource it is the sources in [from, to), and comes in their order.
	bySource bool
	from, to uint32
}

// reader reads the pieces of one selection, on one goroutine.
type reader struct {
	plan
	fields  layout.Fields
	columns []int

	read, merged, sorted contactTable
	shown                Batch
	positions            []uint32
	tested               column.Vector
	keys, spareKeys      []uint64
	sorter               radix.Sorter[uint64, uint32]
}

var readers = sync.Pool{New: func() any { return new(reader) }}

func (s *Selection) newReader(fields Fields, columns []int) *reader {
	r := readers.Get().(*reader)
	r.set(s)
	r.fields, r.columns, r.shown.Worker = layout.Fields(fields), columns, 0
	return r
}

// largestPooled is the most contacts that an idle reader keeps room for.
const largestPooled = 1 << 18

func (r *reader) release() {
	r.Selection = nil
	if max(cap(r.positions), cap(r.keys), cap(r.read.Source), cap(r.read.Start), cap(r.read.Place)) <= largestPooled {
		readers.Put(r)
	}
}

// readPiece replaces r.read by the contacts of a piece.
func (r *reader) readPiece(p piece) error {
	return r.ix.read(func(s *session) error { return r.fill(s, &p) })
}

func (r *reader) fill(s *session, p *piece) error {
	fields := r.fields | r.tests
	if len(r.columns) > 0 {
		fields |= layout.Places
	}
	r.read.reset(fields, len(r.columns))
	box := r.box
	box.Starts = box.Starts.Intersect(p.starts)
	if some, _ := p.seg.narrow(&box); !some {
		return nil
	}
	opened, err := r.ix.open(p.seg)
	if err != nil {
		return err
	}
	for _, filter := range r.Selection.columns {
		values, err := r.ix.column(p.seg, filter.position)
		if err != nil || !filter.MayMatch(values) {
			return err
		}
	}
	r.gather(s, opened, p, box)
	if r.read.Len == 0 {
		return nil
	}
	if err := r.test(p.seg); err != nil || r.read.Len == 0 {
		return err
	}
	for i, position := range r.columns {
		values, err := r.ix.column(p.seg, position)
		if err != nil {
			return err
		}
		// Places that were found by time ascend, so their ends tell whether they have gaps.
		if places := r.read.Place; len(r.probes) == 0 && !p.bySource && int(places[len(places)-1]-places[0]) == len(places)-1 {
			values.ReadRun(&r.read.columns[i], int(places[0]), len(places))
		} else {
			values.Read(&r.read.columns[i], places)
		}
	}
	return nil
}

// gather finds what the index can, in the current numbering.
func (r *reader) gather(s *session, opened *openSegment, p *piece, box layout.Box) {
	t, numbering := &r.read, opened.numbering
	swaps := r.ix.settings.Undirected && !numbering.Ordered()
	if swaps {
		t.fields |= layout.Sources | layout.Targets
	}
	switch {
	case len(r.probes) > 0:
		r.gatherProbes(s, opened, box)
	case p.bySource:
		opened.scans.GatherSources(&s.scratch, &t.Batch, numbering.Bound(p.from), numbering.Bound(p.to), box, t.fields)
	default:
		opened.scans.Gather(&s.scratch, &t.Batch, box, t.fields)
	}
	if t.fields&layout.Sources != 0 {
		numbering.Lift(t.Source)
	}
	if t.fields&layout.Targets != 0 {
		numbering.Lift(t.Target)
	}
	for i := 0; swaps && i < t.Len; i++ {
		t.Source[i], t.Target[i] = ordered(t.Source[i], t.Target[i], true)
	}
}

func (r *reader) gatherProbes(s *session, opened *openSegment, box layout.Box) {
	t, vertices := &r.read, uint32(r.ix.space.Load().Len())
	if r.bothEnds {
		t.fields |= layout.Sources
	}
	asSource, hasSource, hasTarget := 0, false, false
	for _, probe := range r.probes {
		if max(probe.Source+1, probe.Target+1) > vertices {
			continue
		}
		box.Source, hasSource = localOrAny(opened.numbering, probe.Source)
		box.Target, hasTarget = localOrAny(opened.numbering, probe.Target)
		if probe.Source != layout.Any && probe.Target != layout.Any {
			box.Source, box.Target = ordered(box.Source, box.Target, r.ix.settings.Undirected)
		}
		if hasSource && hasTarget {
			opened.scans.Gather(&s.scratch, &t.Batch, box, t.fields)
		}
		if probe.Source != layout.Any {
			asSource = t.Len
		}
	}
	if !r.bothEnds || asSource == 0 || asSource == t.Len {
		return
	}
	// A contact between two of the vertices was found from each.
	s.found = append(s.found[:0], t.Source[asSource:]...)
	opened.numbering.Lift(s.found)
	r.positions = reuse.UpTo(r.positions, asSource)
	for i, source := range s.found {
		if !r.probedAsSource(source) {
			r.positions = append(r.positions, uint32(asSource+i))
		}
	}
	t.keep(r.positions)
}

// test drops the contacts that fail what the index did not settle.
func (r *reader) test(seg *segment) error {
	t := &r.read
	if r.tests&^layout.Places != 0 {
		r.positions = r.positions[:0]
		for i := range uint32(t.Len) {
			if r.passes(&t.Batch, i, r.tests) {
				r.positions = append(r.positions, i)
			}
		}
		t.keep(r.positions)
	}
	for _, filter := range r.Selection.columns {
		values, err := r.ix.column(seg, filter.position)
		if err != nil {
			return err
		}
		r.positions = filter.Passing(values, t.Place, &r.tested, r.positions)
		t.keep(r.positions)
	}
	return nil
}

// merge returns the contacts of one piece of each of the segments, in one table.
func (r *reader) merge(p piece) (*contactTable, error) {
	r.merged.reset(r.fields, len(r.columns))
	segments := r.segments()
	for i := range segments {
		p.seg = &segments[i]
		if !p.seg.holds(r.box.Span()) || p.seg.LastStart < p.starts.First || p.seg.FirstStart > p.starts.Last {
			continue
		}
		if err := r.readPiece(p); err != nil {
			return nil, err
		}
		switch {
		case r.read.Len == 0:
		case r.merged.Len == 0:
			r.read, r.merged = r.merged, r.read
			r.merged.fields = r.fields
		default:
			r.mergeRead()
		}
	}
	return &r.merged, nil
}

// mergeRead appends r.read to r.merged.
func (r *reader) mergeRead() {
	t := &r.merged
	t.Append(&r.read.Batch, t.fields)
	if len(t.columns) > 0 {
		r.positions = reuse.UpTo(r.positions, r.read.Len)
	}
	for i := range t.columns {
		t.columns[i].AppendFrom(&r.read.columns[i], r.positions)
	}
}
