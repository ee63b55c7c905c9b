package server

import (
	"cmp"
	"errors"
	"os"
	"os/exec"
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
		"NANOSECONDS="+start(t, fine).url, "NANOSECONDS_FILE="+fine, "REPLACEMENT_FILE="+office(t))
	output, err := run.CombinedOutput()
	require.NoError(t, err, "%s", output)
}
