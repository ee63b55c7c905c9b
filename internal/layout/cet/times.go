package cet

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// key maps times to unsigned numbers in the same order. Inside this package all
// times are keys, so that any duration fits, even one that lasts until Forever.
func key(time int64) uint64 { return uint64(time) ^ 1<<63 }

func timeOf(key uint64) int64 { return int64(key ^ 1<<63) }

// interval is the numbers from first through last.
type interval struct{ first, last uint64 }

var nothing = interval{math.MaxUint64, 0}

func keysOf(ticks layout.Ticks) interval { return interval{key(ticks.First), key(ticks.Last)} }

func (v interval) empty() bool { return v.first > v.last }

func (v interval) holds(x uint64) bool { return v.first <= x && x <= v.last }

func (v interval) intersect(other interval) interval {
	return interval{max(v.first, other.first), min(v.last, other.last)}
}

func (v interval) including(x uint64) interval { return interval{min(v.first, x), max(v.last, x)} }

// times is a set of times, in order. They are stored as steps from the first,
// because a clock is often finer than the sampling of what it timed.
type times struct {
	first, step uint64
	steps       *bitmap.EliasFano
}

// appendTimes overwrites keys, which must be ascending and not empty.
func appendTimes(dst []byte, keys []uint64) []byte {
	first, step := keys[0], uint64(0)
	for i := 1; i < len(keys) && step != 1; i++ {
		for rest := keys[i] - first; rest != 0; {
			step, rest = rest, step%rest
		}
	}
	step = max(step, 1)
	for i := range keys {
		keys[i] = (keys[i] - first) / step
	}
	dst = wire.AppendUint64(wire.AppendUint64(dst, first), step)
	return wire.AppendBytes(dst, bitmap.AppendEliasFano(nil, keys))
}

func readTimes(r *wire.Reader) times {
	t := times{first: r.Uint64(), step: r.Uint64(), steps: wire.Nested(r, bitmap.ViewEliasFano)}
	r.Check(t.step > 0, "times have no step")
	return t
}

func (t *times) len() int { return t.steps.Len() }

func (t *times) at(i int) uint64 { return t.first + t.steps.Get(i)*t.step }

// search returns how many times are before a given one, and how many at or before it.
func (t *times) search(time uint64) (before, through int) {
	if time < t.first {
		return 0, 0
	}
	steps, between := time-t.first, uint64(0)
	if t.step != 1 {
		steps, between = steps/t.step, steps%t.step
	}
	before, found := t.steps.Search(steps)
	// Only damage gives a count out of range, which must not size an allocation.
	before = min(max(before, 0), t.len())
	switch {
	case !found:
		return before, before
	case between != 0:
		return before + 1, before + 1
	}
	return before, before + 1
}

// within returns the indexes [lo, hi) of the times in an interval that is not empty.
func (t *times) within(v interval) (lo, hi int) {
	lo, hi = t.search(v.first)
	if v.last != v.first {
		_, hi = t.search(v.last)
	}
	return lo, hi
}

// timeline maps starts to places and back.
type timeline struct {
	starts times             // one for each cohort
	firsts *bitmap.EliasFano // each cohort's first place, then the number of contacts
}

func (t *timeline) first(cohort int) int { return int(t.firsts.Get(cohort)) }

func (t *timeline) cohortAt(place int) int {
	next, _ := t.firsts.Search(uint64(place) + 1)
	return next - 1
}

func (t *timeline) StartedBy(time int64) int {
	_, through := t.starts.search(key(time))
	return t.first(through)
}

func (t *timeline) StartAt(place int) int64 { return timeOf(t.starts.at(t.cohortAt(place))) }

// cohorts is a decoded stretch of a timeline: cohort i has the start starts[i]
// and the places in [firsts[i], firsts[i+1]).
type cohorts struct{ starts, firsts []uint64 }

// decode fills c with the cohorts in [lo, hi).
func (t *timeline) decode(c *cohorts, lo, hi int) {
	c.starts = t.starts.steps.AppendRange(c.starts[:0], lo, hi)
	for i, steps := range c.starts {
		c.starts[i] = t.starts.first + steps*t.starts.step
	}
	c.firsts = t.firsts.AppendRange(c.firsts[:0], lo, hi+1)
}

// decodesPerSearch is about how many cohorts are decoded in the time of one StartAt.
const decodesPerSearch = 12

// startsAt sets each of starts to that of the corresponding place. There is at least one.
func (t *timeline) startsAt(c *cohorts, starts []int64, places []uint32) {
	lo, hi := t.cohortAt(int(places[0])), t.cohortAt(int(places[len(places)-1]))+1
	if hi-lo > decodesPerSearch*len(places) || !slices.IsSorted(places) {
		for i, place := range places {
			starts[i] = t.StartAt(int(place))
		}
		return
	}
	t.decode(c, lo, hi)
	cohort := 0
	for i, place := range places {
		for c.firsts[cohort+1] <= uint64(place) {
			cohort++
		}
		starts[i] = timeOf(c.starts[cohort])
	}
}
