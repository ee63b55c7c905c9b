package view_test

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

const span = 20

func randomIndex(t *testing.T, random *rand.Rand) (ix *tgcsa.Index, contacts []tgcsa.Contact, origin int64) {
	origin = []int64{0, -9, math.MinInt64, math.MaxInt64 - span - 1}[random.IntN(4)]
	rows := indextest.Random(random, origin, span)
	ix = indextest.Must(tgcsa.Options{Undirected: random.IntN(3) == 0}, tgcsa.Clock{}, rows)
	return ix, indextest.Contacts(t, ix, rows), origin
}

func ids(nodes graph.Nodes) (list []int64) {
	for _, n := range graph.NodesOf(nodes) {
		list = append(list, n.ID())
	}
	return list
}

// checkGraph compares a graph with the contacts that overlap [from, to).
func checkGraph(t *testing.T, g graph.Weighted, contacts []tgcsa.Contact, from, to int64, bothWays bool) {
	weights, nodes := map[[2]int64]float64{}, map[int64]bool{}
	for _, c := range contacts {
		u, v := int64(c.Source), int64(c.Target)
		if c.Start < to && c.End > from {
			nodes[u], nodes[v] = true, true
			weights[[2]int64{u, v}]++
			if bothWays && u != v {
				weights[[2]int64{v, u}]++
			}
		}
	}
	require.Equal(t, slices.Sorted(maps.Keys(nodes)), ids(g.Nodes()))
	for u := int64(-1); u < 10; u++ {
		require.Equal(t, nodes[u], g.Node(u) != nil)
		var out, in []int64
		for v := int64(-1); v < 10; v++ {
			there, back := weights[[2]int64{u, v}], weights[[2]int64{v, u}]
			weight, ok := g.Weight(u, v)
			require.Equal(t, []any{there, there > 0 || u == v, there > 0, there > 0, there+back > 0},
				[]any{weight, ok, g.Edge(u, v) != nil, g.WeightedEdge(u, v) != nil, g.HasEdgeBetween(u, v)})
			if there > 0 {
				out = append(out, v)
				e := g.WeightedEdge(u, v)
				require.Equal(t, []any{u, v, there}, []any{e.From().ID(), e.To().ID(), e.Weight()})
			}
			if back > 0 {
				in = append(in, v)
			}
		}
		require.Equal(t, out, ids(g.From(u)))
		directed, ok := g.(graph.Directed)
		if ok {
			require.Equal(t, in, ids(directed.To(u)))
		}
	}
}

func checkGraphs(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 1))
	ix, contacts, origin := randomIndex(t, random)
	from := origin + random.Int64N(span)
	to := from + 1 + random.Int64N(origin+span-from)
	directed, err := view.NewDirected(t.Context(), ix, tgcsa.During(from, to))
	require.NoError(t, err)
	undirected, err := view.NewUndirected(t.Context(), ix, tgcsa.During(from, to))
	require.NoError(t, err)
	require.NoError(t, ix.Close())
	checkGraph(t, directed.Weighted(), contacts, from, to, ix.Undirected())
	checkGraph(t, undirected.Weighted(), contacts, from, to, true)
}

func modelStats(contacts []tgcsa.Contact, from, to int64) view.Stats {
	stats := view.Stats{From: from, To: to}
	edges, activated, deactivated := map[tgcsa.Edge]bool{}, map[tgcsa.Edge]bool{}, map[tgcsa.Edge]bool{}
	for _, c := range contacts {
		e := tgcsa.Edge{Source: c.Source, Target: c.Target}
		if c.Start < to && c.End > from {
			stats.Contacts++
			edges[e] = true
		}
		if from <= c.Start && c.Start < to {
			activated[e] = true
		}
		if from <= c.End && c.End < to {
			deactivated[e] = true
		}
	}
	stats.Edges, stats.Activated, stats.Deactivated = int64(len(edges)), int64(len(activated)), int64(len(deactivated))
	g := multi.NewUndirectedGraph()
	for e := range edges {
		g.SetLine(g.NewLine(multi.Node(e.Source), multi.Node(e.Target)))
	}
	for _, component := range topo.ConnectedComponents(g) {
		stats.Vertices += int64(len(component))
		stats.Largest = max(stats.Largest, int64(len(component)))
	}
	return stats
}

func checkSeries(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 2))
	ix, contacts, origin := randomIndex(t, random)
	first, step, width := random.Int64N(5), 1+random.Int64N(6), 1+random.Int64N(9)
	var want, got []view.Stats
	for at := first; at <= span; at += step {
		want = append(want, modelStats(contacts, origin+at, origin+min(at+width, span+1)))
	}
	for stats, err := range view.Series(t.Context(), ix, view.Steps{From: origin + first, To: origin + span + 1, Step: step, Width: width}) {
		require.NoError(t, err)
		got = append(got, stats)
	}
	require.Equal(t, want, got)
}

