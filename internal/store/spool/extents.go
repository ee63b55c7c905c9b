package spool

import (
	"context"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// interval is the smallest range that holds some times.
type interval struct{ first, last int64 }

func (i interval) union(j interval) interval {
	return interval{min(i.first, j.first), max(i.last, j.last)}
}

// extents are the extremes of some contacts. Open ends are left out of ends.
type extents struct {
	starts, ends      interval
	shortest, longest uint64
}

func noExtents() extents {
	empty := interval{math.MaxInt64, math.MinInt64}
	return extents{empty, empty, layout.Unbounded, 0}
}

// include widens the extents to some contacts, and counts the open ones.
func (e *extents) include(contacts []layout.Contact) (open int) {
	starts, ends, shortest, longest := e.starts, e.ends, e.shortest, e.longest
	for i := range contacts {
		c := &contacts[i]
		// Arithmetic, as open and closed contacts may alternate at random.
		isOpen := ((c.End + 1) &^ c.End) >> 63
		duration := uint64((c.End - c.Start) | isOpen)
		starts = starts.union(interval{c.Start, c.Start})
		ends = ends.union(interval{c.End, c.End ^ isOpen})
		shortest, longest, open = min(shortest, duration), max(longest, duration), open-int(isOpen)
	}
	*e = extents{starts, ends, shortest, longest}
	return open
}

func (s *Spool) extents(ctx context.Context, workers int) (extents, error) {
	shares := slices.Repeat([]extents{noExtents()}, workers)
	err := s.eachInParallel(ctx, workers, func(worker int, batch *Batch) { shares[worker].include(batch.Contacts) })
	all := shares[0]
	for _, e := range shares[1:] {
		all = extents{all.starts.union(e.starts), all.ends.union(e.ends), min(all.shortest, e.shortest), max(all.longest, e.longest)}
	}
	return all, err
}
