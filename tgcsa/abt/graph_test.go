package abt

import (
	"cmp"
	"errors"
	"iter"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/wholefiletest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// model is a map of sets.
type model struct {
	out        map[string]map[string]bool
	undirected bool
}

func (m model) addVertex(u string) {
	if m.out[u] == nil {
		m.out[u] = map[string]bool{}
	}
}

func (m model) apply(c Change) (was bool) {
	was = m.out[c.Source][c.Target]
	set := func(u, v string) {
		if delete(m.out[u], v); !c.Remove {
			m.addVertex(u)
			m.addVertex(v)
			m.out[u][v] = true
		}
	}
	if set(c.Source, c.Target); m.undirected {
		set(c.Target, c.Source)
	}
	return was
}

func edgesOf(g *Graph) (edges [][2]string) {
	for u, v := range g.Edges() {
		edges = append(edges, [2]string{u, v})
	}
	return edges
}

func (m model) check(t *testing.T, g *Graph) {
	vertices := slices.Collect(maps.Keys(m.out))
	order := wholefiletest.Order(vertices)
	slices.SortFunc(vertices, order)
	require.Equal(t, vertices, slices.Collect(g.Vertices()))
	var edges [][2]string
	for i, u := range vertices {
		want := slices.SortedFunc(maps.Keys(m.out[u]), order)
		got, err := g.Out(u)
		require.NoError(t, err)
		require.True(t, slices.Equal(want, got), "out %s: want %v, got %v", u, want, got)
		for _, v := range want {
			if !m.undirected || order(u, v) <= 0 {
				edges = append(edges, [2]string{u, v})
			}
		}
		for _, v := range append(want, vertices[i/2], vertices[0], u) {
			if has, err := g.HasEdge(u, v); err != nil || has != m.out[u][v] {
				require.Fail(t, "wrong edge", "%s %s: %v, %v", u, v, has, err)
			}
		}
	}
	require.Equal(t, edges, edgesOf(g))
	require.Equal(t, Info{len(vertices), len(edges), m.undirected}, g.Info())
}

func all(changes []Change) iter.Seq2[Change, error] {
	return func(yield func(Change, error) bool) {
		for _, c := range changes {
			if !yield(c, nil) {
				return
			}
		}
	}
}

// play makes the moves that pick chooses, on a graph and on the model.
func play(t *testing.T, moves, vertices int, pick func(n int) int) {
	defer func(old int) { batchLen = old }(batchLen)
	batchLen = 1 + pick(200)*pick(10)
	style, undirected := pick(3), pick(2) == 1
	g, m := New(Options{undirected}), model{map[string]map[string]bool{}, undirected}
	change := func() Change {
		// Few vertices are often the source, so their rows grow long.
		source := pick(1 + pick(2)*(vertices-1))
		return Change{wholefiletest.Label(style, source), wholefiletest.Label(style, pick(vertices)), pick(4) == 0}
	}
	for range moves {
		switch c, move := change(), pick(20); move {
		case 0:
			require.Equal(t, m.out[c.Target] != nil, g.RemoveVertex(c.Target))
			delete(m.out, c.Target)
			for _, targets := range m.out {
				delete(targets, c.Target)
			}
			_, err := g.Out(c.Target)
			require.ErrorIs(t, err, tgcsa.ErrUnknownVertex)
		case 1:
			require.NoError(t, g.AddVertex(c.Target))
			m.addVertex(c.Target)
		case 2:
			g.Compact()
		case 3:
			var err error
			g, err = format.Parse(g.encode())
			require.NoError(t, err)
		case 4, 5:
			var want Tally
			changes := make([]Change, pick(2*vertices))
			for i := range changes {
				changes[i] = change()
				want.count(m.apply(changes[i]), !changes[i].Remove)
			}
			got, err := g.Apply(all(changes))
			require.NoError(t, err)
			require.Equal(t, want, got)
		case 6:
			m.check(t, g)
		default:
			if c.Remove {
				require.Equal(t, m.apply(c), g.Remove(c.Source, c.Target))
				break
			}
			added, err := g.Add(c.Source, c.Target)
			require.NoError(t, err)
			require.Equal(t, !m.apply(c), added)
		}
	}
	m.check(t, g)
}

func TestGraphMatchesModel(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 7))
		vertices := 1 + random.IntN(40)
		if seed%25 == 0 {
			vertices = 2500
		}
		play(t, 100, vertices, random.IntN)
	}
}

