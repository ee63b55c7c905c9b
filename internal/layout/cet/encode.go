package cet

import (
	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/wavelet"
)

// sorted is contacts in the order of their places.
type sorted struct {
	edges        []wavelet.Pair
	times        []uint64 // index in starts <<32 | index in ends
	starts, ends []int64  // the segment's distinct ones
}

func (c *sorted) endIndex(i int) uint32 { return uint32(c.times[i]) }

func (c *sorted) end(i int) uint64 { return key(c.ends[c.endIndex(i)]) }

func (c *sorted) duration(i int) uint64 { return c.end(i) - key(c.starts[c.times[i]>>32]) }

func encode(table *layout.Table, _ layout.Options) ([][]byte, error) {
	nested := nests(table)
	left := sortByTime(table)
	kinds, order := classify(&left)
	pieces := [][]byte{appendTimeline(wire.AppendInts(wire.AppendBool(nil, nested), len(order)), &left)}
	for i, kind := range order {
		held, passed := left, []byte(nil)
		if i+1 < len(order) {
			held, passed, kinds = left.take(kinds, kind)
		}
		pieces = append(pieces, encodeTier(&held, passed, kind == brief)...)
	}
	return pieces, nil
}

// nests reports whether some contact ends before an earlier one of its edge does.
func nests(table *layout.Table) bool {
	for i := 1; i < len(table.End); i++ {
		if table.End[i] < table.End[i-1] && table.Source[i] == table.Source[i-1] && table.Target[i] == table.Target[i-1] {
			return true
		}
	}
	return false
}

// sortByTime empties the table, whose memory the matrices need.
func sortByTime(table *layout.Table) sorted {
	c := sorted{make([]wavelet.Pair, table.Len()), make([]uint64, table.Len()), table.Starts, table.Ends}
	ends := table.End
	duration, uniform := table.Duration()
	switch {
	case uniform && duration == layout.Forever:
		c.ends, ends = []int64{layout.Forever}, make([]uint32, table.Len())
	case uniform:
		c.ends, ends = make([]int64, len(c.starts)), table.Start
		for i, start := range c.starts {
			c.ends[i] = start + duration
		}
	}
	for i, start := range table.Start {
		c.edges[i], c.times[i] = wavelet.Pair{X: table.Source[i], Y: table.Target[i]}, uint64(start)<<32|uint64(ends[i])
	}
	*table = layout.Table{}
	radix.SortWith(c.times, c.edges)
	return c
}

func appendTimeline(dst []byte, c *sorted) []byte {
	var starts, firsts []uint64
	for place, times := range c.times {
		if place == 0 || times>>32 != c.times[place-1]>>32 {
			starts, firsts = append(starts, key(c.starts[times>>32])), append(firsts, uint64(place))
		}
	}
	firsts = append(firsts, uint64(len(c.times)))
	return wire.AppendBytes(appendTimes(dst, starts), bitmap.AppendEliasFano(nil, firsts))
}

// take moves the contacts of one kind out of c. It returns them, the field that
// marks the others, and the kinds of the others.
func (c *sorted) take(kinds []kind, wanted kind) (held sorted, passed []byte, others []kind) {
	held = sorted{starts: c.starts, ends: c.ends}
	marks, left := bitset.New(uint(len(kinds))), 0
	for i, k := range kinds {
		if k == wanted {
			held.edges, held.times = append(held.edges, c.edges[i]), append(held.times, c.times[i])
			continue
		}
		marks.Set(uint(i))
		c.edges[left], c.times[left], kinds[left] = c.edges[i], c.times[i], k
		left++
	}
	c.edges, c.times = c.edges[:left], c.times[:left]
	return held, wire.AppendBytes(nil, bitmap.AppendPlain(nil, marks)), kinds[:left]
}

func encodeTier(c *sorted, passed []byte, isBrief bool) [][]byte {
	durations, endings := nothing, nothing
	for i := range c.times {
		durations, endings = durations.including(c.duration(i)), endings.including(c.end(i))
	}
	var head, edges []byte
	for _, extreme := range []uint64{durations.first, durations.last, endings.first, endings.last} {
		head = wire.AppendUint64(head, extreme)
	}
	ends := wire.AppendBool(nil, !isBrief)
	parallel.Do(
		func() { edges = wavelet.AppendPairs(nil, c.edges, wavelet.Joined) },
		func() {
			if isBrief {
				ends = appendExtras(ends, c, durations.first)
			} else {
				ends = appendIndexedEnds(ends, c)
			}
		})
	return [][]byte{wire.AppendInts(append(head, passed...), len(edges)), edges, ends}
}

func appendExtras(dst []byte, c *sorted, shortest uint64) []byte {
	extras := make([]uint64, len(c.times))
	for i := range extras {
		extras[i] = c.duration(i) - shortest
	}
	return packed.AppendArray(dst, extras)
}

func appendIndexedEnds(dst []byte, c *sorted) []byte {
	used := bitset.New(uint(len(c.ends)))
	for i := range c.times {
		used.Set(uint(c.endIndex(i)))
	}
	var distinct []uint64
	rankOf := make([]uint32, len(c.ends))
	for index := range used.EachSet() {
		rankOf[index] = uint32(len(distinct))
		distinct = append(distinct, key(c.ends[index]))
	}
	ranks := make([]uint64, len(c.times))
	for i := range ranks {
		ranks[i] = uint64(rankOf[c.endIndex(i)])
	}
	return wire.AppendBytes(appendTimes(dst, distinct), wavelet.AppendMatrix(nil, ranks, wavelet.Joined))
}
