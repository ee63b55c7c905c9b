package edgelog

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

const (
	slotBits  = 4
	blockLen  = 1 << slotBits
	widthBits = 6
)

// adjacency is ascending lists of neighbours, cut into blocks. A block holds
// its gaps at one width, and then whatever its owner adds. A neighbour's place
// in its block is its slot.
type adjacency struct {
	firstBlock packed.Array // of each list, and the number of blocks
	heads      packed.Array // each block's first neighbour
	offsets    packed.Array // each block's bit position in data
	data       []byte
}

type adjacencyWriter struct {
	packed.Writer
	firstBlock, heads []uint32
	offsets           []uint64
}

func (w *adjacencyWriter) startList() { w.firstBlock = append(w.firstBlock, uint32(len(w.heads))) }

func (w *adjacencyWriter) writeBlock(neighbours []uint32) {
	w.heads, w.offsets = append(w.heads, neighbours[0]), append(w.offsets, uint64(w.Len()))
	width := 0
	for i, next := range neighbours[1:] {
		width = max(width, bits.Len32(next-neighbours[i]-1))
	}
	w.Write(uint64(len(neighbours)-1|width<<slotBits), slotBits+widthBits)
	for i, next := range neighbours[1:] {
		w.Write(uint64(next-neighbours[i]-1), uint(width))
	}
}

func (w *adjacencyWriter) finish() []byte {
	w.startList()
	tables := packed.AppendArray(packed.AppendArray(packed.AppendArray(nil, w.firstBlock), w.heads), w.offsets)
	return wire.AppendBytes(tables, w.Finish())
}

func readAdjacency(r *wire.Reader, lists, contacts int) adjacency {
	a := adjacency{packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), r.Bytes()}
	r.Check(a.firstBlock.Len() == lists+1 && a.heads.Len() == a.offsets.Len() && a.heads.Len() <= contacts, "the blocks are miscounted")
	return a
}

// extent returns entries i and i+1 of a table of boundaries, the second held to limit.
func extent(bounds *packed.Array, i, limit int) (from, to int) {
	return int(uint32(bounds.Get(i))), min(int(bounds.Get(i+1)), limit)
}

func (a *adjacency) blocks(list int) (from, to int) {
	return extent(&a.firstBlock, list, a.heads.Len())
}

// gaps is where a block's gaps lie: count of them, width bits each, from pos.
type gaps struct{ pos, count, width uint }

func (g gaps) mask() uint64 { return 1<<(g.width&63) - 1 }

func (g gaps) end() uint { return g.pos + g.count*g.width }

func (a *adjacency) gaps(block int) gaps {
	pos := uint(a.offsets.Get(block))
	header := uint(codes.Load(a.data, pos)) % (1 << (slotBits + widthBits))
	return gaps{pos + slotBits + widthBits, header % blockLen, header >> slotBits}
}

// decode fills buffer with the neighbours of a block and returns them.
func (a *adjacency) decode(buffer *[blockLen]uint32, block int, g gaps) []uint32 {
	data, mask, neighbour := a.data, g.mask(), uint32(a.heads.Get(block))
	buffer[0] = neighbour
	for slot := range g.count {
		neighbour += uint32(codes.Load(data, g.pos)&mask) + 1
		buffer[(slot+1)%blockLen] = neighbour
		g.pos += g.width
	}
	return buffer[:g.count+1]
}

// find returns the slot of a neighbour in a list, and where its block's gaps end.
func (a *adjacency) find(list int, neighbour uint32) (slot, end uint, found bool) {
	from, to := a.blocks(list)
	block := a.heads.Search(from+1, to, uint64(neighbour)+1) - 1
	g, at := a.gaps(block), a.heads.Get(block)
	for pos, mask := g.pos, g.mask(); at < uint64(neighbour) && slot < g.count; slot, pos = slot+1, pos+g.width {
		at += codes.Load(a.data, pos)&mask + 1
	}
	return slot, g.end(), at == uint64(neighbour)
}

func (a *adjacency) appendList(dst []uint32, list int) []uint32 {
	var buffer [blockLen]uint32
	for block, to := a.blocks(list); block < to; block++ {
		dst = append(dst, a.decode(&buffer, block, a.gaps(block))...)
	}
	return dst
}
