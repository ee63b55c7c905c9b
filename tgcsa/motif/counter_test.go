package motif

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) {
	contactsPerWorker = 8
	os.Exit(m.Run())
}

type event struct {
	source, target uint32
	start          int64
}

// bruteForce tries every triple, and names its cell straight from the definition.
func bruteForce(events []event, delta int64) (total Table, own map[uint32]Table) {
	own = map[uint32]Table{}
	events = slices.DeleteFunc(slices.Clone(events), func(e event) bool { return e.source == e.target })
	for _, x := range events {
		own[x.source], own[x.target] = Table{}, Table{}
	}
	for _, x := range events {
		for _, y := range events {
			for _, z := range events {
				if x.start >= y.start || y.start >= z.start || uint64(z.start-x.start) > uint64(delta) {
					continue
				}
				met := map[uint32]int{}
				for _, v := range []uint32{x.source, x.target, y.source, y.target, z.source, z.target} {
					met[v]++
				}
				if len(met) > 3 {
					continue
				}
				a, b, c := x.source, x.target, uint32(math.MaxUint32)
				for v := range met {
					if v != a && v != b {
						c = v
					}
				}
				row := slices.Index([][2]uint32{{c, b}, {b, c}, {c, a}, {a, c}, {b, a}, {a, b}}, [2]uint32{y.source, y.target})
				column := slices.Index([][2]uint32{{a, b}, {b, a}, {a, c}, {c, a}, {b, c}, {c, b}}, [2]uint32{z.source, z.target})
				total[row][column].Lo++
				for v, contacts := range met {
					if contacts == 3 || met[a] == 2 && met[b] == 2 {
						t := own[v]
						t[row][column].Lo++
						own[v] = t
					}
				}
			}
		}
	}
	return total, own
}

// filled returns a counter that holds the events.
func filled(ctx context.Context, t testing.TB, events []event, delta int64, options Options, perVertex bool) *counter {
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.start, b.start) })
	vertices := uint32(1)
	for _, e := range events {
		vertices = max(vertices, e.source+1, e.target+1)
	}
	options.Memory = cmp.Or(options.Memory, defaultMemory)
	c, err := newCounter(ctx, int(vertices), delta, options, perVertex)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, c.log.close()) })
	for _, e := range events {
		err = cmp.Or(err, c.add(e.source, e.target, e.start))
	}
	require.NoError(t, err)
	return c
}

func ownTables(c *counter) (map[uint32]Table, error) {
	own := map[uint32]Table{}
	return own, c.perVertex(func(v uint32, t *Table) error {
		own[v] = *t
		return nil
	})
}

func checkAgainstBruteForce(t *testing.T, events []event, delta int64) {
	wantTotal, wantOwn := bruteForce(events, delta)
	total, err := filled(t.Context(), t, events, delta, Options{}, false).total()
	require.NoError(t, err)
	require.Equal(t, wantTotal, total)
	own, err := ownTables(filled(t.Context(), t, events, delta, Options{}, true))
	require.NoError(t, err)
	require.Equal(t, wantOwn, own)
}

func randomEvents(random *rand.Rand, n int, vertices uint32, origin, span int64) []event {
	events := make([]event, n)
	for i := range events {
		events[i] = event{random.Uint32N(vertices), random.Uint32N(1 + random.Uint32N(vertices)), origin + random.Int64N(span)}
	}
	return events
}

func TestCountsAreThoseOfBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		span := []int64{3, 12, 100, 5000}[seed%4]
		origin := []int64{-span / 2, math.MinInt64, math.MaxInt64 - span}[seed%3]
		delta := []int64{random.Int64N(span), random.Int64N(span/8 + 3), math.MaxInt64, span / 2, span / 4}[seed%5]
		checkAgainstBruteForce(t, randomEvents(random, random.IntN(45), 2+random.Uint32N(6), origin, span), delta)
	}
}

func FuzzCounts(f *testing.F) {
	f.Add([]byte{0x01, 1, 0x12, 2, 0x20, 3, 0x01, 3, 0x10, 200, 0x11, 4}, uint8(5), uint8(0))
	f.Add([]byte{0x01, 0x80, 0x12, 0, 0x20, 0x7f, 0x21, 0xff}, uint8(127), uint8(56))
	f.Fuzz(func(t *testing.T, data []byte, delta, scale uint8) {
		var events []event
		for scale %= 57; len(data) >= 2 && len(events) < 40; data = data[2:] {
			events = append(events, event{uint32(data[0] >> 4 % 6), uint32(data[0] & 15 % 6), int64(int8(data[1])) << scale})
		}
		checkAgainstBruteForce(t, events, int64(delta&127)<<scale)
	})
}

