package spool

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

func fill(t *testing.T, store *Store, contacts naive.List) *Spool {
	t.Cleanup(store.Close)
	s := store.New()
	for _, c := range contacts {
		if err := s.Add(c, nil); err != nil {
			require.NoError(t, err)
		}
	}
	return s
}

func TestTablesHoldEveryContactInOrder(t *testing.T) {
	defer func(chunk, share int) { ChunkLen, parallel.MinShare = chunk, share }(ChunkLen, parallel.MinShare)
	ChunkLen, parallel.MinShare = 50, 10
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		contacts, vertices := naive.Random(random, 1+random.IntN([]int{10, 500, 500, 12000}[seed%4]))
		order, limit := []Order{layout.ByEdge, layout.ByStart}[random.IntN(2)], 1+len(contacts)/(1+random.IntN(2)*random.IntN(30))
		dir := t.TempDir()
		s := fill(t, &Store{Dir: dir, Memory: random.Int64N(5000)}, contacts)
		slices.SortFunc(contacts, order)
		require.NoError(t, s.Tables(t.Context(), order, limit, vertices, func(table *Table) error {
			require.LessOrEqual(t, table.Len(), limit)
			require.Equal(t, contacts[:table.Len()].Table(vertices), table.Table, "seed %d", seed)
			contacts = contacts[table.Len():]
			return nil
		}))
		require.Empty(t, contacts)
		require.Zero(t, s.store.held)
		s.store.Close()
		left, err := os.ReadDir(dir)
		require.NoError(t, err)
		require.Empty(t, left)
	}
}

func TestSpillingBeyond32Bits(t *testing.T) {
	contacts, _ := naive.Random(rand.New(rand.NewPCG(1, 1)), 3*ChunkLen)
	var got naive.List
	require.NoError(t, fill(t, &Store{Dir: t.TempDir(), size: 1<<32 - 100}, contacts).Each(t.Context(), func(batch *Batch) error {
		got = append(got, batch.Contacts...)
		return nil
	}))
	require.Equal(t, contacts, got)
}

func TestAnUnusableFolderIsNamed(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "missing")
	err := fill(t, &Store{Dir: dir}, naive.List{{End: 1}}).Each(t.Context(), nil)
	require.ErrorContains(t, err, dir)
}
