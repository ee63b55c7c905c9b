package abt

import (
	"math/rand/v2"
	"runtime"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// retained returns what build makes, and the heap bytes that it keeps alive.
func retained[T any](build func() T) (T, float64) {
	heap := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before := heap()
	value := build()
	return value, heap() - before
}

type mapOfSets[K comparable] map[K]map[K]struct{}

func newMapOfSets[K comparable](changes []Change, key func(string) K) mapOfSets[K] {
	m := mapOfSets[K]{}
	for _, c := range changes {
		u := key(c.Source)
		if m[u] == nil {
			m[u] = map[K]struct{}{}
		}
		m[u][key(c.Target)] = struct{}{}
	}
	return m
}

func number(label string) uint32 {
	n, _ := strconv.Atoi(label)
	return uint32(n)
}

// BenchmarkBesideMap compares a graph with a map of sets keyed by the same
// labels (whose text is not counted), and with one keyed by uint32, which is
// also spared reading the labels. Half the queries are edges.
func BenchmarkBesideMap(b *testing.B) {
	for _, workload := range []struct {
		name    string
		changes func(testing.TB) []Change
	}{
		{"facebook", facebook},
		{"communities", func(testing.TB) []Change { return communities(100_000, 20, 250) }},
		{"scattered", func(testing.TB) []Change { return communities(100_000, 20, 100_000) }},
	} {
		b.Run(workload.name, func(b *testing.B) { besideMap(b, workload.changes(b)) })
	}
}

func besideMap(b *testing.B, changes []Change) {
	g, graphBytes := retained(func() *Graph {
		g := load(b, Options{}, changes)
		g.Compact()
		return g
	})
	byLabel, labelBytes := retained(func() mapOfSets[string] { return newMapOfSets(changes, func(s string) string { return s }) })
	byNumber, numberBytes := retained(func() mapOfSets[uint32] { return newMapOfSets(changes, number) })
	random := rand.New(rand.NewPCG(1, 1))
	queries, numbers := make([][2]string, 1<<16), make([][2]uint32, 1<<16)
	for i := range queries {
		c := changes[random.IntN(len(changes))]
		if random.IntN(2) == 0 {
			c.Target = changes[random.IntN(len(changes))].Target
		}
		numbers[i] = [2]uint32{number(c.Source), number(c.Target)}
		queries[i] = [2]string{strconv.Itoa(int(numbers[i][0])), strconv.Itoa(int(numbers[i][1]))}
	}
	var spent [3]time.Duration
	var found [3]int
	for b.Loop() {
		for i, has := range [3]func(int) bool{
			func(q int) bool { has, _ := g.HasEdge(queries[q][0], queries[q][1]); return has },
			func(q int) bool { _, has := byLabel[queries[q][0]][queries[q][1]]; return has },
			func(q int) bool { _, has := byNumber[numbers[q][0]][numbers[q][1]]; return has },
		} {
			start := time.Now()
			for q := range queries {
				if has(q) {
					found[i]++
				}
			}
			spent[i] += time.Since(start)
		}
	}
	require.Equal(b, [3]int{found[1], found[1], found[1]}, found)
	b.ReportMetric(float64(spent[0])/float64(b.N*len(queries)), "ns/op")
	b.ReportMetric(graphBytes/float64(g.Info().Edges), "B/edge")
	b.ReportMetric(graphBytes/labelBytes, "memory/string-map")
	b.ReportMetric(graphBytes/numberBytes, "memory/uint32-map")
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "time/string-map")
	b.ReportMetric(float64(spent[0])/float64(spent[2]), "time/uint32-map")
}

// BenchmarkHubUpdate adds or removes a random edge of a vertex with a million
// neighbours, and compares that with a vertex of a hundred.
func BenchmarkHubUpdate(b *testing.B) {
	const vertices, edits = 2_000_000, 1 << 14
	random := rand.New(rand.NewPCG(2, 2))
	g := New(Options{})
	for v := range vertices {
		require.NoError(b, g.AddVertex(strconv.Itoa(v)))
	}
	changes := make([]Change, 0, vertices/2+100)
	for i, v := range random.Perm(vertices)[:cap(changes)] {
		changes = append(changes, Change{Source: strconv.Itoa(i / (vertices / 2)), Target: strconv.Itoa(v)})
	}
	_, err := g.Apply(all(changes))
	require.NoError(b, err)
	g.Compact()
	targets := make([]string, edits)
	for i := range targets {
		targets[i] = strconv.Itoa(random.IntN(vertices))
	}
	var spent [2]time.Duration
	for b.Loop() {
		for i, source := range [2]string{"0", "1"} {
			start := time.Now()
			for _, target := range targets {
				for range 2 {
					if added, _ := g.Add(source, target); !added {
						g.Remove(source, target)
					}
				}
			}
			spent[i] += time.Since(start)
		}
	}
	require.Equal(b, len(changes), g.Info().Edges)
	b.ReportMetric(float64(spent[0])/float64(b.N*2*edits), "ns/op")
	b.ReportMetric(float64(spent[0])/float64(spent[1]), "time/small-vertex")
}
