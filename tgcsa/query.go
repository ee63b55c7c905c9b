package tgcsa

import (
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// HasEdge reports whether a contact from source to target matches the window.
func (ix *Index) HasEdge(source, target Vertex, w Window) (found bool, err error) {
	span, err := w.span()
	if err != nil {
		return false, err
	}
	err = ix.read(func(s *session) (err error) {
		found, err = ix.hasEdge(s, source, target, span)
		return err
	})
	return found, err
}

func (ix *Index) hasEdge(s *session, source, target Vertex, span layout.Span) (found bool, err error) {
	space, err := ix.spaceWith(source, target)
	if err != nil {
		return false, err
	}
	segments := ix.around(span)
	for i := 0; i < len(segments) && !found && err == nil; i++ {
		found, err = ix.segmentHasEdge(s, &segments[i], space, source, target, span)
	}
	return found, err
}

func (ix *Index) segmentHasEdge(s *session, seg *segment, space *labels.Space, source, target Vertex, span layout.Span) (bool, error) {
	if !seg.holds(span) {
		return false, nil
	}
	numbering := space.Numberings[seg.Numbering]
	u, hasSource := numbering.Local(uint32(source))
	v, hasTarget := numbering.Local(uint32(target))
	if !hasSource || !hasTarget {
		return false, nil
	}
	opened, err := ix.open(seg)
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
// returns dst unchanged with any error, and does not allocate once dst has room,
// except once to table the vertices of a segment that is asked often.
func (ix *Index) AppendOut(dst []Vertex, source Vertex, w Window) ([]Vertex, error) {
	return ix.appendNeighbours(dst, source, w, true, ix.settings.Undirected)
}

// AppendIn appends to dst the distinct sources of the contacts to target that
// match the window, in order. In an undirected index it equals [Index.AppendOut].
func (ix *Index) AppendIn(dst []Vertex, target Vertex, w Window) ([]Vertex, error) {
	return ix.appendNeighbours(dst, target, w, ix.settings.Undirected, true)
}

func (ix *Index) appendNeighbours(dst []Vertex, vertex Vertex, w Window, out, in bool) ([]Vertex, error) {
	span, err := w.span()
	if err != nil {
		return dst, err
	}
	search := neighbourSearch{vertex: vertex, span: span, out: out, in: in, left: ix.around(span)}
	err = ix.read(func(s *session) error {
		found, err := search.run(ix, s)
		dst = append(dst, recast[Vertex](found)...)
		return err
	})
	return dst, err
}

// neighbourSearch is a query for neighbours, and how far it has got.
type neighbourSearch struct {
	vertex  Vertex
	span    layout.Span
	out, in bool
	left    []segment
	found   int // in the session; repeats may outnumber the answer, so they stay out of dst
}

func (n *neighbourSearch) run(ix *Index, s *session) ([]uint32, error) {
	space, err := ix.spaceWith(n.vertex, n.vertex)
	if err != nil {
		return nil, err
	}
	for ; len(n.left) > 0; n.left = n.left[1:] {
		seg := &n.left[0]
		if !seg.holds(n.span) {
			continue
		}
		numbering := space.Numberings[seg.Numbering]
		local, present := numbering.Local(uint32(n.vertex))
		if !present {
			continue
		}
		opened, err := ix.open(seg)
		if err != nil {
			return nil, err
		}
		found := s.found[:n.found]
		if n.in {
			found = opened.In(&s.scratch, found, local, n.span)
		}
		if n.out {
			found = opened.Out(&s.scratch, found, local, n.span)
		}
		numbering.Lift(found[n.found:])
		s.found, n.found = found, len(found)
	}
	return s.distinctVertices(s.found[:n.found], space.Len()), nil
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

func (ix *Index) appendEdges(dst []Edge, query edgeQuery, span layout.Span) ([]Edge, error) {
	left, found, settled, distinct := ix.around(span), 0, 0, ix.codec.DistinctEdges
	err := ix.read(func(s *session) error {
		if len(ix.segments) == 1 && distinct {
			// One segment's answer has no repeats, so it goes straight to the caller.
			edges, err := ix.segmentEdges(s, recast[layout.Edge](dst), &left[0], query, span)
			if added := edges[len(dst):]; len(added) > 1 && !left[0].opened.Load().numbering.Ordered() {
				s.distinctEdges(added)
			}
			dst = recast[Edge](edges)
			return err
		}
		for ; len(left) > 0; left = left[1:] {
			edges, err := ix.segmentEdges(s, s.edges[:found], &left[0], query, span)
			if err != nil {
				return err
			}
			if len(edges) > found {
				distinct = distinct && found == 0 && left[0].opened.Load().numbering.Ordered()
			}
			if len(edges) > 2*settled+1<<20 && len(left) > 1 {
				// Segments repeat each other's edges; this keeps memory near the answer's size.
				edges = s.distinctEdges(edges)
				settled = len(edges)
			}
			s.edges, found = edges, len(edges)
		}
		edges := s.edges[:found]
		if !distinct {
			edges = s.distinctEdges(edges)
		}
		dst = append(dst, recast[Edge](edges)...)
		return nil
	})
	return dst, err
}

func (ix *Index) segmentEdges(s *session, dst []layout.Edge, seg *segment, query edgeQuery, span layout.Span) ([]layout.Edge, error) {
	first, last := span.MinEnd, span.MaxStart
	if !seg.holds(span) || query != active && first > last || query == started && seg.LastStart < first || query == ended && seg.LastClosedEnd < first {
		return dst, nil
	}
	opened, err := ix.open(seg)
	if err != nil {
		return dst, err
	}
	before := len(dst)
	switch query {
	case active:
		dst = opened.Snapshot(&s.scratch, dst, span)
	case started:
		dst = opened.Activated(&s.scratch, dst, first, last)
	case ended:
		dst = opened.Deactivated(&s.scratch, dst, first, last)
	}
	added := dst[before:]
	opened.numbering.Lift(endsOf(added))
	if !opened.numbering.Ordered() {
		for i, e := range added {
			added[i].Source, added[i].Target = ordered(e.Source, e.Target, ix.settings.Undirected)
		}
	}
	return dst, nil
}
