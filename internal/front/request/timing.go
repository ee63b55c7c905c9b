package request

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Timing is how fast an index answers the queries of one word.
type Timing struct {
	Op      Op      `json:"op"`
	Queries int     `json:"queries"`
	Results int     `json:"results"` // over one pass
	Nanos   float64 `json:"ns_per_query"`
}

const (
	leastPasses = 5
	enoughTime  = 150 * time.Millisecond
	// Slow layouts get fewer passes, so that a comparison stays quick.
	tooMuchTime = 3 * time.Second
)

// Time runs each word's queries in passes on this goroutine, and takes the median
// pass. An untimed pass goes first, to check the segments and grow the buffers.
func Time(ctx context.Context, ix *tgcsa.Index, queries []Query) ([]Timing, error) {
	var answer Answer
	return timeEach(ctx, Ops, queries, func(own []Query) pass {
		return func() (results int, err error) {
			for i := range own {
				size, err := own[i].Run(ix, &answer)
				if err != nil {
					return 0, err
				}
				results += size
			}
			return results, nil
		}
	})
}

// TimeMany is like [Time] for edge, out and in, asked as many at once as a [Queue] does.
func TimeMany(ctx context.Context, ix *tgcsa.Index, queries []Query) ([]Timing, error) {
	return timeEach(ctx, manyOps[:], queries, func(own []Query) pass {
		var m many
		for i := range own {
			m.add(&own[i])
		}
		return func() (results int, err error) {
			for from := 0; from < len(own) && err == nil; from += queueLength {
				err = m.run(ix, own[0].Op, from, min(from+queueLength, len(own)))
				results += m.results()
			}
			return results, err
		}
	})
}

// pass answers all queries of one word, and returns the size of the answers.
type pass func() (results int, err error)

func timeEach(ctx context.Context, ops []Op, queries []Query, prepare func(own []Query) pass) ([]Timing, error) {
	var timings []Timing
	for _, op := range ops {
		own := slices.DeleteFunc(slices.Clone(queries), func(q Query) bool { return q.Op != op })
		if len(own) == 0 {
			continue
		}
		median, results, err := timePasses(ctx, prepare(own))
		if err != nil {
			return nil, err
		}
		timings = append(timings, Timing{op, len(own), results, float64(median*10/time.Duration(len(own))) / 10})
	}
	return timings, nil
}

func timePasses(ctx context.Context, run pass) (median time.Duration, results int, err error) {
	var passes []time.Duration
	began := time.Now()
	for len(passes) <= 3 || len(passes) <= leastPasses && time.Since(began) < tooMuchTime || time.Since(began) < enoughTime {
		passBegan := time.Now()
		results, err = run()
		passes = append(passes, time.Since(passBegan))
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return 0, 0, err
		}
	}
	passes = passes[1:]
	slices.Sort(passes)
	return passes[len(passes)/2], results, nil
}

// Sample draws queries at an instant from n random contacts, as the TGCSA paper
// does, so busy vertices come up often. Queries over the whole graph, whose
// answers are larger, get fewer. The same contacts give the same queries.
func Sample(ctx context.Context, ix *tgcsa.Index, n int) ([]Query, error) {
	if ix.Len() == 0 {
		return nil, errors.New("the index has no contacts to draw queries from")
	}
	random := rand.New(rand.NewPCG(1, 1))
	positions := make([]int64, n)
	for i := range positions {
		positions[i] = random.Int64N(ix.Len())
	}
	slices.Sort(positions)
	var drawn []tgcsa.Contact
	position := int64(0)
	for c, err := range ix.Contacts(tgcsa.Always()) {
		if err == nil && position%4096 == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		for len(drawn) < n && positions[len(drawn)] == position {
			drawn = append(drawn, c)
		}
		position++
	}
	random.Shuffle(len(drawn), func(i, j int) { drawn[i], drawn[j] = drawn[j], drawn[i] })

	_, last := ix.Lifetime()
	var queries []Query
	for i, c := range drawn {
		end := min(c.End, last)
		at := tgcsa.At(c.Start + int64(random.Uint64N(uint64(end-c.Start))))
		queries = append(queries, Query{Edge, c.Source, c.Target, at}, Query{Op: Out, U: c.Source, Window: at}, Query{Op: In, U: c.Target, Window: at},
			Query{Contacts, c.Source, c.Target, at})
		if i%10 == 0 {
			queries = append(queries, Query{Op: Activated, Window: tgcsa.At(c.Start)}, Query{Op: Deactivated, Window: tgcsa.At(end)})
		}
		if i%100 == 0 {
			queries = append(queries, Query{Op: Snapshot, Window: at})
		}
	}
	return queries, nil
}
