package journey

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// walk follows every route that no other beats, in the order of time. Two things
// can happen at a tick: a link opens, and the routes that wait at its vertex take
// it; or a route becomes ready, and takes the links that are open.
type walk struct {
	*search
	target      tgcsa.Vertex // routes end there
	countsSteps bool         // a route with fewer steps is better
	timed       bool         // a route that leaves the source later is better
	keepsTrails bool
	// arrived sees each route once it is made. It may lower to, maxSteps and slowest.
	arrived func(*route)

	slowest length       // routes that take longer are dropped
	horizon int64        // no link opens after this
	coming  queue[route] // by the time at which they are ready
	place   []uint32     // a vertex's position in present, or 0 if no route has been ready there
	present [][]route    // the unbeaten routes that are ready
	open    *openLinks
	// deadlines, once found, are the latest departures for the target, mirrored.
	deadlines *arrivals
	made      route // what arrived sees: a field, so that no route is allocated
	credit    int64 // how many more routes may be followed
}

// A walk with a longest wait may follow so many routes, and so many more for
// each link. Tests lower the first.
var freeRoutes int64 = 1 << 23

const routesPerLink = 64

func (w *walk) run(source tgcsa.Vertex) error {
	w.slowest, w.credit = math.MaxUint64, freeRoutes
	w.place, w.present = make([]uint32, w.vertices), make([][]route, 1)
	w.open = newOpenLinks()
	begin, end := w.ix.Lifetime()
	w.horizon = end
	if w.backward {
		w.horizon = ^begin
	}
	if w.maxSteps > 0 {
		w.coming.add(w.from, 0, route{at: source, arrive: w.from, ready: w.from, until: w.to, leave: w.to})
	}
	since, done, err := w.runOnLists()
	if done || err != nil {
		return err
	}
	return w.sweepFrom(since)
}

// runOnLists reads a vertex's links when the first route is ready there. If that
// gets too dear, it returns the time up to which it has come.
func (w *walk) runOnLists() (now int64, done bool, err error) {
	lists := w.newLists()
	var opening queue[link]
	for len(w.coming) > 0 || len(opening) > 0 {
		if len(opening) > 0 && !w.comesBefore(opening[0].key) {
			_, l := opening.take()
			w.opened(l)
			continue
		}
		now = w.coming[0].key
		u := w.coming[0].value.at
		if w.place[u] != 0 || w.late(&w.coming[0].value) {
			if err := w.followNext(); err != nil {
				return now, true, err
			}
			continue
		}
		links, affordable, err := lists.leaving(u, now)
		if err == nil && !affordable && w.tight && w.deadlines == nil {
			if err := w.findDeadlines(); err != nil {
				return now, false, err
			}
			lists = w.newLists()
			continue
		}
		if !affordable || err != nil {
			return now, false, err
		}
		w.placeOf(u)
		for _, l := range links {
			opening.add(l.first, int64(l.to), l)
		}
	}
	return now, true, nil
}

// findDeadlines searches back from the target. In a tight window few routes meet them.
func (w *walk) findDeadlines() (err error) {
	w.deadlines, err = w.relaxed().mirror().firstArrivals(w.target, tgcsa.AnyVertex)
	return err
}

// late reports whether a route is known not to reach the target in time.
func (w *walk) late(r *route) bool {
	if w.deadlines == nil || r.at == w.target {
		return false
	}
	mirrored, reached := w.deadlines.at(r.at)
	return !reached || r.ready > ^mirrored
}

func (w *walk) sweepFrom(since int64) error {
	if err := w.prepareSweep(); err != nil {
		return err
	}
	w.open = newOpenLinks() // the sweep brings them again
	undirected := w.ix.Undirected()
	err := w.sweep(since, func(passages []passage) error {
		for _, p := range passages {
			l, ok := w.link(p, since)
			if !ok {
				continue
			}
			for w.comesBefore(l.first) {
				if err := w.followNext(); err != nil {
					return err
				}
			}
			w.opened(l)
			if undirected {
				w.opened(l.reversed())
			}
		}
		return nil
	})
	for err == nil && len(w.coming) > 0 {
		err = w.followNext()
	}
	return err
}

