package packed

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

func TestWriterAgainstSingleBits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	w, want := NewWriter([]byte{0x80}), []uint64{0, 0, 0, 0, 0, 0, 0, 1}
	for range 1000 {
		switch width := random.UintN(65); random.IntN(8) {
		case 0:
			w.Unary(3 * width)
			want = append(append(want, make([]uint64, 3*width)...), 1)
		case 1:
			w.Flush()
			want = append(want, make([]uint64, -len(want)&7)...)
		default:
			x := random.Uint64() & (1<<width - 1)
			w.Write(x, width)
			for i := range width {
				want = append(want, x>>i&1)
			}
		}
		require.Equal(t, len(want), w.Len())
	}
	data, ones := w.Finish(), 0
	require.Len(t, data, (len(want)+7)/8+Slack)
	for i, bit := range want {
		right := uint64(data[i/8]>>(i%8)&1) == bit && Read(data, uint(i), 1) == bit && Count(data, uint(i)) == ones
		require.True(t, right && (bit == 0 || SelectFrom(data, ones) == i), "bit %d", i)
		ones += int(bit)
	}
}

func TestSelect(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		a, b := random.Uint64(), random.Uint64()
		for _, word := range []uint64{a, a & b, a | b, 1 << (a % 64), 1<<64 - 1} {
			for i, k := 0, 0; i < 64; i++ {
				if word>>i&1 != 0 {
					require.True(t, Select(word, k) == i, "one %d of %x", k, word)
					k++
				}
			}
		}
	}
}

func TestArrayOfEveryWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for width := range 65 {
		for _, n := range []int{0, 1, 8, 61} {
			values := make([]uint64, n)
			for i := range values {
				values[i] = random.Uint64() & (1<<width - 1)
			}
			slices.Sort(values)
			data := AppendArray(nil, values)
			if width <= MaxWidth {
				require.LessOrEqual(t, len(data), n*width/8+40)
			}
			r := wire.NewReader("array", data)
			a := ReadArray(r)
			require.NoError(t, r.Done())
			require.Equal(t, n, a.Len())
			for i, x := range values {
				require.Equal(t, x, a.Get(i))
				lo, probe := random.IntN(i+1), x+random.Uint64N(2)
				want, _ := slices.BinarySearch(values[lo:], probe)
				require.Equal(t, lo+want, a.Search(lo, n, probe))
			}
		}
	}
}

func TestArrayRefusesWrongSizes(t *testing.T) {
	for _, header := range [][]int{{9, 8}, {1, 60}, {1, 65}, {-1, 0}} {
		r := wire.NewReader("array", wire.AppendBytes(wire.AppendInts(nil, header...), make([]byte, 16)))
		ReadArray(r)
		require.ErrorIs(t, r.Err(), wire.ErrDamaged, "%v", header)
	}
}

func FuzzReadArray(f *testing.F) {
	f.Add(AppendArray(nil, []uint32{5, 1000, 3}))
	f.Fuzz(func(t *testing.T, data []byte) {
		if a := ReadArray(wire.NewReader("array", data)); a.Len() > 0 {
			require.Zero(t, (a.Get(0)|a.Get(a.Len()-1))>>a.width)
		}
	})
}
