package view

import (
	"context"
	"fmt"
	"iter"
	"math"

	"github.com/tgcsa/tgcsa/internal/text/scan"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Steps is a run of windows, in ticks. The first starts at From, and another
// starts every Step ticks before To. Each is Width long, but cut short at To.
type Steps struct {
	From, To int64
	Step     int64
	Width    int64 // 0 means Step; more makes a rolling window
}

// Every returns steps that cover the index's lifetime and fall on multiples of
// step, so that days begin at midnight, UTC.
func Every(ix *tgcsa.Index, step int64) Steps {
	from, to := ix.Lifetime()
	if step > 0 {
		if past := remainder(from, step); from >= math.MinInt64+past {
			from -= past
		}
		if past := remainder(to, step); past > 0 {
			to = later(to, step-past, tgcsa.Forever)
		}
	}
	return Steps{From: from, To: to, Step: step}
}

// remainder is t modulo a positive step, and never negative.
func remainder(t, step int64) int64 {
	if t%step < 0 {
		return t%step + step
	}
	return t % step
}

// later returns t+ticks, but at most limit, which must not be before t.
func later(t, ticks, limit int64) int64 {
	if uint64(limit-t) < uint64(ticks) {
		return limit
	}
	return t + ticks
}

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
	if steps.Step <= 0 || steps.Width < 0 {
		return fmt.Errorf("%w: the step and the width must be above zero", tgcsa.ErrOptions)
	}
	if steps.To < steps.From {
		return fmt.Errorf("%w: it ends before it starts", tgcsa.ErrWindow)
	}
	if steps.Width == 0 {
		steps.Width = steps.Step
	}
	vertices, err := ix.VertexCount()
	if err != nil {
		return err
	}
	parts := newComponents(vertices)
	for from := steps.From; from < steps.To; from = later(from, steps.Step, steps.To) {
		stats, err := measure(ctx, ix, from, later(from, steps.Width, steps.To), parts)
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
