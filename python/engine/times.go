package main

import (
	"fmt"
	"math"
	"sort"
	"strings"
	"time"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// timeType is how the ticks of a clock appear in Arrow and NumPy: always as 64 bits.
type timeType struct {
	name   string // "int", "float", "D" for dates, or a timestamp's unit
	zone   string
	clock  tgcsa.Clock
	factor int64 // from ticks to units
	most   int64 // the largest tick whose value fits
}

var timestampUnits = []string{"s", "ms", "us", "ns"}

func timeTypeOf(clock tgcsa.Clock) *timeType {
	t := &timeType{name: "int", clock: clock, factor: max(clock.Step, 1)}
	switch {
	case clock.CountsDays():
		t.name, t.zone = "D", zoneName(clock)
	case clock.Dates:
		unit := (clock.Decimals + 2) / 3
		t.name, t.zone = timestampUnits[unit], zoneName(clock)
		t.factor *= int64(math.Pow10(3*unit - clock.Decimals))
	case clock.Decimals > 0:
		t.name = "float"
	}
	t.most = math.MaxInt64 / t.factor
	return t
}

// zoneName spells a fixed offset as Arrow wants it.
func zoneName(clock tgcsa.Clock) string {
	offset := strings.TrimPrefix(strings.TrimPrefix(clock.Zone, "UTC"), "GMT")
	switch {
	case clock.Location() == time.UTC:
		return "UTC"
	case strings.IndexAny(offset, "+-") == 0:
		return time.Unix(0, 0).In(clock.Location()).Format("-07:00")
	}
	return clock.Zone
}

// convert replaces ticks with their values, and an open end with open.
func (t *timeType) convert(ticks []int64, open int64) error {
	switch {
	case t.factor == 1 && t.name == "int" && open == tgcsa.Forever:
	case t.name == "float", t.name == "D":
		for i, tick := range ticks {
			switch {
			case tick == tgcsa.Forever:
				ticks[i] = open
			case t.name == "D":
				ticks[i] = t.clock.Day(tick)
			default:
				ticks[i] = int64(math.Float64bits(t.float(tick)))
			}
		}
	default:
		for i, tick := range ticks {
			switch {
			case tick == tgcsa.Forever:
				ticks[i] = open
			case t.factor > 1 && (tick > t.most || tick < -t.most):
				return fmt.Errorf("the time %s does not fit 64 bits", t.clock.Format(tick))
			default:
				ticks[i] = tick * t.factor
			}
		}
	}
	return nil
}

// float is the nearest to a tick, as Python would read its decimals.
func (t *timeType) float(tick int64) float64 {
	scaled := float64(tick) * float64(t.factor)
	if math.Abs(scaled) < 1<<53 {
		return scaled / math.Pow10(t.clock.Decimals)
	}
	exact := t.clock.Time(tick)
	return float64(exact.Whole) + float64(exact.Nanos)/1e9
}

// ceilFloat returns the first tick whose float is at least x. Rounding x itself
// would put a contact at 0.1 before the float 0.1, which is a little more.
func (t *timeType) ceilFloat(x float64) int64 {
	near := x * math.Pow10(t.clock.Decimals) / float64(t.factor)
	switch {
	case near >= math.MaxInt64-1<<16:
		return math.MaxInt64
	case near <= math.MinInt64+1<<16:
		return math.MinInt64
	}
	slack := int64(2 + math.Abs(near)/(1<<50))
	from := int64(near) - slack
	return from + int64(sort.Search(int(2*slack), func(i int) bool { return t.float(from+int64(i)) >= x }))
}

// ceilAll appends, for each of Python's times, the first tick that is not before it.
// The form is "text", for which data holds the strings, or a name as in timeType.
func (t *timeType) ceilAll(ticks []int64, form string, values []int64, data []byte) ([]int64, error) {
	if form == "text" {
		return t.ceilTexts(ticks, &texts{values, data})
	}
	numbers := form == "int" || form == "float"
	switch {
	case numbers && t.clock.Dates:
		return nil, request.Usagef(`the times of this index are dates, not numbers; give Unix times as times.astype("datetime64[s]")`)
	case !numbers && !t.clock.Dates:
		return nil, request.Usagef("the times of this index are numbers, not dates")
	case form == t.name && t.factor == 1 && form != "float":
		return append(ticks, values...), nil
	case form == "float":
		for _, x := range recast[float64](values) {
			if math.IsNaN(x) {
				return nil, request.Usagef("a time is missing")
			}
			ticks = append(ticks, t.ceilFloat(x))
		}
		return ticks, nil
	}
	perSecond := map[string]int64{"int": 1, "s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}[form]
	for _, value := range values {
		whole, rest := value/perSecond, value%perSecond
		if rest < 0 {
			whole, rest = whole-1, rest+perSecond
		}
		ticks = append(ticks, t.clock.Ceil(tgcsa.Time{Whole: whole, Nanos: int32(rest * (1e9 / perSecond))}))
	}
	return ticks, nil
}

func (t *timeType) ceilTexts(ticks []int64, times *texts) ([]int64, error) {
	for i := range len(times.offsets) - 1 {
		at, err := edgelist.ParseTime(string(times.at(i)), t.clock, edgelist.Options{})
		if err != nil {
			return nil, request.Usagef("%w", err)
		}
		ticks = append(ticks, t.clock.Ceil(at))
	}
	return ticks, nil
}
