package server

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"github.com/tgcsa/tgcsa/internal/text/scan"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// cached holds a value that one request works out for the rest. Unlike with
// sync.OnceValue, a failure is not kept, and a request can give up waiting.
type cached[T comparable] chan T

func newCached[T comparable]() cached[T] {
	c := make(cached[T], 1)
	c <- *new(T)
	return c
}

func (c cached[T]) get(ctx context.Context, compute func() (T, error)) (value T, err error) {
	select {
	case value = <-c:
	case <-ctx.Done():
		return value, ctx.Err()
	}
	defer func() { c <- value }()
	if value == *new(T) {
		return compute()
	}
	return value, nil
}

// ticks is a span [From, To). JSON numbers would lose the low bits in a browser.
type ticks struct {
	From int64 `json:"from,string"`
	To   int64 `json:"to,string"`
}

// summary is what takes a pass over all contacts.
type summary struct {
	edges int64
	busy  ticks
}

const sampledTimes = 1 << 14

func summarize(ctx context.Context, ix *tgcsa.Index) (*summary, error) {
	var s summary
	var times []int64
	var last tgcsa.Edge
	random, sampleOneIn := rand.New(rand.NewPCG(1, 1)), 1+ix.Len()/sampledTimes
	err := scan.Contacts(ctx, ix, tgcsa.Always(), func(c tgcsa.Contact) {
		if e := (tgcsa.Edge{Source: c.Source, Target: c.Target}); s.edges == 0 || e != last {
			s.edges, last = s.edges+1, e
		}
		if random.Int64N(sampleOneIn) == 0 {
			if times = append(times, c.Start); c.End != tgcsa.Forever {
				times = append(times, c.End-1)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	s.busy.From, s.busy.To = ix.Lifetime()
	s.busy = withoutStrays(s.busy, times)
	return &s, nil
}

// withoutStrays trims an end of the lifetime that lies further from the middle
// 99% of the times than those are long. A few wrong dates would otherwise
// squeeze all the rest into one bar of a chart.
func withoutStrays(lifetime ticks, times []int64) ticks {
	if len(times) < 200 {
		return lifetime
	}
	slices.Sort(times)
	first, last := times[len(times)/200], times[len(times)-1-len(times)/200]
	distance := func(from, to int64) uint64 { return uint64(to - from) }
	reach := distance(first, last)
	if distance(lifetime.From, first) > reach {
		lifetime.From = times[slices.IndexFunc(times, func(t int64) bool { return distance(t, first) <= reach/4 })]
	}
	if distance(last, lifetime.To-1) > reach {
		near := slices.DeleteFunc(times, func(t int64) bool { return t > last && distance(last, t) > reach/4 })
		lifetime.To = near[len(near)-1] + 1
	}
	return lifetime
}

func info(c *call) (any, error) {
	if err := c.parse(); err != nil {
		return nil, err
	}
	s, err := c.ix.summary.get(c.ctx, func() (*summary, error) { return summarize(c.ctx, c.ix.Index) })
	if err != nil {
		return nil, err
	}
	vertices, err := c.ix.VertexCount()
	from, to := c.ix.Lifetime()
	clock := c.ix.Clock()
	return map[string]any{
		"name": filepath.Base(c.file), "edition": c.ix.number,
		"contacts": c.ix.Len(), "vertices": vertices, "edges": s.edges,
		"undirected": c.ix.Undirected(), "points": c.ix.Points(),
		"from": c.time(from), "to": c.time(to), "tick": clock.String(),
		"lifetime": ticks{from, to}, "busy": s.busy,
		"clock": struct {
			Dates    bool  `json:"dates"`
			Decimals int   `json:"decimals"`
			Step     int64 `json:"step,string"`
		}{clock.Dates, clock.Decimals, max(clock.Step, 1)},
	}, err
}
