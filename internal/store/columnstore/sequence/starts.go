package sequence

import (
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// blockStarts says at which bit each block starts, and where the last ends. Every
// 32nd start is stored whole, and the others as their distance from the line
// between two of those.
type blockStarts struct {
	anchors   packed.Array
	distances packed.Array // plus bias
	bias      uint
}

const anchorShift = 5

// onLine returns where the line between two anchors is, i blocks after the first.
func onLine(first, second uint, i int) uint { return first + (second-first)*uint(i)>>anchorShift }

func appendBlockStarts(dst []byte, starts []uint64) []byte {
	blocks := len(starts) - 1
	anchors := make([]uint64, blocks>>anchorShift+2)
	for i := range anchors {
		anchors[i] = starts[min(i<<anchorShift, blocks)]
	}
	// The last anchor carries on the line of the blocks that there are.
	rest := blocks & (1<<anchorShift - 1)
	if rest > 0 {
		last := anchors[len(anchors)-2:]
		last[1] = last[0] + (last[1]-last[0])<<anchorShift/uint64(rest)
	}
	distances, bias := make([]uint64, len(starts)), int64(0)
	for block, start := range starts {
		anchor := block >> anchorShift
		distances[block] = start - uint64(onLine(uint(anchors[anchor]), uint(anchors[anchor+1]), block-anchor<<anchorShift))
		bias = max(bias, -int64(distances[block]))
	}
	for block := range distances {
		distances[block] += uint64(bias)
	}
	return wire.AppendInts(packed.AppendArray(packed.AppendArray(dst, anchors), distances), bias)
}

func readBlockStarts(r *wire.Reader, blocks int) blockStarts {
	const widestPair = 28
	s := blockStarts{anchors: packed.ReadArray(r), distances: packed.ReadArray(r), bias: uint(r.Uint64())}
	r.Check(s.anchors.Len() == blocks>>anchorShift+2 && s.distances.Len() == blocks+1 && s.distances.Width() <= widestPair, "its blocks have the wrong starts")
	return s
}

// bounds returns the first bit of a block, and that of the next.
func (s *blockStarts) bounds(block int) (start, end uint) {
	anchor := block >> anchorShift
	first, second := uint(s.anchors.Get(anchor)), uint(s.anchors.Get(anchor+1))
	toStart, toEnd := s.distances.Pair(block)
	i := block - anchor<<anchorShift
	return onLine(first, second, i) + uint(toStart) - s.bias, onLine(first, second, i+1) + uint(toEnd) - s.bias
}