// checkSelections compares a selection with the contacts that pass its test.
func checkSelections(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 3))
	ix, contacts, origin := randomIndex(t, random)
	selection, err := ix.Select(tgcsa.Always(), tgcsa.Where("start", ">", origin+2))
	require.NoError(t, err)
	contacts = slices.DeleteFunc(contacts, func(c tgcsa.Contact) bool { return c.Start <= origin+2 })
	g, err := view.DirectedOf(t.Context(), selection)
	require.NoError(t, err)
	checkGraph(t, g.Weighted(), contacts, math.MinInt64, tgcsa.Forever, ix.Undirected())

	var want, got []view.Stats
	skipped := random.Int64N(6)
	for at := skipped * 5; at < span; at += 5 {
		want = append(want, modelStats(contacts, origin+at, origin+at+5))
	}
	for stats, err := range view.SeriesFrom(t.Context(), selection, view.Steps{From: origin, To: origin + span, Step: 5}, uint64(skipped)) {
		require.NoError(t, err)
		got = append(got, stats)
	}
	require.Equal(t, want, got)
}

func TestWithoutLoopsSuitsGonum(t *testing.T) {
	var rows []indextest.Row
	for _, pair := range []string{"ab", "bc", "ca", "aa", "bb", "cc", "dd"} {
		rows = append(rows, indextest.Row{Source: pair[:1], Target: pair[1:], End: 1})
	}
	all, err := indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, rows).Select(tgcsa.Always())
	require.NoError(t, err)
	undirected, err := view.UndirectedOf(t.Context(), all, view.WithoutLoops())
	require.NoError(t, err)
	var sizes []int
	for _, clique := range topo.BronKerbosch(undirected) {
		sizes = append(sizes, len(clique))
	}
	assert.ElementsMatch(t, []int{3, 1}, sizes)

	directed, err := view.DirectedOf(t.Context(), all, view.WithoutLoops())
	require.NoError(t, err)
	copied := simple.NewDirectedGraph()
	graph.Copy(copied, directed)
	assert.Equal(t, []int{4, 3}, []int{copied.Nodes().Len(), copied.Edges().Len()})

	looped, err := view.DirectedOf(t.Context(), all)
	require.NoError(t, err)
	assert.Panics(t, func() { graph.Copy(simple.NewDirectedGraph(), looped) }, "the package warns of this")
}

func TestAgainstModel(t *testing.T) {
	for seed := range uint64(200) {
		checkGraphs(t, seed)
		checkSeries(t, seed)
		checkSelections(t, seed)
	}
}

func FuzzAgainstModel(f *testing.F) {
	f.Add(uint64(1 << 40))
	f.Fuzz(func(t *testing.T, seed uint64) {
		checkGraphs(t, seed)
		checkSeries(t, seed)
		checkSelections(t, seed)
	})
}

func oneContact(start, end int64) *tgcsa.Index {
	return indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, []indextest.Row{{Source: "a", Target: "b", Start: start, End: end}})
}

func TestEveryFallsOnMultiples(t *testing.T) {
	assert.Equal(t, view.Steps{From: -20, To: 30, Step: 10}, view.Every(oneContact(-13, 21), 10))
	assert.Equal(t, view.Steps{From: -20, To: 30, Step: 10}, view.Every(oneContact(-20, 30), 10))
	assert.Equal(t, view.Steps{From: math.MinInt64, To: math.MaxInt64, Step: 10}, view.Every(oneContact(math.MinInt64, math.MaxInt64-1), 10))
}

func TestErrors(t *testing.T) {
	ix := oneContact(0, 5)
	firstError := func(ctx context.Context, steps view.Steps) error {
		for _, err := range view.Series(ctx, ix, steps) {
			return err
		}
		return nil
	}
	ctx, cancel := context.WithCancel(t.Context())
	assert.ErrorIs(t, firstError(ctx, view.Every(ix, 0)), tgcsa.ErrOptions)
	assert.ErrorIs(t, firstError(ctx, view.Steps{From: 2, To: 1, Step: 1}), tgcsa.ErrWindow)
	_, err := view.NewDirected(ctx, ix, tgcsa.During(3, 3))
	assert.ErrorIs(t, err, tgcsa.ErrWindow)
	cancel()
	assert.ErrorIs(t, firstError(ctx, view.Every(ix, 1)), context.Canceled)
	_, err = view.NewUndirected(ctx, ix, tgcsa.Always())
	assert.ErrorIs(t, err, context.Canceled)
}
