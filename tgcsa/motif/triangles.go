package motif

import (
	"sync"
	"sync/atomic"
)

// side is the contacts between two corners of a triangle.
type side struct {
	list
	turned uint32 // 1 if the list's direction 0 runs against the way round the triangle
}

// addTriangle counts the motifs with a contact on each side, given in order round
// the triangle. It walks the two shorter lists and only searches the longest, so
// a busy edge costs little in each of its many triangles.
func (o *octet) addTriangle(a, b, c side, delta uint64) {
	for len(c.list) < len(a.list) || len(c.list) < len(b.list) {
		a, b, c = b, c, a
	}
	if !o.addSide(a, b, c, delta) {
		return
	}
	a.turned ^= 1
	b.turned ^= 1
	c.turned ^= 1
	o.addSide(b, a, c, delta)
}

// addSide adds the terms of own's contacts, for the pairs that they form with
// those of the next side. It reports whether any two are within delta.
func (o *octet) addSide(own, next, longest side, delta uint64) (near bool) {
	// Meeting the sides in the opposite order is the mirror image: every direction turns.
	const mirror = first | second | third
	var inNext, inLongest cursor
	var partner, lone ranks
	for i := 0; i < len(own.list); {
		e := own.list[i]
		around := spanOf(e.time, delta)
		inNext.from = next.seek(inNext.from, around.from)
		if inNext.from == len(next.list) {
			break
		}
		nearest := next.list[inNext.from].time
		if nearest >= around.to {
			i = own.seek(i+1, nearest-delta)
			continue
		}
		i++
		near = true
		inNext.move(next.list, around)
		inLongest.move(longest.list, around)
		partner.set(next.list, &inNext)
		lone.set(longest.list, &inLongest)
		if next.turned != 0 {
			partner.turn()
		}
		if longest.turned != 0 {
			lone.turn()
		}
		d := e.direction() ^ own.turned
		if inNext.from < inNext.before {
			earlier := partner.earlier()
			o.addProducts(d*third^mirror, -1, second, &earlier, first, &lone.from)
			o.addProducts(d*third, +1, first, &earlier, second, &lone.before)
			o.addProducts(d*second^mirror, -1, first, &earlier, third, &lone.through)
		}
		if inNext.through < inNext.to {
			later := partner.later()
			o.addProducts(d*second, +1, third, &later, first, &lone.before)
			o.addProducts(d*first^mirror, -1, third, &later, second, &lone.through)
			o.addProducts(d*first, +1, second, &later, third, &lone.to)
		}
	}
	return near
}

// addTrianglesAt counts the triangles u, v, w in which u owns two sides, and the
// third belongs to a vertex v of the far block.
func (c *counter) addTrianglesAt(w *worker, u uint32, near, far *edgeBlock) {
	from, to := near.edgesOf(u)
	if to-from < 2 {
		return
	}
	slots := w.slots
	for at := from; at < to; at++ {
		slots[near.edges[at].other] = at + 1
	}
	for uv := from; uv < to && c.ctx.Err() == nil; uv++ {
		v, moments := near.edges[uv].other, near.edges[uv].moments
		if !far.vertices.has(v) {
			continue
		}
		farFrom, farTo := far.edgesOf(v)
		for i, vw := range far.edges[farFrom:farTo] {
			// One branch that is seldom taken: most paths fail one test or the other.
			uw := slots[vw.other]
			shared := moments & vw.moments
			if min(shared, uint64(uw)) == 0 || shared&near.edges[uw-1].moments == 0 {
				continue
			}
			w.triangles.addTriangle(side{near.contacts(uv), 0}, side{far.contacts(farFrom + uint32(i)), 0}, side{near.contacts(uw - 1), 1}, c.delta)
			if c.corners != nil {
				c.corners.take(&w.triangles, u, v, vw.other)
			}
		}
	}
	for _, e := range near.edges[from:to] {
		slots[e.other] = 0
	}
}

// countTriangles leaves the counts with the workers, or in corners if that is set.
func (c *counter) countTriangles() error {
	ranges := cut(c.owned, len(c.entries))
	if len(ranges) == 1 {
		c.progress.begin(triangleStage, 2*c.log.length)
		var all edgeBlock
		if err := c.loadEdges(&all, c.entries, ranges[0]); err != nil {
			return err
		}
		return c.joinBlocks(&all, &all)
	}
	return c.countTrianglesOnDisk()
}

func (c *counter) joinBlocks(near, far *edgeBlock) error {
	return c.eachVertex(near.vertices, func(w *worker, u uint32) int {
		c.addTrianglesAt(w, u, near, far)
		return int(c.owned[u])
	})
}

// cornerCounts holds the triangles of each vertex. The upper halves of the counts
// are nearly always zero, and are kept apart.
type cornerCounts struct {
	low  [][8]atomic.Uint64
	lock sync.Mutex
	high map[uint32][8]uint64
}

// take adds the counts to each corner, and clears them.
func (c *cornerCounts) take(counts *octet, corners ...uint32) {
	for i, count := range counts {
		if count == (Number{}) {
			continue
		}
		counts[i] = Number{}
		for _, v := range corners {
			carry := count.Hi
			if c.low[v][i].Add(count.Lo) < count.Lo {
				carry++
			}
			if carry != 0 {
				c.addHigh(v, i, carry)
			}
		}
	}
}

func (c *cornerCounts) addHigh(v uint32, i int, carry uint64) {
	c.lock.Lock()
	defer c.lock.Unlock()
	high := c.high[v]
	high[i] += carry
	c.high[v] = high
}

// of must not run beside take.
func (c *cornerCounts) of(v uint32) (counts octet) {
	high := c.high[v]
	for i := range counts {
		counts[i] = Number{Hi: high[i], Lo: c.low[v][i].Load()}
	}
	return counts
}
