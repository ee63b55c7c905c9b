package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var fencedBlock = regexp.MustCompile("(?ms)^```(sh|console)\n(.*?)^```$")

// followPage runs a page's commands in order, in a folder. Those of a console block
// must print what the page shows.
func followPage(t *testing.T, page, folder string) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	text, err := os.ReadFile(filepath.Join("../../docs", page))
	require.NoError(t, err)
	run := func(script string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
		cmd.Dir = folder
		printed, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s\n%s", script, printed)
		return string(printed)
	}
	checked := 0
	for _, block := range fencedBlock.FindAllStringSubmatch(string(text), -1) {
		switch {
		case block[1] == "console":
			for _, step := range regexp.MustCompile(`(?m)^\$ `).Split(block[2], -1)[1:] {
				end := regexp.MustCompile(`[^\\]\n`).FindStringIndex(step)[1]
				require.Equal(t, step[end:], run(step[:end]), step[:end])
				checked++
			}
		case strings.HasPrefix(block[2], "cat "): // the others download, serve or benchmark
			run(block[2])
		}
	}
	require.Positive(t, checked)
}

func TestRecipes(t *testing.T) {
	for _, page := range []string{"recipes.md", "totals.md"} {
		followPage(t, page, t.TempDir())
	}
}

func TestGuide(t *testing.T) {
	log, err := os.ReadFile("../../../shared/data/CollegeMsg.txt.gz")
	if err != nil {
		t.Skip("the guide's download is not at hand:", err)
	}
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "CollegeMsg.txt.gz"), log, 0o600))
	followPage(t, "guide.md", folder)
}
