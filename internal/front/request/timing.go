package request

import (
	"context"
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
	var timings []Timing
	var answer Answer
	for _, op := range Ops {
		own := slices.DeleteFunc(slices.Clone(queries), func(q Query) bool { return q.Op != op })
		if len(own) == 0 {
			continue
		}
		t := Timing{Op: op, Queries: len(own)}
		var passes []time.Duration
		for began := time.Now(); len(passes) <= 3 || len(passes) <= leastPasses && time.Since(began) < tooMuchTime || time.Since(began) < enoughTime; {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t.Results = 0
			passBegan := time.Now()
			for i := range own {
				size, err := own[i].Run(ix, &answer)
				if err != nil {
					return nil, err
				}
				t.Results += size
			}
			passes = append(passes, time.Since(passBegan))
		}
		passes = passes[1:]
		slices.Sort(passes)
		t.Nanos = float64(passes[len(passes)/2]*10/time.Duration(len(own))) / 10
		timings = append(timings, t)
	}
	return timings, nil
}

// Sample draws queries at an instant from n random contacts, as the TGCSA paper
// does, so busy vertices come up often. Queries over the whole graph, whose
// answers are larger, get fewer. The same contacts give the same queries.
func Sample(ctx context.Context, ix *tgcsa.Index, n int) ([]Query, error) {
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
