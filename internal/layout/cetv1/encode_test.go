package cetv1

import (
	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/wavelet"
)

// encode is the writer of format 1, kept so that the reader is tested on any graph.
func encode(table *layout.Table, _ layout.Options) ([][]byte, error) {
	duration, _ := table.Duration()
	times := mergeTimes(table)
	firsts := make([]uint64, len(times)+1)
	for _, column := range [][]uint32{table.Start, table.End} {
		for _, time := range column {
			firsts[time+1]++
		}
	}
	for i := range times {
		firsts[i+1] += firsts[i]
	}
	head := wire.AppendBytes(wire.AppendInts(nil, duration), bitmap.AppendEliasFano(nil, times))
	head = wire.AppendBytes(head, bitmap.AppendEliasFano(nil, firsts))

	events, oldest := sortEvents(table, firsts)
	*table = layout.Table{} // the matrix needs the memory
	log := wavelet.AppendPairs(nil, events, wavelet.Plain)
	return [][]byte{wire.AppendInts(packed.AppendArray(head, oldest), len(log)), log}, nil
}

// mergeTimes returns the keys of all distinct times, and makes the table's Start
// and End columns positions in them.
func mergeTimes(table *layout.Table) []uint64 {
	starts, ends := table.Starts, table.Ends
	times := make([]uint64, 0, len(starts)+len(ends))
	ofStart, ofEnd := make([]uint32, len(starts)), make([]uint32, len(ends))
	for s, e := 0, 0; s < len(starts) || e < len(ends); {
		var time int64
		if e == len(ends) || s < len(starts) && starts[s] <= ends[e] {
			time, ofStart[s] = starts[s], uint32(len(times))
			s++
		} else {
			time = ends[e]
		}
		if e < len(ends) && ends[e] == time {
			ofEnd[e] = uint32(len(times))
			e++
		}
		times = append(times, key(time))
	}
	parallel.Gather(table.Start, ofStart, table.Start)
	parallel.Gather(table.End, ofEnd, table.End)
	return times
}

// sortEvents deals the events out to their times, using up next, each time's
// first position. Within a time they keep the table's order.
func sortEvents(table *layout.Table, next []uint64) (events []wavelet.Pair, oldest []uint32) {
	events = make([]wavelet.Pair, len(table.Start)+len(table.End))
	if table.End != nil {
		oldest = noOldest(len(events))
	}
	for i, time := range table.Start {
		edge, start := wavelet.Pair{X: table.Source[i], Y: table.Target[i]}, next[time]
		events[start] = edge
		next[time]++
		if table.End != nil {
			end := next[table.End[i]]
			events[end] = edge
			next[table.End[i]]++
			oldest[end>>blockShift] = min(oldest[end>>blockShift], uint32(start))
		}
	}
	carryBack(oldest)
	return events, oldest
}
