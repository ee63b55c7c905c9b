package request

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

var (
	arrivalFields   = []Field{{"vertex", Vertex}, {"arrival", Tick}}
	departureFields = []Field{{"vertex", Vertex}, {"departure", Tick}}
	stepFields      = []Field{{"source", Vertex}, {"target", Vertex}, {"leave", Tick}, {"arrive", Tick}}
)

func (a *Answerer) reach(ctx context.Context, r *Request, clock tgcsa.Clock) (int64, error) {
	options, optionsErr := r.journeyOptions(a.Index, clock)
	u, _, lookupErr := r.lookup(a.Index)
	if err := cmp.Or(optionsErr, lookupErr); err != nil {
		return 0, err
	}
	if r.backward {
		departures, err := journey.ReachBackward(ctx, a.Index, u, options...)
		if err != nil {
			return 0, explainJourney(err)
		}
		return a.out.list(departureFields, len(departures), func(i int) {
			a.out.vertex(0, departures[i].Vertex)
			a.out.ints(1, departures[i].Time)
		})
	}
	arrivals, err := journey.Reach(ctx, a.Index, u, options...)
	if err != nil {
		return 0, explainJourney(err)
	}
	return a.out.list(arrivalFields, len(arrivals), func(i int) {
		a.out.vertex(0, arrivals[i].Vertex)
		a.out.ints(1, arrivals[i].Time)
	})
}

func (a *Answerer) path(ctx context.Context, r *Request, clock tgcsa.Clock) (int64, error) {
	best, bestErr := journey.Earliest, error(nil)
	if r.best.Given {
		best, bestErr = journey.ParseBest(r.best.Value)
	}
	options, optionsErr := r.journeyOptions(a.Index, clock)
	u, v, lookupErr := r.lookup(a.Index)
	if err := cmp.Or(bestErr, optionsErr, lookupErr); err != nil {
		return 0, err
	}
	steps, err := journey.Path(ctx, a.Index, u, v, best, options...)
	a.out.header.Absent = errors.Is(err, journey.ErrNoJourney)
	if err != nil && !a.out.header.Absent {
		return 0, explainJourney(err)
	}
	return a.out.list(stepFields, len(steps), func(i int) {
		a.out.vertex(0, steps[i].Source)
		a.out.vertex(1, steps[i].Target)
		a.out.ints(2, steps[i].Leave, steps[i].Arrive)
	})
}

func explainJourney(err error) error {
	if errors.Is(err, journey.ErrNoLatest) {
		return fmt.Errorf("%w; say with --to when it must arrive", err)
	}
	return explainTest(err)
}

// journeyOptions returns which journeys count.
func (r *Request) journeyOptions(ix *tgcsa.Index, clock tgcsa.Clock) ([]journey.Option, error) {
	from, to, rangeErr := r.When.Range(clock)
	tests, testsErr := r.resolveTests(ix)
	hop, hopErr := parseLength("hop", r.hop, clock, 0)
	minWait, minErr := parseLength("min-wait", r.minWait, clock, 0)
	maxWait, maxErr := parseLength("max-wait", r.maxWait, clock, 0)
	if err := cmp.Or(rangeErr, testsErr, hopErr, minErr, maxErr); err != nil {
		return nil, err
	}
	if r.maxWait.Given && maxWait < minWait {
		return nil, Usagef("--max-wait %s is less than --min-wait %s", r.maxWait.Value, r.minWait.Value)
	}
	options := []journey.Option{journey.From(from), journey.To(to), journey.Where(tests...)}
	add := func(given bool, option journey.Option) {
		if given {
			options = append(options, option)
		}
	}
	add(r.trips, journey.Trips())
	add(r.endInclusive, journey.InclusiveEnds())
	add(r.hop.Given, journey.Hop(hop))
	add(r.maxSteps.given, journey.MaxSteps(r.maxSteps.value))
	add(r.minWait.Given, journey.MinWait(minWait))
	add(r.maxWait.Given, journey.MaxWait(maxWait))
	return options, nil
}
