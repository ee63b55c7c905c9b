package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// writeInputs makes files that differ in columns, labels and tick.
func writeInputs(t *testing.T) (dir string) {
	dir = t.TempDir()
	random := rand.New(rand.NewPCG(1, 1))
	for i, format := range []string{"%d,%d,%d,%d\n", "%[3]d;%[4]d;%[1]d;user %[2]d\n", "%d,%d,%d.25,%d.5\n", "%d,%d,%d,%.0[4]s\n"} {
		text := []string{"source,target,start,end\n", "start;end;source;target\n"}[i%3%2]
		for range 700 {
			start := random.IntN(3000) - 100
			end := any(start + random.IntN(90))
			if i == 3 {
				end = ""
			}
			text += fmt.Sprintf(format, random.IntN(30), random.IntN(30), start, end)
		}
		require.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprint(i, ".csv")), []byte(text), 0o600))
	}
	return dir
}

// answers lists what an index says, and its number of segments.
func answers(t *testing.T, path string) (text string, segments int) {
	ix, err := tgcsa.Open(path)
	require.NoError(t, err)
	defer ix.Close()
	require.NoError(t, ix.Verify())
	info, err := ix.Info()
	require.NoError(t, err)
	var all strings.Builder
	require.NoError(t, edgelist.Export(t.Context(), &all, ix, tgcsa.Always(), edgelist.CSV))
	// Contacts that differ only in their values come in an order that follows the segments.
	lines := slices.Collect(strings.Lines(all.String()))
	slices.Sort(lines[1:])
	all.Reset()
	all.WriteString(strings.Join(lines, ""))
	from, to := ix.Lifetime()
	fmt.Fprintln(&all, info.Vertices, info.Edges, info.Layout, ix.Clock(), ix.Clock().Zone, ix.Undirected(), ix.Points(), ix.Columns(), from, to)
	for i := range int64(min(20, info.Vertices)) {
		at := from + (to-from)*i/20
		out, outErr := ix.AppendOut(nil, tgcsa.Vertex(i), tgcsa.At(at))
		ended, endedErr := ix.AppendDeactivated(nil, tgcsa.During(at, at+50))
		require.NoError(t, errors.Join(outErr, endedErr))
		fmt.Fprintln(&all, out, ended)
	}
	return all.String(), info.Segments
}

func localAnswers(t *testing.T, input string, o tgcsa.Options) string {
	path := filepath.Join(t.TempDir(), "local.tg")
	b, err := tgcsa.Create(path, o)
	require.NoError(t, err)
	_, err = edgelist.Load(t.Context(), b, []string{input}, edgelist.Options{})
	require.NoError(t, err)
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	text, _ := answers(t, path)
	return text
}

func TestPrismAnswersAsALocalBuild(t *testing.T) {
	input := writeInputs(t)
	for name, tc := range map[string]struct {
		flags options
		local tgcsa.Options
	}{
		"default":     {options{}, tgcsa.Options{}},
		"merged":      {options{"merge": "true", "layout": "cet", "undirected": "true"}, tgcsa.Options{Merge: true, Layout: "cet", Undirected: true}},
		"rounded":     {options{"granularity": "20", "end-inclusive": "true", "psi": "ef"}, tgcsa.Options{Granularity: "20", EndInclusive: true, Psi: "ef"}},
		"incremental": {options{"incremental": "true", "layout": "chrono"}, tgcsa.Options{Incremental: true, Layout: "chrono"}},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			tc.flags["output"], tc.flags["segment-contacts"] = filepath.Join(dir, "beam.tg"), "500"
			report, err := build(t.Context(), []string{filepath.Join(input, "*.csv")}, tc.flags)
			require.NoError(t, err)
			require.Contains(t, report, "2.csv")
			got, segments := answers(t, tc.flags["output"])
			require.Equal(t, localAnswers(t, input, tc.local), got)
			require.GreaterOrEqual(t, segments, 4)
			left, err := os.ReadDir(dir)
			require.NoError(t, err)
			require.Len(t, left, 1, "no work file may stay")
		})
	}
}
