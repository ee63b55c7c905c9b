package journey

import (
	"math"
	"runtime"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// earliest finds the first arrivals where a traveller who comes early can wait,
// and steps are not counted. It is Dijkstra's algorithm while it reads lists,
// and then one pass over the contacts in time order.
type earliest struct {
	*search
	first   *arrivals
	pending queue[tgcsa.Vertex] // reached, by the time at which they are ready

	// For the sweep.
	ready   []int64    // when each vertex can be left; the last tick if never
	waiting *openLinks // links that opened before their vertex was ready
	// fleeting means that a link is of no use to a vertex that is not ready as it opens.
	fleeting bool
}

func findEarliest(s *search, first *arrivals) error {
	e := earliest{search: s, first: first}
	e.pending.add(s.from, 0, first.source)
	lists := s.newLists()
	for len(e.pending) > 0 {
		ready, u := e.pending[0].key, e.pending[0].value
		if !e.readyAt(u, ready) {
			e.pending.take()
			continue
		}
		links, affordable, err := lists.leaving(u, ready)
		if err != nil {
			return err
		}
		if !affordable {
			return e.sweepFrom(ready)
		}
		e.pending.take()
		for _, l := range links {
			e.cross(l, l.first)
		}
	}
	return nil
}

// readyTime returns when a vertex can be left, as far as is known.
func (e *earliest) readyTime(v tgcsa.Vertex) (ready int64, ok bool) {
	arrive, reached := e.first.at(v)
	if !reached || v == e.first.source {
		return arrive, reached
	}
	return e.readyAfter(arrive)
}

// readyAt reports whether an entry of pending still holds.
func (e *earliest) readyAt(v tgcsa.Vertex, t int64) bool {
	ready, ok := e.readyTime(v)
	return ok && ready == t
}

func (e *earliest) cross(l link, leave int64) {
	arrive := l.takes.after(leave)
	if !e.first.improve(l.to, arrive) {
		return
	}
	ready, ok := e.readyAfter(arrive)
	if e.ready != nil {
		e.ready[l.to] = ready
	}
	if ok && !e.fleeting {
		e.pending.add(ready, 0, l.to)
	}
}

// sweepFrom finishes a search that has followed every vertex that was ready before since.
func (e *earliest) sweepFrom(since int64) error {
	if err := e.prepareSweep(); err != nil {
		return err
	}
	e.listReady()
	e.fleeting = (e.trips || e.brief) && !e.chainsWithinTick()
	if e.fleeting {
		e.pending = nil
	} else {
		e.waiting = newOpenLinks()
	}
	err := e.sweep(since, func(passages []passage) error {
		if e.fleeting || e.vertices < uncachedVertices {
			e.pass(passages, since)
			return nil
		}
		for some := range slices.Chunk(passages, warmedPassages) {
			e.warm(some)
			e.pass(some, since)
		}
		return nil
	})
	e.settle(math.MaxInt64)
	return err
}

// listReady fills ready. With no least wait those are the arrivals themselves, and
// sharing their memory saves a cache miss for each vertex that is reached.
func (e *earliest) listReady() {
	e.ready = e.first.times
	if e.minWait > 0 {
		e.ready = make([]int64, e.vertices)
	}
	for v := range e.ready {
		ready := int64(math.MaxInt64)
		if e.first.reached.Test(uint(v)) {
			ready, _ = e.readyTime(tgcsa.Vertex(v))
		}
		e.ready[v] = ready
	}
}

func (e *earliest) pass(passages []passage, since int64) {
	undirected := e.ix.Undirected()
	for i := 0; ; i++ {
		i += e.skip(passages[i:], undirected)
		if i == len(passages) {
			return
		}
		l, ok := e.link(passages[i], since)
		if !ok {
			continue
		}
		e.settle(l.first)
		e.open(l)
		if undirected {
			e.open(l.reversed())
		}
	}
}

const warmedPassages = 256

// uncachedVertices is as many as have their times outgrow the cache. Tests lower it.
var uncachedVertices = 1 << 16

// warm loads the times of some passages' vertices. Links that have to wait take too
// many branches for their own cache misses to overlap.
func (e *earliest) warm(passages []passage) {
	loaded := int64(0)
	for i := range passages {
		loaded |= e.ready[passages[i].from] | e.ready[passages[i].to]
	}
	runtime.KeepAlive(loaded)
}

// skip returns how many passages at the front surely improve nothing. A sweep
// spends nearly all its time here, so each loop has one branch, which is seldom taken.
func (e *earliest) skip(passages []passage, undirected bool) int {
	ready := e.ready
	switch {
	case e.fleeting && undirected:
		for i := range passages {
			p := &passages[i]
			a, b := ready[p.from], ready[p.to]
			if oneIf(min(a, b) <= p.first)&oneIf(max(a, b) >= p.first) != 0 {
				return i
			}
		}
	case e.fleeting:
		for i := range passages {
			p := &passages[i]
			if oneIf(ready[p.from] <= p.first)&oneIf(ready[p.to] >= p.first) != 0 {
				return i
			}
		}
	case undirected:
		for i := range passages {
			p := &passages[i]
			if max(ready[p.from], ready[p.to]) >= p.first {
				return i
			}
		}
	default:
		for i := range passages {
			if ready[passages[i].to] >= passages[i].first {
				return i
			}
		}
	}
	return len(passages)
}

func oneIf(b bool) uint8 {
	if b {
		return 1
	}
	return 0
}

// open crosses a link at once if its vertex is ready, and otherwise has it wait.
func (e *earliest) open(l link) {
	switch {
	case e.ready[l.to] < l.first:
	case e.ready[l.from] <= l.first && (l.first < math.MaxInt64 || e.readyEver(l.from)):
		e.cross(l, l.first)
	case !e.fleeting:
		e.waiting.add(l, l.first)
	}
}

func (e *earliest) readyEver(v tgcsa.Vertex) bool {
	_, ok := e.readyTime(v)
	return ok
}

// settle takes the waiting links out of each vertex that is ready by now.
func (e *earliest) settle(now int64) {
	for len(e.pending) > 0 && e.pending[0].key <= now {
		ready, u := e.pending.take()
		if !e.readyAt(u, ready) {
			continue
		}
		for l := range e.waiting.leaving(u, ready) {
			e.cross(l, max(ready, l.first))
		}
	}
}
