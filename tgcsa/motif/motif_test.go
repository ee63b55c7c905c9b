package motif

import (
	"bufio"
	"compress/gzip"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func selectFrom(t *testing.T, options tgcsa.Options, rows []indextest.Row, w tgcsa.Window, tests ...tgcsa.Test) *tgcsa.Selection {
	s, err := indextest.Must(options, tgcsa.Clock{}, rows).Select(w, tests...)
	require.NoError(t, err)
	return s
}

func TestSelectionsInEveryLayout(t *testing.T) {
	layouts := indexfile.Layouts()
	for seed := range 80 {
		random := rand.New(rand.NewPCG(uint64(seed), 5))
		rows := indextest.Random(random, -10, 30)
		from, longest, delta := random.Int64N(20)-15, 5+random.Int64N(25), random.Int64N(30)
		options := tgcsa.Options{Layout: layouts[seed%len(layouts)]}
		s := selectFrom(t, options, rows, tgcsa.During(from, from+25), tgcsa.Where("duration", "<=", longest))
		var events []event
		for _, c := range indextest.Contacts(t, s.Index(), rows) {
			if c.Start < from+25 && c.End > from && c.End <= c.Start+longest {
				events = append(events, event{uint32(c.Source), uint32(c.Target), c.Start})
			}
		}
		want, wantOwn := bruteForce(events, delta)
		got, err := Count(t.Context(), s, delta, Options{})
		require.NoError(t, err)
		require.Equal(t, want, got)

		own, next := map[uint32]Table{}, tgcsa.Vertex(0)
		require.NoError(t, PerVertex(t.Context(), s, delta, Options{}, func(v tgcsa.Vertex, table *Table) error {
			require.GreaterOrEqual(t, v, next)
			own[uint32(v)], next = *table, v+1
			return nil
		}))
		require.Equal(t, wantOwn, own)
	}
}

func TestRefusals(t *testing.T) {
	rows := []indextest.Row{{Source: "a", Target: "b", Start: 1, End: 2}}
	_, err := Count(t.Context(), selectFrom(t, tgcsa.Options{Undirected: true}, rows, tgcsa.Always()), 1, Options{})
	require.ErrorIs(t, err, ErrUndirected)
	s := selectFrom(t, tgcsa.Options{}, rows, tgcsa.Always())
	_, err = Count(t.Context(), s, -1, Options{})
	require.ErrorIs(t, err, tgcsa.ErrOptions)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Count(ctx, s, 1, Options{})
	require.ErrorIs(t, err, context.Canceled)
	require.NoError(t, s.Index().Close())
	_, err = Count(t.Context(), s, 1, Options{})
	require.ErrorIs(t, err, tgcsa.ErrClosed)
}

func TestCollegeMsg(t *testing.T) {
	file, err := os.Open("../../../shared/data/CollegeMsg.txt.gz")
	if err != nil {
		t.Skip("needs the data sets in ../shared")
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	require.NoError(t, err)
	var all, untied []indextest.Row
	seen := map[int64]bool{}
	for lines := bufio.NewScanner(text); lines.Scan(); {
		var r indextest.Row
		_, err := fmt.Sscan(lines.Text(), &r.Source, &r.Target, &r.Start)
		require.NoError(t, err)
		r.End = r.Start + 1
		all = append(all, r)
		if !seen[r.Start] {
			untied = append(untied, r)
		}
		seen[r.Start] = true
	}
	table, err := Count(t.Context(), selectFrom(t, tgcsa.Options{}, all, tgcsa.Always()), 3600, Options{})
	require.NoError(t, err)
	require.Equal(t, "3976383", table.Total().String())

	// The published table is the six lines of six numbers in the contract.
	contract, err := os.ReadFile("../../../shared/interface.md")
	require.NoError(t, err)
	_, published, _ := strings.Cut(string(contract), "(58,911 rows) gives:\n\n```\n")
	var want Table
	for i, cell := range strings.Fields(published)[:36] {
		_, err := fmt.Sscan(cell, &want[i/6][i%6].Lo)
		require.NoError(t, err)
	}
	require.Len(t, untied, 58911)
	table, err = Count(t.Context(), selectFrom(t, tgcsa.Options{}, untied, tgcsa.Always()), 3600, Options{})
	require.NoError(t, err)
	require.Equal(t, want, table)
}
