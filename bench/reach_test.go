package main

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// The run fails unless the index and the array give the same arrivals.
func TestReachAgreesWithOnePass(t *testing.T) {
	require.Regexp(t, `\n *wide +[1-9]\d* `, runSuite(t, run{suite: "reach", graphs: "comm,ba-p12"}))
}
