// Package codes holds the integer codes of the list layouts, over the bit
// streams of package packed.
//
// A Code writes x as a prefix that names the magnitude of x+1, followed by the
// low bits that the prefix leaves open. The ζ codes of Boldi and Vigna ("Codes
// for the World Wide Web") have that form, with Elias's γ as ζ₁, and so has a
// Huffman code over magnitudes. One table-driven reader without branches
// therefore serves them all, and each stream takes whichever is shortest.
//
// AppendPFor and ReadPFor code blocks of values at one width, with exceptions.
package codes

import (
	"encoding/binary"
	"math/bits"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

const (
	maxPrefix = 10
	tableLen  = 1 << maxPrefix

	// ValueBits bounds what a Code holds, so that one load reads any code
	// word: x+1 must be below 1<<ValueBits.
	ValueBits = packed.MaxWidth - maxPrefix

	maxZeta = 8

	// A class is the values x+1 that share their length and top three bits.
	topBits = 3
	classes = (ValueBits-topBits+2)<<(topBits-1) - 1
)

// entry describes the code words that start with one prefix: x+1 is top
// followed by low more bits. From its lowest bit up it holds topShift-low,
// the length of the whole word, and top, the form that costs Read the least.
type entry uint16

const topShift = 64 - topBits

func (e entry) parts() (length, top, low int) {
	low = topShift - int(e&63)
	return int(e>>6&63) - low, int(e >> 12), low
}

// Load returns at least packed.MaxWidth bits from bit position pos. It is for
// loops, which mask the result themselves.
func Load(data []byte, pos uint) uint64 {
	return binary.LittleEndian.Uint64(data[pos>>3:pos>>3+8]) >> (pos & 7)
}

// Code is a prefix code for integers, ready for reading.
type Code [tableLen]entry

// Read returns the value at bit position pos of data, and the position after it.
func (c *Code) Read(data []byte, pos uint) (x uint64, next uint) {
	word := Load(data, pos)
	e := uint64(c[word%tableLen])
	total := e >> 6 & 63
	// Line the low bits up under the top ones, and shift the prefix out.
	return (e>>12<<topShift|word<<(-total&63)>>topBits)>>(e&63) - 1, pos + uint(total)
}

// define gives the values top<<low and up a prefix, whose first bit is its lowest.
func (c *Code) define(prefix, length, top, low int) {
	for i := prefix; i < tableLen; i += 1 << length {
		c[i] = entry(top<<12 | (length+low)<<6 | (topShift - low))
	}
}

func classOf(x uint64) int {
	low := max(bits.Len64(x+1)-topBits, 0)
	return low<<(topBits-1) + int((x+1)>>low) - 1
}

// classRange returns the top bits of a class and how many bits follow them.
func classRange(class int) (top, low int) {
	low = max((class+1)>>(topBits-1)-1, 0)
	return class + 1 - low<<(topBits-1), low
}

// zetaCodes holds ζₖ at k-1, as far as its prefixes fit the table.
var zetaCodes = sync.OnceValue(func() *[maxZeta]Code {
	var all [maxZeta]Code
	for k := 1; k <= maxZeta; k++ {
		for low := range ValueBits {
			// After h in unary, the minimal binary code starts with the zeros that
			// pad x+1 to (h+1)k bits. Its short words leave out the one after them.
			h, j := low/k, low%k
			prefix, length := 1<<h, h+k
			if j > 0 {
				prefix, length = prefix|1<<(h+k-j), h+k-j+1
			}
			if length <= maxPrefix {
				all[k-1].define(prefix, length, 1, low)
			}
		}
	}
	return &all
})

// Encoder writes the code words of a Code.
type Encoder struct {
	words [classes]struct {
		prefix      uint16
		length, low uint8
		defined     bool
	}
}

func newEncoder(c *Code) *Encoder {
	encoder := new(Encoder)
	for prefix, e := range c {
		length, top, low := e.parts()
		if top == 0 || prefix>>length != 0 {
			continue
		}
		first := uint64(top)<<low - 1
		for class := classOf(first); class <= classOf(first+1<<low-1); class++ {
			word := &encoder.words[class]
			word.prefix, word.length, word.low, word.defined = uint16(prefix), uint8(length), uint8(low), true
		}
	}
	return encoder
}

// Write appends x, which must have been in the Histogram that chose the code.
func (e *Encoder) Write(w *packed.Writer, x uint64) {
	word := &e.words[classOf(x)]
	w.Write(uint64(word.prefix)|(x+1)&(1<<word.low-1)<<word.length, uint(word.length+word.low))
}

// Fold maps 0, -1, 1, -2, ... to 0, 1, 2, 3, ...
func Fold(x int64) uint64 { return uint64(x<<1 ^ x>>63) }

// Unfold undoes Fold.
func Unfold(x uint64) int64 { return int64(x>>1) ^ -int64(x&1) }
