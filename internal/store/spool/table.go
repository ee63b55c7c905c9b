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
	bucketOf := bucketing{vertexBits, 2*vertexBits - bucketBits}
	workers := parallel.Workers(n)
	next := make([][]uint32, workers) // for each worker and bucket: a count, then a position
	for worker := range next {
		next[worker] = make([]uint32, 1<<bucketBits)
	}

	columns := make([]batchColumns, workers)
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
		counts, c := next[worker], &columns[worker]
		c.split(read.Contacts, bucketOf)
		for _, bucket := range c.buckets {
			counts[bucket]++
		}
		starts.note(worker, int(read.position), c.starts)
		if ends != nil {
			ends.note(worker, int(read.position), c.ends)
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
		heads, c := next[worker], &columns[worker]
		t.keepCells(read)
		c.split(read.Contacts, bucketOf)
		places, source, target := c.buckets, t.Source, t.Target
		for i, bucket := range places {
			at := heads[bucket]
			heads[bucket], places[i], source[at], target[at] = at+1, at, read.Contacts[i].Source, read.Contacts[i].Target
		}
		starts.rank(t.Start, places, c.starts)
		if ends != nil {
			ends.rank(t.End, places, c.ends)
		}
		for i := 0; i < len(places) && t.origin != nil; i++ {
			t.origin[places[i]] = uint32(read.position) + uint32(i)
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

// bucketing takes the top bits of an edge.
type bucketing struct{ vertexBits, dropped uint }

// batchColumns is a batch taken apart, so that each pass over it is one tight loop.
type batchColumns struct {
	buckets      []uint32
	starts, ends []int64
}

func (b *batchColumns) split(contacts []layout.Contact, by bucketing) {
	n := len(contacts)
	buckets, starts, ends := slices.Grow(b.buckets[:0], n)[:n], slices.Grow(b.starts[:0], n)[:n], slices.Grow(b.ends[:0], n)[:n]
	for i := range contacts {
		c := &contacts[i]
		buckets[i], starts[i], ends[i] = uint32((uint64(c.Source)<<(by.vertexBits&63)|uint64(c.Target))>>(by.dropped&63)), c.Start, c.End
	}
	*b = batchColumns{buckets, starts, ends}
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
