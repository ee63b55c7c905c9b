package tgcsa

import (
	"context"
	"errors"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// These are the queries of an Index over a selection. With nothing but a window
// they are those very queries.

// HasEdge is [Index.HasEdge] among the selected contacts.
func (s *Selection) HasEdge(ctx context.Context, source, target Vertex) (bool, error) {
	found, err := s.ix.HasEdge(source, target, s.window)
	if !found || !s.narrow {
		return found, err
	}
	err = s.Between(source, target).Scan(ctx, ScanOptions{}, func(*Batch) error { return errEnough })
	if errors.Is(err, errEnough) {
		return true, nil
	}
	return false, err
}

// AppendOut is [Index.AppendOut] among the selected contacts.
func (s *Selection) AppendOut(ctx context.Context, dst []Vertex, source Vertex) ([]Vertex, error) {
	if !s.narrow {
		return s.ix.AppendOut(dst, source, s.window)
	}
	return s.Between(source, AnyVertex).appendOthers(ctx, dst, source)
}

// AppendIn is [Index.AppendIn] among the selected contacts.
func (s *Selection) AppendIn(ctx context.Context, dst []Vertex, target Vertex) ([]Vertex, error) {
	if !s.narrow {
		return s.ix.AppendIn(dst, target, s.window)
	}
	return s.Between(AnyVertex, target).appendOthers(ctx, dst, target)
}

// appendOthers takes contacts that all have v as an end.
func (s *Selection) appendOthers(ctx context.Context, dst []Vertex, v Vertex) ([]Vertex, error) {
	if err := s.ix.checkVertex(v); err != nil {
		return dst, err
	}
	return s.appendDistinct(ctx, dst, func(found []Vertex, b *Batch) []Vertex {
		for i, source := range b.Source {
			found = append(found, source^b.Target[i]^v)
		}
		return found
	})
}

// AppendVertices appends to dst the distinct ends of the contacts, in order.
func (s *Selection) AppendVertices(ctx context.Context, dst []Vertex) ([]Vertex, error) {
	if s.narrow || s.window != Always() {
		return s.appendDistinct(ctx, dst, func(found []Vertex, b *Batch) []Vertex { return append(append(found, b.Source...), b.Target...) })
	}
	count, err := s.ix.VertexCount()
	dst = slices.Grow(dst, count)
	for v := range Vertex(count) {
		dst = append(dst, v)
	}
	return dst, err
}

func (s *Selection) appendDistinct(ctx context.Context, dst []Vertex, add func([]Vertex, *Batch) []Vertex) ([]Vertex, error) {
	count, err := s.ix.VertexCount()
	if err != nil {
		return dst, err
	}
	memory := sessions.Get().(*session)
	defer sessions.Put(memory)
	found, settled := memory.found[:0], 0
	err = s.Scan(ctx, ScanOptions{Fields: Sources | Targets}, func(b *Batch) error {
		found = recast[uint32](add(recast[Vertex](found), b))
		if len(found) > 2*settled+pieceLen {
			found = memory.distinctVertices(found, count)
			settled = len(found)
		}
		return nil
	})
	memory.found = found
	if err != nil {
		return dst, err
	}
	return append(dst, recast[Vertex](memory.distinctVertices(found, count))...), nil
}

// AppendSnapshot is [Index.AppendSnapshot] among the selected contacts.
func (s *Selection) AppendSnapshot(ctx context.Context, dst []Edge) ([]Edge, error) {
	if !s.narrow {
		return s.ix.AppendSnapshot(dst, s.window)
	}
	edges := dst
	err := s.eachEdges(ctx, 1, func(keys []uint64) {
		for _, key := range keys {
			edges = append(edges, Edge{Vertex(key >> 32), Vertex(key)})
		}
	})
	if err != nil {
		return dst, err
	}
	return edges, nil
}

// AppendActivated is [Index.AppendActivated] among the contacts that pass the tests.
func (s *Selection) AppendActivated(ctx context.Context, dst []Edge) ([]Edge, error) {
	if !s.narrow {
		return s.ix.AppendActivated(dst, s.window)
	}
	events := *s
	return events.appendEvents(ctx, dst, &events.start)
}

// AppendDeactivated is [Index.AppendDeactivated] among the contacts that pass the tests.
func (s *Selection) AppendDeactivated(ctx context.Context, dst []Edge) ([]Edge, error) {
	if !s.narrow {
		return s.ix.AppendDeactivated(dst, s.window)
	}
	events := *s
	return events.appendEvents(ctx, dst, &events.end)
}

// appendEvents changes a copy of a selection, so that its window bounds one time.
func (s *Selection) appendEvents(ctx context.Context, dst []Edge, time *bounds) ([]Edge, error) {
	first, last, err := s.window.ticks()
	if err != nil {
		return dst, err
	}
	time.Ticks, s.window = time.Intersect(layout.Ticks{First: first, Last: last}), Always()
	return s.AppendSnapshot(ctx, dst)
}
