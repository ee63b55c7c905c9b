package server

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// ticks is a span [From, To). JSON numbers would lose the low bits in a browser.
type ticks struct {
	From int64 `json:"from,string"`
	To   int64 `json:"to,string"`
}

const sampledContacts = 1 << 14

// busyRange returns the lifetime without its stray times.
func busyRange(ctx context.Context, ix *tgcsa.Index) (*ticks, error) {
	var lifetime ticks
	lifetime.From, lifetime.To = ix.Lifetime()
	all, err := ix.Select(tgcsa.Always())
	if err != nil {
		return nil, err
	}
	spread, err := fillsLifetime(all, lifetime)
	if err != nil || spread {
		return &lifetime, err
	}
	times, err := sampleTimes(ctx, all)
	if err != nil {
		return nil, err
	}
	return new(withoutStrays(lifetime, times)), nil
}

// fillsLifetime settles the usual case with two counts. If 2% of the contacts start
// in the lifetime's first third and as many in its last, the middle 99% of the
// times is longer than what lies on either side, and nothing is stray.
func fillsLifetime(all *tgcsa.Selection, lifetime ticks) (bool, error) {
	third := int64(uint64(lifetime.To-lifetime.From) / 3)
	for _, end := range []ticks{{math.MinInt64, lifetime.From + third}, {lifetime.To - third, tgcsa.Forever}} {
		contacts, known, err := all.Starting(end.From, end.To).QuickCount()
		if err != nil || !known || contacts <= all.Index().Len()/50 {
			return false, err
		}
	}
	return true, nil
}

// sampleTimes returns the first and last ticks of evenly spaced contacts.
func sampleTimes(ctx context.Context, all *tgcsa.Selection) ([]int64, error) {
	spacing := int(1 + all.Index().Len()/sampledContacts)
	times, skip := make([][]int64, runtime.GOMAXPROCS(0)), make([]int, runtime.GOMAXPROCS(0))
	options := tgcsa.ScanOptions{Fields: tgcsa.Starts | tgcsa.Ends, Workers: len(times)}
	err := all.Scan(ctx, options, func(batch *tgcsa.Batch) error {
		own, i := times[batch.Worker], skip[batch.Worker]
		for ; i < batch.Len; i += spacing {
			own = append(own, batch.Start[i])
			if batch.End[i] != tgcsa.Forever {
				own = append(own, batch.End[i]-1)
			}
		}
		times[batch.Worker], skip[batch.Worker] = own, i-batch.Len
		return nil
	})
	return slices.Concat(times...), err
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
