package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// The golden files were stored by releases. Never rewrite one; see their README.
func goldenFiles(t *testing.T, pattern string) []string {
	paths, err := filepath.Glob("../../testdata/golden/" + pattern)
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	return paths
}

func output(t *testing.T, args ...string) string {
	var out, notices strings.Builder
	root := newRoot()
	root.SetArgs(args)
	root.SetOut(&out)
	root.SetErr(&notices)
	require.NoError(t, root.ExecuteContext(t.Context()), "tgcsa %v: %s", args, &notices)
	return out.String()
}

func beside(t *testing.T, path, name string) string {
	data, err := os.ReadFile(filepath.Join(filepath.Dir(path), name))
	require.NoError(t, err)
	return string(data)
}

func sortedLines(text string) []string { return slices.Sorted(strings.Lines(text)) }

func TestGoldenFilesOpenWhole(t *testing.T) {
	for _, path := range goldenFiles(t, "v*/*/*.tg") {
		output(t, "verify", path)
		require.Equal(t, sortedLines(beside(t, path, "export.csv")), sortedLines(output(t, "export", path)), path)
	}
}

func TestGoldenFilesAnswer(t *testing.T) {
	for _, queries := range goldenFiles(t, "v*/*/queries.txt") {
		paths, err := filepath.Glob(filepath.Join(filepath.Dir(queries), "*.tg"))
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			require.Equal(t, beside(t, path, "answers.jsonl"), output(t, "query", path, "--batch", queries), path)
		}
	}
}

func TestGoldenIndexesTakeAppends(t *testing.T) {
	const row = "newcomer,stranger,2030-01-01T00:00:00Z,2030-01-02T00:00:01Z\n"
	for _, path := range goldenFiles(t, "v*/calls/*.tg") {
		index, more := filepath.Join(t.TempDir(), "index.tg"), filepath.Join(t.TempDir(), "more.csv")
		require.NoError(t, os.WriteFile(index, []byte(beside(t, path, filepath.Base(path))), 0o600))
		require.NoError(t, os.WriteFile(more, []byte("source,target,start,end\n"+row), 0o600))
		want := sortedLines(beside(t, path, "export.csv") + row)
		output(t, "append", index, more)
		require.Equal(t, want, sortedLines(output(t, "export", index)), path)
		output(t, "compact", index)
		require.Equal(t, want, sortedLines(output(t, "export", index)), path)
	}
}

func TestEveryLayoutHasAGoldenFile(t *testing.T) {
	var stored []indexfile.Settings
	for _, path := range goldenFiles(t, "v*/calls/*.tg") {
		require.NoError(t, withIndex(path, func(ix *tgcsa.Index) error {
			info, err := ix.Info()
			stored = append(stored, indexfile.Settings{Layout: info.Layout, Psi: info.Psi})
			return err
		}))
	}
	require.Subset(t, stored, indexfile.Variants())
}
