package motif

import (
	"math"
	"math/bits"
)

// entry is a contact as one of its ends sees it.
type entry struct {
	time    uint64 // the start, moved up by 2⁶³
	link    uint32 // the other end × 2, plus the direction: 1 if the contact comes from there
	inbound uint32 // how many of the list, up to and including this one, have direction 1
}

func (e entry) other() uint32     { return e.link >> 1 }
func (e entry) direction() uint32 { return e.link & 1 }

// list is the contacts of a vertex, or of a pair of vertices, in time order.
type list []entry

// tally fills in the inbound counts.
func (l list) tally() {
	inbound := uint32(0)
	for i := range l {
		inbound += l[i].direction()
		l[i].inbound = inbound
	}
}

// seek returns the first place from at on whose time is at least bound. It takes
// time in the logarithm of the distance.
func (l list) seek(at int, bound uint64) int {
	if at < len(l) && l[at].time < bound {
		return l.gallop(at, bound)
	}
	return at
}

func (l list) gallop(below int, bound uint64) int {
	step := 1
	for below+step < len(l) && l[below+step].time < bound {
		below += step
		step *= 2
	}
	last := len(l) - 1
	for step /= 2; step > 0; step /= 2 {
		// Without a branch, as either outcome is as likely.
		probe := min(below+step, last)
		_, less := bits.Sub64(l[probe].time, bound, 0)
		below += (probe - below) & -int(less)
	}
	return below + 1
}

// split is a number of contacts in each direction.
type split [2]int64

func (s split) minus(t split) split { return split{s[0] - t[0], s[1] - t[1]} }

// upTo counts the contacts before a place.
func (l list) upTo(at int) split {
	if at == 0 {
		return split{}
	}
	inbound := int64(l[at-1].inbound)
	return split{int64(at) - inbound, inbound}
}

// span is the times [from, to) that are within delta of a contact.
type span struct{ from, time, to uint64 }

func spanOf(time, delta uint64) span {
	// No contact starts at the very last tick, so stopping there loses none.
	return span{from: time - min(time, delta), time: time, to: time + min(delta+1, math.MaxUint64-time)}
}

// cursor follows a span through a list. The span's time must never fall.
type cursor struct {
	// The contacts before these places are too early, earlier, not later, and not too late.
	from, before, through, to int
}

func (c *cursor) move(l list, s span) {
	c.from = l.seek(c.from, s.from)
	c.before = l.seek(max(c.before, c.from), s.time)
	c.through = l.seek(max(c.through, c.before), s.time+1)
	c.to = l.seek(max(c.to, c.through), s.to)
}

// ranks holds a cursor's places, each split by direction.
type ranks struct{ from, before, through, to split }

func (r *ranks) set(l list, c *cursor) {
	r.from, r.before, r.through, r.to = l.upTo(c.from), l.upTo(c.before), l.upTo(c.through), l.upTo(c.to)
}

func (r *ranks) subtract(s *ranks) {
	r.from, r.before = r.from.minus(s.from), r.before.minus(s.before)
	r.through, r.to = r.through.minus(s.through), r.to.minus(s.to)
}

// turn swaps the directions.
func (r *ranks) turn() {
	r.from, r.before = split{r.from[1], r.from[0]}, split{r.before[1], r.before[0]}
	r.through, r.to = split{r.through[1], r.through[0]}, split{r.to[1], r.to[0]}
}

// earlier and later count the contacts within delta on either side. Ties are in neither.
func (r *ranks) earlier() split { return r.before.minus(r.from) }
func (r *ranks) later() split   { return r.to.minus(r.through) }

// The weight of each of a motif's contacts in the index of an octet.
const (
	first  = 4
	second = 2
	third  = 1
)

// addProducts adds sign × a[i] × b[j] for all four directions. The directions of
// a and b go to the given places, and base holds that of the remaining contact.
// Lists are shorter than 2³¹, so the products fit.
func (o *octet) addProducts(base uint32, sign int64, aPlace uint32, a *split, bPlace uint32, b *split) {
	a0, a1 := sign*a[0], sign*a[1]
	o[base&7].addSigned(a0 * b[0])
	o[(base^bPlace)&7].addSigned(a0 * b[1])
	o[(base^aPlace)&7].addSigned(a1 * b[0])
	o[(base^aPlace^bPlace)&7].addSigned(a1 * b[1])
}

// grouper splits a vertex's list into one for each neighbour, in linear time.
type grouper struct {
	slots   []uint32 // one for each vertex of the graph; all zero between uses
	ends    []uint32 // where each neighbour's list ends in grouped
	grouped list
}

// group fills ends and grouped, with neighbours in the order of their first contact.
func (g *grouper) group(l list) {
	slots, ends, grouped := g.slots, g.ends[:0], g.grouped[:len(l)]
	for _, e := range l {
		if slots[e.other()] == 0 {
			ends = append(ends, 0)
			slots[e.other()] = uint32(len(ends))
		}
		ends[slots[e.other()]-1]++
	}
	sizesToStarts(ends)
	for _, e := range l {
		end := &ends[slots[e.other()]-1]
		grouped[*end] = e
		*end++
	}
	start := uint32(0)
	for _, end := range ends {
		slots[grouped[start].other()] = 0
		grouped[start:end].tally()
		start = end
	}
	g.ends, g.grouped = ends, grouped
}

// sizesToStarts replaces each size with the sum of those before it, and returns the sum of all.
func sizesToStarts(sizes []uint32) (total uint32) {
	for i, size := range sizes {
		sizes[i] = total
		total += size
	}
	return total
}
