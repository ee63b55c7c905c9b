package lists

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Input is a table prepared for an encoder: cut into one list a source, with
// keys for times.
type Input struct {
	Timeline
	Target []uint32
	// Head is the first fields of the segment, which ReadHead reads.
	Head []byte

	table              *layout.Table
	bounds             []uint32 // each list's first row, and the number of rows
	startKeys, endKeys []int64  // for the table's Starts and Ends
}

// Prepare chooses the timeline. Its keys, Open included, fit keyBits bits, at least 30.
func Prepare(table *layout.Table, keyBits int) *Input {
	in := &Input{Target: table.Target, table: table}
	in.Head = in.chooseTimeline(keyBits)
	var sources []uint64
	for row, source := range table.Source {
		if row == 0 || source != table.Source[row-1] {
			sources, in.bounds = append(sources, uint64(source)), append(in.bounds, uint32(row))
		}
	}
	in.bounds = append(in.bounds, uint32(table.Len()))
	in.Head = wire.AppendBytes(in.Head, bitmap.AppendEliasFano(nil, sources))
	return in
}

// Lists is the number of vertices that are the source of a contact.
func (in *Input) Lists() int { return len(in.bounds) - 1 }

// Source returns the source of a list.
func (in *Input) Source(list int) uint32 { return in.table.Source[in.bounds[list]] }

// Edges yields the range of rows of each edge of a list.
func (in *Input) Edges(list int) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from, end := int(in.bounds[list]), int(in.bounds[list+1]); from < end; {
			to := from + 1
			for to < end && in.Target[to] == in.Target[from] {
				to++
			}
			if !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// Keys returns the keys of a row's start and end.
func (in *Input) Keys(row int) (start, end int64) {
	start = in.startKeys[in.table.Start[row]]
	if in.Uniform() {
		return start, start
	}
	return start, in.endKeys[in.table.End[row]]
}

// chooseTimeline takes steps unless they are too many, or ranks save more than
// their dictionary costs. It returns the timeline's fields.
func (in *Input) chooseTimeline(keyBits int) []byte {
	in.duration, _ = in.table.Duration()
	times := in.distinctTimes()
	in.first = times[0]
	offsets, step := make([]uint64, len(times)), uint64(0)
	for i, time := range times {
		offsets[i] = uint64(time - in.first)
		for rest := offsets[i]; rest != 0 && step != 1; {
			step, rest = rest, step%rest
		}
	}
	step = max(step, 1)
	dictionary := bitmap.AppendEliasFano(nil, offsets)
	byRank := func(rank int) int64 { return int64(rank) }
	bySteps := func(rank int) int64 { return int64(offsets[rank] / step) }

	useSteps := offsets[len(offsets)-1]/step < 1<<keyBits-1
	if useSteps && bySteps(len(times)-1) >= int64(len(times)) {
		in.setKeys(times, byRank)
		ranked := in.estimateBits() + 8*len(dictionary)
		in.setKeys(times, bySteps)
		useSteps = in.estimateBits() <= ranked
	} else if useSteps {
		in.setKeys(times, bySteps)
	}
	if useSteps {
		return wire.AppendUint64(wire.AppendInts(nil, in.Open, in.duration, in.first), step)
	}
	in.setKeys(times, byRank)
	return wire.AppendBytes(wire.AppendInts(nil, in.Open, in.duration, in.first, 0), dictionary)
}

// distinctTimes returns the times that need keys, ascending.
func (in *Input) distinctTimes() []int64 {
	starts, ends := in.table.Starts, in.table.Ends
	if in.Uniform() {
		return starts
	}
	if ends[len(ends)-1] == layout.Forever {
		ends = ends[:len(ends)-1]
	}
	return slices.Compact(Merge(make([]int64, 0, len(starts)+len(ends)), starts, ends))
}

func (in *Input) setKeys(times []int64, keyOf func(rank int) int64) {
	in.Open = keyOf(len(times)-1) + 1
	keys := func(dst, some []int64) []int64 {
		dst, rank := slices.Grow(dst[:0], len(some)), 0
		for _, time := range some {
			if time == layout.Forever {
				return append(dst, in.Open)
			}
			for times[rank] != time {
				rank++
			}
			dst = append(dst, keyOf(rank))
		}
		return dst
	}
	in.startKeys = keys(in.startKeys, in.table.Starts)
	if !in.Uniform() {
		in.endKeys = keys(in.endKeys, in.table.Ends)
	}
}

// estimateBits sums the lengths of the gaps between starts and of the durations.
func (in *Input) estimateBits() int {
	size, previous := 0, int64(0)
	for row := range in.Target {
		start, end := in.Keys(row)
		size += bits.Len64(uint64(max(start-previous, previous-start)))
		if end != in.Open {
			size += bits.Len64(uint64(end - start))
		}
		previous = start
	}
	return size
}

// Merge appends the values of two ascending lists to dst, in order.
func Merge[T uint32 | int64](dst, a, b []T) []T {
	for len(a) > 0 && len(b) > 0 {
		if a[0] <= b[0] {
			dst, a = append(dst, a[0]), a[1:]
		} else {
			dst, b = append(dst, b[0]), b[1:]
		}
	}
	return append(append(dst, a...), b...)
}
