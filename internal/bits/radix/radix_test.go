package radix

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// check holds Sort and SortWith to a stable comparison sort.
func check[T Key](t testing.TB, keys []T) {
	origins := make([]int, len(keys))
	for i := range origins {
		origins[i] = i
	}
	want, wantOrigins := slices.Sorted(slices.Values(keys)), slices.Clone(origins)
	slices.SortStableFunc(wantOrigins, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })

	alone, paired := slices.Clone(keys), slices.Clone(keys)
	Sort(alone, nil)
	SortWith(paired, origins)
	require.True(t, slices.Equal(want, alone) && slices.Equal(want, paired), "keys %v", keys)
	require.Equal(t, wantOrigins, origins)
}

func randomKeys[T Key](n int, varying uint64) []T {
	random := rand.New(rand.NewPCG(uint64(n), varying))
	keys, shared := make([]T, n), random.Uint64()
	for i := range keys {
		keys[i] = T(shared ^ random.Uint64()&varying)
	}
	return keys
}

func TestAgainstComparisonSort(t *testing.T) {
	for _, n := range []int{0, 1, 2, fewKeys, fewKeys + 1, 300, 5000} {
		for _, varying := range []uint64{0, 1, 1 << 63, 0x7ff, 0xfff, 0x3ff_0000_03ff, 0x8421_8421_8421_8421, math.MaxUint64} {
			check(t, randomKeys[uint32](n, varying))
			check(t, randomKeys[uint64](n, varying))
		}
	}
}

func TestWorkingMemoryIsReused(t *testing.T) {
	unsorted, keys, values := randomKeys[uint64](500, math.MaxUint64), make([]uint64, 500), make([]int, 500)
	var spare []uint64
	var sorter Sorter[uint64, int]
	require.Zero(t, testing.AllocsPerRun(5, func() {
		copy(keys, unsorted)
		spare = Sort(keys, spare)
		copy(keys, unsorted)
		sorter.Sort(keys, values)
	}))
}

func FuzzSort(f *testing.F) {
	f.Add(uint16(100), uint64(0xff00ff))
	f.Fuzz(func(t *testing.T, n uint16, varying uint64) { check(t, randomKeys[uint64](int(n%3000), varying)) })
}
