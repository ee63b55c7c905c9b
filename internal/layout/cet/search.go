package cet

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/wavelet"
)

// search is a box in this package's terms, within the places [from, to).
type search struct {
	least, most  wavelet.Pair // the corners of its edges
	starts, ends interval
	from, to     int
}

func (g *segment) newSearch(box layout.Box) search {
	// Any is the greatest number, and so its own upper bound.
	edge := wavelet.Pair{X: box.Source, Y: box.Target}
	q := search{least: edge, most: edge, starts: keysOf(box.Starts), ends: keysOf(box.Ends), to: g.shape.Contacts}
	if box.Source == layout.Any {
		q.least.X = 0
	}
	if box.Target == layout.Any {
		q.least.Y = 0
	}
	return q
}

func (q *search) hasVertex() bool { return q.most.X != layout.Any || q.most.Y != layout.Any }

// zone is the cohorts [lo, hi), and the positions [from, to) that they have in a
// tier, as far as a search's places go.
type zone struct{ lo, hi, from, to int }

func (z zone) len() int { return z.to - z.from }

func (g *segment) zoneOf(t *tier, q *search, starts interval) (z zone) {
	if starts.empty() {
		return z
	}
	z.lo, z.hi = g.starts.within(starts)
	z.from = t.position(min(max(g.first(z.lo), q.from), q.to))
	z.to = t.position(min(max(g.first(z.hi), q.from), q.to))
	// Only damage puts positions out of range, and they must not size an allocation.
	z.from, z.to = max(z.from, 0), min(z.to, t.edges.Len())
	return z
}

// smallZone is the most positions, and cohorts, that are sifted without a plan.
const smallZone = 512

// timely returns ranges of a tier's positions. The times of each one fit the search,
// and no contact is left out that fits its vertices too. They live in w.
func (g *segment) timely(w *workspace, t *tier, q *search) []wavelet.Range {
	w.ranges = w.ranges[:0]
	may, must := t.startsEnding(q.ends)
	may, must = may.intersect(q.starts), must.intersect(q.starts)
	z := g.zoneOf(t, q, may)
	switch {
	case z.len() <= 0:
	case must == may:
		w.keep(z.from, z.to)
	case must.empty() || max(z.len(), z.hi-z.lo) <= smallZone:
		g.sift(w, t, q, z)
	default:
		sure := g.zoneOf(t, q, must)
		g.sift(w, t, q, zone{z.lo, sure.lo, z.from, sure.from})
		w.keep(sure.from, sure.to)
		g.sift(w, t, q, zone{sure.hi, z.hi, sure.to, z.to})
	}
	return w.ranges
}

// keep adds the positions [from, to) to the ranges.
func (w *workspace) keep(from, to int) {
	last := len(w.ranges) - 1
	switch {
	case from >= to:
	case last >= 0 && w.ranges[last].To == uint32(from):
		w.ranges[last].To = uint32(to)
	default:
		w.ranges = append(w.ranges, wavelet.Range{From: uint32(from), To: uint32(to)})
	}
}

// selectCost is about how many positions go down a matrix in the time that one comes up.
const selectCost = 8

// sift keeps the positions of a zone whose ends fit. It starts from the ends, or
// from the vertices if those have fewer contacts to offer.
func (g *segment) sift(w *workspace, t *tier, q *search, z zone) {
	switch {
	case z.len() <= 0:
	case t.brief():
		g.siftBrief(w, t, q, z)
	default:
		g.siftIndexed(w, t, q, z)
	}
}

func (g *segment) siftBrief(w *workspace, t *tier, q *search, z zone) {
	if z.len() > smallZone {
		// Picking a vertex out of many ranges costs many times the root of their size.
		done := g.siftVertices(w, t, q, z, int(math.Sqrt(float64(z.len()))))
		if done {
			return
		}
	}
	g.siftCohorts(w, t, q.ends, z)
}

