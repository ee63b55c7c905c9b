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

type rules struct {
	from, to, hop   int64
	hopGiven, trips bool
}

func newRules(options []Option) (rules, error) {
	r := rules{from: math.MinInt64, to: tgcsa.Forever, hop: 1}
	for _, option := range options {
		option(&r)
	}
	switch {
	case r.hop < 0:
		return r, fmt.Errorf("%w: a hop cannot take %d ticks", tgcsa.ErrOptions, r.hop)
	case r.hopGiven && r.trips:
		return r, fmt.Errorf("%w: a trip takes as long as its contact, so it has no hop", tgcsa.ErrOptions)
	case r.to < r.from:
		return r, fmt.Errorf("%w: it ends before it starts", tgcsa.ErrWindow)
	}
	return r, nil
}
