package lossy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/tgcsa/tgcsa/internal/testkit/wholefiletest"
)

// gonumMeans returns each snapshot's mean shortest path, by other code than ours.
func gonumMeans(t *Tensor) map[int64]float64 {
	graphs, ids := map[int64]*simple.WeightedDirectedGraph{}, map[string]simple.Node{}
	node := func(label string) simple.Node {
		if _, known := ids[label]; !known {
			ids[label] = simple.Node(len(ids))
		}
		return ids[label]
	}
	for e := range t.Entries() {
		if graphs[e.Tick] == nil {
			graphs[e.Tick] = simple.NewWeightedDirectedGraph(0, math.Inf(1))
		}
		if u, v := node(e.Source), node(e.Target); u != v {
			graphs[e.Tick].SetWeightedEdge(simple.WeightedEdge{F: u, T: v, W: float64(e.Weight)})
			if t.undirected {
				graphs[e.Tick].SetWeightedEdge(simple.WeightedEdge{F: v, T: u, W: float64(e.Weight)})
			}
		}
	}
	means := map[int64]float64{}
	for tick, g := range graphs {
		paths, _ := path.FloydWarshall(g)
		var sum, pairs float64
		for us := g.Nodes(); us.Next(); {
			for vs := g.Nodes(); vs.Next(); {
				if u, v := us.Node().ID(), vs.Node().ID(); u != v && !math.IsInf(paths.Weight(u, v), 1) {
					sum, pairs = sum+paths.Weight(u, v), pairs+1
				}
			}
		}
		means[tick] = sum / max(pairs, 1)
	}
	return means
}

func checkBound(t *testing.T, exact, small *Tensor, bound float64) {
	before, after := slices.Collect(exact.Entries()), slices.Collect(small.Entries())
	require.Len(t, after, len(before))
	for i := range before {
		if bound > 0 { // only whether it is 0 must stay
			before[i].Weight, after[i].Weight = min(before[i].Weight, 1), min(after[i].Weight, 1)
		}
	}
	require.True(t, slices.Equal(before, after), "the edges are exact")
	worst, means := 0.0, gonumMeans(small)
	for tick, original := range gonumMeans(exact) {
		if means[tick] != original {
			worst = max(worst, math.Abs(1-means[tick]/original))
		}
	}
	require.LessOrEqual(t, worst, bound)
	require.InDelta(t, worst, small.Info().Error, 1e-12)
}

func TestSparseSnapshotsMatchGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for _, undirected := range []bool{false, true} {
		rows := make([]Entry, 450)
		for i := range rows {
			rows[i] = Entry{strconv.Itoa(random.IntN(300)), strconv.Itoa(random.IntN(300)), 0, random.Int64N(50)}
		}
		tensor := build(t, Options{undirected}, rows...)
		s := newJudge(tensor, nil, 0).snapshots[0].Snapshot
		require.False(t, isDense(s.Vertices, len(s.Edges)))
		require.InEpsilon(t, gonumMeans(tensor)[0], MeanShortestPath(s), 1e-12)
	}
}

func TestClusterTreeAlwaysMergesTheNarrowestPair(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for n := range 60 {
		values, current := make([]int64, n), make([]cluster, n)
		for i := range values {
			values[i], current[i] = values[max(i-1, 0)]+1+random.Int64N(6), cluster{first: i, last: i}
		}
		var want []cluster
		for len(current) > 1 {
			best, at := cluster{width: math.MaxInt64}, 0
			for i := range len(current) - 1 {
				if first, last := current[i].first, current[i+1].last; values[last]-values[first] <= best.width {
					best, at = cluster{first, last, values[last] - values[first]}, i
				}
			}
			want, current = append(want, best), slices.Replace(current, at, at+2, best)
		}
		require.Equal(t, want, clusterTree(values))
	}
}

// lone returns a tensor in which each weight is a snapshot of one edge, many times over.
func lone(t *testing.T, weights ...int64) *Tensor {
	random := rand.New(rand.NewPCG(8, 8))
	rows := make([]Entry, 400)
	for i := range rows {
		rows[i] = Entry{"a", "b", int64(i), weights[random.IntN(len(weights))]}
	}
	return build(t, Options{}, rows...)
}

