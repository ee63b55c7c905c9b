package codes

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

const maxValue = 1<<ValueBits - 2

// minimalBinary and textbookZeta follow the definitions, over strings.
func minimalBinary(x, values uint64) string {
	width := bits.Len64(values - 1)
	if short := 1<<width - values; x < short {
		width--
	} else {
		x += short
	}
	return fmt.Sprintf("%064b", x)[64-width:]
}

func textbookZeta(k int, x uint64) string {
	h := (bits.Len64(x) - 1) / k
	return strings.Repeat("0", h) + "1" + minimalBinary(x-1<<(h*k), 1<<((h+1)*k)-1<<(h*k))
}

// zetaWord writes the positive x, and spells the prefix in reading order and
// the low bits as a number.
func zetaWord(k int, x uint64) string {
	var w packed.Writer
	encoder := zetaEncoders()[k-1]
	encoder.Write(&w, x-1)
	length, prefix := w.Len(), int(encoder.words[classOf(x-1)].length)
	word := Load(w.Finish(), 0)
	return fmt.Sprintf("%064b", bits.Reverse64(word))[:prefix] + fmt.Sprintf("%064b", word>>prefix)[64-(length-prefix):]
}

func TestZetaIsThePapers(t *testing.T) {
	assert.Equal(t, "010000", minimalBinary(8, 56))
	assert.Equal(t, "01010000", zetaWord(3, 16))
	assert.Equal(t, "00101", zetaWord(1, 5), "ζ₁ is γ")
	for k := 1; k <= maxZeta; k++ {
		for x := uint64(1); x < 1<<10; x++ {
			require.Equal(t, textbookZeta(k, x), zetaWord(k, x), "k %d, x %d", k, x)
		}
	}
}

func TestFoldGivesTableII(t *testing.T) {
	times := []int64{1209479772, 1209479933, 1209479965, 1209479822, 1209479825, 1209483450, 1209483446}
	for i, want := range []uint64{322, 64, 285, 6, 7250, 7} {
		assert.Equal(t, want, Fold(times[i+1]-times[i]))
		assert.Equal(t, times[i+1]-times[i], Unfold(want))
	}
}

// roundTrip checks the chosen code on values, and returns it.
func roundTrip(t testing.TB, values []uint64) Choice {
	var h Histogram
	for _, x := range values {
		h.Add(x)
	}
	choice := h.Choose()
	var w packed.Writer
	for _, x := range values {
		choice.Write(&w, x)
	}
	size := w.Len()
	require.Equal(t, choice.Bits, size+8*len(choice.Description))
	code, rest, ok := Parse(choice.Description)
	require.True(t, ok)
	require.Empty(t, rest)
	data, pos, got := w.Finish(), uint(0), append([]uint64(nil), values...)
	for i := range got {
		got[i], pos = code.Read(data, pos)
	}
	require.Equal(t, values, got)
	require.EqualValues(t, size, pos)
	return choice
}

func draw(n int, value func(*rand.Rand) uint64) (values []uint64) {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	for range n {
		values = append(values, value(random))
	}
	return values
}

func TestChosenCodesRoundTrip(t *testing.T) {
	for _, n := range []int{0, 1, 2, 30, 5000} {
		for width := range ValueBits {
			roundTrip(t, draw(n, func(r *rand.Rand) uint64 { return r.Uint64N(1 << width) }))
			roundTrip(t, draw(n, func(r *rand.Rand) uint64 { return r.Uint64N(maxValue) >> r.IntN(width+1) }))
		}
	}
	roundTrip(t, []uint64{0, maxValue})
}

func TestTheCodeFollowsTheData(t *testing.T) {
	assert.Equal(t, []byte{1}, roundTrip(t, []uint64{0, 0, 0, 1, 2}).Description, "γ for a few tiny values")
	assert.Equal(t, []byte{6}, roundTrip(t, []uint64{40, 50, 60, 3000, 4000}).Description, "a larger k for larger ones")
	constant := roundTrip(t, draw(1000, func(*rand.Rand) uint64 { return 4 }))
	assert.Equal(t, 8*len(constant.Description), constant.Bits, "a constant takes no bits")
	uniform := roundTrip(t, draw(100000, func(r *rand.Rand) uint64 { return r.Uint64N(10000) }))
	assert.InDelta(t, math.Log2(10000), float64(uniform.Bits)/100000, 0.15, "close to the entropy")
}

func TestParseRefusesBrokenDescriptions(t *testing.T) {
	for name, description := range map[string][]byte{
		"empty": {}, "unknown": {maxZeta + 1}, "no count": {0}, "cut short": {0, 2, 0x22},
		"incomplete": {0, 1, 0x32}, "oversubscribed": {0, 2, 0x22, 0x02}, "too long": {0, 1, 0xf2},
	} {
		_, _, ok := Parse(description)
		assert.False(t, ok, name)
	}
}

// pforRoundTrip returns the size of the block in bits.
func pforRoundTrip(t testing.TB, values []uint32) int {
	var w packed.Writer
	w.Write(5, 3)
	AppendPFor(&w, values)
	end := w.Len()
	var got [PForLen]uint32
	require.EqualValues(t, end, ReadPFor(&got, len(values), w.Finish(), 3))
	require.Equal(t, values, got[:len(values)])
	return end - 3
}

func TestPFor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		values, spread := make([]uint32, random.IntN(PForLen+1)), 1+random.IntN(33)
		for i := range values {
			values[i] = random.Uint32() >> random.IntN(spread)
		}
		pforRoundTrip(t, values)
	}
	assert.Equal(t, 11+8*2+6+(5+30), pforRoundTrip(t, []uint32{3, 2, 3, math.MaxUint32, 2, 3, 2, 3}), "an outlier is an exception")
}

func FuzzRoundTrip(f *testing.F) {
	f.Add([]byte("some bytes that are long enough for a few values"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var values []uint64
		block := []uint32{}
		for ; len(data) >= 8; data = data[3:] {
			word := binary.LittleEndian.Uint64(data)
			values = append(values, min(word>>(data[0]%64), maxValue))
			block = append(block, uint32(word>>(data[0]%64)))
		}
		roundTrip(t, values)
		pforRoundTrip(t, block[:min(len(block), PForLen)])
	})
}

// FuzzParse holds every accepted description to being a complete code.
func FuzzParse(f *testing.F) {
	f.Add([]byte{0, 2, 0x32, 0x03}, uint64(12345))
	f.Fuzz(func(t *testing.T, description []byte, word uint64) {
		code, _, ok := Parse(description)
		if !ok || description[0] != fittedTag {
			return
		}
		x, length := code.Read(binary.LittleEndian.AppendUint64(nil, word), 0)
		require.LessOrEqual(t, x, uint64(maxValue))
		var w packed.Writer
		newEncoder(code).Write(&w, x)
		require.EqualValues(t, length, w.Len())
		require.Equal(t, word&(1<<length-1), Load(w.Finish(), 0))
	})
}

func BenchmarkRead(b *testing.B) {
	values := draw(4096, func(r *rand.Rand) uint64 { return uint64(r.ExpFloat64() * 100) })
	choice := roundTrip(b, values)
	var w packed.Writer
	for _, x := range values {
		choice.Write(&w, x)
	}
	code, _, _ := Parse(choice.Description)
	data := w.Finish()
	for b.Loop() {
		pos := uint(0)
		for range values {
			_, pos = code.Read(data, pos)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(values)), "ns/code")
}
