package starzip

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// writeEdges writes n edges among n/10 vertices. One end is skewed and the other
// is not, so nearly all pairs are distinct: the slow case.
func writeEdges(b *testing.B, path string, n int) {
	f, err := os.Create(path)
	require.NoError(b, err)
	random, w := rand.New(rand.NewPCG(1, 1)), bufio.NewWriter(f)
	for range n {
		fmt.Fprintln(w, random.IntN(1+random.IntN(n/10)), random.IntN(n/10))
	}
	require.NoError(b, w.Flush())
	require.NoError(b, f.Close())
}

func eachRow(b *testing.B, path string, use func(*edgelist.Row) error) error {
	reader, err := edgelist.NewReader(b.Context(), []string{path}, edgelist.Options{Want: edgelist.Edges})
	require.NoError(b, err)
	defer reader.Close()
	for {
		row, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = use(row)
		}
		if err != nil {
			return err
		}
	}
}

// BenchmarkBesideReading compares reading, archiving and saving a text file with
// only reading it. Equal times per edge at both sizes would be linear.
func BenchmarkBesideReading(b *testing.B) {
	for _, n := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			input, output := filepath.Join(b.TempDir(), "edges.txt"), filepath.Join(b.TempDir(), "archive")
			writeEdges(b, input, n)
			var reading, archiving time.Duration
			for b.Loop() {
				start := time.Now()
				require.NoError(b, eachRow(b, input, func(*edgelist.Row) error { return nil }))
				reading, start = reading+time.Since(start), time.Now()
				a := New(Options{})
				require.NoError(b, eachRow(b, input, func(row *edgelist.Row) error { return a.Add(string(row.Source), string(row.Target), 1) }))
				require.NoError(b, a.Save(output, true))
				archiving += time.Since(start)
				require.EqualValues(b, n, a.Info().Occurrences)
			}
			b.ReportMetric(float64(archiving)/float64(b.N*n), "ns/edge")
			b.ReportMetric(float64(archiving)/float64(reading), "time/reading")
		})
	}
}
