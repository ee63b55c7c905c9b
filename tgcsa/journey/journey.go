// Package journey finds who could have reached whom in a temporal graph.
//
// A journey is a chain of contacts in which each step leaves no earlier than the
// one before it arrived; waiting at a vertex is free. By default a contact can
// be crossed at any tick at which it is active, and crossing takes one tick.
// [Hop] changes that time, and with [Trips] a contact leaves at its start and
// arrives at its end. The contacts of an undirected index work both ways.
//
// A search starts by asking the index for the contacts of one vertex at a time.
// Once that has cost a fair share of a sweep over all contacts in time order, it
// sweeps. How many ticks a contact lasts makes no difference, except with
// [MaxWait].
//
// Sweeps keep the contacts that they decode, at 24 bytes each, for later searches
// of the same [tgcsa.Index], until that is garbage collected. All indexes
// together keep at most 1 GiB, or a quarter of the Go memory limit if that is
// less, and the first search of an index keeps at most 32 MiB.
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
	// ErrTooManyRounds means that a search with [MaxWait] gave up. Journeys can
	// pass the time by going round long contacts, and each round is work: a
	// search follows about 8 million, and 64 more for each contact that it reads.
	ErrTooManyRounds = errors.New("too many journeys pass the time by going round in circles; allow a longer wait, or bound the steps or the window")
)

// Arrival is the first tick at which a vertex can be reached.
type Arrival struct {
	Vertex tgcsa.Vertex
	Time   int64
}

// Departure is the last tick at which a vertex can be left.
type Departure struct {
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
// reaches, in vertex order, leaving out source itself.
func Reach(ctx context.Context, ix *tgcsa.Index, source tgcsa.Vertex, options ...Option) ([]Arrival, error) {
	s, err := newSearch(ctx, ix, source, source, options)
	if err != nil {
		return nil, err
	}
	first, err := s.firstArrivals(source, tgcsa.AnyVertex)
	if err != nil {
		return nil, err
	}
	return first.inVertexOrder(), nil
}

// ReachBackward returns the latest departure from each vertex from which a
// journey reaches target, in vertex order, leaving out target itself. If one of
// them has no latest, the error is [ErrNoLatest].
func ReachBackward(ctx context.Context, ix *tgcsa.Index, target tgcsa.Vertex, options ...Option) ([]Departure, error) {
	s, err := newSearch(ctx, ix, target, target, options)
	if err != nil {
		return nil, err
	}
	last, err := s.mirror().firstArrivals(target, tgcsa.AnyVertex)
	if err != nil {
		return nil, err
	}
	mirrored := last.inVertexOrder()
	departures := make([]Departure, len(mirrored))
	for i, a := range mirrored {
		departures[i] = Departure{a.Vertex, ^a.Time}
		if s.endless(^a.Time) {
			return nil, ErrNoLatest
		}
	}
	return departures, nil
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
	if err := s.narrow(source, target, best); err != nil {
		return nil, err
	}
	return s.bestSteps(source, target, best == Shortest)
}

// narrow cuts the window until the journey that arrives first in it is the best.
// For Shortest it only finds out whether there can be a journey.
func (s *search) narrow(source, target tgcsa.Vertex, best Best) error {
	if best == Latest {
		mirrored, err := s.mirror().firstArrival(target, source)
		if err == nil && s.endless(^mirrored) {
			return ErrNoLatest
		}
		s.from = ^mirrored
		return err
	}
	// The cheapest search goes first, as it rules out most pairs that no journey joins.
	arrival, err := s.relaxed().firstArrival(source, target)
	switch {
	case err != nil:
	case best == Fastest:
		s.from, s.to, err = s.quickest(source, target)
		s.tight = true
	case best == Earliest && s.plain():
		s.to, s.tight = arrival, true
	}
	return err
}
