package view_test

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// startsPeriod reports whether b is in a later period than a, which is at most a day before.
func startsPeriod(p view.Period, a, b time.Time) bool {
	_, weekOfA := a.ISOWeek()
	_, weekOfB := b.ISOWeek()
	return map[view.Period]bool{
		view.Day: a.Day() != b.Day(), view.Week: weekOfA != weekOfB, view.Month: a.Month() != b.Month(),
		view.Quarter: (a.Month()-1)/3 != (b.Month()-1)/3, view.Year: a.Year() != b.Year(),
	}[p]
}

// checkCalendar goes through the ticks one by one.
func checkCalendar(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 4))
	zone := []string{"", "Europe/Madrid", "America/Sao_Paulo", "Australia/Lord_Howe", "Asia/Kolkata", "-09:30"}[random.IntN(6)]
	clock := tgcsa.Clock{Dates: true, Step: []int64{3600, 6 * 3600, 86400}[random.IntN(3)], Zone: zone}
	from := (random.Int64N(3e9) - 5e8) / clock.Step
	steps := view.Steps{From: from, To: from + 1 + random.Int64N(400*86400/clock.Step), Period: view.Period(1 + random.IntN(5)), Clock: clock}
	require.NoError(t, steps.Validate())
	local := func(tick int64) time.Time { return time.Unix(clock.Time(tick).Whole, 0).In(clock.Location()) }
	window := uint64(0)
	for tick := from + 1; tick <= steps.To; tick++ {
		if tick < steps.To && !startsPeriod(steps.Period, local(tick-1), local(tick)) {
			continue
		}
		gotFrom, gotTo := steps.Bounds(window)
		require.Equal(t, []int64{from, tick}, []int64{gotFrom, gotTo}, "%+v", steps)
		require.Equal(t, []uint64{window, window}, []uint64{steps.Find(from), steps.Find(tick - 1)})
		from, window = tick, window+1
	}
	require.Equal(t, window, steps.Len())
	whole := steps.Whole()
	require.Equal(t, window, whole.Len())
	require.True(t, startsPeriod(steps.Period, local(whole.To-1), local(whole.To)))
}

func TestCalendarAgainstPackageTime(t *testing.T) {
	for seed := range uint64(150) {
		checkCalendar(t, seed)
	}
}

func FuzzCalendar(f *testing.F) {
	f.Add(uint64(1 << 40))
	f.Fuzz(checkCalendar)
}

func TestRollingPeriods(t *testing.T) {
	days := tgcsa.Clock{Dates: true, Step: 86400}
	const january30 = 19752 // of 2024
	steps := view.Steps{From: january30 - 1, To: january30 + 99, Period: view.Day, WidthPeriod: view.Month, Clock: days}
	var got []string
	for i := range uint64(4) {
		from, to := steps.Bounds(i)
		got = append(got, days.Format(from)+" "+days.Format(to))
	}
	assert.Equal(t, []string{"2024-01-29 2024-02-29", "2024-01-30 2024-03-01", "2024-01-31 2024-03-01", "2024-02-01 2024-03-01"}, got)
}

func TestCalendarCoversTheLifetime(t *testing.T) {
	madrid := tgcsa.Clock{Dates: true, Zone: "Europe/Madrid"}
	steps := view.Calendar(oneContact(1711843200, 1711922401), view.Month, madrid)
	assert.Equal(t, "2024-03-01T00:00:00+01:00 2024-05-01T00:00:00+02:00", madrid.Format(steps.From)+" "+madrid.Format(steps.To))
}

func TestStepsThatMakeNoSense(t *testing.T) {
	seconds := tgcsa.Clock{Dates: true}
	for reason, steps := range map[string]view.Steps{
		"needs dates":           {To: 9, Period: view.Day},
		"shorter than the tick": {To: 9, Period: view.Day, Clock: tgcsa.Clock{Dates: true, Step: 7 * 86400}},
		"needs a step of":       {To: 9, Step: 1, WidthPeriod: view.Day, Clock: seconds},
		"either ticks or":       {To: 9, Step: 1, Period: view.Day, Clock: seconds},
		"beyond the calendar":   {From: math.MinInt64, To: 9, Period: view.Year, Clock: seconds},
		"no time zone":          {To: 9, Period: view.Day, Clock: tgcsa.Clock{Dates: true, Zone: "Mars"}},
	} {
		assert.ErrorContains(t, steps.Validate(), reason)
	}
}
