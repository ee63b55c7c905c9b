package journey

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// arrivals holds the earliest known arrival at each vertex, and ends its
// search's window where no later arrival can matter.
type arrivals struct {
	search         *search
	source, target tgcsa.Vertex
	times          []int64        // of the vertices that are reached
	reached        *bitset.BitSet // as no time is free to stand for "never"
	count          int
}

func newArrivals(s *search, source, target tgcsa.Vertex) *arrivals {
	a := &arrivals{search: s, source: source, target: target, times: make([]int64, s.vertices), reached: bitset.New(uint(s.vertices))}
	a.improve(source, s.from)
	return a
}

func (a *arrivals) at(v tgcsa.Vertex) (t int64, reached bool) {
	return a.times[v], a.reached.Test(uint(v))
}

// improve records an arrival, and reports whether it is the earliest so far.
func (a *arrivals) improve(v tgcsa.Vertex, t int64) bool {
	known, reached := a.at(v)
	if reached && t >= known {
		return false
	}
	a.times[v] = t
	if !reached {
		a.reached.Set(uint(v))
		a.count++
		if a.count == len(a.times) {
			a.search.to = min(a.search.to, slices.Max(a.times))
		}
	}
	if v == a.target {
		a.search.to = min(a.search.to, t)
	}
	return true
}

// inVertexOrder returns the arrivals at all but the source.
func (a *arrivals) inVertexOrder() []Arrival {
	ordered := make([]Arrival, 0, a.count-1)
	for v := range a.reached.EachSet() {
		if tgcsa.Vertex(v) != a.source {
			ordered = append(ordered, Arrival{tgcsa.Vertex(v), a.times[v]})
		}
	}
	return ordered
}
