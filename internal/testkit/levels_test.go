// Package testkit_test holds the source to the table of levels in the README.
package testkit_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const (
	root   = "../.."
	module = "github.com/tgcsa/tgcsa/"
)

// levels maps each folder in the first column of the README's table to its row.
func levels(t *testing.T) map[string]int {
	readme, err := os.ReadFile(filepath.Join(root, "README.md"))
	require.NoError(t, err)
	_, table, found := strings.Cut(string(readme), "| Path | Job |\n|---|---|\n")
	require.True(t, found)
	table, _, _ = strings.Cut(table, "\n\n")
	rows := map[string]int{}
	for row, line := range strings.Split(table, "\n") {
		for _, folder := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
			rows[folder[1]] = row
		}
	}
	return rows
}

// levelOf returns the row of the innermost listed folder around a package.
func levelOf(t *testing.T, rows map[string]int, folder string) int {
	for at := folder; at != "."; at = filepath.ToSlash(filepath.Dir(at)) {
		// Package tgcsa has a row to itself, which its subfolders do not share.
		if row, listed := rows[at]; listed && (at != "tgcsa" || at == folder) {
			return row
		}
	}
	require.Failf(t, "a folder has no level", "add %s to the README's table", folder)
	return 0
}

func TestImportsRunDownTheReadmeTable(t *testing.T) {
	rows, imports := levels(t), 0
	require.NoError(t, fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "node_modules" || path != "." && entry.IsDir() && entry.Name()[0] == '.') {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, path), nil, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			if imported, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				imports++
				require.LessOrEqual(t, levelOf(t, rows, filepath.ToSlash(filepath.Dir(path))), levelOf(t, rows, imported), "%s imports %s, which is above it", path, imported)
			}
		}
		return nil
	}))
	require.Greater(t, imports, 100)
}

func TestInternalHasAtMostNineFolders(t *testing.T) {
	folders, err := os.ReadDir(filepath.Join(root, "internal"))
	require.NoError(t, err)
	require.LessOrEqual(t, len(folders), 9)
}
