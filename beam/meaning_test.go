package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
)

// requireAsLocal builds a folder both ways with the same flags, and appends it to both.
// It reports whether the builds were accepted.
func requireAsLocal(t *testing.T, check require.TestingT, input string, flags options) bool {
	dir := t.TempDir()
	given := maps.Clone(flags)
	given["output"] = filepath.Join(dir, "beam.tg")
	c, err := given.config()
	require.NoError(check, err)
	local := inputflags.Job{Files: []string{input}, Index: c.index, Reading: c.reading}
	_, localErr := local.Create(t.Context(), filepath.Join(dir, "local.tg"))
	err = playRunner(t, input, given, func(_ string, c collection) collection { return c })
	require.Equal(check, localErr == nil, err == nil, "local: %v\nBeam: %v", localErr, err)
	for round := 0; round < 2 && err == nil; round++ {
		var said [2]string
		for i, name := range []string{"local.tg", "beam.tg"} {
			path := filepath.Join(dir, name)
			said[i], _ = answers(t, path)
			result, err := inputflags.Job{Files: local.Files}.Append(t.Context(), path)
			said[i] += fmt.Sprint(err == nil, result.Report.Notes)
		}
		require.Equal(check, said[0], said[1])
	}
	return err == nil
}

func folderOf(t *testing.T, texts ...string) string {
	dir := t.TempDir()
	for i, text := range texts {
		require.NoError(t, os.WriteFile(filepath.Join(dir, fmt.Sprint("part", i)), []byte(text), 0o600))
	}
	return dir
}

func TestEveryFlagMeansWhatItDoesLocally(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		flags := options{"segment-contacts": "4"}
		for _, choice := range [][]string{
			{"layout", "csa", "cet", "edgelog", "chrono"},
			{"granularity", "", "1s", "1h", "1d", "1w"},
			{"end-inclusive", "false", "true"},
			{"undirected", "false", "true"},
			{"number-rows", "false", "true"},
			{"zone", "", "Europe/Madrid", "Asia/Kathmandu"},
			{"keep", "cost", "kind,cost", "cost:text", "price=5"},
		} {
			flags[choice[0]] = rapid.SampledFrom(choice[1:]).Draw(r, choice[0])
		}
		var texts []string
		for range rapid.IntRange(1, 3).Draw(r, "files") {
			layout := rapid.SampledFrom([]string{time.DateOnly, time.DateOnly, time.DateTime, time.RFC3339Nano}).Draw(r, "form")
			// The clocks of Madrid went forward on the second day.
			at := func(n int) string {
				return time.Date(2024, 3, 30, 4, 0, 0, 5e8, time.UTC).Add(time.Duration(n) * 8 * time.Hour).Format(layout)
			}
			text := "source,target,start,end,cost,kind\n"
			for range rapid.IntRange(1, 6).Draw(r, "rows") {
				n := rapid.IntRange(0, 8).Draw(r, "start")
				text += fmt.Sprintf("%s,%s,%s,%s,%s\n",
					rapid.SampledFrom([]string{"a,b", "b,a", "c,c"}).Draw(r, "edge"),
					rapid.SampledFrom([]string{at(n), at(n), at(n), "-Inf"}).Draw(r, "from"),
					rapid.SampledFrom([]string{at(n), at(n + 4), ""}).Draw(r, "to"),
					rapid.SampledFrom([]string{"1.50", "-3", "", "NA", "7", "free"}).Draw(r, "cost"),
					rapid.SampledFrom([]string{"x", "=y", ""}).Draw(r, "kind"))
			}
			texts = append(texts, text+"a,b,"+at(5)+",,1,x\n")
		}
		require.True(r, requireAsLocal(t, r, folderOf(t, texts...), flags))
	})
}

func TestWhatAFileSaysOfItself(t *testing.T) {
	const graph = `<?xml version="1.0"?><gexf xmlns="http://www.gexf.net/1.2draft"><graph mode="dynamic" defaultedgetype="undirected">
<nodes><node id="a"/><node id="b"/></nodes><edges><edge source="b" target="a" start="1" end="4"/></edges></graph></gexf>`
	const table = "source,target,start,end\nb,a,7,9\n"
	require.True(t, requireAsLocal(t, t, folderOf(t, graph, graph), options{}))
	for _, flags := range []options{{}, {"undirected": "true"}, {"end-inclusive": "true"}, {"undirected": "true", "end-inclusive": "true"}} {
		require.Equal(t, len(flags) == 2, requireAsLocal(t, t, folderOf(t, graph, table), flags))
		require.Equal(t, len(flags) == 2, requireAsLocal(t, t, folderOf(t, table, graph), flags))
	}
}
