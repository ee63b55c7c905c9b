package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The run fails unless the index and the databases give the same rows.
func TestTotalsAgreeWithTheDatabases(t *testing.T) {
	out := runSuite(t, run{suite: "totals"})
	require.Regexp(t, `by day, 30 days +30\.0 `, out)
	require.Equal(t, 4, strings.Count(out, "last 10"))
	require.Regexp(t, `\n +cost +[1-9]`, out)
}

func TestARaceNoticesADifferentAnswer(t *testing.T) {
	giving := func(term int64) answerer {
		return func(_ query, into *digest) error {
			into.add(term)
			return nil
		}
	}
	passTime = 0
	_, err := race{queries: []query{{}}, ours: giving(1), peers: []peer{{"duckdb", giving(2)}}}.run(t.Context())
	require.ErrorContains(t, err, "duckdb's answers differ")
}
