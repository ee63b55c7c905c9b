package tgcsa_test

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// indexInTwoGoes builds an index of the first rows and appends the others.
func indexInTwoGoes(t *testing.T, options tgcsa.Options, rows []indextest.Row, points bool) *tgcsa.Index {
	path := filepath.Join(t.TempDir(), "recent.tg")
	begin := tgcsa.Create
	for part := range slices.Chunk(rows, 20) {
		b, err := begin(path, options)
		require.NoError(t, err)
		for _, r := range part {
			if points {
				require.NoError(t, b.AddPoint(r.Source, r.Target, r.Start))
			} else {
				require.NoError(t, b.Add(r.Source, r.Target, r.Start, r.End))
			}
		}
		_, err = b.Commit(t.Context())
		require.NoError(t, err)
		begin, options = tgcsa.Append, tgcsa.Options{}
	}
	ix, err := tgcsa.Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, ix.Close()) })
	return ix
}

// naiveRecent takes the contacts in the order of their rows.
func naiveRecent(contacts []tgcsa.Contact, numbered bool, vertices []tgcsa.Vertex, before []int64, k int) tgcsa.Recents {
	want := tgcsa.Recents{Bounds: []int{0}}
	for i, v := range vertices {
		var rows []int
		for row, c := range contacts {
			if (c.Source == v || c.Target == v) && c.Start < before[i] {
				rows = append(rows, row)
			}
		}
		slices.SortStableFunc(rows, func(x, y int) int {
			a, b := contacts[x], contacts[y]
			if numbered {
				return cmp.Compare(a.Start, b.Start)
			}
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Source, b.Source), cmp.Compare(a.Target, b.Target), cmp.Compare(a.End, b.End))
		})
		for _, row := range rows[max(0, len(rows)-k):] {
			c := contacts[row]
			want.Other = append(want.Other, c.Source+c.Target-v)
			want.Start, want.End = append(want.Start, c.Start), append(want.End, c.End)
			if numbered {
				want.Row = append(want.Row, int64(row))
			}
		}
		want.Bounds = append(want.Bounds, len(want.Other))
	}
	return want
}

func checkRecent(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 14))
	span := 2 + random.Int64N(20)
	origin := []int64{-5, math.MinInt64 + 1, math.MaxInt64 - 30}[random.IntN(3)]
	rows, points, layouts := indextest.Random(random, origin, span), random.IntN(3) == 0, indexfile.Layouts()
	for i := range rows {
		if points {
			rows[i].End = rows[i].Start + 1
		}
	}
	options := tgcsa.Options{Layout: layouts[random.IntN(len(layouts))], Undirected: random.IntN(3) == 0, NumberRows: random.IntN(2) == 0}
	ix := indexInTwoGoes(t, options, rows, points)
	count, err := ix.VertexCount()
	require.NoError(t, err)
	vertices, before := []tgcsa.Vertex{0, 0}, []int64{math.MinInt64, tgcsa.Forever}
	for range 70 {
		vertices, before = append(vertices, tgcsa.Vertex(random.IntN(count))), append(before, origin+random.Int64N(span+2))
	}
	k := []int{1, 2, 5, math.MaxInt}[random.IntN(4)]
	want := naiveRecent(indextest.Contacts(t, ix, rows), options.NumberRows, vertices, before, k)
	for _, limit := range []int64{0, 1 << 20} { // from the file, and from memory
		var got tgcsa.Recents
		ix.LimitRecent(limit)
		require.NoError(t, ix.Recent(t.Context(), &got, vertices, before, k))
		require.Equal(t, want, got, "seed %d, limit %d", seed, limit)
	}
}

func TestRecentAgreesWithAList(t *testing.T) {
	for seed := range uint64(120) {
		checkRecent(t, seed)
	}
}

func FuzzRecent(f *testing.F) {
	f.Add(uint64(1000))
	f.Fuzz(checkRecent)
}

func ringRows() (rows []indextest.Row) {
	for i := range 5000 {
		rows = append(rows, indextest.Row{Source: strconv.Itoa(i % 50), Target: strconv.Itoa(i % 47), Start: int64(i), End: int64(i + 9)})
	}
	return rows
}

func ringOfCalls() (ix *tgcsa.Index, vertices []tgcsa.Vertex, before []int64) {
	rows := ringRows()
	for i, row := range rows {
		vertices, before = append(vertices, tgcsa.Vertex(i%50)), append(before, row.Start)
	}
	return indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, rows), vertices, before
}

func TestRecentOnBusyVertices(t *testing.T) {
	ix, vertices, before := ringOfCalls()
	var got tgcsa.Recents
	require.NoError(t, ix.Recent(t.Context(), &got, vertices, before, 3))
	require.Equal(t, naiveRecent(indextest.Contacts(t, ix, ringRows()), false, vertices, before, 3), got)
}

func TestConcurrentFirstCallsOfRecent(t *testing.T) {
	ix, vertices, before := ringOfCalls()
	var answers [4]tgcsa.Recents
	var group sync.WaitGroup
	for i := range answers {
		group.Go(func() { assert.NoError(t, ix.Recent(t.Context(), &answers[i], vertices, before, 3)) })
	}
	group.Wait()
	for _, answer := range answers[1:] {
		require.Equal(t, answers[0], answer)
	}
}

func TestRecentAllocatesNothingOnceSorted(t *testing.T) {
	ix, vertices, before := ringOfCalls()
	var answer tgcsa.Recents
	ctx := t.Context()
	require.Zero(t, testing.AllocsPerRun(3, func() { _ = ix.Recent(ctx, &answer, vertices, before, 3) }))
	require.Len(t, answer.Bounds, len(vertices)+1)
}

func TestRecentRefuses(t *testing.T) {
	ix, vertices, before := ringOfCalls()
	var got tgcsa.Recents
	require.ErrorIs(t, ix.Recent(t.Context(), &got, vertices, before, 0), tgcsa.ErrOptions)
	require.ErrorIs(t, ix.Recent(t.Context(), &got, vertices, before[1:], 1), tgcsa.ErrOptions)
	require.ErrorIs(t, ix.Recent(t.Context(), &got, []tgcsa.Vertex{tgcsa.AnyVertex}, before[:1], 1), tgcsa.ErrUnknownVertex)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, ix.Recent(ctx, &got, vertices, before, 1), context.Canceled)
	require.NoError(t, ix.Recent(t.Context(), &got, vertices, before, 1))
	require.NoError(t, ix.Close())
	require.ErrorIs(t, ix.Recent(t.Context(), &got, vertices, before, 1), tgcsa.ErrClosed)
	require.Empty(t, got.Other)
}

func TestRecentKeepsTheLengthOfLongPoints(t *testing.T) {
	rows := []indextest.Row{{Source: "a", Target: "b", Start: 3}}
	ix := indexInTwoGoes(t, tgcsa.Options{Granularity: "0.5", EndInclusive: true}, rows, true)
	var got tgcsa.Recents
	require.NoError(t, ix.Recent(t.Context(), &got, []tgcsa.Vertex{0}, []int64{100}, 1))
	require.Equal(t, [][]int64{{6}, {8}}, [][]int64{got.Start, got.End})
}
