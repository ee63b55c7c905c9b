package journey

import (
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// arrivals holds the earliest known arrival at each vertex. No time is free to
// stand for "never".
type arrivals struct {
	time    []int64
	reached []bool
	count   int
}

func (s *search) startAt(source tgcsa.Vertex) *arrivals {
	a := &arrivals{time: make([]int64, s.vertices), reached: make([]bool, s.vertices)}
	a.improve(source, s.from)
	return a
}

// improve records an arrival, and reports whether it is the earliest so far.
func (a *arrivals) improve(v tgcsa.Vertex, t int64) bool {
	if !a.reached[v] {
		a.reached[v] = true
		a.count++
	} else if a.time[v] <= t {
		return false
	}
	a.time[v] = t
	return true
}

// earliest is Dijkstra's algorithm over arrival times, which is sound because a
// traveller who comes early can wait. It stops once target's time is certain.
func (s *search) earliest(source, target tgcsa.Vertex) (*arrivals, error) {
	first := s.startAt(source)
	var pending queue[tgcsa.Vertex]
	pending.add(s.from, 0, source)
	until := s.to
	for len(pending) > 0 {
		ready, u := pending.take()
		if u == target {
			break
		}
		if ready > first.time[u] {
			continue
		}
		links, err := s.leaving(u, ready, until)
		if err != nil {
			return nil, err
		}
		for _, l := range links {
			if _, arrive := l.cross(ready); first.improve(l.to, arrive) {
				pending.add(arrive, 0, l.to)
				if l.to == target {
					until = arrive
				}
			}
		}
	}
	return first, nil
}

func (s *search) firstArrival(source, target tgcsa.Vertex) (int64, error) {
	first, err := s.earliest(source, target)
	if err != nil {
		return 0, err
	}
	if !first.reached[target] {
		return 0, ErrNoJourney
	}
	return first.time[target], nil
}

// trail is a journey as its last step, which points at those before.
type trail struct {
	Step
	before *trail
	round  int
}

// fewestSteps works in rounds, as Bellman and Ford do: round k finds the
// earliest arrivals in k steps, from the vertices that round k-1 improved.
func (s *search) fewestSteps(source, target tgcsa.Vertex) ([]Step, error) {
	first := s.startAt(source)
	trails := make([]*trail, s.vertices)
	frontier := []*trail{{Step: Step{Target: source, Arrive: s.from}}}
	for round := 1; trails[target] == nil; round++ {
		if len(frontier) == 0 {
			return nil, ErrNoJourney
		}
		var improved []*trail
		for _, at := range frontier {
			links, err := s.leaving(at.Target, at.Arrive, s.to)
			if err != nil {
				return nil, err
			}
			for _, l := range links {
				leave, arrive := l.cross(at.Arrive)
				if !first.improve(l.to, arrive) {
					continue
				}
				// An earlier round's trail stays, since others build on it.
				if trails[l.to] == nil || trails[l.to].round < round {
					trails[l.to] = new(trail)
					improved = append(improved, trails[l.to])
				}
				*trails[l.to] = trail{Step{at.Target, l.to, leave, arrive}, at, round}
			}
		}
		frontier = improved
	}
	var steps []Step
	for at := trails[target]; at.before != nil; at = at.before {
		steps = append(steps, at.Step)
	}
	slices.Reverse(steps)
	return steps, nil
}
