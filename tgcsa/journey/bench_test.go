package journey_test

import (
	"compress/gzip"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

func mathOverflow(b *testing.B) (rows []indextest.Row) {
	file, err := os.Open("../../../shared/data/sx-mathoverflow.txt.gz")
	if err != nil {
		b.Skip(err)
	}
	defer file.Close()
	unzipped, err := gzip.NewReader(file)
	require.NoError(b, err)
	text, err := io.ReadAll(unzipped)
	require.NoError(b, err)
	for cells := range slices.Chunk(strings.Fields(string(text)), 3) {
		t, err := strconv.ParseInt(cells[2], 10, 64)
		require.NoError(b, err)
		rows = append(rows, indextest.Row{Source: cells[0], Target: cells[1], Start: t, End: t + 1})
	}
	return rows
}

// generated has hubs, and contacts of many lengths.
func generated(*testing.B) (rows []indextest.Row) {
	random := rand.New(rand.NewPCG(1, 2))
	vertex := func() int { return random.IntN(1 + random.IntN(20_000)) }
	for range 500_000 {
		start := random.Int64N(1e8)
		rows = append(rows, row(vertex(), vertex(), start, start+1+random.Int64N(1e5)))
	}
	return rows
}

func eachGraph(b *testing.B, run func(b *testing.B, ix *tgcsa.Index, source tgcsa.Vertex)) {
	graphs := []func(*testing.B) []indextest.Row{mathOverflow, generated}
	for i, name := range []string{"mathoverflow", "generated"} {
		b.Run(name, func(b *testing.B) {
			rows := graphs[i](b)
			ix := indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, rows)
			defer ix.Close()
			// The first sender has the most of the graph ahead of it.
			first := slices.MinFunc(rows, func(x, y indextest.Row) int { return int(x.Start - y.Start) })
			source, err := ix.Lookup(first.Source)
			require.NoError(b, err)
			run(b, ix, source)
		})
	}
}

// BenchmarkReach reports the time of Reach as a multiple of one listing of all
// contacts. It should stay below 3.
func BenchmarkReach(b *testing.B) {
	eachGraph(b, func(b *testing.B, ix *tgcsa.Index, source tgcsa.Vertex) {
		var listing, reaching time.Duration
		reached := 0
		for b.Loop() {
			began, listed := time.Now(), int64(0)
			for _, err := range ix.Contacts(tgcsa.Always()) {
				if err == nil {
					listed++
				}
			}
			between := time.Now()
			arrivals, err := journey.Reach(b.Context(), ix, source)
			listing, reaching, reached = listing+between.Sub(began), reaching+time.Since(between), len(arrivals)
			require.NoError(b, err)
			require.Equal(b, ix.Len(), listed)
		}
		b.ReportMetric(float64(reaching)/float64(b.N), "ns/op")
		b.ReportMetric(float64(reaching)/float64(listing), "listings/op")
		b.ReportMetric(float64(reached), "vertices")
	})
}

func BenchmarkPath(b *testing.B) {
	eachGraph(b, func(b *testing.B, ix *tgcsa.Index, source tgcsa.Vertex) {
		arrivals, err := journey.Reach(b.Context(), ix, source)
		require.NoError(b, err)
		target := arrivals[len(arrivals)/2].Vertex
		for best, name := range []string{"earliest", "latest", "fastest", "shortest"} {
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					_, err := journey.Path(b.Context(), ix, source, target, journey.Best(best))
					require.NoError(b, err)
				}
			})
		}
	})
}
