package spool

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// table ranks the times, sorts the contacts and empties the spool. One pass
// scatters the contacts into buckets by the top bits of their edge, so that the
// rest of the sort runs bucket by bucket within the cache.
func (s *Spool) table(ctx context.Context, vertices int) (*Table, error) {
	if err := s.Seal(); err != nil {
		return nil, err
	}
	n := int(s.Len())
	vertexBits := uint(bits.Len(uint(vertices - 1)))
	bucketBits := min(uint(bits.Len(uint(n>>12))), 10, 2*vertexBits)
	bucketOf := func(c layout.Contact) uint64 {
		return (uint64(c.Source)<<(vertexBits&63) | uint64(c.Target)) >> ((2*vertexBits - bucketBits) & 63)
	}
	workers := parallel.Workers(n)
	next := make([][]uint32, workers) // for each worker and bucket: a count, then a position
	for worker := range next {
		next[worker] = make([]uint32, 1<<bucketBits)
	}

	t := &Table{Table: &layout.Table{Vertices: vertices}}
	if s.cellBytes > 0 {
		t.cells, t.origin = cellList{make([]byte, s.cellBytes), make([]uint64, n)}, make([]uint32, n)
	}
	e, err := s.extents(ctx, workers)
	if err != nil {
		return nil, err
	}
	t.Shortest, t.Longest = e.shortest, e.longest
	starts := newTimeRanks(e.starts, n, workers)
	var ends *timeRanks
	if _, uniform := t.Duration(); !uniform {
		ends = newTimeRanks(e.ends, n, workers)
	}
	err = s.eachInParallel(ctx, workers, func(worker int, read *Batch) {
		counts, position, batch := next[worker], int(read.position), read.Contacts
		for i, c := range batch {
			starts.note(worker, position+i, c.Start)
			counts[bucketOf(c)]++
		}
		for i := 0; i < len(batch) && ends != nil; i++ {
			ends.note(worker, position+i, batch[i].End)
		}
	})
	if err != nil {
		return nil, err
	}
	spare := starts.finish(nil)
	if ends != nil {
		ends.finish(spare)
		t.End = make([]uint32, n)
	}

	bounds := make([]uint32, 1, 1<<bucketBits+1)
	for bucket, position := 0, uint32(0); bucket < 1<<bucketBits; bucket++ {
		for _, counts := range next {
			counts[bucket], position = position, position+counts[bucket]
		}
		bounds = append(bounds, position)
	}
	t.Source, t.Target, t.Start = make([]uint32, n), make([]uint32, n), make([]uint32, n)
	err = s.eachInParallel(ctx, workers, func(worker int, read *Batch) {
		batch := read.Contacts
		t.keepCells(read)
		// Ranking first keeps its cache misses independent of the stores.
		for i := range batch {
			c := &batch[i]
			c.Start = int64(starts.rank(c.Start))
			if ends != nil {
				c.End = int64(ends.rank(c.End))
			}
		}
		heads := next[worker]
		for i, c := range batch {
			at := heads[bucketOf(c)]
			heads[bucketOf(c)]++
			t.Source[at], t.Target[at], t.Start[at] = c.Source, c.Target, uint32(c.Start)
			if ends != nil {
				t.End[at] = uint32(c.End)
			}
			if t.origin != nil {
				t.origin[at] = uint32(read.position) + uint32(i)
			}
		}
	})
	s.Release()
	if err != nil {
		return nil, err
	}
	sortBuckets(t, bounds, workers)
	heaptune.Reclaim(n)
	parallel.Do(func() { t.Starts = starts.times() }, func() {
		if ends == nil {
			return
		}
		t.Ends = ends.times()
		if t.Longest == layout.Unbounded {
			t.Ends = append(t.Ends, layout.Forever)
		}
	})
	return t, ctx.Err()
}

// extents are the extremes of some contacts. Open ends are left out of ends.
type extents struct {
	starts, ends      interval
	shortest, longest uint64
}

func (s *Spool) extents(ctx context.Context, workers int) (extents, error) {
	shares := slices.Repeat([]extents{{emptyInterval(), emptyInterval(), layout.Unbounded, 0}}, workers)
	err := s.eachInParallel(ctx, workers, func(worker int, batch *Batch) {
		e := shares[worker]
		for _, c := range batch.Contacts {
			e.starts.include(c.Start)
			if c.End != layout.Forever {
				e.ends.include(c.End)
			}
			e.shortest, e.longest = min(e.shortest, c.Duration()), max(e.longest, c.Duration())
		}
		shares[worker] = e
	})
	all := shares[0]
	for _, e := range shares[1:] {
		all = extents{all.starts.union(e.starts), all.ends.union(e.ends), min(all.shortest, e.shortest), max(all.longest, e.longest)}
	}
	return all, err
}

// eachInParallel gives each worker a run of chunks, the same on every call.
func (s *Spool) eachInParallel(ctx context.Context, workers int, visit func(worker int, batch *Batch)) error {
	errs := make([]error, workers)
	parallel.Shares(len(s.chunks), workers, func(worker, lo, hi int) {
		errs[worker] = s.eachIn(ctx, lo, hi, func(batch *Batch) error {
			visit(worker, batch)
			return nil
		})
	})
	return cmp.Or(errs...)
}
