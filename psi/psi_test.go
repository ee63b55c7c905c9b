package psi

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/bits-and-blooms/bitset"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
	"github.com/tgcsa/tgcsa/sais"
)

// quarterOf returns the quarter whose next quarter's rows belong to the given symbols.
func quarterOf(preceding []uint32, alphabet int) RawQuarter {
	values := make([]uint32, len(preceding))
	q := markBuckets(sais.Induce(values, preceding, alphabet), len(values))
	q.Psi = values
	return q
}

// randomQuarter mixes runs, small and large gaps, and few and many symbols.
func randomQuarter(random *rand.Rand, n int) RawQuarter {
	alphabet := 1 + random.IntN([]int{1, 3, n/40 + 1, n/3 + 1, 4 * n}[random.IntN(5)])
	stay, local := []float64{0, 0, 0.5, 0.97}[random.IntN(4)], random.IntN(4) == 0
	preceding := make([]uint32, n)
	for i := range preceding {
		switch {
		case i > 0 && random.Float64() < stay:
			preceding[i] = preceding[i-1]
		case local:
			preceding[i] = uint32(min(i*alphabet/n+random.IntN(9), alphabet-1))
		default:
			preceding[i] = uint32(random.IntN(random.IntN(alphabet) + 1))
		}
	}
	return quarterOf(preceding, alphabet)
}

func encode(t testing.TB, raw RawQuarter, encoding Encoding, sample int) (Quarter, []byte) {
	data, err := Append(nil, raw.Psi, raw.Firsts, encoding, sample)
	require.NoError(t, err)
	q, err := Open(data)
	require.NoError(t, err)
	return q, data
}

func equal[T comparable](t testing.TB, want, got []T, what string) {
	if !slices.Equal(want, got) {
		require.Equal(t, want, got, what)
	}
}

func checkQuarter(t testing.TB, q Quarter, raw RawQuarter, random *rand.Rand) {
	n, firsts := uint32(len(raw.Psi)), sampleFirsts(raw.Firsts, 0)
	require.Equal(t, len(raw.Psi), q.Len())
	require.Equal(t, len(firsts)-1, q.Symbols())
	whole := make([]uint32, n)
	q.Decode(whole, 0)
	equal(t, raw.Psi, whole, "Decode")

	var rows, values, symbols, gotValues, gotSymbols []uint32
	for range 200 {
		row := random.Uint32N(n)
		if len(rows) > 0 && random.IntN(2) == 0 {
			row = min(rows[len(rows)-1]+random.Uint32N(4), n-1)
		}
		symbol := uint32(sort.Search(len(firsts), func(i int) bool { return firsts[i] > row }) - 1)
		rows, values, symbols = append(rows, row), append(values, raw.Psi[row]), append(symbols, symbol)
		gotValues, gotSymbols = append(gotValues, q.Get(row)), append(gotSymbols, q.Symbol(row))
		equal(t, firsts[symbol:symbol+2], []uint32{q.First(symbol), q.First(symbol + 1)}, "First")

		lo, hi := q.Rows(symbol)
		equal(t, firsts[symbol:symbol+2], []uint32{lo, hi}, "Rows")
		if random.IntN(2) == 0 {
			lo, hi = lo+random.Uint32N(row-lo+1), row+random.Uint32N(hi-row+1)
		}
		value := []uint32{raw.Psi[row], raw.Psi[row] + 1, random.Uint32N(n + 1), 0, n}[random.IntN(5)]
		at, _ := slices.BinarySearch(raw.Psi[lo:hi], value)
		equal(t, []uint32{lo + uint32(at)}, []uint32{q.Search(lo, hi, value)}, "Search")

		var buffer [32]uint32
		Prefetch(q, lo, hi, value)
		found, next := Seek(q, &buffer, lo, hi, value)
		equal(t, append([]uint32{lo + uint32(at)}, raw.Psi[lo+uint32(at) : hi][:max(len(next), min(int(hi-lo)-at, 1))]...), append([]uint32{found}, next...), "Seek")

		part := make([]uint32, random.Uint32N(min(n-row, 100)+1))
		q.Decode(part, row)
		equal(t, raw.Psi[row:][:len(part)], part, "Decode")
		within := slices.DeleteFunc(part, func(v uint32) bool { return v < value/2 || v >= value })
		equal(t, append([]uint32{7}, within...), Filter(q, []uint32{7}, row, row+uint32(len(part)), value/2, value), "Filter")
	}
	equal(t, values, gotValues, "Get")
	equal(t, symbols, gotSymbols, "Symbol")
	q.Map(gotValues[:copy(gotValues, rows)])
	equal(t, values, gotValues, "Map")
	q.MapSymbols(rows)
	equal(t, symbols, rows, "MapSymbols")
}

func TestEveryEncodingOnEveryPath(t *testing.T) {
	for _, encoding := range Encodings() {
		for _, sample := range []int{0, 1, 8, 64, 500} {
			if sample != 0 && encoding.Sample(sample) == 0 {
				continue
			}
			t.Run(fmt.Sprint(encoding, sample), func(t *testing.T) {
				for seed := range uint64(40) {
					random := rand.New(rand.NewPCG(seed, 0))
					raw := randomQuarter(random, 1+random.IntN([]int{3, 70, 2000, 5000}[seed%4]))
					if seed == 39 {
						raw = randomQuarter(random, 200_000)
					}
					q, _ := encode(t, raw, encoding, sample)
					cpu.EachPath(func(string) { checkQuarter(t, q, raw, random) })
				}
			})
		}
	}
}

