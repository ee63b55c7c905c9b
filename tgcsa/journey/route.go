package journey

import (
	"cmp"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// route stands for all the ways to follow one chain of contacts from the source.
// While its contacts last, a chain can slide along the time axis, so one route
// covers any number of ticks.
type route struct {
	at           tgcsa.Vertex
	steps        int
	arrive       int64  // the first arrival
	ready, until int64  // the ticks at which it can go on
	leave        int64  // the last departure from the source
	takes        length // the least time from leaving the source to arriving
	crossing     length // of the last step
	trail        *trail // up to the vertex before, and once followed up to this one
}

// trail is what it takes to spell out a route's steps.
type trail struct {
	at       tgcsa.Vertex
	arrive   int64
	crossing length
	before   *trail
}

func (r *route) extendTrail() { r.trail = &trail{r.at, r.arrive, r.crossing, r.trail} }

// spell returns the steps of the first journey along a route. Each is as early
// as the longest wait before the next allows.
func (s *search) spell(r route) []Step {
	r.extendTrail()
	var steps []Step
	arrive := r.arrive
	for at := r.trail; at.before != nil; at = at.before {
		leave := at.crossing.before(arrive)
		steps = append(steps, Step{at.before.at, at.at, leave, arrive})
		arrive = at.before.arrive
		if s.restless {
			arrive = max(arrive, length(s.maxWait).beforeOrFirst(leave))
		}
	}
	slices.Reverse(steps)
	return steps
}

// better breaks a tie by the last step, so that the order in which contacts come matters less.
func (r *route) better(than *route, stepsFirst bool) bool {
	if stepsFirst && r.steps != than.steps {
		return r.steps < than.steps
	}
	return cmp.Or(cmp.Compare(r.arrive, than.arrive), cmp.Compare(r.steps, than.steps),
		cmp.Compare(r.trail.arrive, than.trail.arrive), cmp.Compare(r.trail.at, than.trail.at), cmp.Compare(r.crossing, than.crossing)) < 0
}

// bestSteps returns the journey that arrives first and then has the fewest
// steps, or with stepsFirst the other way round.
func (s *search) bestSteps(source, target tgcsa.Vertex, stepsFirst bool) ([]Step, error) {
	var best route
	w := walk{search: s, target: target, countsSteps: true, keepsTrails: true}
	w.arrived = func(r *route) {
		if r.at != target || best.steps > 0 && !r.better(&best, stepsFirst) {
			return
		}
		best = *r
		if stepsFirst {
			s.maxSteps = r.steps
		} else {
			s.to = r.arrive
		}
	}
	if err := w.run(source); err != nil {
		return nil, err
	}
	if best.steps == 0 {
		return nil, ErrNoJourney
	}
	return s.spell(best), nil
}

// quickest returns the times of the first of the fastest journeys.
func (s *search) quickest(source, target tgcsa.Vertex) (leave, arrive int64, err error) {
	found := false
	w := walk{search: s, target: target, countsSteps: s.maxSteps != anySteps, timed: true}
	w.arrived = func(r *route) {
		if r.at == target && (!found || r.takes < w.slowest || r.arrive < arrive) {
			found, w.slowest = true, r.takes
			leave, arrive = r.takes.before(r.arrive), r.arrive
		}
	}
	err = w.run(source)
	if err == nil && !found {
		err = ErrNoJourney
	}
	return leave, arrive, err
}