func TestThePapersRuleStopsWhereTheDefaultGoesOn(t *testing.T) {
	exact := lone(t, 1, 2, 1000, 1002)
	for method, want := range map[Method][]int64{MaxErrComp: {1, 2, 1001}, MaxErrCompStop: {1, 2, 1000, 1002}} {
		small, err := exact.Compress(t.Context(), Settings{MaxError: 0.01, Method: method})
		require.NoError(t, err)
		require.Equal(t, want, distinct(small.weights))
	}
}

func TestMeansOfHugeWeights(t *testing.T) {
	require.Equal(t, int64(math.MaxInt64-1), roundedMean([]int64{math.MaxInt64, math.MaxInt64, math.MaxInt64 - 4}, []int32{0, 1, 2}))
}

func TestAnotherProperty(t *testing.T) {
	edges := func(s Snapshot) float64 { return float64(len(s.Edges)) }
	var calls [][2]int
	small, err := lone(t, 1, 50, 900).Compress(t.Context(), Settings{
		MaxError: 0.01, Property: edges, Progress: func(done, total int) { calls = append(calls, [2]int{done, total}) },
	})
	require.NoError(t, err)
	require.Equal(t, 1, small.Info().Weights)
	require.Equal(t, [][2]int{{0, 2}, {1, 2}, {2, 2}}, calls)
	_, err = small.Compress(t.Context(), Settings{MaxError: 0.01})
	require.ErrorContains(t, err, "compressed already")
}

func TestRefusals(t *testing.T) {
	exact := lone(t, 1, 2)
	for want, settings := range map[string]Settings{
		"not -1":      {MaxError: -1},
		"not NaN":     {MaxError: math.NaN()},
		"not +Inf":    {MaxError: math.Inf(1)},
		"no method 3": {Method: 3},
		"is NaN":      {MaxError: 1, Property: func(Snapshot) float64 { return math.NaN() }},
	} {
		_, err := exact.Compress(t.Context(), settings)
		require.ErrorContains(t, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := exact.Compress(ctx, Settings{MaxError: 0.1})
	require.ErrorIs(t, err, context.Canceled)
}

func TestTooLargeGoesByComponents(t *testing.T) {
	var chain, apart []Entry
	for i := range 30_000 {
		chain = append(chain, Entry{strconv.Itoa(i), strconv.Itoa(i + 1), 5, int64(100 + i%9)})
		apart = append(apart, Entry{strconv.Itoa(2 * i), strconv.Itoa(2*i + 1), 5, int64(100 + i%9)})
	}
	_, err := build(t, Options{}, chain...).Compress(t.Context(), Settings{MaxError: 0.1})
	require.ErrorIs(t, err, ErrTooLarge)
	require.ErrorContains(t, err, "at 5 has 30001 vertices")
	_, err = build(t, Options{}, apart...).Compress(t.Context(), Settings{MaxError: 0.1})
	require.NoError(t, err)
}

func TestLegislature(t *testing.T) {
	var rows []Entry
	for _, row := range wholefiletest.Rows(t, "LegisEdgelist.txt") {
		period, _ := strconv.ParseInt(row[0], 10, 64)
		weight, _ := strconv.ParseInt(row[3], 10, 64)
		rows = append(rows, Entry{row[1], row[2], period, weight})
	}
	exact := build(t, Options{}, rows...)
	for _, bound := range []float64{0.01, 0.05, 0.1} {
		small, err := exact.Compress(t.Context(), Settings{MaxError: bound})
		require.NoError(t, err)
		if checkBound(t, exact, small, bound); testing.Short() {
			continue // the baseline is most of this test's time
		}
		baseline, err := exact.Compress(t.Context(), Settings{MaxError: bound, Method: MaxErrRandom})
		require.NoError(t, err)
		t.Logf("%v: %d bytes, error %.4f; random %d; exact %d", bound, small.Size(), small.Info().Error, baseline.Size(), exact.Size())
		require.Less(t, small.Size(), min(baseline.Size(), exact.Size()))
	}
}
