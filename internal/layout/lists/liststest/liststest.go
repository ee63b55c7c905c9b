// Package liststest holds the checks and benchmarks that both list layouts run.
package liststest

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

// Uniform returns contacts on random edges, with random starts below the
// lifetime and durations from 1 to longest.
func Uniform(vertices, edges, contactsPerEdge int, lifetime, longest int64) (contacts naive.List) {
	random := rand.New(rand.NewPCG(1, 1))
	for range edges {
		source, target := uint32(random.IntN(vertices)), uint32(random.IntN(vertices))
		for range contactsPerEdge {
			start := random.Int64N(lifetime)
			contacts = append(contacts, layout.Contact{Source: source, Target: target, Start: start, End: start + 1 + random.Int64N(longest)})
		}
	}
	return contacts
}

// Build encodes the contacts and opens the result.
func Build(t testing.TB, codec layout.Codec, contacts naive.List, vertices int) (segment layout.Segment, data []byte) {
	pieces, err := codec.Encode(contacts.Table(vertices), layout.Options{})
	require.NoError(t, err)
	data = bytes.Join(pieces, nil)
	segment, err = codec.Open(data, layout.Shape{Contacts: len(contacts), Vertices: vertices})
	require.NoError(t, err)
	return segment, data
}

// queries returns each query, at the start of a given contact.
func queries(segment layout.Segment) map[string]func(layout.Contact) {
	var s layout.Scratch
	var vertices []uint32
	var edges []layout.Edge
	at := func(c layout.Contact) layout.Span { return layout.Span{MaxStart: c.Start, MinEnd: c.Start + 1} }
	return map[string]func(layout.Contact){
		"edge":     func(c layout.Contact) { segment.HasEdge(&s, c.Source, c.Target, at(c)) },
		"out":      func(c layout.Contact) { vertices = segment.Out(&s, vertices[:0], c.Source, at(c)) },
		"in":       func(c layout.Contact) { vertices = segment.In(&s, vertices[:0], c.Target, at(c)) },
		"snapshot": func(c layout.Contact) { edges = segment.Snapshot(&s, edges[:0], at(c)) },
	}
}

// NoAllocations checks that queries allocate nothing once their buffers have grown.
func NoAllocations(t *testing.T, codec layout.Codec) {
	contacts := append(Uniform(40, 900, 2, 1000, 50), Uniform(40, 20, 100, 1000, 50)...)
	segment, _ := Build(t, codec, contacts, 40)
	for name, query := range queries(segment) {
		require.Zero(t, testing.AllocsPerRun(10, func() { query(contacts[0]) }), name)
	}
}

// Benchmark times each query on graphs with one, a few and many contacts an edge.
func Benchmark(b *testing.B, codec layout.Codec) {
	for _, graph := range []struct {
		name                     string
		vertices, edges, perEdge int
		lifetime, longest        int64
	}{
		{"single", 5000, 500_000, 1, 10_000, 10},
		{"few", 5000, 100_000, 5, 1000, 200},
		{"busy", 100, 2500, 200, 1_000_000, 100},
	} {
		contacts := Uniform(graph.vertices, graph.edges, graph.perEdge, graph.lifetime, graph.longest)
		segment, data := Build(b, codec, contacts, graph.vertices)
		for _, name := range []string{"edge", "out", "in", "snapshot"} {
			b.Run(graph.name+"/"+name, func(b *testing.B) {
				query := queries(segment)[name]
				for i := 0; b.Loop(); i++ {
					query(contacts[i%2048*241])
				}
				b.ReportMetric(float64(8*len(data))/float64(len(contacts)), "bits/contact")
			})
		}
	}
}
