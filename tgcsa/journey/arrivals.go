package journey

import (
	"cmp"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// arrivals holds the earliest known arrival at each vertex, and ends its
// search's window where no later arrival can matter.
type arrivals struct {
	search *search
	target tgcsa.Vertex
	found  []Arrival // the source first
	place  []uint32  // 1 + a vertex's position in found, or 0: no time is free to stand for "never"
}

func newArrivals(s *search, source, target tgcsa.Vertex) *arrivals {
	a := &arrivals{search: s, target: target, place: make([]uint32, s.vertices)}
	a.improve(source, s.from)
	return a
}

func (a *arrivals) at(v tgcsa.Vertex) (t int64, reached bool) {
	if a.place[v] == 0 {
		return 0, false
	}
	return a.found[a.place[v]-1].Time, true
}

// improve records an arrival, and reports whether it is the earliest so far.
func (a *arrivals) improve(v tgcsa.Vertex, t int64) bool {
	switch place := a.place[v]; {
	case place == 0:
		a.add(Arrival{v, t})
	case t < a.found[place-1].Time:
		a.found[place-1].Time = t
	default:
		return false
	}
	if v == a.target {
		a.search.to = min(a.search.to, t)
	}
	return true
}

func (a *arrivals) add(fresh Arrival) {
	a.found = append(a.found, fresh)
	a.place[fresh.Vertex] = uint32(len(a.found))
	if len(a.found) == len(a.place) {
		last := slices.MaxFunc(a.found, func(x, y Arrival) int { return cmp.Compare(x.Time, y.Time) })
		a.search.to = min(a.search.to, last.Time)
	}
}

// inVertexOrder returns the arrivals at all but the source. It is the last use of a.
func (a *arrivals) inVertexOrder() []Arrival {
	const sortingCost = 64 // of one arrival, against looking at one vertex
	if len(a.found) < len(a.place)/sortingCost {
		slices.SortFunc(a.found[1:], func(x, y Arrival) int { return cmp.Compare(x.Vertex, y.Vertex) })
		return a.found[1:]
	}
	ordered := make([]Arrival, 0, len(a.found)-1)
	for _, place := range a.place {
		if place > 1 {
			ordered = append(ordered, a.found[place-1])
		}
	}
	return ordered
}
