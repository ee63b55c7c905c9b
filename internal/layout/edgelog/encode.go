package edgelog

import (
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

func encode(table *layout.Table, _ layout.Options) ([][]byte, error) {
	in := lists.Prepare(table, keyBits)
	var forward, long, reverse []byte
	parallel.Do(
		func() { forward, long = encodeForward(in) },
		func() { reverse = encodeReverse(in, table.CountEdges()) },
	)
	return [][]byte{in.Head, forward, long, reverse}, nil
}

// edge is the range of an edge's rows in the table.
type edge struct{ from, to int }

type encoder struct {
	in        *lists.Input
	startBits uint
	forward   adjacencyWriter
	long      longWriter
}

func encodeForward(in *lists.Input) (forward, long []byte) {
	e := encoder{in: in, startBits: startBits(&in.Timeline)}
	block := make([]edge, 0, blockLen)
	for list := range in.Lists() {
		e.forward.startList()
		block = block[:0]
		for from, to := range in.Edges(list) {
			if len(block) == blockLen {
				e.writeBlock(block)
				block = block[:0]
			}
			block = append(block, edge{from, to})
		}
		e.writeBlock(block)
	}
	return e.forward.finish(), e.long.finish()
}

// shortWidth returns the width of an edge's durations, if its list can be
// short: it has few contacts, and one load reads each of their rows.
func (e *encoder) shortWidth(of edge) (width uint, short bool) {
	if of.to-of.from > maxShort {
		return 0, false
	}
	for row := of.from; row < of.to; row++ {
		start, end := e.in.Keys(row)
		width = max(width, uint(bits.Len64(uint64(end-start))))
	}
	return width, e.startBits+width+slotBits <= 64
}

func (e *encoder) writeBlock(edges []edge) {
	var targets [blockLen]uint32
	var rows, durationBits, long uint
	firstLong := len(e.long.firstChunk)
	for slot, edge := range edges {
		targets[slot] = e.in.Target[edge.from]
		if width, short := e.shortWidth(edge); short {
			rows, durationBits = rows+uint(edge.to-edge.from), max(durationBits, width)
		} else {
			long |= 1 << slot
			e.long.writeList(e.in, edge.from, edge.to)
		}
	}
	w := &e.forward
	w.writeBlock(targets[:len(edges)])
	w.Write(uint64(rows|durationBits<<rowCountBits|min(long, 1)<<(timeHeaderBits-1)), timeHeaderBits)
	if long != 0 {
		w.Write(uint64(long)|uint64(firstLong)<<blockLen, blockLen+longNumberBits)
	}
	w.Write(0, uint(-w.Len()&7))
	slotShift := e.startBits + durationBits
	for slot, edge := range edges {
		for row := edge.from; row < edge.to && long>>slot&1 == 0; row++ {
			start, end := e.in.Keys(row)
			w.Write(uint64(start|(end-start)<<e.startBits|int64(slot)<<slotShift), 8*rowBytes(slotShift))
		}
	}
}

func encodeReverse(in *lists.Input, edges int) []byte {
	targets, sources := make([]uint32, 0, edges), make([]uint32, 0, edges)
	for list := range in.Lists() {
		for row := range in.Edges(list) {
			targets, sources = append(targets, in.Target[row]), append(sources, uint32(list))
		}
	}
	radix.SortWith(targets, sources)
	var w adjacencyWriter
	var distinct []uint64
	for from, to := 0, 0; from < edges; from = to {
		for to < edges && targets[to] == targets[from] {
			to++
		}
		distinct = append(distinct, uint64(targets[from]))
		w.startList()
		for block := range slices.Chunk(sources[from:to], blockLen) {
			w.writeBlock(block)
		}
	}
	return append(wire.AppendBytes(nil, bitmap.AppendEliasFano(nil, distinct)), w.finish()...)
}