func TestLittleMemoryGivesTheSameCounts(t *testing.T) {
	for seed, delta := range []int64{40, 700, math.MaxInt64} {
		events := randomEvents(rand.New(rand.NewPCG(uint64(seed), 2)), 20_000, 150, 0, 10_000)
		want, err := filled(t.Context(), t, events, delta, Options{}, false).total()
		require.NoError(t, err)
		wantOwn, err := ownTables(filled(t.Context(), t, events, delta, Options{}, true))
		require.NoError(t, err)

		var reports []int64
		options := Options{Memory: 200_000, TempDir: t.TempDir(), Progress: func(done, _ int64) { reports = append(reports, done) }}
		c := filled(t.Context(), t, events, delta, options, false)
		got, err := c.total()
		require.NoError(t, err)
		require.Equal(t, want, got)
		require.NotNil(t, c.log.file)
		require.Greater(t, len(cut(c.owned, len(c.entries))), 2)
		require.True(t, slices.IsSorted(reports))
		require.EqualValues(t, 1000, reports[len(reports)-1])

		options.Memory += 100_000
		own, err := ownTables(filled(t.Context(), t, events, delta, options, true))
		require.NoError(t, err)
		require.Equal(t, wantOwn, own)
	}
}

// Garbage counts too, so the bound holds whenever the collector runs.
func TestAllAllocationsFitTheBudget(t *testing.T) {
	const budget = 8 << 20
	events := randomEvents(rand.New(rand.NewPCG(3, 3)), 500_000, 20_000, 0, 1e6)
	slices.SortFunc(events, func(a, b event) int { return cmp.Compare(a.start, b.start) })
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	c := filled(t.Context(), t, events, math.MaxInt64, Options{Memory: budget, TempDir: t.TempDir()}, true)
	require.NoError(t, c.perVertex(func(uint32, *Table) error { return nil }))
	runtime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(budget*11/10))
}

func TestTooLittleMemoryIsRefused(t *testing.T) {
	_, err := newCounter(t.Context(), 1e6, 1, Options{Memory: 1 << 20}, false)
	require.ErrorIs(t, err, ErrMemory)

	events := make([]event, 50_000)
	for i := range events {
		events[i] = event{0, uint32(1 + i%100), int64(i)}
	}
	_, err = filled(t.Context(), t, events, 5, Options{Memory: 1 << 20, TempDir: t.TempDir()}, false).total()
	require.ErrorIs(t, err, ErrMemory)
	require.ErrorContains(t, err, "a vertex has 50000 contacts, so counting needs 4 MiB")
	_, err = filled(t.Context(), t, events, 5, Options{Memory: 4 << 20, TempDir: t.TempDir()}, false).total()
	require.NoError(t, err)
}

// A busy edge in very many triangles: anything quadratic would not finish.
func TestHubsWithDeltaAsLongAsTheLifetime(t *testing.T) {
	const busy, friends = 400_000, 100_000
	var events []event
	for range busy {
		events = append(events, event{0, 1, int64(len(events))})
	}
	for hub := range uint32(2) {
		for friend := range uint32(friends) {
			events = append(events, event{hub, 2 + friend, int64(len(events))})
		}
	}
	got, err := filled(t.Context(), t, events, math.MaxInt64, Options{}, false).total()
	require.NoError(t, err)
	var want Table
	want[5][0].Lo = busy * (busy - 1) * (busy - 2) / 6
	want[5][2].Lo = busy * (busy - 1) / 2 * friends
	want[5][4].Lo = busy * (busy - 1) / 2 * friends
	want[3][4].Lo = busy * friends
	require.Equal(t, want, got)
}

func TestCountsGoBeyond64Bits(t *testing.T) {
	const n = 2_700_000
	sideAt := func(time uint64) side { return side{list: slices.Repeat(list{{time: time}}, n)} }
	var counts octet
	counts.addTriangle(sideAt(0), sideAt(1), sideAt(2), 2)
	want := new(big.Int).Exp(big.NewInt(n), big.NewInt(3), nil)
	require.NotZero(t, counts[0].Hi)
	require.Equal(t, want.String(), counts[0].String())
	require.InEpsilon(t, 1.9683e19, counts[0].Float64(), 1e-12)

	corners := cornerCounts{low: make([][8]atomic.Uint64, 1), high: map[uint32][8]uint64{}}
	for range 20 { // enough for the lower halves to carry too
		again := counts
		corners.take(&again, 0)
	}
	text, err := corners.of(0)[0].MarshalJSON()
	require.NoError(t, err)
	require.Equal(t, want.Mul(want, big.NewInt(20)).String(), string(text))
}

func TestCancellingStopsEachStage(t *testing.T) {
	events := randomEvents(rand.New(rand.NewPCG(4, 4)), 5000, 300, 0, 1000)
	for _, at := range []int64{triangleStage.from + 1, starStage.from + 1} {
		ctx, cancel := context.WithCancel(t.Context())
		options := Options{Progress: func(done, _ int64) {
			if done >= at {
				cancel()
			}
		}}
		_, err := filled(ctx, t, events, 100, options, false).total()
		cancel()
		require.ErrorIs(t, err, context.Canceled)
	}
	stop, visits := errors.New("stop"), 0
	err := filled(t.Context(), t, events, 100, Options{}, true).perVertex(func(uint32, *Table) error {
		visits++
		return stop
	})
	require.ErrorIs(t, err, stop)
	require.Equal(t, 1, visits)
}
