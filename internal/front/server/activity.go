package server

import (
	"context"
	"math"
	"runtime"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// chart counts the contacts that overlap each of a run of bars.
type chart struct {
	ticks
	Step   int64   `json:"step,string"`
	Length string  `json:"length"`
	Counts []int64 `json:"counts"`
}

func activity(c *call) (any, error) {
	bars := c.number("bars", 200, 2, 2000)
	c.onlyCounts = true
	if err := c.parse(request.SelectRange, request.SelectRange); err != nil {
		return nil, err
	}
	from, to, err := c.asked.When.Range(c.clock)
	if err != nil {
		return nil, err
	}
	first, end := c.ix.Lifetime()
	if !c.asked.When.HasFrom() {
		from = first
	}
	if !c.asked.When.HasTo() {
		to = end
	}
	switch {
	case to <= from && c.ix.Len() == 0:
		return chart{ticks{from, from}, 1, c.clock.String(), []int64{}}, nil
	case to <= from:
		return nil, request.Usagef("there is no time from %s to %s", c.clock.Format(from), c.clock.Format(to))
	}
	result := newChart(c.clock, from, to, bars)
	selection, err := c.asked.SelectIn(c.ix.Index, tgcsa.During(result.From, result.To))
	if err != nil {
		return nil, err
	}
	counted, err := result.countEachBar(c.ctx, selection)
	if err != nil || counted {
		return result, err
	}
	if err := c.mustRead(); err != nil {
		return nil, err
	}
	return result, result.countInOnePass(c.ctx, selection)
}

// newChart lays about so many bars of a round length over [from, to).
func newChart(clock tgcsa.Clock, from, to, bars int64) *chart {
	step := roundLength(clock, (uint64(to-from)-1)/uint64(bars)+1)
	past := from % step
	if clock.Zone != "" && !clock.CountsDays() { // bars start at the zone's midnight
		past = (from - clock.Ceil(clock.Midnight(clock.Day(from)))) % step
	}
	if past < 0 {
		past += step
	}
	if from >= math.MinInt64+past {
		from -= past
	}
	c := &chart{ticks: ticks{from, to}, Step: step, Length: lengthText(clock, step)}
	c.Counts = make([]int64, c.bar(to-1)+1)
	last := c.barStart(len(c.Counts) - 1)
	if last <= math.MaxInt64-step {
		c.To = last + step
	}
	return c
}

func (c *chart) bar(tick int64) uint64 { return uint64(tick-c.From) / uint64(c.Step) }

func (c *chart) barStart(bar int) int64 { return c.From + int64(bar)*c.Step }

// countEachBar reports false if the index cannot count without reading the contacts.
func (c *chart) countEachBar(ctx context.Context, selection *tgcsa.Selection) (known bool, err error) {
	end := c.To
	for bar := len(c.Counts) - 1; bar >= 0; bar-- {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		within, err := selection.Within(tgcsa.During(c.barStart(bar), end))
		if err != nil {
			return false, err
		}
		c.Counts[bar], known, err = within.QuickCount()
		if err != nil || !known {
			return false, err
		}
		end = c.barStart(bar)
	}
	return true, nil
}

// countInOnePass notes where each contact begins and ceases to count, so that a
// long one is read once and not for every bar.
func (c *chart) countInOnePass(ctx context.Context, selection *tgcsa.Selection) error {
	changes := make([][]int64, runtime.GOMAXPROCS(0))
	for worker := range changes {
		changes[worker] = make([]int64, len(c.Counts)+1)
	}
	options := tgcsa.ScanOptions{Fields: tgcsa.Starts | tgcsa.Ends, Workers: len(changes)}
	err := selection.Scan(ctx, options, func(batch *tgcsa.Batch) error {
		own := changes[batch.Worker]
		for i, start := range batch.Start[:batch.Len] {
			own[c.bar(max(start, c.From))]++
			own[c.bar(min(batch.End[i], c.To)-1)+1]--
		}
		return nil
	})
	active := int64(0)
	for bar := range c.Counts {
		for _, own := range changes {
			active += own[bar]
		}
		c.Counts[bar] = active
	}
	return err
}

var roundDurations = []string{
	"1s", "2s", "5s", "10s", "15s", "30s", "1m", "2m", "5m", "10m", "15m", "30m",
	"1h", "2h", "3h", "6h", "12h", "1d", "2d", "4d", "7d", "14d", "30d", "90d", "365d",
}

// roundLength returns a length that is easy to read, of at least so many ticks.
func roundLength(clock tgcsa.Clock, least uint64) int64 {
	second, err := clock.ParseLength("1s")
	if clock.Dates && (err != nil || least > uint64(second)/2) {
		for _, text := range roundDurations {
			ticks, err := clock.ParseLength(text)
			if err == nil && uint64(ticks) >= least && uint64(ticks)/3 < least {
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
