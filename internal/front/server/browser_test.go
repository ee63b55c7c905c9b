package server

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func largeRows() []indextest.Row {
	const now, stray = 1_705_000_000, 1_230_000_000 // 2024 and 2008
	rows := []indextest.Row{row("399", "0", stray, stray+60)}
	for i := range 4000 {
		rows = append(rows, row(strconv.Itoa(i%399), strconv.Itoa(i%7), now+60*int64(i), now+60*int64(i)+300))
	}
	return rows
}

// callsInMadrid has kept columns, and spans the night on which the clocks went forward in 2024.
func callsInMadrid(t *testing.T) string {
	const march30 = 1_711_753_200
	file := filepath.Join(t.TempDir(), "calls.tg")
	b, err := tgcsa.Create(file, tgcsa.Options{Zone: "Europe/Madrid", Keep: []string{"cost", "<i>kind"}})
	require.NoError(t, err)
	defer b.Close()
	require.NoError(t, b.SetClock(indextest.Seconds))
	rows := b.NewRows()
	names, kinds := []string{"ana", "bea", "carlos", "dani", "eva"}, []string{"voice", "<img src=x onerror=alert(1)>", ""}
	for i := range 284 {
		start := march30 + 900*int64(i)
		rows.Add([]byte(names[i%4]), []byte(names[i*i%5]), start, start+60, []byte(strconv.Itoa(i%10)), []byte(kinds[i%3]))
	}
	rows.Add([]byte("zoe"), []byte("ana"), march30, march30+60, []byte("123456789012345678"), []byte(kinds[1]))
	_, err = b.AddRows(rows)
	require.NoError(t, err)
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	return file
}

func emptied(t *testing.T) string {
	file := write(t, indextest.Seconds, row("a", "b", 1, 2))
	_, err := tgcsa.Delete(t.Context(), file, tgcsa.Options{}, func(ix *tgcsa.Index) (*tgcsa.Selection, error) { return ix.Select(tgcsa.At(1)) })
	require.NoError(t, err)
	return file
}

// TestPageInBrowser needs Node.js, Chromium and "npm ci" in this folder. With
// TGCSA_NEED_BROWSER set, it fails rather than skips without them.
func TestPageInBrowser(t *testing.T) {
	node, nodeErr := exec.LookPath("node")
	chromium, chromiumErr := exec.LookPath(cmp.Or(os.Getenv("CHROMIUM"), "chromium"))
	_, modulesErr := os.Stat("node_modules/playwright-core")
	missing := errors.Join(nodeErr, chromiumErr, modulesErr)
	if os.Getenv("TGCSA_NEED_BROWSER") == "" && (missing != nil || testing.Short()) {
		t.Skipf("the page is not tested with -short, or without a browser (.ci/page installs one): %v", missing)
	}
	require.NoError(t, missing)

	const huge, nanos = 9_000_000_000_000_000_000, 1_700_000_000_000_000_000
	awkward := write(t, tgcsa.Clock{},
		row("<img src=x onerror=alert(1)>", "</script>&amp; #?", huge+1, huge+2),
		row("</script>&amp; #?", "caf\xe9", huge+5, huge+12))
	fine := write(t, tgcsa.Clock{Dates: true, Decimals: 9}, row("a", "b", nanos+1, nanos+50))
	run := exec.CommandContext(t.Context(), node, "browser/page.test.js")
	run.Env = append(os.Environ(), "CHROMIUM="+chromium,
		"OFFICE="+start(t, office(t)).url, "AWKWARD="+start(t, awkward).url,
		"LARGE="+start(t, write(t, indextest.Seconds, largeRows()...)).url,
		"MADRID="+start(t, callsInMadrid(t)).url, "EMPTY="+start(t, emptied(t)).url,
		"NANOSECONDS="+start(t, fine).url, "NANOSECONDS_FILE="+fine, "REPLACEMENT_FILE="+office(t))
	output, err := run.CombinedOutput()
	require.NoError(t, err, "%s", output)
}