// Gaps of four bytes need more than 2²⁴ rows, so the groups are made directly.
func TestGroupsOfEveryFormat(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	formats := map[format]bool{}
	for range 30000 {
		q := &vb{header: newHeader(MaxRows, 1, groupShift), regular: 1, lastGroup: streamLead, lastMarks: 1}
		sampled := 1 | random.Uint32()&random.Uint32()&random.Uint32()&random.Uint32()>>random.IntN(40)
		sampled |= []uint32{0, 0, 0, random.Uint32(), ^uint32(0)}[random.IntN(5)]
		var values [groupRows]uint32
		least, most, sampleWidth, base := random.IntN(23), random.IntN(27), random.IntN(29), random.Uint32N(1<<20)
		for k := range values {
			if values[k] = base + random.Uint32N(1<<sampleWidth); sampled>>k&1 == 0 {
				values[k] = values[k-1] + 1 + (1<<least+random.Uint32N(1<<random.IntN(most+1)))>>(random.IntN(most+2)/(most+1)*random.IntN(30))
			}
		}
		if slices.Max(values[:]) >= MaxRows {
			continue
		}
		var plan groupPlan
		plan.measure(q.header, values[:], 0, sampled)
		formats[plan.format>>5] = true
		q.stream = append(plan.appendTo(make([]byte, streamLead), q.header), make([]byte, streamTail)...)
		q.directory, q.marks, q.anchors = []uint32{uint32(plan.format) | 1<<entryMarksShift}, []uint32{0, sampled}, []uint64{streamLead}
		cpu.EachPath(func(path string) {
			var decoded, accessed [groupRows]uint32
			q.Decode(decoded[:], 0)
			for k := range accessed {
				accessed[k] = q.Get(uint32(k))
			}
			equal(t, values[:], decoded[:], path)
			equal(t, values[:], accessed[:], path)
		})
	}
	require.True(t, formats[newFormat(0, 3, 1)>>5] && formats[newFormat(0, 1, 3)>>5], "four planes must come up")
}

func TestRunsTakeNoBytes(t *testing.T) {
	const n = 1 << 16
	raw := quarterOf(make([]uint32, n), 1)
	for encoding, limit := range map[Encoding]float64{VB: 1.7, HuffRLE: 1.2, EF: 0.4} {
		_, data := encode(t, raw, encoding, 0)
		require.Less(t, float64(8*len(data))/n, limit, encoding)
	}
}

func TestSparserSamplesMakeSmallerQuarters(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	preceding := make([]uint32, 50_000)
	for i := range preceding {
		preceding[i] = random.Uint32N(100)
	}
	for _, encoding := range []Encoding{VB, HuffRLE} {
		last := 1 << 30
		for _, sample := range []int{4, 16, 32, 64, 256} {
			_, data := encode(t, quarterOf(preceding, 100), encoding, sample)
			require.Less(t, len(data), last, "%s at %d", encoding, sample)
			last = len(data)
		}
	}
}

func TestAppendRefusesWhatItCannotStore(t *testing.T) {
	first := bitset.New(3).Set(0)
	for name, values := range map[string][]uint32{"falls": {1, 0, 2}, "too large": {0, 1, 3}, "too short": {0, 1}, "empty": {}} {
		_, err := Append(nil, values, first, VB, 0)
		require.Error(t, err, name)
	}
	_, err := Append(nil, []uint32{0, 1, 2}, first, "zip", 0)
	require.ErrorContains(t, err, "huffrle")
}

func FuzzQuarter(f *testing.F) {
	f.Add([]byte("abracadabra, abracadabra, aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"), uint8(0), uint8(32))
	f.Fuzz(func(t *testing.T, text []byte, encoding, sample uint8) {
		preceding := []uint32{0}
		for _, b := range text {
			preceding = append(preceding, uint32(b))
		}
		raw := quarterOf(preceding, 256)
		q, _ := encode(t, raw, Encodings()[int(encoding)%len(Encodings())], int(sample))
		cpu.EachPath(func(string) { checkQuarter(t, q, raw, rand.New(rand.NewPCG(uint64(len(text)), 0))) })
	})
}

func TestLargeGroupsGetMoreAnchors(t *testing.T) {
	defer func(was uint64) { maxEntryOffset = was }(maxEntryOffset)
	random := rand.New(rand.NewPCG(1, 1))
	symbols := make([]uint32, 5000)
	for i := range symbols {
		symbols[i] = random.Uint32N(300)
	}
	raw := quarterOf(symbols, 300)
	for _, maxEntryOffset = range []uint64{700, 100, 0} {
		q, _ := encode(t, raw, VB, 0)
		require.Less(t, q.(*vb).anchored, uint32(groupsPerAnchorShift))
		cpu.EachPath(func(string) { checkQuarter(t, q, raw, random) })
	}
}

func TestEncodingKernelsGiveTheSameBytes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		var values window
		for k := range values[1:] {
			values[k+1] = values[k] + 1 + random.Uint32N(1<<random.IntN(28))
		}
		sampled := random.Uint32() & random.Uint32() & random.Uint32()
		var plans []groupPlan
		var squeezed [][]byte
		cpu.EachPath(func(string) {
			var plan groupPlan
			var out [maxPlanes * groupRows]byte
			plan.split(&values, sampled)
			plans, squeezed = append(plans, plan), append(squeezed, out[:plan.squeeze(&out)])
		})
		require.Equal(t, plans[0], plans[len(plans)-1])
		require.Equal(t, squeezed[0], squeezed[len(squeezed)-1])
	}
}
