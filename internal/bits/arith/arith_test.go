package arith

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func roundTrip(t *testing.T, numbers []uint64) []byte {
	var writing, reading Number
	e := NewEncoder()
	for _, x := range numbers {
		writing.Code(e, x)
	}
	code := e.Finish()
	d := NewDecoder(code)
	for i, x := range numbers {
		if got := reading.Code(d, 0); got != x {
			require.Equal(t, x, got, "number %d", i)
		}
	}
	require.True(t, d.Finished())
	return code
}

func TestNumbersOfEveryLength(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	numbers := []uint64{0, math.MaxUint64}
	for range 50_000 {
		numbers = append(numbers, random.Uint64()>>random.IntN(65))
	}
	roundTrip(t, numbers)
	roundTrip(t, nil)
}

func TestSizeIsNearTheEntropy(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	numbers := make([]uint64, 80_000)
	for i := range numbers {
		numbers[i] = [4]uint64{5, 5, 90, 700}[random.IntN(4)] // 1.5 bits
	}
	require.InEpsilon(t, 15_000, len(roundTrip(t, numbers)), 0.03)
}

func TestFewBytesCannotExpandWithoutEnd(t *testing.T) {
	for _, fill := range []byte{0, 0xff} {
		var model Bit
		d, decisions := NewDecoder([]byte{fill, fill, fill, fill, fill, fill}), 0
		for ; !d.Overrun(); decisions++ {
			d.Code(&model, 0)
		}
		require.Less(t, decisions, 6*8*1000)
	}
}

func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte("\x00\x01\xff\xff\x03 some numbers"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var numbers []uint64
		for x, n := binary.Uvarint(data); n > 0; x, n = binary.Uvarint(data) {
			numbers, data = append(numbers, x), data[n:]
		}
		roundTrip(t, numbers)
	})
}
