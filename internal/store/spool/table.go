package spool

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// table ranks the times, sorts the contacts and empties the spool. One pass
// scatters the contacts into buckets by the top bits of their edge, so that the
// rest of the sort runs bucket by bucket within the cache.
func (s *Spool) table(ctx context.Context, vertices int) (*layout.Table, error) {
	if err := s.seal(); err != nil {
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

	t := &layout.Table{Vertices: vertices}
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
	err = s.eachInParallel(ctx, workers, func(worker, position int, batch []layout.Contact) {
		counts := next[worker]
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
	if spare := starts.finish(nil); ends != nil {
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
	err = s.eachInParallel(ctx, workers, func(worker, _ int, batch []layout.Contact) {
		// Ranking first keeps its cache misses independent of the stores.
		for i := range batch {
			c := &batch[i]
			if c.Start = int64(starts.rank(c.Start)); ends != nil {
				c.End = int64(ends.rank(c.End))
			}
		}
		heads := next[worker]
		for _, c := range batch {
			at := heads[bucketOf(c)]
			heads[bucketOf(c)]++
			if t.Source[at], t.Target[at], t.Start[at] = c.Source, c.Target, uint32(c.Start); ends != nil {
				t.End[at] = uint32(c.End)
			}
		}
	})
	if s.Release(); err != nil {
		return nil, err
	}
	sortBuckets(t, bounds, workers)
	heaptune.Reclaim(n)
	parallel.Do(func() { t.Starts = starts.times() }, func() {
		if ends == nil {
			return
		}
		if t.Ends = ends.times(); t.Longest == layout.Unbounded {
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
	err := s.eachInParallel(ctx, workers, func(worker, _ int, batch []layout.Contact) {
		e := shares[worker]
		for _, c := range batch {
			if e.starts.include(c.Start); c.End != layout.Forever {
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
// Position is the number of contacts before the batch.
func (s *Spool) eachInParallel(ctx context.Context, workers int, visit func(worker, position int, batch []layout.Contact)) error {
	errs := make([]error, workers)
	parallel.Shares(len(s.chunks), workers, func(worker, lo, hi int) {
		errs[worker] = s.eachIn(ctx, lo, hi, func(position int64, batch []layout.Contact) error {
			visit(worker, int(position), batch)
			return nil
		})
	})
	return cmp.Or(errs...)
}

func sortBuckets(t *layout.Table, bounds []uint32, workers int) {
	var taken atomic.Int64
	parallel.Shares(workers, workers, func(_, _, _ int) {
		var sorter bucketSorter
		for bucket := taken.Add(1); bucket < int64(len(bounds)); bucket = taken.Add(1) {
			sorter.sort(t, int(bounds[bucket-1]), int(bounds[bucket]))
		}
	})
}

type bucketSorter struct {
	edges, times []uint64
	pairs        radix.Sorter[uint64, uint64]
	spare        []uint64
}

// sort orders rows [lo, hi) by edge, and then each edge's rows by time.
func (b *bucketSorter) sort(t *layout.Table, lo, hi int) {
	n := hi - lo
	b.edges, b.times = slices.Grow(b.edges[:0], n)[:n], slices.Grow(b.times[:0], n)[:n]
	edges, times := b.edges, b.times
	source, target, start := t.Source[lo:hi], t.Target[lo:hi], t.Start[lo:hi]
	end := start // where there are no ends, the starts stand in
	if t.End != nil {
		end = t.End[lo:hi]
	}
	for i := range edges {
		edges[i], times[i] = uint64(source[i])<<32|uint64(target[i]), uint64(start[i])<<32|uint64(end[i])
	}
	b.pairs.Sort(edges, times)
	for i, j := 0, 0; i < n; i = j {
		sorted := true
		for j = i + 1; j < n && edges[j] == edges[i]; j++ {
			sorted = sorted && times[j-1] <= times[j]
		}
		if !sorted {
			b.spare = radix.Sort(times[i:j], b.spare)
		}
	}
	for i := range edges {
		source[i], target[i], start[i], end[i] = uint32(edges[i]>>32), uint32(edges[i]), uint32(times[i]>>32), uint32(times[i])
	}
}
