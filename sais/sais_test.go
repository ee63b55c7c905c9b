package sais

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func sortByComparing(text []uint32) []uint32 {
	rows := make([]uint32, len(text))
	for i := range rows {
		rows[i] = uint32(i)
	}
	slices.SortFunc(rows, func(a, b uint32) int { return slices.Compare(text[a:], text[b:]) })
	return rows
}

func checkSort(t testing.TB, text []uint32, alphabet int) {
	given := slices.Clone(text)
	if got, want := Sort(given, alphabet), sortByComparing(text); !slices.Equal(got, want) || !slices.Equal(given, text) {
		require.Equal(t, text, given, "the text must not change")
		require.Equal(t, want, got, "text %v", text)
	}
}

func randomText(seed, n, alphabet int) []uint32 {
	random, text := rand.New(rand.NewPCG(uint64(seed), 0)), make([]uint32, n)
	for i := range text {
		text[i] = uint32(random.IntN(alphabet))
	}
	return text
}

func TestSortEverySmallText(t *testing.T) {
	for alphabet, longest := range map[int]int{1: 20, 2: 15, 3: 10, 4: 8, 6: 6} {
		var extend func(text []uint32)
		extend = func(text []uint32) {
			checkSort(t, text, alphabet)
			for symbol := 0; symbol < alphabet && len(text) < longest; symbol++ {
				extend(append(text, uint32(symbol)))
			}
		}
		extend(nil)
	}
}

func TestSortLongTexts(t *testing.T) {
	for seed, alphabet := range []int{2, 3, 50, 5000, 1 << 20} {
		checkSort(t, randomText(seed, 20_000, alphabet), alphabet)
		checkSort(t, slices.Repeat(randomText(seed, 37, alphabet), 60), alphabet)
	}
	// A Fibonacci word recurses at every level.
	shorter, word := []uint32{1}, []uint32{0}
	for len(word) < 4000 {
		shorter, word = word, slices.Concat(word, shorter)
		checkSort(t, word, 2)
	}
}

func TestSortRefusesForeignSymbol(t *testing.T) {
	require.PanicsWithValue(t, "sais: a symbol is outside the alphabet", func() { Sort([]uint32{0, 3}, 3) })
}

func FuzzSort(f *testing.F) {
	f.Add([]byte("mississippi"), byte(255))
	f.Fuzz(func(t *testing.T, data []byte, greatest byte) {
		text, alphabet := make([]uint32, len(data)), int(greatest)+1
		for i, b := range data {
			text[i] = uint32(int(b) % alphabet)
		}
		checkSort(t, text, alphabet)
	})
}

func BenchmarkSort(b *testing.B) {
	for _, alphabet := range []int{4, 1 << 16} {
		text := randomText(1, 1<<20, alphabet)
		b.Run(fmt.Sprint("induced/alphabet=", alphabet), func(b *testing.B) {
			for b.Loop() {
				Sort(text, alphabet)
			}
		})
		b.Run(fmt.Sprint("comparing/alphabet=", alphabet), func(b *testing.B) {
			for b.Loop() {
				sortByComparing(text)
			}
		})
	}
}
