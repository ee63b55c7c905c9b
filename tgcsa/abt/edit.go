package abt

import (
	"encoding/binary"
	"math/bits"
)

// editor changes one neighbour of a tree by splicing its bits. It has room for
// a full tree, a new root path and a new leaf path.
type editor struct {
	words  [(maxNodes+2*maxHeight)/32 + 2]uint64
	used   int // words that may hold bits
	height int
	stored []byte
}

// edit returns t with v added or removed, which must be a change. The result
// may be over maxTreeBytes, and is valid until the next call.
func (e *editor) edit(t tree, owner, v uint32, add bool) tree {
	e.load(t)
	if add {
		e.add(owner, v)
	} else {
		e.remove(v)
	}
	return e.store()
}

func (e *editor) load(t tree) {
	clear(e.words[:])
	e.used, e.height = 2, 0
	if len(t) == 0 {
		return
	}
	data, size := t.nodeBits(), len(t)-1
	for i := 0; i < size; i += 8 {
		e.words[i/8] = binary.LittleEndian.Uint64(data[i:]) & (1<<(8*min(size-i, 8)) - 1)
	}
	e.used, e.height = (size+7)/8+2, int(t[0])
}

func (e *editor) store() tree {
	e.stored = append(e.stored[:0], byte(e.height))
	for _, word := range e.words[:e.used] {
		e.stored = binary.LittleEndian.AppendUint64(e.stored, word)
	}
	// No node is two zeros, so the tree ends with its last byte that is not zero.
	e.stored = append(e.stored, make([]byte, 8)...)
	for size := len(e.stored); size > 1; size-- {
		if e.stored[size-1] != 0 {
			return e.stored[:size]
		}
	}
	return nil
}

// children returns where the children of the one bit at pos are.
func (e *editor) children(pos uint) uint {
	ones := bits.OnesCount64(e.words[pos/64] << (^pos & 63))
	for _, word := range e.words[:pos/64] {
		ones += bits.OnesCount64(word)
	}
	return 2 * uint(ones)
}

// insertNode makes room for a node with no children at the even position pos.
func (e *editor) insertNode(pos uint) {
	words, below := e.words[pos/64:e.used], uint64(1)<<(pos&63)-1
	for i := len(words) - 1; i > 0; i-- {
		words[i] = words[i]<<2 | words[i-1]>>62
	}
	words[0] = words[0]&below | words[0]&^below<<2
}

func (e *editor) deleteNode(pos uint) {
	words, below := e.words[pos/64:e.used], uint64(1)<<(pos&63)-1
	kept := words[0] & below
	for i := range len(words) - 1 {
		words[i] = words[i]>>2 | words[i+1]<<62
	}
	words[len(words)-1] >>= 2
	words[0] = kept | words[0]&^below
}

func (e *editor) add(owner, v uint32) {
	if e.height == 0 {
		e.height = heightFor(owner, v)
	}
	// The root comes first, so a tree grows upwards by putting a node in front.
	for ; e.height < heightFor(owner, v); e.height++ {
		e.insertNode(0)
		e.words[0] |= 1 << (owner >> e.height & 1)
	}
	var pos uint
	for level := e.height - 1; level >= 0; level-- {
		pos += uint(v >> level & 1)
		pruned := e.words[pos/64]>>(pos&63)&1 == 0
		e.words[pos/64] |= 1 << (pos & 63)
		if level == 0 {
			break
		}
		pos = e.children(pos)
		if pruned {
			e.insertNode(pos)
		}
	}
}

func (e *editor) remove(v uint32) {
	var path [maxHeight]uint
	var pos uint
	for level := e.height - 1; level >= 0; level-- {
		path[level] = pos + uint(v>>level&1)
		pos = e.children(path[level])
	}
	for _, pos := range path[:e.height] {
		e.words[pos/64] &^= 1 << (pos & 63)
		if e.words[pos/64]>>(pos&62)&3 != 0 {
			return
		}
		e.deleteNode(pos &^ 1)
	}
}
