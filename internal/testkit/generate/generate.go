// Package generate makes seeded synthetic graphs of the kinds in the TGCSA
// paper, at any size, for benchmarks. The paper describes its graphs but not
// their generators, so these match its counts and not its bytes.
package generate

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Graph is a kind of graph.
type Graph struct {
	Name string
	// FullSize is the number of contacts in the paper.
	FullSize int
	generate func(random *rand.Rand, n int, emit func(layout.Contact) bool)
}

// Graphs lists the kinds.
var Graphs = []Graph{
	{"comm", 19_061_000, comm},
	{"powerlaw", 32_280_000, powerlaw},
	{"ba-u5", 48_679_000, barabasiAlbert(5, 1_000_000, func(*rand.Rand) int { return 5 })},
	{"ba-u50", 486_792_000, barabasiAlbert(50, 1_000_000, func(*rand.Rand) int { return 50 })},
	{"ba-u1000", 941_408_000, barabasiAlbert(1000, 100_000, func(*rand.Rand) int { return 1000 })},
	{"ba-p12", 50_177_000, barabasiAlbert(5, 1_000_000, func(random *rand.Rand) int {
		return int(min(math.Pow(1-random.Float64(), -1/1.2), 100_000)) // Pareto with shape 1.2
	})},
}

// Find returns the kind with the given name.
func Find(name string) (Graph, error) {
	var names []string
	for _, g := range Graphs {
		names = append(names, g.Name)
		if g.Name == name {
			return g, nil
		}
	}
	return Graph{}, fmt.Errorf("unknown graph %q: the graphs are %v", name, names)
}

// Contacts yields exactly n contacts, the same for the same seed.
func (g Graph) Contacts(n int, seed uint64) iter.Seq[layout.Contact] {
	return func(yield func(layout.Contact) bool) {
		left := n
		g.generate(rand.New(rand.NewPCG(seed, 0)), n, func(c layout.Contact) bool {
			left--
			return left >= 0 && yield(c)
		})
	}
}

// WriteText writes contacts as lines of four numbers, under a header.
func WriteText(out io.Writer, contacts iter.Seq[layout.Contact]) error {
	w := bufio.NewWriterSize(out, 1<<16)
	line := []byte("source target start end\n")
	for c := range contacts {
		for _, term := range [...]int64{int64(c.Source), int64(c.Target), c.Start, c.End} {
			line = append(strconv.AppendInt(line, term, 10), ' ')
		}
		line[len(line)-1] = '\n'
		if _, err := w.Write(line); err != nil {
			return err
		}
		line = line[:0]
	}
	return w.Flush()
}

// comm is I.Comm.Net: short contacts between random pairs of 10,000 vertices,
// about 20,000 active at a time. A larger graph has a longer history. The
// contacts come in no order.
func comm(random *rand.Rand, n int, emit func(layout.Contact) bool) {
	const vertices, startsPerTick = 10_000, 1906
	for more := true; more; {
		u, v, start := random.Uint32N(vertices), random.Uint32N(vertices), random.Int64N(int64(n/startsPerTick+1))
		// The paper's count of edges is that of unordered pairs.
		more = emit(layout.Contact{Source: min(u, v), Target: max(u, v), Start: start, End: start + 1 + random.Int64N(20)})
	}
}

// powerlaw has 32 edges a vertex and one contact an edge, over 1,000 ticks, with
// about 9% of them active at a time.
func powerlaw(random *rand.Rand, n int, emit func(layout.Contact) bool) {
	for edge := range attach(random, n/32, 32) {
		start := random.Int64N(1000)
		if !emit(layout.Contact{Source: edge.Source, Target: edge.Target, Start: start, End: start + 1 + random.Int64N(180)}) {
			return
		}
	}
}

// barabasiAlbert has 10 edges a vertex. An edge's contacts are disjoint and cover
// about half of the lifetime.
func barabasiAlbert(meanContacts int, lifetime int64, contacts func(*rand.Rand) int) func(*rand.Rand, int, func(layout.Contact) bool) {
	return func(random *rand.Rand, n int, emit func(layout.Contact) bool) {
		var times []int64
		for edge := range attach(random, n/meanContacts/10, 10) {
			times = times[:0]
			for range 2 * contacts(random) {
				times = append(times, random.Int64N(lifetime))
			}
			slices.Sort(times)
			for i := 0; i < len(times); i += 2 {
				// Adding the position keeps equal draws apart.
				if !emit(layout.Contact{Source: edge.Source, Target: edge.Target, Start: times[i] + int64(i), End: times[i+1] + int64(i+1)}) {
					return
				}
			}
		}
	}
}

// attach yields edges for ever, by preferential attachment: each new vertex links
// to degree distinct older ones. Directions are random, and the first vertices,
// as many as expected, get shuffled numbers so that those say nothing of degree.
func attach(random *rand.Rand, expected, degree int) iter.Seq[layout.Edge] {
	return func(yield func(layout.Edge) bool) {
		numbers := random.Perm(expected)
		number := func(v uint32) uint32 {
			if int(v) < expected {
				return uint32(numbers[v])
			}
			return v
		}
		ends := make([]uint32, degree, 2*(expected+degree)*degree) // each vertex once for each of its edges
		for v := range ends {
			ends[v] = uint32(v)
		}
		for v := uint32(degree); ; v++ {
			older := len(ends)
			for len(ends) < older+degree {
				if other := ends[random.IntN(older)]; !slices.Contains(ends[older:], other) {
					ends = append(ends, other)
				}
			}
			for _, other := range ends[older:] {
				edge := layout.Edge{Source: number(v), Target: number(other)}
				ends = append(ends, v)
				if random.IntN(2) == 0 {
					edge.Source, edge.Target = edge.Target, edge.Source
				}
				if !yield(edge) {
					return
				}
			}
		}
	}
}
