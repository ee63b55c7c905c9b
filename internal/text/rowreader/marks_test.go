package rowreader

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

func TestMarksAgreeWithALookAtEachByte(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for try := range 300 {
		delimiter, wide := ",\t ;|"[try%5], false
		text := make([]byte, 64*random.IntN(5))
		want := make([]uint64, len(text)/64)
		for i := range text {
			c := byte(random.IntN(128 << (try % 2)))
			if c == delimiter || c == '"' || c < ' ' {
				want[i/64] |= 1 << (i % 64)
			}
			text[i], wide = c, wide || c >= 0x80
		}
		cpu.EachPath(func(name string) {
			got := make([]uint64, len(want))
			require.Equal(t, wide, mark(got, text, delimiter), name)
			require.Equal(t, want, got, name)
		})
	}
}
