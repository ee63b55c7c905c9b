package journey

import (
	"context"
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// search turns contacts into links, so that the algorithms need not know about
// hops, trips, the end of the window or the direction of time.
type search struct {
	rules
	ctx       context.Context
	ix        *tgcsa.Index
	selection *tgcsa.Selection
	vertices  int
	shelf     *shelf
	brief     bool // every contact is known to last one tick
	tight     bool // the window ends just as the best journey arrives
	// backward means that edges are turned round and tick t is called ^t, which
	// cannot overflow. The earliest arrival is then the latest departure.
	backward bool
}

// passage is a contact as the search sees it, active from first to last.
type passage struct {
	from, to    tgcsa.Vertex
	first, last int64
}

// link is a way out of a vertex, which may be taken at any tick from first to
// last. Even from last it arrives within the window, so no arrival overflows.
type link struct {
	from, to    tgcsa.Vertex
	first, last int64
	takes       length
}

func (l link) reversed() link {
	l.from, l.to = l.to, l.from
	return l
}

// length is the distance between two ticks, which can exceed an int64.
type length uint64

func between(from, to int64) length   { return length(to - from) }
func (n length) after(t int64) int64  { return t + int64(n) }
func (n length) before(t int64) int64 { return t - int64(n) }

// afterOrLast is like after, but stops at the last tick that there is.
func (n length) afterOrLast(t int64) int64 { return min(n, between(t, math.MaxInt64)).after(t) }

// beforeOrFirst is like before, but stops at the first tick that there is.
func (n length) beforeOrFirst(t int64) int64 { return min(n, between(math.MinInt64, t)).before(t) }

func newSearch(ctx context.Context, ix *tgcsa.Index, source, target tgcsa.Vertex, options []Option) (*search, error) {
	r, err := newRules(options)
	if err != nil {
		return nil, err
	}
	n, err := ix.VertexCount()
	if err != nil {
		return nil, err
	}
	if int64(max(source, target)) >= int64(n) {
		return nil, fmt.Errorf("%w: number %d, in an index of %d vertices", tgcsa.ErrUnknownVertex, max(source, target), n)
	}
	selection, err := ix.Select(tgcsa.Always(), r.tests...)
	if err != nil {
		return nil, err
	}
	return &search{rules: r, ctx: ctx, ix: ix, selection: selection, vertices: n, shelf: shelfOf(ix)}, nil
}

// mirror returns the same search with time running the other way.
func (s *search) mirror() *search {
	m := *s
	m.from, m.to, m.backward = ^s.to, ^s.from, !s.backward
	return &m
}

// relaxed returns the same search without the rules that make it not plain.
func (s *search) relaxed() *search {
	r := *s
	r.restless, r.maxSteps = false, anySteps
	return &r
}

// plain reports whether the earliest arrival at a vertex is all that matters about it.
func (s *search) plain() bool { return !s.restless && s.maxSteps == anySteps }

// endless reports whether a journey that leaves at a tick could leave at any later one.
func (s *search) endless(leave int64) bool {
	_, end := s.ix.Lifetime()
	return s.to == tgcsa.Forever && leave >= end
}

// lag is how long before a tick of a passage the step that uses it leaves. Going
// backward a step leaves when in truth it arrives, and needs its contact at its end.
func (s *search) lag() length {
	if s.backward {
		return s.quickestStep()
	}
	return 0
}

// usable returns the ticks of passages that steps from ready on can use, if any.
func (s *search) usable(ready int64) (first, last int64, ok bool) {
	if ready > s.to || between(ready, s.to) < s.quickestStep() {
		return 0, 0, false
	}
	return s.lag().after(ready), s.lag().after(s.quickestStep().before(s.to)), true
}

// link returns the way through a passage for steps that leave from ready on, if any.
func (s *search) link(p passage, ready int64) (l link, ok bool) {
	takes, lag := s.quickestStep(), s.lag()
	if s.trips {
		open := !s.backward && p.last == math.MaxInt64 || s.backward && p.first == math.MinInt64
		if open {
			return l, false
		}
		takes += between(p.first, p.last)
		p.last = p.first
	}
	if ready > s.to || between(ready, s.to) < takes || p.last < lag.after(ready) {
		return l, false
	}
	first := lag.before(max(p.first, lag.after(ready)))
	last := min(lag.before(p.last), takes.before(s.to))
	return link{p.from, p.to, first, last, takes}, first <= last
}

// readyAfter returns the first tick at which one who arrives within the window
// may go on, and whether that is within it too.
func (s *search) readyAfter(arrive int64) (ready int64, ok bool) {
	wait := length(s.minWait)
	return wait.afterOrLast(arrive), arrive <= s.to && wait <= between(arrive, s.to)
}

// firstArrivals returns the earliest arrivals. With a target, only its own is certain.
func (s *search) firstArrivals(source, target tgcsa.Vertex) (*arrivals, error) {
	own := *s // the window shrinks as the answer nears
	first := newArrivals(&own, source, target)
	if s.plain() {
		return first, findEarliest(&own, first)
	}
	w := walk{search: &own, countsSteps: s.maxSteps != anySteps, target: target}
	w.arrived = func(r *route) { first.improve(r.at, r.arrive) }
	return first, w.run(source)
}

func (s *search) firstArrival(source, target tgcsa.Vertex) (int64, error) {
	first, err := s.firstArrivals(source, target)
	if err != nil {
		return 0, err
	}
	arrive, reached := first.at(target)
	if !reached {
		return 0, ErrNoJourney
	}
	return arrive, nil
}
