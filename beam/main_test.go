package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem/memfs"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/ptest"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func TestMain(m *testing.M) { ptest.Main(m) }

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
	from, to := ix.Lifetime()
	fmt.Fprintln(&all, info.Vertices, info.Edges, info.Layout, ix.Clock(), ix.Undirected(), from, to)
	for i := range int64(20) {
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

// Beam's file system in memory stands in for an object store.
func TestAnotherFileSystem(t *testing.T) {
	input := writeInputs(t)
	for i := range 4 {
		data, err := os.ReadFile(filepath.Join(input, fmt.Sprint(i, ".csv")))
		require.NoError(t, err)
		memfs.Write(fmt.Sprint("memfs://in/", i), data)
	}
	_, err := build(t.Context(), []string{"memfs://in/"}, options{"output": "memfs://out/index.tg", "segment-contacts": "1000"})
	require.NoError(t, err)
	left, err := list(t.Context(), "memfs://out/*")
	require.NoError(t, err)
	require.Equal(t, []string{"memfs://out/index.tg"}, left)
	data, err := filesystem.Read(t.Context(), memfs.New(t.Context()), left[0])
	require.NoError(t, err)
	path := filepath.Join(t.TempDir(), "copy.tg")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	got, _ := answers(t, path)
	require.Equal(t, localAnswers(t, input, tgcsa.Options{}), got)

	_, err = build(t.Context(), []string{"memfs://in/"}, options{"output": left[0]})
	require.ErrorContains(t, err, "--force")
}

func TestAFailureLeavesTheOldIndex(t *testing.T) {
	input, output := writeInputs(t), filepath.Join(t.TempDir(), "index.tg")
	require.NoError(t, os.WriteFile(output, []byte("old"), 0o600))
	fails := func(flags options, want string) {
		flags["output"], flags["force"] = output, "true"
		_, err := build(t.Context(), []string{input}, flags)
		require.Regexp(t, want, err)
		left, _ := os.ReadDir(filepath.Dir(output))
		content, _ := os.ReadFile(output)
		require.Equal(t, []any{1, "old"}, []any{len(left), string(content)})
	}
	fails(options{"layout": "cet"}, "^contacts overlap on one edge")
	fails(options{"layout": "btree"}, "^wrong usage")
	require.NoError(t, os.WriteFile(filepath.Join(input, "bad.csv"), []byte("source,target,start,end\na,b,1,2\na,b,9,soon\n"), 0o600))
	fails(options{}, `^\S*bad.csv.*3.*soon`)
}

func iterate(elements [][]byte) func(*[]byte) bool {
	return func(into *[]byte) bool {
		if len(elements) == 0 {
			return false
		}
		*into, elements = elements[0], elements[1:]
		return true
	}
}

// Prism does not retry, so this plays the runner: it runs every bundle twice, and
// keeps the output of one attempt.
func TestRetriedBundlesDoNoHarm(t *testing.T) {
	ctx, input := context.Background(), writeInputs(t)
	given := options{"output": filepath.Join(t.TempDir(), "index.tg"), "segment-contacts": "800"}
	c, err := given.config()
	require.NoError(t, err)
	files, err := expand(ctx, []string{input})
	require.NoError(t, err)
	j, err := newJob(ctx, c, given, files)
	require.NoError(t, err)
	step := Step{Job: j}
	require.NoError(t, step.Setup())

	var blocks, labels, surveys, plans, segments [][]byte
	spans := map[int][][]byte{}
	into := func(list *[][]byte) func([]byte) { return func(data []byte) { *list = append(*list, data) } }
	require.NoError(t, (&readFn{step}).ProcessElement(ctx, files, into(&blocks), func(_ int, data []byte) { into(&labels)(data) }, into(&surveys)))
	for range 2 {
		require.NoError(t, (&planFn{step}).ProcessElement(ctx, nil, iterate(surveys), iterate(labels), into(&plans)))
	}
	for _, b := range blocks {
		require.NoError(t, (&routeFn{Planned{Step: step}}).ProcessElement(ctx, b, plans[0], func(span int, data []byte) { spans[span] = append(spans[span], data) }))
	}
	for span, lists := range spans {
		for _, emit := range []func([]byte){into(&segments), func([]byte) {}} {
			require.NoError(t, (&encodeFn{Planned{Step: step}}).ProcessElement(ctx, span, iterate(lists), plans[0], emit))
		}
	}
	for range 2 {
		require.NoError(t, (&joinFn{Planned{Step: step}}).ProcessElement(ctx, plans[0], iterate(segments)))
	}
	require.NoError(t, j.cleanUp(ctx))
	got, _ := answers(t, given["output"])
	require.Equal(t, localAnswers(t, input, tgcsa.Options{}), got)
	left, err := os.ReadDir(filepath.Dir(given["output"]))
	require.NoError(t, err)
	require.Len(t, left, 1)
}
