// Package journey finds who could have reached whom in a temporal graph.
//
// A journey is a chain of contacts in which each step leaves no earlier than the
// one before it arrived; waiting at a vertex is free. By default a contact can
// be crossed at any tick at which it is active, and crossing takes one tick.
// [Hop] changes that time, and with [Trips] a contact leaves at its start and
// arrives at its end. The contacts of an undirected index work both ways.
//
// The searches ask the index for the contacts of one vertex at a time, and only
// for those that can still matter. Their time is polynomial in the number of
// contacts, however many ticks those last.
package journey

import (
	"context"
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
)

var (
	// ErrNoJourney means that no journey joins the two vertices.
	ErrNoJourney = errors.New("no journey")
	// ErrNoLatest means that open contacts join the two vertices, so that
	// without [To] there is always a later journey.
	ErrNoLatest = errors.New("no journey is the latest, because open contacts allow one at any later time")
)

// Arrival is the first tick at which a vertex can be reached.
type Arrival struct {
	Vertex tgcsa.Vertex
	Time   int64
}

// Step is one contact of a journey, in the direction of travel.
type Step struct {
	Source, Target tgcsa.Vertex
	Leave, Arrive  int64
}

// Best says which journey [Path] looks for.
type Best int

// The measures of a journey.
const (
	Earliest Best = iota // arrives first
	Latest               // leaves last
	Fastest              // takes the least time from leaving to arriving
	Shortest             // has the fewest steps
)

var bestNames = [...]string{"earliest", "latest", "fastest", "shortest"}

// String returns the name that [ParseBest] reads.
func (b Best) String() string {
	if b < 0 || int(b) >= len(bestNames) {
		return fmt.Sprintf("Best(%d)", int(b))
	}
	return bestNames[b]
}

// ParseBest reads "earliest", "latest", "fastest" or "shortest".
func ParseBest(name string) (Best, error) {
	for best, known := range bestNames {
		if name == known {
			return Best(best), nil
		}
	}
	return 0, fmt.Errorf("%w: the best journey is earliest, latest, fastest or shortest, not %q", tgcsa.ErrOptions, name)
}

// Reach returns the earliest arrival at each vertex that a journey from source
// reaches, in vertex order, leaving out source itself. It reads each contact at
// most once for each direction that it can be crossed in.
func Reach(ctx context.Context, ix *tgcsa.Index, source tgcsa.Vertex, options ...Option) ([]Arrival, error) {
	s, err := newSearch(ctx, ix, source, source, options)
	if err != nil {
		return nil, err
	}
	first, err := s.earliest(source, tgcsa.AnyVertex)
	if err != nil {
		return nil, err
	}
	arrivals := make([]Arrival, 0, first.count-1)
	for v, reached := range first.reached {
		if reached && tgcsa.Vertex(v) != source {
			arrivals = append(arrivals, Arrival{tgcsa.Vertex(v), first.time[v]})
		}
	}
	return arrivals, nil
}

// Path returns the steps of the best journey from source to target, or
// [ErrNoJourney]. Among equally good journeys it takes one that arrives first,
// and among those one with the fewest steps. The journey from a vertex to
// itself has no steps.
func Path(ctx context.Context, ix *tgcsa.Index, source, target tgcsa.Vertex, best Best, options ...Option) ([]Step, error) {
	if best < Earliest || best > Shortest {
		return nil, fmt.Errorf("%w: %d is not a measure of journeys", tgcsa.ErrOptions, best)
	}
	s, err := newSearch(ctx, ix, source, target, options)
	if err != nil || source == target {
		return nil, err
	}
	// Each measure narrows the window until only its best journeys fit. The
	// cheapest search goes first, as it also tells whether there are any.
	arrival, err := s.firstArrival(source, target)
	if err != nil {
		return nil, err
	}
	switch best {
	case Earliest:
		s.to = arrival
	case Latest:
		if s.from, err = s.lastDeparture(source, target); err == nil {
			s.to, err = s.firstArrival(source, target)
		}
	case Fastest:
		s.from, s.to, err = s.quickest(source, target)
	}
	if err != nil {
		return nil, err
	}
	return s.fewestSteps(source, target)
}
