package view

import (
	"cmp"
	"context"
	"iter"
	"math"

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
	all, err := ix.Select(tgcsa.Always())
	if err != nil {
		return func(yield func(Stats, error) bool) { yield(Stats{}, err) }
	}
	return SeriesOf(ctx, all, steps)
}

// SeriesOf is like [Series] for the contacts of a selection. Select with
// [tgcsa.Always], since a window that starts at steps.From would hide the
// contacts that end just then, and those count as deactivated.
func SeriesOf(ctx context.Context, s *tgcsa.Selection, steps Steps) iter.Seq2[Stats, error] {
	return SeriesFrom(ctx, s, steps, 0)
}

// SeriesFrom is like [SeriesOf], but starts at the window with the given
// number and spends nothing on those before.
func SeriesFrom(ctx context.Context, s *tgcsa.Selection, steps Steps, first uint64) iter.Seq2[Stats, error] {
	return func(yield func(Stats, error) bool) {
		if err := series(ctx, s, steps, first, yield); err != nil {
			yield(Stats{}, err)
		}
	}
}

func series(ctx context.Context, s *tgcsa.Selection, steps Steps, first uint64, yield func(Stats, error) bool) error {
	if err := steps.Validate(); err != nil {
		return err
	}
	vertices, err := s.Index().VertexCount()
	if err != nil {
		return err
	}
	parts, windows := newComponents(vertices), steps.Len()
	for i := first; i < windows; i++ {
		from, to := steps.Bounds(i)
		stats, err := measure(ctx, s, from, to, parts)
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
	if d.count > 0 && e == d.last {
		return false
	}
	d.count, d.last = d.count+1, e
	return true
}

func measure(ctx context.Context, s *tgcsa.Selection, from, to int64, parts *components) (Stats, error) {
	if from == to {
		return Stats{From: from, To: to}, ctx.Err()
	}
	// One tick more, because a contact that ends at from is deactivated in the
	// window without being active in it.
	s, err := s.Within(tgcsa.During(max(from, math.MinInt64+1)-1, to))
	if err != nil {
		return Stats{}, err
	}
	var contacts int64
	var edges, activated, deactivated distinct
	parts.reset()
	fields := tgcsa.Sources | tgcsa.Targets | tgcsa.Starts | tgcsa.Ends
	err = s.Scan(ctx, tgcsa.ScanOptions{Fields: fields, Order: tgcsa.ByEdge}, func(b *tgcsa.Batch) error {
		for i := range b.Len {
			e := tgcsa.Edge{Source: b.Source[i], Target: b.Target[i]}
			if b.Start[i] >= from {
				activated.add(e)
			}
			if b.End[i] < to {
				deactivated.add(e)
			}
			if b.End[i] <= from {
				continue
			}
			contacts++
			if edges.add(e) {
				parts.join(e.Source, e.Target)
			}
		}
		return nil
	})
	stats := Stats{from, to, contacts, edges.count, int64(len(parts.members)), activated.count, deactivated.count, int64(parts.largest)}
	return stats, cmp.Or(err, ctx.Err())
}
