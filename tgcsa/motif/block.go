package motif

import (
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// vertexRange is the vertices [from, to).
type vertexRange struct{ from, to uint32 }

func (r vertexRange) has(v uint32) bool { return v-r.from < r.to-r.from }

// cut divides the vertices into ranges whose sizes add up to at most room.
func cut(sizes []uint32, room int) []vertexRange {
	var ranges []vertexRange
	from, sum := 0, 0
	for v, size := range sizes {
		if sum > 0 && sum+int(size) > room {
			ranges = append(ranges, vertexRange{uint32(from), uint32(v)})
			from, sum = v, 0
		}
		sum += int(size)
	}
	return append(ranges, vertexRange{uint32(from), uint32(len(sizes))})
}

// block holds a list for each of a range of vertices.
type block struct {
	vertices vertexRange
	starts   []uint32 // of each vertex's list, and the end of the last
	entries  list
}

func (b *block) list(v uint32) list {
	at := v - b.vertices.from
	return b.entries[b.starts[at]:b.starts[at+1]]
}

// ownedBy returns a contact's link, and the end that it is seen from: the one with
// fewer contacts. No vertex then owns more than √(2 × contacts) edges.
func ownedBy(c contact, degrees []uint32) (owner, link uint32) {
	source := uint64(degrees[c.source])<<32 | uint64(c.source)
	target := uint64(degrees[c.target])<<32 | uint64(c.target)
	_, inbound := bits.Sub64(target, source, 0)
	return uint32(min(source, target)), uint32(max(source, target))<<1 | uint32(inbound)
}

// mostLoaders bounds the goroutines that fill a block, as each reads all contacts.
const mostLoaders = 8

// load fills b, in the given room, with all contacts of the vertices or only those that they own.
func (c *counter) load(b *block, room list, vertices vertexRange, onlyOwned bool) error {
	sizes := c.degrees[vertices.from:vertices.to]
	if onlyOwned {
		sizes = c.owned[vertices.from:vertices.to]
	}
	// Each start is stored one place late, and moves on to the list's end as that fills.
	b.starts = slices.Grow(b.starts[:0], len(c.degrees)+1)[:len(sizes)+1]
	b.starts[0] = 0
	copy(b.starts[1:], sizes)
	b.vertices, b.entries = vertices, room[:sizesToStarts(b.starts[1:])]
	shares := cut(sizes, len(b.entries)/min(len(c.workers), mostLoaders)*9/8+1)
	return c.log.each(c.ctx, func(contacts []contact) {
		parallel.Shares(len(shares), len(shares), func(i, _, _ int) {
			share := vertexRange{vertices.from + shares[i].from, vertices.from + shares[i].to}
			if onlyOwned {
				b.place(contacts, share, c.degrees)
			} else {
				b.place(contacts, share, nil)
			}
		})
	})
}

// place appends contacts to the lists of their ends within share; given degrees,
// only to their owners'. It picks them first, which takes no branch.
func (b *block) place(contacts []contact, share vertexRange, degrees []uint32) {
	const atOnce = 256
	var picked [2 * atOnce]struct {
		time         uint64
		vertex, link uint32
	}
	n := 0
	pick := func(time uint64, vertex, link uint32) {
		picked[n].time, picked[n].vertex, picked[n].link = time, vertex, link
		_, inside := bits.Sub64(uint64(vertex-share.from), uint64(share.to-share.from), 0)
		n += int(inside)
	}
	ends := b.starts[1:]
	for some := range slices.Chunk(contacts, atOnce) {
		n = 0
		for _, c := range some {
			if degrees != nil {
				owner, link := ownedBy(c, degrees)
				pick(c.time, owner, link)
			} else {
				pick(c.time, c.source, c.target<<1)
				pick(c.time, c.target, c.source<<1|1)
			}
		}
		for _, p := range picked[:n] {
			end := &ends[p.vertex-b.vertices.from]
			b.entries[*end] = entry{time: p.time, link: p.link}
			*end++
		}
	}
}

// edge is a pair of vertices that have contacts, in either direction, as its owner sees it.
type edge struct {
	// moments has a bit for the times from each contact to delta after it, hashed.
	// The three edges of a motif all have the bit of its last contact.
	moments uint64
	other   uint32
	start   uint32 // of its list in the block's entries
}

// edgeBlock holds the edges that a range of vertices own.
type edgeBlock struct {
	vertices vertexRange
	starts   []uint32 // of each vertex's edges, and the end of the last
	edges    []edge   // and one more, whose start ends the last list
	entries  list
}

func (b *edgeBlock) edgesOf(v uint32) (from, to uint32) {
	at := v - b.vertices.from
	return b.starts[at], b.starts[at+1]
}

func (b *edgeBlock) contacts(edge uint32) list {
	return b.entries[b.edges[edge].start:b.edges[edge+1].start]
}

// loadEdges fills b, in the given room.
func (c *counter) loadEdges(b *edgeBlock, room list, vertices vertexRange) error {
	lists := &c.lists
	if err := c.load(lists, room, vertices, true); err != nil {
		return err
	}
	b.vertices, b.entries = vertices, lists.entries
	b.starts = slices.Grow(b.starts[:0], len(c.degrees)+1)[:len(lists.starts)]
	clear(b.starts)
	err := c.eachVertex(vertices, func(w *worker, v uint32) int {
		w.group(lists.list(v))
		b.starts[v-vertices.from] = uint32(len(w.ends))
		return copy(lists.list(v), w.grouped)
	})
	if err != nil {
		return err
	}
	count := int(sizesToStarts(b.starts))
	b.edges = slices.Grow(b.edges[:0], count+1)[:count+1]
	b.edges[count] = edge{start: uint32(len(b.entries))}
	return c.eachVertex(vertices, func(_ *worker, v uint32) int {
		from, to := b.edgesOf(v)
		describeEdges(b.edges[from:to], lists.list(v), lists.starts[v-vertices.from], c.delta)
		return 0
	})
}

// describeEdges fills in the edges of a grouped list that lies at the given start.
func describeEdges(edges []edge, grouped list, start uint32, delta uint64) {
	// A moment is longer than delta, so a contact's reach touches two at most.
	shift := bits.Len64(delta)
	at := -1
	for i, e := range grouped {
		if at < 0 || e.other() != edges[at].other {
			at++
			edges[at] = edge{other: e.other(), start: start + uint32(i)}
		}
		edges[at].moments |= 1<<(e.time>>shift%64) | 1<<((e.time+delta)>>shift%64)
	}
}
