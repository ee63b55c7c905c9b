package view

import (
	"context"
	"iter"
	"math"

	"github.com/tgcsa/tgcsa/internal/text/scan"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Stats describes the graph of the contacts that overlap the ticks [From, To).
type Stats struct {
	From, To    int64
	Contacts    int64
	Edges       int64 // distinct
	Vertices    int64 // those with a contact
	Activated   int64 // distinct edges with a contact that starts in the window
	Deactivated int64 // distinct edges with a contact whose end lies in the window
	Largest     int64 // vertices in the largest component, ignoring direction
}

// Series yields the statistics of each window in turn, empty ones too. An error
// is yielded once, and last. Memory follows the number of vertices only.
func Series(ctx context.Context, ix *tgcsa.Index, steps Steps) iter.Seq2[Stats, error] {
	return func(yield func(Stats, error) bool) {
		if err := series(ctx, ix, steps, yield); err != nil {
			yield(Stats{}, err)
		}
	}
}

func series(ctx context.Context, ix *tgcsa.Index, steps Steps, yield func(Stats, error) bool) error {
	if err := steps.Validate(); err != nil {
		return err
	}
	vertices, err := ix.VertexCount()
	if err != nil {
		return err
	}
	parts := newComponents(vertices)
	for i := range steps.Len() {
		from, to := steps.Bounds(i)
		stats, err := measure(ctx, ix, from, to, parts)
		if err != nil || !yield(stats, nil) {
			return err
		}
	}
	return nil
}

// distinct counts edges that come in order.
type distinct struct {
	count int64
	last  tgcsa.Edge
}

func (d *distinct) add(e tgcsa.Edge) (fresh bool) {
	if fresh = d.count == 0 || e != d.last; fresh {
		d.count, d.last = d.count+1, e
	}
	return fresh
}

func measure(ctx context.Context, ix *tgcsa.Index, from, to int64, parts *components) (Stats, error) {
	var contacts int64
	var edges, activated, deactivated distinct
	parts.reset()
	// One tick more, because a contact that ends at from is deactivated in the
	// window without being active in it.
	err := scan.Contacts(ctx, ix, tgcsa.During(max(from, math.MinInt64+1)-1, to), func(c tgcsa.Contact) {
		e := tgcsa.Edge{Source: c.Source, Target: c.Target}
		if c.Start >= from {
			activated.add(e)
		}
		if c.End < to {
			deactivated.add(e)
		}
		if c.End > from {
			if contacts++; edges.add(e) {
				parts.join(c.Source, c.Target)
			}
		}
	})
	return Stats{from, to, contacts, edges.count, int64(len(parts.members)), activated.count, deactivated.count, int64(parts.largest)}, err
}
