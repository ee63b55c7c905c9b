package sequence

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// shapes give value i of a sequence. Between them they need every stage.
var shapes = map[string]func(r *rand.Rand, i int) int64{
	"constant":    func(*rand.Rand, int) int64 { return -7 },
	"absent":      func(*rand.Rand, int) int64 { return Missing },
	"alternating": func(_ *rand.Rand, i int) int64 { return int64(i % 2 * 1000) },
	"skewed":      func(r *rand.Rand, _ int) int64 { return []int64{1, 1, 1, 2, 3}[r.IntN(5)] },
	"rare":        func(r *rand.Rand, _ int) int64 { return int64(r.IntN(50) / 49) },
	"uniform":     func(r *rand.Rand, _ int) int64 { return r.Int64N(1 << 13) },
	"prices":      func(r *rand.Rand, _ int) int64 { return 5 * int64(math.Exp(3+2*r.NormFloat64())) },
	"magnitudes":  func(r *rand.Rand, _ int) int64 { return (r.Int64() - r.Int64()) >> (3 + r.IntN(61)) },
	"whole range": func(r *rand.Rand, _ int) int64 {
		return []int64{math.MaxInt64, Missing + 1, int64(r.Uint64()) | 1}[r.IntN(3)]
	},
	"ids":     func(r *rand.Rand, _ int) int64 { return rand.New(rand.NewPCG(r.Uint64N(700), 0)).Int64() },
	"rows":    func(r *rand.Rand, i int) int64 { return 1e9 + int64(i+r.IntN(5)) },
	"falling": func(r *rand.Rand, i int) int64 { return -int64(i)*1e12 - r.Int64N(100)*int64(r.IntN(3)) },
	"steep":   func(_ *rand.Rand, i int) int64 { return int64(i%4096-2048) * (1<<50 - 1) },
	"runs":    func(_ *rand.Rand, i int) int64 { return int64(i / 100 * 7919 % 1009) },
}

func generate(name string, seed uint64, n int, missing float64) []int64 {
	r := rand.New(rand.NewPCG(seed, 1))
	values := make([]int64, n)
	for i := range values {
		values[i] = shapes[name](r, i)
		if r.Float64() < missing {
			values[i] = Missing
		}
	}
	return values
}

func open(data []byte, n int) (*Sequence, error) {
	r := wire.NewReader("a sequence", data)
	return Read(r, n), r.Done()
}

// requireHolds reads s in every way, and compares it with the values.
func requireHolds(t *testing.T, s *Sequence, values []int64) {
	var all []int64
	require.NoError(t, s.Verify(func(some []int64) error {
		all = append(all, some...)
		return nil
	}))
	require.True(t, slices.Equal(values, all))
	r := rand.New(rand.NewPCG(uint64(len(values)), 2))
	for trial := 0; trial < 12 && len(values) > 0; trial++ {
		first := r.IntN(len(values))
		got := make([]int64, r.IntN(min(len(values)-first, 1500)+1))
		s.Run(got, first)
		require.True(t, slices.Equal(values[first:][:len(got)], got), "a run from %d", first)

		var places []uint32
		for place := first; place < len(values) && len(places) < 200; place += 1 + r.IntN(1<<(trial/2*2)) {
			places = append(places, uint32(place))
		}
		if trial%2 == 1 {
			places = append(places, places[0], uint32(len(values)-1))
			r.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
		}
		got = make([]int64, len(places))
		s.Gather(got, places)
		for i, place := range places {
			if values[place] != got[i] {
				t.Fatalf("place %d has %d, not %d", place, got[i], values[place])
			}
		}
	}
}

func roundTrip(t *testing.T, values []int64) *Sequence {
	before := slices.Clone(values)
	s, err := open(Append(nil, values), len(values))
	require.NoError(t, err)
	require.True(t, slices.Equal(before, values))
	requireHolds(t, s, values)
	return s
}

func TestEveryShapeReadsBack(t *testing.T) {
	stages := 0
	for name := range shapes {
		t.Run(name, func(t *testing.T) {
			for seed, n := range []int{0, 1, 63, 64, 129, 1024, 5000, 33000} {
				for _, missing := range []float64{0, 0.002, 0.4} {
					stages |= roundTrip(t, generate(name, uint64(seed), n, missing)).stages
				}
			}
		})
	}
	require.Equal(t, allStages, stages)
}

func TestSizesAreCloseToTheEntropy(t *testing.T) {
	const n = 200_000
	for name, bitsEach := range map[string]float64{
		"constant": 0.005,
		"skewed":   1.371 * 1.035,
		"rare":     0.1414 * 1.3,
		"uniform":  13.01,
		"ids":      10.3, // log2(700), and the table
		"rows":     3.2,
		"runs":     0.3,
	} {
		require.Less(t, float64(8*len(Append(nil, generate(name, 1, n, 0))))/n, bitsEach, name)
	}
}

func TestReadsDoNotAllocate(t *testing.T) {
	for name := range shapes {
		s, dst := roundTrip(t, generate(name, 1, 4000, 0)), make([]int64, 100)
		near := make([]uint32, len(dst))
		for i := range near {
			near[i] = uint32(3 * i)
		}
		require.Zero(t, testing.AllocsPerRun(3, func() {
			s.Run(dst, 17)
			s.Gather(dst, near)
			s.Gather(dst, []uint32{3000, 5, 900})
		}), name)
	}
}

// requireSafe holds a sequence that passes Verify to reading consistently.
func requireSafe(t *testing.T, data []byte, n int) (refused bool) {
	s, err := open(data, n)
	var values []int64
	if err == nil {
		err = s.Verify(func(some []int64) error {
			values = append(values, some...)
			return nil
		})
	}
	if err != nil {
		require.ErrorIs(t, err, wire.ErrDamaged)
		return true
	}
	requireHolds(t, s, values)
	return false
}

func TestDamageIsRefusedOrHarmless(t *testing.T) {
	const n = 1500
	r, refused := rand.New(rand.NewPCG(3, 3)), 0
	for _, name := range []string{"skewed", "prices", "ids", "rows", "runs"} {
		data := Append(nil, generate(name, 1, n, 0))
		for range 300 {
			damaged := slices.Clone(data)
			damaged[r.IntN(min(len(data), 600))] ^= 1 << r.IntN(8)
			if requireSafe(t, damaged, n) {
				refused++
			}
		}
	}
	require.Greater(t, refused, 300)
}

func FuzzRead(f *testing.F) {
	for name := range shapes {
		f.Add(Append(nil, generate(name, 1, 700, 0)))
	}
	f.Fuzz(func(t *testing.T, data []byte) { requireSafe(t, data, 700) })
}

func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte("\x05\x40\x00\x09\xff\xff\xff\x01\x7f"))
	f.Fuzz(func(t *testing.T, recipe []byte) {
		var values []int64
		for len(values) < 5000 {
			value, size := binary.Varint(recipe)
			if size <= 0 || size == len(recipe) {
				break
			}
			for i := range int64(recipe[size] >> 1) {
				values = append(values, value+i*int64(recipe[size]&1))
			}
			recipe = recipe[size+1:]
		}
		roundTrip(t, values)
	})
}
