package wavelet

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var kindNames = []string{Plain: "plain", RRR: "rrr", Joined: "joined"}

// randomSymbols varies only the bits of mask.
func randomSymbols(random *rand.Rand, n int, mask uint64) []uint64 {
	symbols, shared := make([]uint64, n), random.Uint64()&^mask*random.Uint64N(2)
	for i := range symbols {
		symbols[i] = shared | random.Uint64()&mask
	}
	return symbols
}

func positionsOf(symbols []uint64, symbol uint64, from, to int) []uint32 {
	positions := []uint32{}
	for i := from; i < to; i++ {
		if symbols[i] == symbol {
			positions = append(positions, uint32(i))
		}
	}
	return positions
}

// checkRuns requires the runs to be the symbols of [from, to) that keep accepts, in order, with their positions.
func checkRuns(t testing.TB, symbols []uint64, from, to int, keep func(uint64) bool, runs []Run, locate func(*Scratch, []uint32)) {
	where := map[uint64][]uint32{}
	for i := from; i < to; i++ {
		if keep(symbols[i]) {
			where[symbols[i]] = append(where[symbols[i]], uint32(i))
		}
	}
	distinct := slices.Sorted(maps.Keys(where))
	require.Len(t, runs, len(distinct))
	var want, places []uint32
	for i, run := range runs {
		require.True(t, run.Symbol == distinct[i] && int(run.Hi-run.Lo) == len(where[run.Symbol]))
		want = append(want, where[run.Symbol]...)
		for place := run.Lo; place < run.Hi; place++ {
			places = append(places, place)
		}
	}
	locate(new(Scratch), places)
	require.Equal(t, want, places)
}

// check compares both forms of the sequence with scans of it.
func check(t testing.TB, symbols []uint64, kind Bitmaps, random *rand.Rand) {
	n, pairs := len(symbols), make([]Pair, len(symbols))
	for i, symbol := range symbols {
		pairs[i] = pairOf(symbol)
	}
	m, err := OpenMatrix(AppendMatrix(nil, symbols, kind))
	require.NoError(t, err)
	p, err := OpenPairs(AppendPairs([]byte("prefix"), pairs, kind)[len("prefix"):])
	require.NoError(t, err)
	require.Equal(t, []int{n, n}, []int{m.Len(), p.Len()})
	for i := range symbols {
		require.True(t, m.Access(i) == symbols[i] && p.Access(i) == pairs[i], "position %d", i)
	}
	pick := func() uint64 {
		if n == 0 || random.IntN(5) == 0 {
			return random.Uint64() >> random.IntN(64)
		}
		return symbols[random.IntN(n)] ^ uint64(random.IntN(5)/4)<<random.IntN(64)
	}
	var s Scratch
	positions, gathered, xs, ys := make([]uint32, n), make([]uint64, n), make([]uint32, n), make([]uint32, n)
	for i := range positions {
		positions[i] = random.Uint32N(uint32(n))
	}
	m.Gather(&s, gathered, positions)
	p.Gather(&s, xs, ys, positions)
	for i, at := range positions {
		require.True(t, gathered[i] == symbols[at] && Pair{xs[i], ys[i]} == pairs[at], "position %d", at)
	}
	for round := range 20 {
		symbol, from := pick(), random.IntN(n+1)
		pair, to := pairOf(symbol), from+random.IntN(n-from+1)>>random.IntN(6)
		all, rank, count := positionsOf(symbols, symbol, 0, n), len(positionsOf(symbols, symbol, 0, from)), len(positionsOf(symbols, symbol, from, to))
		require.Equal(t, []int{rank, rank, rank, count, count},
			[]int{m.Rank(symbol, from), p.Rank(pair, from), p.Place(pair, from) - m.Place(symbol, 0), m.Count(symbol, from, to), p.Count(pair, from, to)})
		last, occurrences := p.Last(pair, from, to)
		require.Equal(t, count, occurrences)
		require.True(t, count == 0 || last == int(all[rank+count-1]))
		smaller := slices.DeleteFunc(slices.Clone(symbols[from:to]), func(x uint64) bool { return x >= symbol })
		require.Equal(t, len(smaller), m.CountBelow(symbol, from, to))
		for _, k := range []int{-1, 0, rank, len(all) - 1, len(all)} {
			position, found := p.Select(pair, k)
			require.Equal(t, k >= 0 && k < len(all), found)
			require.True(t, !found || position == int(all[k]))
		}

		least, most := pick(), pick()
		if round%4 == 0 {
			least, most = 0, math.MaxUint64
		}
		checkRuns(t, symbols, from, to, func(x uint64) bool { return least <= x && x <= most }, m.Report(&s, from, to, least, most), m.Locate)
		lo, hi := pairOf(least), pairOf(most)
		if round%2 == 1 {
			lo, hi = Pair{min(lo.X, hi.X), min(lo.Y, hi.Y)}, Pair{max(lo.X, hi.X), max(lo.Y, hi.Y)}
		}
		checkRuns(t, symbols, from, to, func(code uint64) bool {
			q := pairOf(code)
			return lo.X <= q.X && q.X <= hi.X && lo.Y <= q.Y && q.Y <= hi.Y
		}, p.Report(&s, from, to, lo, hi), p.Locate)

		var apart Scratch
		want := append(slices.Clone(p.Report(&apart, to, n, lo, hi)), p.Report(&apart, 0, from, lo, hi)...)
		ranges := []Range{{uint32(to), uint32(n)}, {}, {0, uint32(from)}}
		runs, complete := p.ReportRanges(&s, ranges, lo, hi, n)
		require.True(t, complete && slices.Equal(want, runs))
		_, complete = p.ReportRanges(&s, ranges, lo, hi, len(want)-1)
		require.True(t, !complete || len(want) == 0, "there are more runs than the limit")
	}
}

