package spool

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/parallel"
	"github.com/tgcsa/tgcsa/internal/radix"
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

	starts, ends := newTimeRanks(s.starts, n), newTimeRanks(s.ends, n)
	err := s.eachInParallel(ctx, workers, func(worker, position int, batch []layout.Contact) {
		for i, c := range batch {
			starts.note(position+i, c.Start)
			ends.note(position+i, c.End)
			next[worker][bucketOf(c)]++
		}
	})
	if err != nil {
		return nil, err
	}
	ends.finish(starts.finish(nil))

	bounds := make([]uint32, 1, 1<<bucketBits+1)
	for bucket, position := 0, uint32(0); bucket < 1<<bucketBits; bucket++ {
		for _, counts := range next {
			counts[bucket], position = position, position+counts[bucket]
		}
		bounds = append(bounds, position)
	}
	t := &layout.Table{Vertices: vertices, Source: make([]uint32, n), Target: make([]uint32, n), Start: make([]uint32, n), End: make([]uint32, n)}
	err = s.eachInParallel(ctx, workers, func(worker, _ int, batch []layout.Contact) {
		// Ranking first keeps its cache misses independent of the stores.
		for i, c := range batch {
			batch[i].Start, batch[i].End = int64(starts.rank(c.Start)), int64(ends.rank(c.End))
		}
		for _, c := range batch {
			at := &next[worker][bucketOf(c)]
			t.Source[*at], t.Target[*at], t.Start[*at], t.End[*at] = c.Source, c.Target, uint32(c.Start), uint32(c.End)
			*at++
		}
	})
	open := s.open
	if s.Release(); err != nil {
		return nil, err
	}
	t.Starts = starts.times()
	if t.Ends = ends.times(); open {
		t.Ends = append(t.Ends, layout.Forever)
	}
	sortBuckets(t, bounds, workers)
	return t, ctx.Err()
}

// eachInParallel gives each worker a run of chunks, the same on every call.
// Position is the number of contacts before the batch.
func (s *Spool) eachInParallel(ctx context.Context, workers int, visit func(worker, position int, batch []layout.Contact)) error {
	errs := make([]error, workers)
	parallel.Shares(len(s.chunks), workers, func(worker, lo, hi int) {
		position := lo * ChunkLen // only the last chunk is short
		errs[worker] = s.eachIn(ctx, s.chunks[lo:hi], func(batch []layout.Contact) error {
			visit(worker, position, batch)
			position += len(batch)
			return nil
		})
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return errors.Join(errs...)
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
	source, target, start, end := t.Source[lo:hi], t.Target[lo:hi], t.Start[lo:hi], t.End[lo:hi]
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
