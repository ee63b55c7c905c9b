package tgcsa

import "github.com/tgcsa/tgcsa/internal/layout"

// HasEdge reports whether a contact from source to target matches the window.
func (ix *Index) HasEdge(source, target Vertex, w Window) (found bool, err error) {
	span, err := w.span()
	if err != nil {
		return false, err
	}
	s, err := ix.begin()
	if err != nil {
		return false, err
	}
	defer ix.end(s, &err)
	space, err := ix.spaceWith(source, target)
	if err != nil {
		return false, err
	}
	segments := ix.around(span)
	for i := range segments {
		if found, err = ix.segmentHasEdge(s, &segments[i], space, source, target, span); found || err != nil {
			break
		}
	}
	return found, err
}

func (ix *Index) segmentHasEdge(s *session, seg *segment, space *vertexSpace, source, target Vertex, span layout.Span) (bool, error) {
	if !seg.holds(span) {
		return false, nil
	}
	numbering := &space.numberings[seg.Labels]
	u, hasSource := numbering.rank(source)
	v, hasTarget := numbering.rank(target)
	if !hasSource || !hasTarget {
		return false, nil
	}
	opened, err := seg.open()
	if err != nil {
		return false, err
	}
	u, v = ordered(u, v, ix.settings.Undirected)
	return opened.HasEdge(&s.scratch, u, v, span), nil
}

// AppendOut appends to dst the distinct targets of the contacts from source that
// match the window, in order.
//
// Like every Append method, it leaves the existing elements of dst alone,
// returns dst unchanged with any error, and does not allocate once dst has room.
func (ix *Index) AppendOut(dst []Vertex, source Vertex, w Window) ([]Vertex, error) {
	return ix.appendNeighbours(dst, source, w, true, ix.settings.Undirected)
}

// AppendIn appends to dst the distinct sources of the contacts to target that
// match the window, in order. In an undirected index it equals [Index.AppendOut].
func (ix *Index) AppendIn(dst []Vertex, target Vertex, w Window) ([]Vertex, error) {
	return ix.appendNeighbours(dst, target, w, ix.settings.Undirected, true)
}

func (ix *Index) appendNeighbours(dst []Vertex, vertex Vertex, w Window, out, in bool) (result []Vertex, err error) {
	span, err := w.span()
	if result = dst; err != nil {
		return dst, err
	}
	s, err := ix.begin()
	if err != nil {
		return dst, err
	}
	defer ix.end(s, &err)
	space, err := ix.spaceWith(vertex, vertex)
	if err != nil {
		return dst, err
	}
	// Repeats may outnumber the answer, so they are gathered outside dst.
	found := s.found[:0]
	segments := ix.around(span)
	for i := range segments {
		seg := &segments[i]
		if !seg.holds(span) {
			continue
		}
		numbering := &space.numberings[seg.Labels]
		rank, present := numbering.rank(vertex)
		if !present {
			continue
		}
		opened, err := seg.open()
		if err != nil {
			return dst, err
		}
		before := len(found)
		if in {
			found = opened.In(&s.scratch, found, rank, span)
		}
		if out {
			found = opened.Out(&s.scratch, found, rank, span)
		}
		if numbering.vertices != nil {
			for i := before; i < len(found); i++ {
				found[i] = numbering.vertices[found[i]]
			}
		}
	}
	s.found = found
	return append(dst, recast[Vertex](s.distinctVertices(found, space.Len()))...), nil
}

// AppendSnapshot appends to dst the distinct edges of the contacts that match
// the window, in order.
func (ix *Index) AppendSnapshot(dst []Edge, w Window) ([]Edge, error) {
	span, err := w.span()
	if err != nil {
		return dst, err
	}
	return ix.appendEdges(dst, active, span)
}

// AppendActivated appends to dst the distinct edges with a contact that starts
// within the window, in order. A window from [Throughout] is an error.
func (ix *Index) AppendActivated(dst []Edge, w Window) ([]Edge, error) {
	return ix.appendEvents(dst, started, w)
}

// AppendDeactivated appends to dst the distinct edges with a contact whose end
// lies within the window, in order. An open contact has no end. A window from
// [Throughout] is an error.
func (ix *Index) AppendDeactivated(dst []Edge, w Window) ([]Edge, error) {
	return ix.appendEvents(dst, ended, w)
}

// edgeQuery is one of the queries that give edges.
type edgeQuery uint8

const (
	active edgeQuery = iota
	started
	ended
)

func (ix *Index) appendEvents(dst []Edge, query edgeQuery, w Window) ([]Edge, error) {
	first, last, err := w.ticks()
	if err != nil {
		return dst, err
	}
	// Every contact with a start or an end in [first, last] matches this span.
	return ix.appendEdges(dst, query, layout.Span{MaxStart: last, MinEnd: first})
}

func (ix *Index) appendEdges(dst []Edge, query edgeQuery, span layout.Span) (result []Edge, err error) {
	s, err := ix.begin()
	if result = dst; err != nil {
		return dst, err
	}
	defer ix.end(s, &err)
	space, err := ix.vertices()
	if err != nil {
		return dst, err
	}
	found, first, last := s.edges[:0], span.MinEnd, span.MaxStart
	segments, settled := ix.around(span), 0
	for i := range segments {
		seg := &segments[i]
		if !seg.holds(span) || query != active && first > last || query == started && seg.LastStart < first || query == ended && seg.LastClosedEnd < first {
			continue
		}
		opened, err := seg.open()
		if err != nil {
			return dst, err
		}
		before := len(found)
		switch query {
		case active:
			found = opened.Snapshot(&s.scratch, found, span)
		case started:
			found = opened.Activated(&s.scratch, found, first, last)
		case ended:
			found = opened.Deactivated(&s.scratch, found, first, last)
		}
		if numbering := &space.numberings[seg.Labels]; numbering.vertices != nil {
			for i := before; i < len(found); i++ {
				found[i].Source, found[i].Target = numbering.pair(found[i].Source, found[i].Target, ix.settings.Undirected)
			}
		}
		if len(found) > 2*settled+1<<20 && i+1 < len(segments) {
			// Segments repeat each other's edges; this keeps memory near the answer's size.
			found = s.distinctEdges(found)
			settled = len(found)
		}
	}
	s.edges = found
	return append(dst, recast[Edge](s.distinctEdges(found))...), nil
}