func TestAgainstScan(t *testing.T) {
	for kind, name := range kindNames {
		for _, n := range []int{0, 1, 2, 64, 257, 2100} {
			for _, mask := range []uint64{0, 1, 0xf, 0x3ff, 0x8000_0100_0000_0a05, math.MaxUint64} {
				t.Run(fmt.Sprintf("%s/%d/%x", name, n, mask), func(t *testing.T) {
					random := rand.New(rand.NewPCG(uint64(n), mask))
					check(t, randomSymbols(random, n, mask), Bitmaps(kind), random)
				})
			}
		}
	}
}

func TestMortonCode(t *testing.T) {
	require.Equal(t, uint64(0b10_01_11), Pair{X: 0b101, Y: 0b011}.code())
	require.Equal(t, Pair{X: 1 << 31, Y: 1}, pairOf(1<<63|1))
}

func TestSize(t *testing.T) {
	const n = 100_000
	symbols := randomSymbols(rand.New(rand.NewPCG(1, 2)), n, 0xf0f00)
	plain := len(AppendMatrix(nil, symbols, Plain))
	require.Less(t, float64(plain)*8/n, 8*1.08, "only the 8 bits that vary take room")
	slices.Sort(symbols)
	require.Less(t, len(AppendMatrix(nil, symbols, RRR)), plain/4, "runs compress")
}

func TestViewLeavesThePassToVerify(t *testing.T) {
	for _, kind := range []Bitmaps{Plain, Joined} {
		data := AppendMatrix(nil, randomSymbols(rand.New(rand.NewPCG(1, 2)), 10_000, 7), kind)
		data[len(data)/2] ^= 1
		m, err := ViewMatrix(data)
		require.NoError(t, err)
		require.Error(t, m.Verify())
		_, err = OpenMatrix(data)
		require.Error(t, err)
	}
}

func TestQueriesDoNotAllocate(t *testing.T) {
	m, err := OpenMatrix(AppendMatrix(nil, randomSymbols(rand.New(rand.NewPCG(1, 2)), 1000, 0xfff), Plain))
	require.NoError(t, err)
	var s Scratch
	places := make([]uint32, 500)
	queries := func() {
		m.Select(m.Access(7), m.Rank(m.Access(7), 7))
		m.Report(&s, 10, 900, 0, math.MaxUint64)
		m.Place(m.Access(7), 7)
		m.Last(m.Access(7), 0, 900)
		m.Locate(&s, places)
	}
	queries()
	require.Zero(t, testing.AllocsPerRun(5, queries))
}

func FuzzSequence(f *testing.F) {
	f.Add([]byte("abracadabra"), uint64(1), uint8(Joined))
	f.Fuzz(func(t *testing.T, data []byte, factor uint64, kind uint8) {
		symbols := make([]uint64, len(data))
		for i, b := range data {
			symbols[i] = uint64(b) * factor
		}
		check(t, symbols, Bitmaps(kind%3), rand.New(rand.NewPCG(factor, 0)))
	})
}

func FuzzOpen(f *testing.F) {
	for kind := range kindNames {
		f.Add(AppendMatrix(nil, []uint64{5, 1, 6, 1, 3, 5}, Bitmaps(kind)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := OpenMatrix(data)
		if err != nil {
			return
		}
		for i := range min(m.Len(), 300) {
			position, found := m.Select(m.Access(i), m.Rank(m.Access(i), i))
			require.True(t, found && position == i)
		}
	})
}

func BenchmarkMatrix(b *testing.B) {
	const n = 1 << 20
	symbols := randomSymbols(rand.New(rand.NewPCG(1, 2)), n, 1<<24-1)
	for kind, name := range kindNames {
		m, err := OpenMatrix(AppendMatrix(nil, symbols, Bitmaps(kind)))
		require.NoError(b, err)
		var s Scratch
		for _, query := range []struct {
			name string
			run  func(i int)
		}{
			{"access", func(i int) { m.Access(i) }},
			{"rank", func(i int) { m.Rank(symbols[i], i) }},
			{"place", func(i int) { m.Place(symbols[i], i) }},
			{"select", func(i int) { m.Select(symbols[i], 0) }},
			{"report100", func(i int) { m.Report(&s, i, i+100, 0, math.MaxUint64) }},
			{"build", func(int) { AppendMatrix(nil, symbols, Bitmaps(kind)) }},
		} {
			b.Run(name+"/"+query.name, func(b *testing.B) {
				for i := 0; b.Loop(); i = (i + 648_055) % (n - 100) {
					query.run(i)
				}
			})
		}
	}
}
