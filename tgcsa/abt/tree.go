package abt

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

// A tree is a set of neighbours of one vertex, its owner. The first byte is the
// height h: the tree spans the 2ʰ ids that share their higher bits with the
// owner. Then come two bits for each inner node, in breadth-first order, that
// say which of its children lead to a neighbour. The children of the k-th one
// bit are therefore bits 2k and 2k+1.
//
// The empty tree has no bytes. Any other has packed.Slack bytes of spare
// capacity, so that it can be read a word at a time.
type tree []byte

const (
	maxHeight = 31
	// maxNodes bounds the work of a query or an edit. A larger row becomes a hub.
	maxNodes     = 1020
	maxTreeBytes = 1 + maxNodes/4
)

func (t tree) nodeBits() []byte { return t[1 : len(t)+packed.Slack] }

// heightFor is the height of the lowest tree of owner that spans v.
func heightFor(owner, v uint32) int { return bits.Len32((owner ^ v) | 1) }

func (t tree) has(owner, v uint32) bool {
	if len(t) == 0 || (owner^v)>>(t[0]&31) != 0 {
		return false
	}
	data := t.nodeBits()
	word := binary.LittleEndian.Uint64(data)
	// The path only moves right, so one running count of ones serves every level.
	var pos, wordStart, ones uint
	for level := t[0] - 1; ; level-- {
		pos += uint(v >> (level & 31) & 1)
		for pos >= wordStart+64 {
			ones += uint(bits.OnesCount64(word))
			wordStart += 64
			word = binary.LittleEndian.Uint64(data[wordStart>>3:])
		}
		upToPos := word << (^pos & 63)
		if set := upToPos>>63 != 0; !set || level == 0 {
			return set
		}
		pos = 2 * (ones + uint(bits.OnesCount64(upToPos)))
	}
}

// appendTo appends the neighbours in order. Each level is laid out behind the
// one above, and then takes its place.
func (t tree) appendTo(dst []uint32, owner uint32) []uint32 {
	if len(t) == 0 {
		return dst
	}
	start, node, data := len(dst), 0, t[1:]
	dst = append(dst, owner>>t[0])
	for range t[0] {
		width := len(dst) - start
		dst = slices.Grow(dst, 2*width)
		below, n := dst[len(dst):len(dst)+2*width], 0
		for _, prefix := range dst[start:] {
			pair := int(data[node>>2] >> (node & 3 * 2))
			below[n] = prefix << 1
			n += pair & 1
			below[n] = prefix<<1 | 1
			n += pair >> 1 & 1
			node++
		}
		dst = append(dst[:start], below[:n]...)
	}
	return dst
}

// encoder builds trees from sorted neighbours, and keeps its buffers between them.
type encoder struct {
	level []uint32
	pairs []byte
}

// append appends the tree of the neighbours, in time proportional to its nodes.
func (e *encoder) append(dst []byte, owner uint32, neighbours []uint32) []byte {
	if len(neighbours) == 0 {
		return dst
	}
	height := max(heightFor(owner, neighbours[0]), heightFor(owner, neighbours[len(neighbours)-1]))
	e.level = append(e.level[:0], neighbours...)
	// Bottom up and right to left is breadth-first order backwards.
	level, pairs := e.level, e.pairs[:0]
	for range height {
		parents := len(level)
		for i := len(level) - 1; i >= 0; i-- {
			child := level[i]
			pair := byte(1) << (child & 1)
			if i > 0 && level[i-1]^child == 1 {
				pair = 3
				i--
			}
			parents--
			level[parents], pairs = child>>1, append(pairs, pair)
		}
		level = level[parents:]
	}
	slices.Reverse(pairs)
	e.pairs = append(pairs, 0, 0, 0)
	dst = append(dst, byte(height))
	for rest := e.pairs; len(rest) >= 4; rest = rest[4:] {
		dst = append(dst, rest[0]|rest[1]<<2|rest[2]<<4|rest[3]<<6)
	}
	return dst
}

// fitting returns how many of the first neighbours are sure to fit a tree of limit nodes.
func fitting(neighbours []uint32, limit int) int {
	nodes := maxHeight
	for i := 1; i < len(neighbours); i++ {
		nodes += bits.Len32(neighbours[i-1]^neighbours[i]) - 1
		if nodes > limit {
			return i
		}
	}
	return len(neighbours)
}

// extent describes a stored tree.
type extent struct {
	bytes, leaves int
	first, last   uint32
}

// measure checks the tree at the start of data, which is not empty and has
// packed.Slack bytes of spare capacity, without decoding it.
func measure(data []byte, owner uint32) (e extent, ok bool) {
	height := data[0]
	if height == 0 || height > maxHeight {
		return extent{bytes: 1}, height == 0
	}
	const leftBits = 0x5555555555555555
	nodeBits, size := tree(data).nodeBits(), uint(len(data)-1)*8
	e = extent{leaves: 1, first: owner >> height, last: owner >> height}
	var pos uint
	for range height {
		end := pos + 2*uint(e.leaves)
		if end > size {
			return e, false
		}
		e.first = e.first<<1 | uint32(packed.Read(nodeBits, pos, 1)^1)
		e.last = e.last<<1 | uint32(packed.Read(nodeBits, end-1, 1))
		for e.leaves = 0; pos < end; {
			width := min(end-pos, 56)
			pairs := packed.Read(nodeBits, pos, width)
			if bits.OnesCount64((pairs|pairs>>1)&leftBits) != int(width/2) {
				return e, false // a node that leads nowhere
			}
			e.leaves += bits.OnesCount64(pairs)
			pos += width
		}
	}
	e.bytes = 1 + int(pos+7)/8
	return e, packed.Read(nodeBits, pos, -pos&7) == 0
}
