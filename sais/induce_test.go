package sais

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

func TestInduceIsAStableSortOnAnyNumberOfCores(t *testing.T) {
	defer func(was int) { parallel.MinShare = was }(parallel.MinShare)
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		parallel.MinShare = 1 + random.IntN(200)
		n, alphabet := random.IntN(300), 1+random.IntN(40)
		preceding, want, wantEnds := make([]uint32, n), make([]uint32, n), make([]uint32, alphabet)
		for j := range preceding {
			preceding[j], want[j] = uint32(random.IntN(alphabet)), uint32(j)
			for symbol := int(preceding[j]); symbol < alphabet; symbol++ {
				wantEnds[symbol]++
			}
		}
		slices.SortStableFunc(want, func(a, b uint32) int { return cmp.Compare(preceding[a], preceding[b]) })
		psi := make([]uint32, n)
		require.Equal(t, wantEnds, Induce(psi, preceding, alphabet))
		require.Equal(t, want, psi)
	}
}
