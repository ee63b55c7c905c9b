package packed

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Array is a read-only array of integers of one width, read in place. It takes
// that many bits a value, and at most 40 bytes more.
type Array struct {
	data  []byte
	width uint
	mask  uint64
	n     int
}

const maxArrayLen = 1 << 48

// AppendArray appends values as three wire fields: length, width and bits.
func AppendArray[T wire.Unsigned](dst []byte, values []T) []byte {
	var all T
	for _, x := range values {
		all |= x
	}
	width := bits.Len64(uint64(all))
	if width > MaxWidth {
		width = 64
	}
	size := byteLen(len(values), uint(width))
	dst = slices.Grow(wire.AppendInts(dst, len(values), width, size), size+8)
	data := dst[len(dst):][:size+wire.Padding(size)]
	clear(data)
	if width == 64 {
		for i, x := range values {
			binary.LittleEndian.PutUint64(data[8*i:], uint64(x))
		}
		return dst[:len(dst)+len(data)]
	}
	// Each value stores a whole word, which needs no branch for a full one.
	pending, used, at := uint64(0), uint(0), uint(0)
	for _, x := range values {
		pending, used = pending|uint64(x)<<(used&7), used+uint(width)
		binary.LittleEndian.PutUint64(data[at:at+8], pending)
		pending, at, used = pending>>(used&^7), at+used>>3, used&7
	}
	return dst[:len(dst)+len(data)]
}

func byteLen(n int, width uint) int { return (n*int(width)+7)/8 + Slack }

// ReadArray reads what AppendArray wrote. An array of zeros takes no room, so
// check Len before allocating or looping by it.
func ReadArray(r *wire.Reader) Array {
	a := Array{n: r.Int(maxArrayLen), width: uint(r.Int(64)), data: r.Bytes()}
	if !r.Check((a.width <= MaxWidth || a.width == 64) && len(a.data) == byteLen(a.n, a.width), "a packed array has the wrong size") {
		return Array{}
	}
	a.mask = 1<<a.width - 1
	return a
}

// Len is the number of values.
func (a *Array) Len() int { return a.n }

// Width is the number of bits in a value.
func (a *Array) Width() uint { return a.width }

// Bytes returns the packed values, and the Slack bytes after them.
func (a *Array) Bytes() []byte { return a.data }

// Get returns value i, for i below Len.
func (a *Array) Get(i int) uint64 {
	pos := uint(i) * a.width
	at := pos >> 3
	return binary.LittleEndian.Uint64(a.data[at:at+8]) >> (pos & 7) & a.mask
}

// UnpackFrom fills dst with the values from a position on. It is faster than Get for each.
func (a *Array) UnpackFrom(dst []uint64, from int) {
	data, width, mask := a.data, a.width, a.mask
	pos := uint(from) * width
	for ; width <= 28 && len(dst) >= 2; dst, pos = dst[2:], pos+2*width {
		word := binary.LittleEndian.Uint64(data[pos>>3:pos>>3+8]) >> (pos & 7)
		dst[0], dst[1] = word&mask, word>>(width&63)&mask
	}
	for i := range dst {
		dst[i], pos = binary.LittleEndian.Uint64(data[pos>>3:pos>>3+8])>>(pos&7)&mask, pos+width
	}
}

// Pair returns values i and i+1 with one load. They must be at most 28 bits wide.
func (a *Array) Pair(i int) (first, second uint64) {
	pos := uint(i) * a.width
	word := binary.LittleEndian.Uint64(a.data[pos>>3:pos>>3+8]) >> (pos & 7)
	return word & a.mask, word >> (a.width & 63) & a.mask
}

// Search returns the first index in [lo, hi) whose value is at least x, or hi.
// Those values must be in order.
func (a *Array) Search(lo, hi int, x uint64) int {
	for n := hi - lo; n > 0; n >>= 1 {
		// Arithmetic, because a branch here is mispredicted half the time.
		_, below := bits.Sub64(a.Get(lo+n>>1), x, 0)
		lo += (n - n>>1) & -int(below)
	}
	return lo
}
