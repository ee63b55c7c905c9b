package spool

import (
	"slices"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

func sortBuckets(t *Table, bounds []uint32, workers int) {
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
	order, spare []uint32
	pairs        radix.Sorter[uint64, uint32]
}

// sort orders rows [lo, hi) by edge, and then each edge's rows by time. Equal
// contacts keep their order.
func (b *bucketSorter) sort(t *Table, lo, hi int) {
	n := hi - lo
	b.edges, b.times, b.order = slices.Grow(b.edges[:0], n)[:n], slices.Grow(b.times[:0], n)[:n], slices.Grow(b.order[:0], n)[:n]
	edges, times, order := b.edges, b.times, b.order
	source, target, start := t.Source[lo:hi], t.Target[lo:hi], t.Start[lo:hi]
	end := start // where there are no ends, the starts stand in
	if t.End != nil {
		end = t.End[lo:hi]
	}
	for i := range edges {
		edges[i], order[i] = uint64(source[i])<<32|uint64(target[i]), uint32(i)
	}
	b.pairs.Sort(edges, order)
	for i, row := range order {
		times[i] = uint64(start[row])<<32 | uint64(end[row])
	}
	for i := 1; i < n; i++ {
		if edges[i] == edges[i-1] && times[i] < times[i-1] {
			i = b.sortEdge(i)
		}
	}
	for i := range edges {
		source[i], target[i], start[i], end[i] = uint32(edges[i]>>32), uint32(edges[i]), uint32(times[i]>>32), uint32(times[i])
	}
	if t.origin != nil {
		b.spare = append(b.spare[:0], t.origin[lo:hi]...)
		for i, row := range order {
			t.origin[lo+i] = b.spare[row]
		}
	}
}

// sortEdge orders the rows of the edge of row i by time, and returns the last.
func (b *bucketSorter) sortEdge(i int) int {
	lo, hi := i, i+1
	for lo > 0 && b.edges[lo-1] == b.edges[i] {
		lo--
	}
	for hi < len(b.edges) && b.edges[hi] == b.edges[i] {
		hi++
	}
	b.pairs.Sort(b.times[lo:hi], b.order[lo:hi])
	return hi - 1
}
