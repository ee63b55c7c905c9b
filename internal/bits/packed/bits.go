// Package packed stores integers in as many bits as they need. Bits fill each
// byte from its lowest up, so one unaligned 64-bit load reads any value.
package packed

import (
	"encoding/binary"
	"math/bits"
)

// MaxWidth is the most bits that one load holds at any bit position.
const MaxWidth = 57

// Slack is how many bytes must follow packed bits for the last load to be in range.
const Slack = 8

// Read returns width bits of data from bit position pos. Width is at most
// MaxWidth, or up to 64 at a byte boundary.
func Read(data []byte, pos, width uint) uint64 {
	at := pos >> 3
	return binary.LittleEndian.Uint64(data[at:at+8:len(data)]) >> (pos & 7) & (1<<width - 1)
}

// Writer appends bits to a byte slice. The zero Writer is empty and ready.
type Writer struct {
	data    []byte
	pending uint64
	used    uint // bits of pending, below 64
}

// NewWriter returns a Writer that continues after dst.
func NewWriter(dst []byte) Writer { return Writer{data: dst} }

// Write appends x, which must fit width bits, at most 64.
func (w *Writer) Write(x uint64, width uint) {
	w.pending |= x << w.used
	w.used += width
	if w.used >= 64 {
		w.data = binary.LittleEndian.AppendUint64(w.data, w.pending)
		w.used -= 64
		w.pending = x >> (width - w.used)
	}
}

// Unary appends n zeros and then a one.
func (w *Writer) Unary(n uint) {
	for ; n >= 64; n -= 64 {
		w.Write(0, 64)
	}
	w.Write(1<<n, n+1)
}

// Len is the number of bits so far, the starting slice included.
func (w *Writer) Len() int { return len(w.data)*8 + int(w.used) }

// Flush pads with zeros to a whole byte and returns all bytes. Writing may go on.
func (w *Writer) Flush() []byte {
	size := len(w.data) + int(w.used+7)/8
	w.data = binary.LittleEndian.AppendUint64(w.data, w.pending)[:size]
	w.pending, w.used = 0, 0
	return w.data
}

// Finish is Flush followed by Slack zero bytes.
func (w *Writer) Finish() []byte { return append(w.Flush(), make([]byte, Slack)...) }

// Select returns the position of the one in word that has k ones below it.
// The word must hold more than k ones.
func Select(word uint64, k int) int {
	const lowBits, highBits = 0x0101010101010101, 0x8080808080808080
	counts := word - word>>1&0x5555555555555555
	counts = counts&0x3333333333333333 + counts>>2&0x3333333333333333
	counts = (counts + counts>>4) & 0x0f0f0f0f0f0f0f0f * lowBits // running totals, a byte each
	shift := uint(bits.TrailingZeros64(^((uint64(k)*lowBits|highBits)-counts)&highBits)) & 56
	k -= int(counts << 8 >> shift & 0xff)
	return int(shift) + int(selectInByte[k&7][byte(word>>shift)])
}

var selectInByte = func() (table [8][256]uint8) {
	for b := range 256 {
		for k, rest := 0, uint8(b); rest != 0; k, rest = k+1, rest&(rest-1) {
			table[k][b] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

// SelectFrom is Select over the bytes of data, which must hold more than k
// ones and Slack bytes after the one that is asked for.
func SelectFrom(data []byte, k int) int {
	for at := 0; ; at += 8 {
		word := binary.LittleEndian.Uint64(data[at:])
		ones := bits.OnesCount64(word)
		if k < ones {
			return at*8 + Select(word, k)
		}
		k -= ones
	}
}

// Count returns the number of ones in the first n bits of data, which Slack bytes follow.
func Count(data []byte, n uint) int {
	ones := 0
	for ; n >= 64; n, data = n-64, data[8:] {
		ones += bits.OnesCount64(binary.LittleEndian.Uint64(data))
	}
	return ones + bits.OnesCount64(binary.LittleEndian.Uint64(data)&(1<<n-1))
}
