package bitmap

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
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

func TestBitsPastTheLengthAreIgnored(t *testing.T) {
	for _, kind := range kinds {
		b, err := kind.open(kind.append(nil, bitset.FromWithLength(3, []uint64{math.MaxUint64, 1})))
		require.NoError(t, err)
		conform(t, bitset.New(3).SetAll(), b)
	}
}

func TestRoughRank(t *testing.T) {
	p, err := OpenPlain(AppendPlain(nil, randomBits(70_000, 300, 0.5)))
	require.NoError(t, err)
	for i := range p.Len() + 1 {
		require.InDelta(t, p.Rank1(i), p.RoughRank1(i), 128)
	}
}

func TestPlainOverhead(t *testing.T) {
	for _, n := range []int{0, 1, 256, 5000, 1 << 21} {
		for _, density := range []float64{0, 0.01, 0.5, 1} {
			require.LessOrEqual(t, float64(len(AppendPlain(nil, randomBits(n, 1, density)))), float64(n)/8*1.072+128)
		}
	}
}

func TestRRROverhead(t *testing.T) {
	for _, n := range []int{1, 256, 5000, 1 << 20} {
		for _, density := range []float64{0, 0.001, 0.05, 0.3, 0.5, 0.95, 1} {
			set, entropy := randomBits(n, 1, density), 0.0
			if p := float64(set.Count()) / float64(n); p > 0 && p < 1 {
				entropy = -p*math.Log2(p) - (1-p)*math.Log2(1-p)
			}
			require.LessOrEqual(t, float64(len(AppendRRR(nil, set))), float64(n)/8*(entropy+0.15)+160)
		}
	}
}

// conformIfOpens holds whatever Open accepts to the bits that it says it has.
func conformIfOpens(t testing.TB, open func([]byte) (ranked, error), data []byte) {
	if b, err := open(data); err == nil {
		conform(t, bitset.FromWithLength(uint(b.Len()), b.Words()), b)
	}
}

func TestDamage(t *testing.T) {
	for _, kind := range kinds {
		data := kind.append(nil, randomBits(2100, 1, 0.2))
		for i := range data {
			_, err := kind.open(data[:i])
			require.Error(t, err, "%s cut to %d bytes", kind.name, i)
			changed := slices.Clone(data)
			changed[i] ^= 1 << (i % 7)
			conformIfOpens(t, kind.open, changed)
		}
	}
}

func FuzzBits(f *testing.F) {
	f.Add([]byte("a few bits to rank and select"), byte(3))
	f.Fuzz(func(t *testing.T, data []byte, stretch byte) {
		run := uint(stretch%32) + 1
		set := bitset.New(uint(len(data)) * 8 * run)
		for i := range set.Len() {
			set.SetTo(i, data[i/run/8]>>(i/run%8)&1 != 0)
		}
		for _, kind := range kinds {
			b, err := kind.open(kind.append(nil, set))
			require.NoError(t, err)
			conform(t, set, b)
		}
	})
}

func FuzzOpen(f *testing.F) {
	for _, kind := range kinds {
		f.Add(kind.append(nil, randomBits(300, 1, 0.3)))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, kind := range kinds {
			conformIfOpens(t, kind.open, data)
		}
	})
}

func BenchmarkBitmap(b *testing.B) {
	set := randomBits(1<<24, 1, 0.3)
	for _, kind := range kinds {
		opened, err := kind.open(kind.append(nil, set))
		require.NoError(b, err)
		b.Run(kind.name+"/rank", func(b *testing.B) { atRandom(b, opened.Len(), opened.Rank1) })
		b.Run(kind.name+"/select", func(b *testing.B) { atRandom(b, opened.Ones(), opened.Select1) })
	}
}

func atRandom(b *testing.B, limit int, query func(int) int) {
	for state := uint32(1); b.Loop(); state = state*1664525 + 1013904223 {
		query(int(uint64(state) * uint64(limit) >> 32))
	}
}
