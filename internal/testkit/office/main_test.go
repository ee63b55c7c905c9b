package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSampleIsCurrent(t *testing.T) {
	stored, err := os.ReadFile("../../../testdata/office.csv")
	require.NoError(t, err)
	require.Equal(t, string(generate()), string(stored), "run go generate ./internal/testkit/office")
}
