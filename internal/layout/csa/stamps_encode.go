package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// leastStamped is the fewest contacts beside which the cuts weigh little. Tests lower it.
var leastStamped = 1 << 14

// wantsStamps reports whether a query finds more than a seventh of all contacts
// active. Tags leave two or three times the answer to walk, which is then most rows.
// With few distinct times, too many rows would lie on a border.
func (l load) wantsStamps(t *layout.Table) bool {
	return t.Len() >= leastStamped && len(t.Starts) >= leastStamped/256 && 7*l.active > float64(t.Len())
}

func encodeStamps(t *layout.Table, l load, stride int) []byte {
	var sampledStarts, sampledEnds []int64
	for _, row := range l.sample {
		c := t.Contact(row)
		sampledStarts = append(sampledStarts, c.Start)
		if c.End != layout.Forever {
			sampledEnds = append(sampledEnds, c.End)
		}
	}
	// Open ends get the last cell to themselves, so that they are never on a border.
	startCuts, endCuts := quantiles(sampledStarts, stampCells-1), append(quantiles(sampledEnds, stampCells-2), layout.Forever)
	startCells, endCells := cellsOf(t.Starts, startCuts, 0), cellsOf(t.Ends, endCuts, 0)

	terms := make([]uint64, 2*stampCells)
	for i := range startCuts {
		terms[i], terms[stampCells+i] = timeTerm(startCuts[i]), timeTerm(endCuts[i])
	}
	size := stampBytes(uint32(t.Len()), stride)
	data, bytes := extend(wire.AppendInts(wire.AppendArray(wire.AppendInts(nil, stampsMark), terms), size), size)
	clear(bytes)
	parallel.Ranges(t.Len(), func(lo, hi int) {
		for row := lo; row < hi; row++ {
			at := row/rowfilter.StampRows*stride + row%rowfilter.StampRows
			bytes[at] = startCells[t.Start[row]]
			if t.End != nil {
				bytes[at+rowfilter.StampRows] = ^endCells[t.End[row]]
			}
		}
	})
	return data
}

// quantiles returns n cuts that divide a sample evenly.
func quantiles(sample []int64, n int) []int64 {
	slices.Sort(sample)
	cuts := slices.Repeat([]int64{layout.Forever}, n)
	for i := 0; i < n && len(sample) > 0; i++ {
		cuts[i] = sample[(i+1)*len(sample)/(n+1)]
	}
	return cuts
}
