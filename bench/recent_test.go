package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// The run fails unless the index and the arrays give the same neighbours.
func TestTheRecentSuiteRuns(t *testing.T) {
	require.Regexp(t, `\n +comm +\d+ .*×`, runSuite(t, run{suite: "recent", graphs: "comm"}))
}
