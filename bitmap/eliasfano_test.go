package bitmap

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// ascending returns n values from first, with gaps from least to most, and stops rising at the greatest.
func ascending(random *rand.Rand, n int, first, least, most uint64) []uint64 {
	values := make([]uint64, n)
	for i := range values {
		values[i] = first
		first += min(least+random.Uint64N(most-least+1), math.MaxUint64-first)
	}
	return values
}

// mixedValues joins stretches that suit each form of chunk.
func mixedValues(random *rand.Rand) (values []uint64) {
	next := []uint64{0, 7, 1 << 63, math.MaxUint64 - 500}[random.IntN(4)]
	for range random.IntN(5) {
		gaps := [][2]uint64{{0, 0}, {1, 1}, {0, 1}, {1, 3}, {0, 100}, {1, 1 << 30}, {0, 1 << 62}}[random.IntN(7)]
		values = append(values, ascending(random, []int{1, 2, 127, 128, 129, 500}[random.IntN(6)], next, gaps[0], gaps[1])...)
		next = values[len(values)-1]
	}
	return values
}

func checkEliasFano(t testing.TB, values []uint64) {
	e, err := OpenEliasFano(AppendEliasFano(nil, values))
	require.NoError(t, err)
	require.Equal(t, len(values), e.Len())
	probes, consecutive := []uint64{0, math.MaxUint64}, true
	for i, x := range values {
		to := min(i+i%200, len(values))
		if e.Get(i) != x || !slices.Equal(e.AppendRange([]uint64{9}, i, to), append([]uint64{9}, values[i:to]...)) {
			require.Failf(t, "wrong value", "from %d of %v", i, values)
		}
		previous := values[max(i-1, 0)]
		probes = append(probes, x-1, x, x+1, x-(x-previous)/2)
		consecutive = consecutive && (i == 0 || x-previous == 1)
	}
	require.Equal(t, consecutive, e.Consecutive())
	for _, x := range probes {
		want, present := slices.BinarySearch(values, x)
		if i, found := e.Search(x); i != want || found != present {
			require.Failf(t, "wrong search", "%d gave %d, %t in %v", x, i, found, values)
		}
	}
}

func TestEliasFano(t *testing.T) {
	checkEliasFano(t, []uint64{0, math.MaxUint64})
	for seed := range 600 {
		checkEliasFano(t, mixedValues(rand.New(rand.NewPCG(uint64(seed), 0))))
	}
	require.Panics(t, func() { AppendEliasFano(nil, []uint64{2, 1}) })
}

func TestEliasFanoOverhead(t *testing.T) {
	const n = 50_000
	random := rand.New(rand.NewPCG(1, 2))
	bitsEach := func(values []uint64) float64 { return float64(len(AppendEliasFano(nil, values))) * 8 / n }
	for _, gap := range []uint64{2, 3, 4, 30, 2040, 1 << 20, 1 << 45} {
		values := ascending(random, n, 0, 0, gap)
		require.LessOrEqual(t, bitsEach(values), 2+math.Ceil(math.Log2(float64(values[n-1]+1)/n))+1, "gaps up to %d", gap)
	}
	require.Less(t, bitsEach(ascending(random, n, 5, 1, 1)), 0.01, "consecutive values take no room")

	values := ascending(random, n, 1<<40, 0, 30)
	near := bitsEach(values)
	values[0] = 0
	require.Less(t, bitsEach(values), near+0.5, "a far-off value costs little")
}

// useIfOpens requires that whatever Open accepts can be queried within its bounds.
func useIfOpens(t testing.TB, data []byte) {
	e, err := OpenEliasFano(data)
	if err != nil {
		return
	}
	for i, x := range e.AppendRange(nil, 0, min(e.Len(), 2000)) {
		below, _ := e.Search(x)
		above, _ := e.Search(x + 1<<(i%64))
		if x != e.Get(i) || min(below, above) < 0 || max(below, above) > e.Len() {
			require.Failf(t, "inconsistent", "at value %d", i)
		}
	}
}

func everyForm() []byte {
	random := rand.New(rand.NewPCG(3, 4))
	return AppendEliasFano(nil, slices.Concat(ascending(random, 128, 0, 1, 1), ascending(random, 128, 200, 1, 2), ascending(random, 150, 900, 0, 99)))
}

func TestEliasFanoDamage(t *testing.T) {
	data := everyForm()
	for i := range data {
		_, err := OpenEliasFano(data[:i])
		require.Error(t, err)
		for bit := range 8 {
			changed := slices.Clone(data)
			changed[i] ^= 1 << bit
			useIfOpens(t, changed)
		}
	}
}

func FuzzEliasFano(f *testing.F) {
	f.Add([]byte{0, 1, 1, 1, 200, 3}, uint64(5))
	f.Fuzz(func(t *testing.T, gaps []byte, next uint64) {
		var values []uint64
		for _, gap := range gaps {
			next += min(uint64(gap&3)<<(gap>>2), math.MaxUint64-next)
			values = append(values, next)
		}
		checkEliasFano(t, values)
	})
}

func FuzzOpenEliasFano(f *testing.F) {
	f.Add(everyForm())
	f.Fuzz(func(t *testing.T, data []byte) { useIfOpens(t, data) })
}

func BenchmarkEliasFano(b *testing.B) {
	values := ascending(rand.New(rand.NewPCG(1, 2)), 1<<22, 0, 0, 100)
	e, err := OpenEliasFano(AppendEliasFano(nil, values))
	require.NoError(b, err)
	b.Run("get", func(b *testing.B) { atRandom(b, e.Len(), func(i int) int { return int(e.Get(i)) }) })
	for name, search := range map[string]func(uint64) (int, bool){
		"search":       e.Search,
		"search slice": func(x uint64) (int, bool) { return slices.BinarySearch(values, x) },
	} {
		b.Run(name, func(b *testing.B) {
			atRandom(b, int(values[len(values)-1]), func(x int) int {
				i, _ := search(uint64(x))
				return i
			})
		})
	}
}