func (g *segment) siftIndexed(w *workspace, t *tier, q *search, z zone) {
	lo, hi := t.ends.within(q.ends)
	if lo >= hi {
		return
	}
	if lo+1 == hi {
		// On a fine clock an instant has one end, which one walk down and up finds.
		position, count := t.endRanks.Last(uint64(lo), z.from, z.to)
		if count <= 1 {
			w.keep(position, position+count)
			return
		}
	}
	count := t.endRanks.CountBelow(uint64(hi), z.from, z.to) - t.endRanks.CountBelow(uint64(lo), z.from, z.to)
	if count == 0 || count == z.len() {
		w.keep(z.from, z.from+count)
		return
	}
	done := g.siftVertices(w, t, q, z, min(count, z.len()/selectCost)/2)
	switch {
	case done:
	case count*selectCost < z.len():
		w.locateEnds(t, z, lo, hi)
	default:
		w.readEnds(t, z, lo, hi)
	}
}

// siftVertices looks up the end of each contact in the zone that fits the vertices.
// It does nothing, and says so, if there are more of them than the budget.
func (g *segment) siftVertices(w *workspace, t *tier, q *search, z zone, budget int) bool {
	if !q.hasVertex() {
		return false
	}
	whole := [1]wavelet.Range{{From: uint32(z.from), To: uint32(z.to)}}
	runs, complete := t.edges.ReportRanges(&w.matrix, whole[:], q.least, q.most, selectCost*budget)
	if !complete || total(runs) > budget {
		return false
	}
	w.candidates = spread(w.candidates, runs, budget)
	t.edges.Locate(&w.matrix, w.candidates)
	for _, position := range w.candidates {
		if q.ends.holds(g.endAt(t, int(position))) {
			w.keep(int(position), int(position)+1)
		}
	}
	return true
}

// siftCohorts sifts a brief tier, where the zone has few cohorts and the ends of
// each are in order.
func (g *segment) siftCohorts(w *workspace, t *tier, ends interval, z zone) {
	g.decode(&w.cohorts, z.lo, z.hi)
	next := z.from
	for i, start := range w.starts {
		from, to := next, min(max(t.position(int(w.firsts[i+1])), next), z.to)
		next = to
		if to-from == 1 {
			if ends.holds(t.briefEnd(from, start)) {
				w.keep(from, to)
			}
			continue
		}
		soonest := start + t.durations.first
		if ends.first > soonest {
			from = t.extras.Search(from, to, ends.first-soonest)
		}
		if ends.last < t.endings.last {
			to = t.extras.Search(from, to, ends.last-soonest+1)
		}
		w.keep(from, to)
	}
}

// locateEnds keeps the positions whose ends have the ranks [lo, hi), at a cost
// that follows their number.
func (w *workspace) locateEnds(t *tier, z zone, lo, hi int) {
	runs := t.endRanks.Report(&w.matrix, z.from, z.to, uint64(lo), uint64(hi-1))
	w.candidates = spread(w.candidates, runs, t.edges.Len())
	t.endRanks.Locate(&w.matrix, w.candidates)
	for _, position := range w.candidates {
		w.keep(int(position), int(position)+1)
	}
}

// readEnds does the same by reading every end in the zone.
func (w *workspace) readEnds(t *tier, z zone, lo, hi int) {
	for from := z.from; from < z.to; from += batchLen {
		w.candidates = appendRange(w.candidates[:0], from, min(from+batchLen, z.to))
		w.symbols = reuse.Resized(w.symbols, len(w.candidates))
		t.endRanks.Gather(&w.matrix, w.symbols, w.candidates)
		for i, rank := range w.symbols {
			if rank-uint64(lo) < uint64(hi-lo) {
				w.keep(from+i, from+i+1)
			}
		}
	}
}

// size is how many positions the ranges hold.
func size(ranges []wavelet.Range) (positions int) {
	for _, r := range ranges {
		positions += int(r.To - r.From)
	}
	return positions
}

// total is how many symbols the runs hold.
func total(runs []wavelet.Run) (symbols int) {
	for _, run := range runs {
		symbols += int(run.Hi - run.Lo)
	}
	return symbols
}

// spread lists what the runs hold, for Locate, in the memory of dst. Only damage
// makes that more than most, and then it panics rather than allocate.
func spread(dst []uint32, runs []wavelet.Run, most int) []uint32 {
	dst = reuse.Resized(dst, min(total(runs), most))
	next := 0
	for _, run := range runs {
		for at := run.Lo; at < run.Hi; at++ {
			dst[next] = at
			next++
		}
	}
	return dst
}

// appendRange appends the numbers [from, to).
func appendRange(dst []uint32, from, to int) []uint32 {
	for i := from; i < to; i++ {
		dst = append(dst, uint32(i))
	}
	return dst
}
