package journey

import (
	"math"
	"slices"
	"sort"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// route stands for all the quickest ways to follow one chain of contacts from
// the source. While its contacts last, a chain can slide along the time axis, so
// one route covers any number of ticks: it can leave at any tick from
// arrive-takes to leave.
type route struct {
	at     tgcsa.Vertex
	leave  int64  // the last departure from the source
	arrive int64  // the first arrival
	takes  length // the least time on the way
}

// then extends the route by a link that is still there at r.arrive. The result
// is no better than r in any of the three measures.
func (r route) then(l link) route {
	_, arrive := l.cross(r.arrive)
	next := route{l.to, min(r.leave, r.takes.before(l.last)), arrive, r.takes + l.takes}
	if next.leave < arrive {
		next.takes = max(next.takes, between(next.leave, arrive))
	}
	return next
}

// profile remembers the routes already followed to one vertex. They all leave no
// earlier than any that is still to come, so two measures are left to compare.
type profile struct {
	routes  []route // arrive falls and takes rises
	covered int64   // one of them has waited for every link that opens after this
}

// arrivingBy returns the position of the first route that arrives by t.
func (p *profile) arrivingBy(t int64) int {
	return sort.Search(len(p.routes), func(i int) bool { return p.routes[i].arrive <= t })
}

func (p *profile) beats(r route) bool {
	if p == nil {
		return false
	}
	i := p.arrivingBy(r.arrive)
	return i < len(p.routes) && p.routes[i].takes <= r.takes
}

// add takes in a route that p does not beat, and drops those that it beats.
func (p *profile) add(r route) {
	hi := p.arrivingBy(r.arrive)
	if hi < len(p.routes) && p.routes[hi].arrive == r.arrive {
		hi++
	}
	lo := hi
	for lo > 0 && p.routes[lo-1].takes >= r.takes {
		lo--
	}
	p.routes = slices.Replace(p.routes, lo, hi, r)
	p.covered = min(p.covered, r.takes.after(r.leave))
}

// routes shows visit the unbeaten routes to target, last departure first, until
// it returns false. None takes longer than the one before.
//
// A route's times are a contact's start or end, moved by fewer hops than there
// are vertices, so the number of routes is polynomial. With point contacts or
// trips a route cannot slide, and the search reads each contact about once.
func (s *search) routes(source, target tgcsa.Vertex, visit func(route) bool) error {
	profiles := make([]*profile, s.vertices)
	var pending queue[route]
	// The complement puts the last departure first, and cannot overflow.
	follow := func(r route) { pending.add(^r.leave, r.arrive, r) }
	follow(route{at: source, leave: s.to, arrive: s.from})
	limit := length(math.MaxUint64)
	hopeless := func(r route) bool { return r.takes > limit || profiles[r.at].beats(r) }
	for len(pending) > 0 {
		_, r := pending.take()
		if hopeless(r) {
			continue
		}
		if profiles[r.at] == nil {
			profiles[r.at] = &profile{covered: s.to}
		}
		until := profiles[r.at].covered
		profiles[r.at].add(r)
		if r.at == target {
			if limit = r.takes; !visit(r) {
				break
			}
			continue
		}
		if r.leave < until && limit < between(r.leave, until) {
			until = limit.after(r.leave)
		}
		// A link that opened by until may still be open when r arrives after it.
		links, err := s.leaving(r.at, r.arrive, max(until, r.arrive))
		if err != nil {
			return err
		}
		for _, l := range links {
			if next := r.then(l); !hopeless(next) {
				follow(next)
			}
		}
	}
	return nil
}

// lastDeparture returns the last tick at which a journey can leave. There must be one.
func (s *search) lastDeparture(source, target tgcsa.Vertex) (leave int64, err error) {
	err = s.routes(source, target, func(r route) bool {
		leave = r.leave
		return false
	})
	if _, end := s.ix.Lifetime(); err == nil && s.to == tgcsa.Forever && leave >= end {
		err = ErrNoLatest
	}
	return leave, err
}

// quickest returns the times of the first of the fastest journeys. There must be one.
func (s *search) quickest(source, target tgcsa.Vertex) (leave, arrive int64, err error) {
	// Each route is faster than those before it, or as fast and earlier.
	err = s.routes(source, target, func(r route) bool {
		leave, arrive = r.takes.before(r.arrive), r.arrive
		return true
	})
	return leave, arrive, err
}
