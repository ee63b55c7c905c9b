package lossy

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/wholefiletest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func build(t testing.TB, options Options, rows ...Entry) *Tensor {
	b := NewBuilder(options)
	for _, e := range rows {
		require.NoError(t, b.Add(e.Source, e.Target, tgcsa.Time{Whole: e.Tick}, e.Weight))
	}
	tensor, err := b.Build(tgcsa.Clock{})
	require.NoError(t, err)
	return tensor
}

// summed is the naive model of a Builder.
func summed(rows []Entry, undirected bool) (entries []Entry) {
	var all []string
	for _, e := range rows {
		all = append(all, e.Source, e.Target)
	}
	order, sums := wholefiletest.Order(all), map[Entry]int64{}
	for _, e := range rows {
		if undirected && order(e.Source, e.Target) > 0 {
			e.Source, e.Target = e.Target, e.Source
		}
		sums[Entry{e.Source, e.Target, e.Tick, 0}] += e.Weight
	}
	for e, sum := range sums {
		entries = append(entries, Entry{e.Source, e.Target, e.Tick, sum})
	}
	slices.SortFunc(entries, func(a, b Entry) int {
		return cmp.Or(order(a.Source, b.Source), order(a.Target, b.Target), cmp.Compare(a.Tick, b.Tick))
	})
	return entries
}

func randomRows(n int, pick func(n int) int) []Entry {
	style, vertices, snapshots, scale := pick(3), 1+pick(14), 1+pick(5), pick(3)*pick(20)
	rows := make([]Entry, n)
	for i := range rows {
		rows[i] = Entry{
			wholefiletest.Label(style, pick(vertices)), wholefiletest.Label(style, pick(vertices)),
			[]int64{7, -3, math.MaxInt64 - 1, math.MinInt64, 8}[pick(snapshots)], int64(pick(1+pick(200))) << scale,
		}
	}
	return rows
}

// checkAll builds, compresses and stores what pick chooses, beside the naive models.
func checkAll(t *testing.T, n int, pick func(n int) int) {
	rows, undirected := randomRows(n, pick), pick(2) == 1
	exact := build(t, Options{undirected}, rows...)
	require.Equal(t, summed(rows, undirected), slices.Collect(exact.Entries()))
	settings := Settings{MaxError: []float64{0.05, 0, 0.001, 0.3, 2}[pick(5)], Method: Method(pick(3)), Seed: uint64(n)}
	small, err := exact.Compress(t.Context(), settings)
	require.NoError(t, err)
	reopened, err := format.Parse(small.encode())
	require.NoError(t, err)
	require.Equal(t, slices.Collect(small.Entries()), slices.Collect(reopened.Entries()))
	checkBound(t, exact, reopened, settings.MaxError)
	require.LessOrEqual(t, small.Size(), exact.Size())

	// Judging by drift is a short cut, and must decide as measuring does.
	settings.Property = MeanShortestPath
	measured, err := exact.Compress(t.Context(), settings)
	require.NoError(t, err)
	require.Equal(t, measured.weights, small.weights)
}

func TestTensorMatchesModel(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 11))
		checkAll(t, random.IntN(150), random.IntN)
	}
}

func FuzzTensor(f *testing.F) {
	f.Add([]byte("some rows, to start the fuzzer with, and a few more"))
	f.Fuzz(func(t *testing.T, choices []byte) {
		checkAll(t, min(len(choices)/6, 200), wholefiletest.Picker(choices))
	})
}

func sample(t testing.TB, seed uint64) *Tensor {
	return build(t, Options{seed%2 == 0}, randomRows(30, rand.New(rand.NewPCG(seed, 1)).IntN)...)
}

func FuzzDecoder(f *testing.F) {
	small, err := sample(f, 3).Compress(context.Background(), Settings{MaxError: 0.2})
	require.NoError(f, err)
	wholefiletest.FuzzDecoder(f, format, func(t *Tensor) any { return []any{t.Info(), slices.Collect(t.Entries())} },
		sample(f, 1), sample(f, 2), small)
}

func TestFiles(t *testing.T) {
	wholefiletest.CheckFiles(t, format, sample(t, 1), func(path string) error { return sample(t, 2).Save(path, true) })
}

func TestTicksGatherRows(t *testing.T) {
	b := NewBuilder(Options{})
	for _, at := range []int64{-1, 0, 9, 10} {
		require.NoError(t, b.Add("a", "b", tgcsa.Time{Whole: at, Nanos: 5}, 2))
	}
	tensor, err := b.Build(tgcsa.Clock{Step: 10})
	require.NoError(t, err)
	require.Equal(t, []Entry{{"a", "b", -1, 2}, {"a", "b", 0, 4}, {"a", "b", 1, 2}}, slices.Collect(tensor.Entries()))
	require.Equal(t, Info{Vertices: 2, Edges: 1, Snapshots: 3, Entries: 3, Weights: 2, Clock: tgcsa.Clock{Step: 10}}, tensor.Info())
}

func TestBadInput(t *testing.T) {
	b := NewBuilder(Options{})
	require.ErrorContains(t, b.Add("a", "b", tgcsa.Time{}, -1), "negative")
	require.ErrorContains(t, b.Add("a", "", tgcsa.Time{}, 1), "empty")
	require.ErrorContains(t, b.Add("a", "b", tgcsa.Time{Nanos: -1}, 1), "nanos")
	_, err := b.Build(tgcsa.Clock{Decimals: 10})
	require.ErrorIs(t, err, errClock)

	require.NoError(t, b.Add("a", "b", tgcsa.Time{}, math.MaxInt64))
	require.NoError(t, b.Add("a", "b", tgcsa.Time{}, 1))
	_, err = b.Build(tgcsa.Clock{})
	require.ErrorContains(t, err, "add up to")

	require.NoError(t, b.Add("a", "b", tgcsa.Time{Whole: 1 << 62}, 1))
	_, err = b.Build(tgcsa.Clock{Decimals: 9})
	require.ErrorContains(t, err, "does not fit")
}
