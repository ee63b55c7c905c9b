package abt

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

const pageRows = 32

// A page holds the trees of pageRows vertices end to end, so that a row costs
// under three bytes of index and an edit moves at most 8 KiB.
type page struct {
	data   []byte
	starts [pageRows + 1]uint16
}

// A hub is a row too large for one tree: tree i holds the neighbours from
// starts[i] up to the next start. It has at least two trees, and none is empty.
type hub struct {
	starts []uint32
	trees  []tree
}

// hubMark stands in a page for a hub. No tree has just one byte.
var hubMark = tree{0}

// rows is the indexed array of trees: an adjacency matrix over dense ids.
type rows struct {
	pages []page
	hubs  map[uint32]*hub

	editor  editor
	encoder encoder
	encoded []byte
}

// grow makes room for n rows.
func (r *rows) grow(n int) {
	if missing := (n+pageRows-1)/pageRows - len(r.pages); missing > 0 {
		r.pages = append(r.pages, make([]page, missing)...)
	}
}

func (r *rows) tree(u uint32) tree {
	p := &r.pages[u/pageRows]
	return p.data[p.starts[u%pageRows]:p.starts[u%pageRows+1]]
}

func (t tree) isHub() bool { return len(t) == len(hubMark) }

// resized returns data with the given length and the spare capacity of a tree.
// The allocator's size classes are all the headroom that growth gets.
func resized(data []byte, size int) []byte {
	if need := size + packed.Slack; need > cap(data) || need < cap(data)/2 {
		data = append(slices.Grow([]byte(nil), need), data[:min(size, len(data))]...)
	}
	return data[:size]
}

// overwritten returns a copy of t, in old's memory if that suits.
func overwritten(old, t tree) tree {
	old = resized(old[:0], len(t))
	copy(old, t)
	return old
}

// put copies t into the page of u.
func (r *rows) put(u uint32, t tree) {
	p, i := &r.pages[u/pageRows], u%pageRows
	start, end, old := int(p.starts[i]), int(p.starts[i+1]), p.data
	if growth := len(t) - (end - start); growth != 0 {
		p.data = resized(old, len(old)+growth)
		copy(p.data[end+growth:], old[end:])
		for j := i + 1; j <= pageRows; j++ {
			p.starts[j] += uint16(growth)
		}
	}
	copy(p.data[start:], t)
}

// find returns which tree v belongs in.
func (h *hub) find(v uint32) int {
	i, found := slices.BinarySearch(h.starts, v)
	if found {
		return i
	}
	return i - 1
}

func (r *rows) has(u, v uint32) bool {
	t := r.tree(u)
	if t.isHub() {
		h := r.hubs[u]
		t = h.trees[h.find(v)]
	}
	return t.has(u, v)
}

// appendRow appends the neighbours of u in order.
func (r *rows) appendRow(dst []uint32, u uint32) []uint32 {
	if t := r.tree(u); !t.isHub() {
		return t.appendTo(dst, u)
	}
	for _, t := range r.hubs[u].trees {
		dst = t.appendTo(dst, u)
	}
	return dst
}

// size is roughly the bytes of a row.
func (r *rows) size(u uint32) int {
	if t := r.tree(u); !t.isHub() {
		return len(t)
	}
	return len(r.hubs[u].trees) * maxTreeBytes
}

// setRow replaces the row of u with the sorted neighbours.
func (r *rows) setRow(u uint32, neighbours []uint32) {
	delete(r.hubs, u)
	if fitting(neighbours, maxNodes) == len(neighbours) {
		r.encoded = r.encoder.append(r.encoded[:0], u, neighbours)
		r.put(u, r.encoded)
		return
	}
	if r.hubs == nil {
		r.hubs = map[uint32]*hub{}
	}
	r.hubs[u] = r.cut(u, 0, neighbours)
	r.put(u, hubMark)
}

// cut spreads neighbours, from start on, over trees that have room to grow.
func (r *rows) cut(u, start uint32, neighbours []uint32) *hub {
	h := new(hub)
	for len(neighbours) > 0 {
		n := fitting(neighbours, maxNodes*3/4)
		r.encoded = r.encoder.append(r.encoded[:0], u, neighbours[:n])
		h.starts, h.trees = append(h.starts, neighbours[0]), append(h.trees, overwritten(nil, r.encoded))
		neighbours = neighbours[n:]
	}
	h.starts[0] = start
	return h
}

// set makes v a neighbour of u or not, and reports whether that is a change.
func (r *rows) set(u, v uint32, present bool) bool {
	if r.has(u, v) == present {
		return false
	}
	if t := r.tree(u); t.isHub() {
		r.editHub(u, v, present)
	} else if t = r.editor.edit(t, u, v, present); len(t) <= maxTreeBytes {
		r.put(u, t)
	} else {
		r.setRow(u, t.appendTo(nil, u))
	}
	return true
}

func (r *rows) editHub(u, v uint32, present bool) {
	h := r.hubs[u]
	i := h.find(v)
	switch t := r.editor.edit(h.trees[i], u, v, present); {
	case len(t) > maxTreeBytes:
		pieces := r.cut(u, h.starts[i], t.appendTo(nil, u))
		h.starts = slices.Replace(h.starts, i, i+1, pieces.starts...)
		h.trees = slices.Replace(h.trees, i, i+1, pieces.trees...)
	case len(t) > 0:
		h.trees[i] = overwritten(h.trees[i], t)
	default:
		h.starts, h.trees = slices.Delete(h.starts, i, i+1), slices.Delete(h.trees, i, i+1)
		h.starts[0] = 0
		if len(h.trees) == 1 {
			r.put(u, h.trees[0])
			delete(r.hubs, u)
		}
	}
}

// release drops the buffers that a long row has blown up.
func (r *rows) release() { r.encoder = encoder{} }