func FuzzGraph(f *testing.F) {
	f.Add([]byte("some moves, to start the fuzzer with"))
	f.Fuzz(func(t *testing.T, choices []byte) {
		play(t, min(len(choices)/4, 200), 70, wholefiletest.Picker(choices))
	})
}

func graphOf(t testing.TB, options Options, edges string) *Graph {
	g := New(options)
	for pair := range slices.Chunk(strings.Fields(edges), 2) {
		_, err := g.Add(pair[0], pair[1])
		require.NoError(t, err)
	}
	return g
}

func FuzzDecoder(f *testing.F) {
	const numbers = "1 2  1 3  9 1  4 4  20 3  5 6  7 8  8 20"
	wholefiletest.FuzzDecoder(f, format, func(g *Graph) any { return []any{g.Info(), edgesOf(g)} },
		graphOf(f, Options{}, numbers), graphOf(f, Options{Undirected: true}, numbers), graphOf(f, Options{}, "ann bob  bob 7"))
}

func TestFiles(t *testing.T) {
	wholefiletest.CheckFiles(t, format, graphOf(t, Options{}, "a b  b c"), func(path string) error {
		return Update(path, Options{}, func(g *Graph) error { return g.AddVertex("d") })
	})
}

func TestUpdateKeepsTheDirection(t *testing.T) {
	for _, undirected := range []bool{false, true} {
		path := filepath.Join(t.TempDir(), "graph")
		require.NoError(t, Update(path, Options{undirected}, func(g *Graph) error { return g.AddVertex("a") }))
		err := Update(path, Options{!undirected}, func(*Graph) error { return nil })
		require.Equal(t, undirected, err == nil)
		g, err := Open(path)
		require.NoError(t, err)
		require.Equal(t, Info{1, 0, undirected}, g.Info())
	}
}

func TestBadInputLeavesNothingBehind(t *testing.T) {
	g := New(Options{})
	for _, label := range []string{"", strings.Repeat("x", 64<<10+1)} {
		_, err := g.Add("a", label)
		require.ErrorContains(t, err, "label")
	}
	require.Zero(t, g.Info())
	broken := errors.New("broken")
	tally, err := g.Apply(func(yield func(Change, error) bool) {
		_ = yield(Change{Source: "a", Target: "b"}, nil) && yield(Change{}, broken) && yield(Change{Source: "c", Target: "d"}, nil)
	})
	require.ErrorIs(t, err, broken)
	require.Equal(t, Tally{Added: 1}, tally)
	require.Equal(t, [][2]string{{"a", "b"}}, edgesOf(g))
	_, err = g.HasEdge("a", "c")
	require.ErrorContains(t, err, `no such vertex "c"`)
}

func load(t testing.TB, options Options, changes []Change) *Graph {
	g := New(options)
	_, err := g.Apply(all(changes))
	require.NoError(t, err)
	return g
}

func TestOrderOfInputDoesNotChangeTheBytes(t *testing.T) {
	changes := communities(2000, 10, 100)
	shuffled := wholefiletest.Saved(t, format, load(t, Options{}, changes))
	slices.SortFunc(changes, func(a, b Change) int { return cmp.Compare(a.Source, b.Source) })
	require.Equal(t, shuffled, wholefiletest.Saved(t, format, load(t, Options{}, changes)))
}

func facebook(t testing.TB) (changes []Change) {
	for _, row := range wholefiletest.Rows(t, "facebook_combined.txt") {
		changes = append(changes, Change{Source: row[0], Target: row[1]})
	}
	return changes
}

// communities returns edges in random order, each within a group of that many vertices.
func communities(vertices, degree, group int) []Change {
	random := rand.New(rand.NewPCG(5, 5))
	changes := make([]Change, vertices*degree)
	for i := range changes {
		u := random.IntN(vertices)
		changes[i] = Change{Source: strconv.Itoa(u), Target: strconv.Itoa(u - u%group + random.IntN(group))}
	}
	return changes
}

func TestFacebookFitsThePapersSize(t *testing.T) {
	changes := facebook(t)
	for _, undirected := range []bool{false, true} {
		g, m := load(t, Options{undirected}, changes), model{map[string]map[string]bool{}, undirected}
		require.LessOrEqual(t, len(wholefiletest.Saved(t, format, g)), 96_450)
		for _, c := range changes {
			m.apply(c)
		}
		reopened, err := format.Parse(g.encode())
		require.NoError(t, err)
		m.check(t, reopened)
	}
}
