package server

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/scan"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// activity counts the contacts that overlap each bar of a chart. It takes one
// pass, where a series would read a long contact again for every bar.
func activity(c *call) (any, error) {
	var when request.When
	when.RegisterRange(c.flags)
	bars := c.number("bars", 200, 2, 2000)
	if err := c.parse(); err != nil {
		return nil, err
	}
	from, to, err := when.Range(c.ix.Clock())
	if err != nil {
		return nil, err
	}
	first, end := c.ix.Lifetime()
	if !when.From.Given {
		from = first
	}
	if !when.To.Given {
		to = end
	}
	if to <= from {
		return nil, request.Usagef("there is no time from %s to %s", c.time(from), c.time(to))
	}
	step := roundLength(c.ix.Clock(), (uint64(to-from)-1)/uint64(*bars)+1)
	past := from % step
	if past < 0 {
		past += step
	}
	if from >= math.MinInt64+past {
		from -= past
	}
	bar := func(t int64) uint64 { return uint64(t-from) / uint64(step) }
	if last := from + int64(bar(to-1))*step; last <= math.MaxInt64-step {
		to = last + step
	}
	changes := make([]int64, bar(to-1)+2)
	err = scan.Contacts(c.ctx, c.ix.Index, tgcsa.During(from, to), func(k tgcsa.Contact) {
		changes[bar(max(k.Start, from))]++
		changes[bar(min(k.End, to)-1)+1]--
	})
	counts := changes[:len(changes)-1]
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
	return struct {
		ticks
		Step   int64   `json:"step,string"`
		Length string  `json:"length"`
		Counts []int64 `json:"counts"`
	}{ticks{from, to}, step, lengthText(c.ix.Clock(), step), counts}, err
}

var roundDurations = []string{
	"1s", "2s", "5s", "10s", "15s", "30s", "1m", "2m", "5m", "10m", "15m", "30m",
	"1h", "2h", "3h", "6h", "12h", "1d", "2d", "4d", "7d", "14d", "30d", "90d", "365d",
}

// roundLength returns a length that is easy to read, of at least so many ticks.
func roundLength(clock tgcsa.Clock, least uint64) int64 {
	if second, err := clock.ParseLength("1s"); clock.Dates && (err != nil || least > uint64(second)/2) {
		for _, text := range roundDurations {
			if ticks, err := clock.ParseLength(text); err == nil && uint64(ticks) >= least && uint64(ticks)/3 < least {
				return ticks
			}
		}
	}
	for power := uint64(1); power <= 1e18; power *= 10 {
		for _, digit := range []uint64{1, 2, 5} {
			if digit*power >= least {
				return int64(digit * power)
			}
		}
	}
	return math.MaxInt64
}

func lengthText(clock tgcsa.Clock, ticks int64) string {
	step := max(clock.Step, 1)
	clock.Step = min(ticks, math.MaxInt64/step) * step
	return clock.String()
}
