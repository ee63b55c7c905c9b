package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func runSuite(t *testing.T, r run) string {
	var out strings.Builder
	r.out, r.contacts, r.queries, r.shrink, passTime = &out, 3000, 6, 2000, 0
	scaleRounds = 1
	require.NoError(t, r.all(t.Context()))
	return out.String()
}

// The run fails unless all engines give the same rows.
func TestEveryEngineAgrees(t *testing.T) {
	awkward := filepath.Join(t.TempDir(), "awkward.csv")
	require.NoError(t, os.WriteFile(awkward, []byte("source,target,start,end\na,b,-5,9\na,b,-5,9\na,b,0,\nb,b,3,3\nc,a,2,40\n"), 0o600))
	plot := filepath.Join(t.TempDir(), "plot.svg")
	out := runSuite(t, run{suite: "queries", graphs: "comm,ba-p12", layouts: true, plot: plot, files: []string{awkward}})
	require.Equal(t, 3, strings.Count(out, "snapshot wide"))
	svg, err := os.ReadFile(plot)
	require.NoError(t, err)
	require.Contains(t, string(svg), "duckdb")
}

func TestADifferentAnswerIsNoticed(t *testing.T) {
	var a, b digest
	a.add(1, 2)
	b.add(2, 1)
	require.ErrorContains(t, agree([]cell{{name: "snapshot"}}, result{digests: []digest{a}}, result{digests: []digest{b}}), "snapshot")
}

func TestTheOtherSuitesRun(t *testing.T) {
	require.Regexp(t, `(?s)300 days, 15000 calls.*SQLite append a day +\d`, runSuite(t, run{suite: "calllog"}))
	require.Regexp(t, `comm +10000 +in +\d+`, runSuite(t, run{suite: "many", graphs: "comm"}))
	require.Regexp(t, `powerlaw +16140 `, runSuite(t, run{suite: "paper"}))
	require.Regexp(t, `\n +100000 `, runSuite(t, run{suite: "scale"}))
	require.Regexp(t, `\n +86400 +\d+ `, runSuite(t, run{suite: "granularity", graphs: "ba-u5"}))
}
