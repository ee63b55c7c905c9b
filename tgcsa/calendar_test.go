package tgcsa

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// oddZones skip midnight, repeat it, go back over it, skip a day, or move by half an hour.
var oddZones = []string{
	"Europe/Madrid", "America/Sao_Paulo", "America/Havana", "America/St_Johns", "Pacific/Apia",
	"Australia/Lord_Howe", "Africa/Monrovia", "Asia/Kathmandu", "-03:30", "UTC",
}

func checkZone(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 5))
	seconds := Clock{Dates: true, Zone: oddZones[random.IntN(len(oddZones))]}
	days := Clock{Dates: true, Step: secondsPerDay, Zone: seconds.Zone}
	at := time.Unix(random.Int64N(7e9)-25e8, 0).In(seconds.Location())
	_, change := at.ZoneBounds()
	if !change.IsZero() {
		at = change.Add(time.Duration(random.IntN(121)-60) * 30 * time.Minute).Add(-time.Duration(random.IntN(2)) * time.Second)
	}
	printed, err := time.Parse(time.RFC3339, seconds.Format(at.Unix()))
	require.NoError(t, err)
	require.Equal(t, at.Unix(), printed.Unix())
	_, offset := at.Zone()
	if offset%60 == 0 {
		require.Equal(t, at.Format(time.RFC3339), seconds.Format(at.Unix()))
	}

	date := func(unix int64) string { return time.Unix(unix, 0).In(at.Location()).Format(time.DateOnly) }
	day, exact := days.Floor(Time{Whole: at.Unix()})
	begins, ends := days.Time(day).Whole, days.Time(day+1).Whole
	require.True(t, begins <= at.Unix() && at.Unix() < ends, at)
	require.Equal(t, begins == at.Unix(), exact, at)
	require.Equal(t, date(begins), days.Format(day), at)
	require.Less(t, date(begins-1), date(begins), at)
	require.Equal(t, day, seconds.Day(at.Unix()))
}

func TestZonesAgainstPackageTime(t *testing.T) {
	for seed := range uint64(20_000) {
		checkZone(t, seed)
	}
}

func FuzzZones(f *testing.F) {
	f.Add(uint64(1 << 40))
	f.Fuzz(checkZone)
}

func TestZoneNames(t *testing.T) {
	for name, want := range map[string]string{
		"": "00:00:00Z", "utc": "00:00:00Z", "+2": "02:00:00+02:00", "-0030": "23:30:00-00:30",
		"UTC+05:45": "05:45:00+05:45", "Asia/Tokyo": "09:00:00+09:00",
	} {
		require.NoError(t, CheckZone(name))
		assert.Equal(t, want, Clock{Dates: true, Zone: name}.Format(0)[len("1970-01-01T"):])
	}
	for _, name := range []string{"Local", "Mars/Olympus", "+24:00", "+02:60", "Europe//Paris", "Europe"} {
		assert.ErrorIs(t, CheckZone(name), ErrOptions, name)
	}
}

func TestZonedClocksAllocateNothing(t *testing.T) {
	clock, buffer := Clock{Dates: true, Zone: "Europe/Madrid"}, make([]byte, 0, 64)
	assert.Zero(t, testing.AllocsPerRun(10, func() { clock.AppendFormat(buffer, clock.Midnight(clock.Day(1711843200)).Whole) }))
}

func TestDaysAtTheEndsOfTime(t *testing.T) {
	days := Clock{Dates: true, Step: secondsPerDay, Zone: "Asia/Tokyo"}
	assert.Equal(t, []Time{{Whole: math.MinInt64}, {Whole: math.MaxInt64}}, []Time{days.Time(math.MinInt64), days.Time(math.MaxInt64)})
	assert.Equal(t, int64(math.MaxInt64/secondsPerDay+1), days.Ceil(Time{Whole: math.MaxInt64}))
}

func TestRescalingFollowsTheCalendar(t *testing.T) {
	const march31, midnight, hour = 19813, 1711839600, 3600 // Madrid's day of 23 hours in 2024
	seconds, days, hours := Clock{Dates: true}, Clock{Dates: true, Step: secondsPerDay}, Clock{Dates: true, Step: hour}
	for name, tc := range map[string]struct {
		from, to    Clock
		inclusive   bool
		given, want [2]int64
	}{
		"a whole short day":  {seconds, days, false, [2]int64{midnight, midnight + 23*hour}, [2]int64{march31, march31 + 1}},
		"a second each side": {seconds, days, false, [2]int64{midnight - 1, midnight + 23*hour + 1}, [2]int64{march31 - 1, march31 + 2}},
		"open":               {seconds, days, false, [2]int64{midnight, Forever}, [2]int64{march31, Forever}},
		"dates stay dates":   {days, days, false, [2]int64{march31, march31 + 1}, [2]int64{march31, march31 + 1}},
		"dates among times":  {days, seconds, false, [2]int64{march31, march31 + 1}, [2]int64{midnight, midnight + 23*hour}},
		"an inclusive date":  {days, hours, true, [2]int64{march31, march31}, [2]int64{midnight / hour, midnight/hour + 23}},
	} {
		var clocks timeline
		require.NoError(t, clocks.set(tc.from, 0))
		tc.to.Zone = "Europe/Madrid"
		r, err := clocks.rescaler(tc.to, Options{Granularity: tc.to.String(), EndInclusive: tc.inclusive})
		require.NoError(t, err)
		batch := []layout.Contact{{Start: tc.given[0], End: tc.given[1]}}
		require.NoError(t, r.convert(0, batch))
		assert.Equal(t, tc.want, [2]int64{batch[0].Start, batch[0].End}, name)
	}
}
