package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// tree finds the blocks of rows that hold a value at or above some bound, in
// time that follows their number. Each leaf is a block's largest value, and each
// node above is the largest of 8. Values are rows too, and are kept only to the
// block, so a million rows take about half a bit each.
//
// A node's lowest bit is a flag. On a leaf it says that no value of the block is
// below the largest of the block before, which bounds the block from below too.
type tree struct {
	blockShift uint
	levels     []packed.Array // the leaves first
}

const (
	fanOutShift   = 3
	fanOut        = 1 << fanOutShift
	maxBlockShift = 8
)

func leafCount(n uint32, blockShift uint) int { return int((n-1)>>blockShift) + 1 }

// extremes is the smallest and the largest value of a block.
type extremes struct{ least, most uint32 }

func appendTree(dst []byte, blocks []extremes, blockShift uint) []byte {
	dst = wire.AppendInts(dst, int(blockShift))
	maxima := make([]uint32, len(blocks))
	for i, block := range blocks {
		maxima[i] = block.most >> blockShift << 1
		if i > 0 && block.least>>blockShift >= maxima[i-1]>>1 {
			maxima[i] |= 1
		}
	}
	for dst = packed.AppendArray(dst, maxima); len(maxima) > fanOut; dst = packed.AppendArray(dst, maxima) {
		above := maxima[:0]
		for children := range slices.Chunk(maxima, fanOut) {
			above = append(above, slices.Max(children))
		}
		maxima = above
	}
	return dst
}

func readTree(r *wire.Reader, n uint32) tree {
	t := tree{blockShift: uint(r.Int(maxBlockShift))}
	for nodes := leafCount(n, t.blockShift); ; nodes = (nodes + fanOut - 1) / fanOut {
		level := packed.ReadArray(r)
		t.levels = append(t.levels, level)
		if !r.Check(level.Len() == nodes, "a tree is miscounted") || nodes <= fanOut {
			return t
		}
	}
}

// next returns the first run of rows within r whose blocks reach the bound. It is
// empty if there is none. Without a tree, all rows qualify.
func (t *tree) next(r rows, bound uint32) rows {
	if r.empty() || bound>>t.blockShift == 0 || t.levels == nil {
		return r
	}
	least, limit := uint64(bound>>t.blockShift)<<1, leafCount(r.hi, t.blockShift)
	node, level := int(r.lo>>t.blockShift), 0
	for {
		switch {
		case node<<(fanOutShift*level&63) >= limit:
			return rows{}
		case t.levels[level].Get(node) < least:
			for node++; node%fanOut == 0 && level+1 < len(t.levels); level++ {
				node /= fanOut
			}
		case level > 0:
			node, level = node*fanOut, level-1
		default:
			end := node + 1
			for leaves := &t.levels[0]; end < min(limit, node+maxRunBlocks) && leaves.Get(end) >= least; {
				end++
			}
			return rows{max(r.lo, uint32(node)<<t.blockShift), min(r.hi, uint32(end)<<t.blockShift)}
		}
	}
}

// judge reports whether a row's value reaches a bound, if the leaves can tell.
func (t *tree) judge(row, bound uint32) (reaches, sure bool) {
	leaves, block := &t.levels[0], int(row>>t.blockShift)
	leaf := uint32(leaves.Get(block))
	if leaf>>1 < bound>>t.blockShift {
		return false, true
	}
	return true, leaf&1 != 0 && uint32(leaves.Get(max(block-1, 0)))>>1<<t.blockShift >= bound
}

// prefetchBefore starts to load the leaves of the last rows before hi, up to n of them.
func (t *tree) prefetchBefore(hi, n uint32) {
	if t.levels != nil && n > 0 {
		const mostBytes = 256
		leaves := &t.levels[0]
		offset := func(row uint32) uint32 { return row >> t.blockShift * uint32(leaves.Width()) / 8 }
		through := offset(hi - 1)
		rowfilter.Prefetch(leaves.Bytes(), max(offset(hi-n)+mostBytes, through)-mostBytes, through)
	}
}

// maxRunBlocks lets a caller that has seen enough stop early.
const maxRunBlocks = 64

// collect appends to dst all runs within r that reach the bound, and counts their
// rows. It gives up once they are more than budget.
func (t *tree) collect(dst []rows, r rows, bound, budget uint32) (runs []rows, total uint32) {
	for run := t.next(r, bound); !run.empty() && total <= budget; run = t.next(rows{run.hi, r.hi}, bound) {
		dst, total = append(dst, run), total+run.len()
	}
	return dst, total
}
