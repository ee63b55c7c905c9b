package bitmap

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/bits-and-blooms/bitset"
	"github.com/stretchr/testify/require"
)

type ranked interface {
	Len() int
	Ones() int
	Get(i int) bool
	Rank0(i int) int
	Rank1(i int) int
	Select0(k int) int
	Select1(k int) int
	Words() []uint64
}

var kinds = []struct {
	name   string
	append func([]byte, *bitset.BitSet) []byte
	open   func([]byte) (ranked, error)
}{
	{"plain", AppendPlain, func(data []byte) (ranked, error) { return OpenPlain(data) }},
	{"rrr", AppendRRR, func(data []byte) (ranked, error) { return OpenRRR(data) }},
}

// randomBits sets runs of the given length with the given probability.
func randomBits(n, run int, density float64) *bitset.BitSet {
	random, set := rand.New(rand.NewPCG(uint64(n), uint64(run))), bitset.New(uint(n))
	for i, bit := 0, false; i < n; i++ {
		if i%run == 0 {
			bit = random.Float64() < density
		}
		set.SetTo(uint(i), bit)
	}
	return set
}

// conform checks every answer of b against a scan of want.
func conform(t testing.TB, want *bitset.BitSet, b ranked) {
	require.Equal(t, int(want.Len()), b.Len())
	require.Equal(t, int(want.Count()), b.Ones())
	require.True(t, want.Equal(bitset.FromWithLength(want.Len(), b.Words())))
	for i, ones := 0, 0; i <= b.Len(); i++ {
		right := b.Rank1(i) == ones && b.Rank0(i) == i-ones
		if want.Test(uint(i)) {
			right = right && b.Get(i) && b.Select1(ones) == i
			ones++
		} else if i < b.Len() {
			right = right && !b.Get(i) && b.Select0(i-ones) == i
		}
		if !right {
			require.Failf(t, "wrong answer", "at position %d of %d", i, b.Len())
		}
	}
}

func TestConformance(t *testing.T) {
	for _, kind := range kinds {
		for _, n := range []int{0, 1, 62, 63, 64, 65, 127, 128, 129, 255, 256, 257, 2015, 2016, 2017, 4096, 4097, 65535, 65536, 140_001} {
			t.Run(fmt.Sprint(kind.name, n), func(t *testing.T) {
				for _, density := range []float64{0, 0.001, 0.1, 0.5, 0.999, 1} {
					for _, run := range []int{1, 3000} {
						set := randomBits(n, run, density)
						b, err := kind.open(kind.append([]byte("prefix"), set)[len("prefix"):])
						require.NoError(t, err)
						conform(t, set, b)
					}
				}
			})
		}
	}
}