// comesBefore reports whether the next route has its turn before a link that
// opens at t. Where steps chain within a tick, the tick's links all go first,
// so that their order does not matter.
func (w *walk) comesBefore(t int64) bool {
	return len(w.coming) > 0 && (w.coming[0].key < t || w.coming[0].key == t && !w.chainsWithinTick())
}

func (w *walk) placeOf(v tgcsa.Vertex) uint32 {
	if w.place[v] == 0 {
		w.place[v] = uint32(len(w.present))
		w.present = append(w.present, nil)
	}
	return w.place[v]
}

func (w *walk) opened(l link) {
	w.credit += routesPerLink
	waiting := w.present[w.place[l.from]]
	for i := range waiting {
		w.take(&waiting[i], l)
	}
	if l.last > l.first || w.chainsWithinTick() {
		w.open.add(l, l.first)
	}
}

// followNext makes the next route ready, unless another beats it.
func (w *walk) followNext() error {
	_, r := w.coming.take()
	if r.ready > w.to || r.steps >= w.maxSteps || w.late(&r) || w.beaten(&r) {
		return nil
	}
	w.credit--
	if w.restless && w.credit < 0 {
		return ErrTooManyRounds
	}
	if w.keepsTrails {
		r.extendTrail()
	}
	place := w.placeOf(r.at)
	unbeaten := slices.DeleteFunc(w.present[place], func(old route) bool {
		return old.until < r.ready || w.beats(&r, &old, r.ready)
	})
	w.present[place] = append(unbeaten, r)
	for l := range w.open.leaving(r.at, r.ready) {
		w.take(&r, l)
	}
	const routesPerCheck = 1 << 10
	if w.credit%routesPerCheck == 0 {
		return w.ctx.Err()
	}
	return nil
}

// take extends a route by a link, if it can.
func (w *walk) take(r *route, l link) {
	first, last := max(r.ready, l.first), min(r.until, l.last)
	if first > last || r.steps >= w.maxSteps {
		return
	}
	next := route{at: l.to, steps: r.steps + 1, arrive: l.takes.after(first), crossing: l.takes, trail: r.trail}
	if w.timed {
		next.leave = w.departure(r, last)
		next.takes = between(w.departure(r, first), next.arrive)
	}
	if next.arrive > w.to || next.takes > w.slowest {
		return
	}
	w.passOn(next, l.from, l.takes.after(last))
}

// passOn reports a new route, and queues it if it can go further.
func (w *walk) passOn(r route, from tgcsa.Vertex, lastArrival int64) {
	var canGoOn bool
	r.ready, canGoOn = w.readyAfter(r.arrive)
	r.until = length(w.maxWait).afterOrLast(lastArrival)
	// Once no more links open, leaving later gains nothing. Letting such a route
	// wait for ever changes no answer, and stops journeys circling on open contacts.
	if !w.restless || r.until >= w.horizon {
		r.until = math.MaxInt64
	}
	if w.late(&r) || w.beaten(&r) {
		return
	}
	w.made = r
	w.arrived(&w.made)
	if canGoOn && r.at != w.target && r.steps < w.maxSteps {
		w.coming.add(r.ready, int64(r.steps)<<32|int64(from), r)
	}
}

// departure returns the last tick at which a journey along r can leave the
// source, if it goes on at t.
func (w *walk) departure(r *route, t int64) int64 {
	if r.steps == 0 {
		return t
	}
	return min(r.leave, (r.takes + length(w.minWait)).beforeOrFirst(t))
}

func (w *walk) beaten(r *route) bool {
	present := w.present[w.place[r.at]]
	for i := range present {
		if w.beats(&present[i], r, r.ready) {
			return true
		}
	}
	return false
}

// beats reports whether a is as good as b at every tick from now on. Both are
// ready by now. A departure rises with the tick until it reaches leave, so two
// comparisons settle it.
func (w *walk) beats(a, b *route, now int64) bool {
	if a.until < min(b.until, w.to) || w.countsSteps && a.steps > b.steps {
		return false
	}
	return !w.timed || a.leave >= b.leave && w.departure(a, now) >= w.departure(b, now)
}
