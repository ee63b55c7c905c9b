package journey

import (
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Option says which journeys count.
type Option func(*rules)

// From admits only journeys that leave at or after tick t.
func From(t int64) Option { return func(r *rules) { r.from = t } }

// To admits only journeys that arrive at or before tick t.
func To(t int64) Option { return func(r *rules) { r.to = t } }

// Hop sets the ticks that crossing a contact takes; the default is one. With
// zero, steps chain within one tick.
func Hop(ticks int64) Option { return func(r *rules) { r.hop, r.hopGiven = ticks, true } }

// Trips makes each contact leave at its start and arrive at its end, like a
// flight. An open contact never arrives. Trips cannot go with [Hop].
func Trips() Option { return func(r *rules) { r.trips = true } }

// InclusiveEnds makes a trip arrive in its last tick rather than at its end, so
// that a trip of one tick takes no time. It suits an index built with
// [tgcsa.Options.EndInclusive], and needs [Trips].
func InclusiveEnds() Option { return func(r *rules) { r.inclusive = true } }

// MaxSteps admits only journeys of at most n steps.
func MaxSteps(n int) Option { return func(r *rules) { r.maxSteps = n } }

// MinWait admits only journeys that stay at least so many ticks at each vertex
// between two steps.
func MinWait(ticks int64) Option { return func(r *rules) { r.minWait = ticks } }

// MaxWait admits only journeys that stay at most so many ticks at each vertex
// between two steps. A journey may then gain by passing a vertex more than
// once, or by a self-loop: see [ErrTooManyRounds].
func MaxWait(ticks int64) Option { return func(r *rules) { r.maxWait, r.restless = ticks, true } }

// Where admits only journeys over the contacts that pass the tests, as in
// [tgcsa.Index.Select]. The tests of several such options are taken together.
func Where(tests ...tgcsa.Test) Option {
	return func(r *rules) { r.tests = append(r.tests, tests...) }
}

const anySteps = math.MaxInt

type rules struct {
	from, to, hop              int64
	minWait, maxWait           int64
	maxSteps                   int
	hopGiven, trips, inclusive bool
	restless                   bool // there is a maxWait
	tests                      []tgcsa.Test
}

func newRules(options []Option) (rules, error) {
	r := rules{from: math.MinInt64, to: tgcsa.Forever, hop: 1, maxSteps: anySteps}
	for _, option := range options {
		option(&r)
	}
	switch {
	case r.hop < 0:
		return r, fmt.Errorf("%w: a hop cannot take %d ticks", tgcsa.ErrOptions, r.hop)
	case r.hopGiven && r.trips:
		return r, fmt.Errorf("%w: a trip takes as long as its contact, so it has no hop", tgcsa.ErrOptions)
	case r.inclusive && !r.trips:
		return r, fmt.Errorf("%w: inclusive ends say when a trip arrives, so they need trips", tgcsa.ErrOptions)
	case r.maxSteps < 0:
		return r, fmt.Errorf("%w: a journey cannot have %d steps", tgcsa.ErrOptions, r.maxSteps)
	case r.minWait < 0 || r.maxWait < 0:
		return r, fmt.Errorf("%w: a wait cannot last %d ticks", tgcsa.ErrOptions, min(r.minWait, r.maxWait))
	case r.restless && r.maxWait < r.minWait:
		return r, fmt.Errorf("%w: the longest wait is shorter than the shortest", tgcsa.ErrOptions)
	case r.to < r.from:
		return r, fmt.Errorf("%w: it ends before it starts", tgcsa.ErrWindow)
	}
	return r, nil
}

// quickestStep is the least time that a step can take.
func (r *rules) quickestStep() length {
	if r.inclusive {
		return 0
	}
	return length(r.hop) // with trips it is 1, the least that a contact lasts
}

// chainsWithinTick reports whether a step may follow another that left in the same tick.
func (r *rules) chainsWithinTick() bool { return r.quickestStep() == 0 && r.minWait == 0 }
