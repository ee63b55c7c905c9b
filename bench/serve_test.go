package main

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheServeSuiteRuns(t *testing.T) {
	path := filepath.Join(t.TempDir(), "comm.tg")
	ix, err := generatedIndex(t.Context(), path, "comm", 3000)
	require.NoError(t, err)
	require.NoError(t, ix.Close())
	require.Regexp(t, `16 × deactivated +\d+`, runSuite(t, run{suite: "serve", files: []string{path}}))
}
