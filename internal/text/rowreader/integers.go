package rowreader

import (
	"encoding/binary"
	"math/bits"
)

// MaxIntegers is the most cells in a line that NextIntegers reads.
const MaxIntegers = 8

// Integers is a line of plain non-negative integers.
type Integers struct {
	Values [MaxIntegers]int64
	starts [MaxIntegers + 1]uint8
	text   []byte
}

// Cell returns the digits of cell i.
func (n *Integers) Cell(i int) []byte { return n.text[n.starts[i] : n.starts[i+1]-1] }

// window is more than the longest line of integers and the words read past it.
const window = 256

var powersOfTen = [16]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// leadingNumber returns the value and the count of the digits that start eight bytes.
func leadingNumber(word uint64) (value uint64, digits uint) {
	word ^= 0x3030303030303030
	digits = uint(bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080)) / 8
	word <<= 64 - 8*digits
	word = (word * (10<<8 + 1)) >> 8 & 0x00FF00FF00FF00FF
	word = (word * (100<<16 + 1)) >> 16 & 0x0000FFFF0000FFFF
	return (word * (10000<<32 + 1)) >> 32, digits
}

// NextIntegers takes the next line if it is just width integers of up to 16
// digits, each after a single delimiter. Otherwise it takes nothing, and the
// line is left for Next, which would have given the same cells.
func (t *Text) NextIntegers(width int, line *Integers) bool {
	if len(t.buffer)-t.at < window+8 || len(t.Ahead) > 0 {
		return false
	}
	text, delimiter := (*[window + 8]byte)(t.buffer[t.at:]), t.splitter.delimiter
	var at uint8
	for i := range line.Values[:width] {
		value, digits := leadingNumber(binary.LittleEndian.Uint64(text[at:]))
		if at += uint8(digits); digits == 8 {
			low, more := leadingNumber(binary.LittleEndian.Uint64(text[at:]))
			value, at = value*powersOfTen[more&15]+low, at+uint8(more)
		}
		if digits == 0 || text[at] != delimiter && i < width-1 {
			return false
		}
		at++
		line.Values[i], line.starts[i+1] = int64(value), at
	}
	if text[at-1] == '\r' && text[at] == '\n' {
		at++
	} else if text[at-1] != '\n' {
		return false
	}
	line.text = text[:at]
	t.at, t.number = t.at+int(at), t.number+1
	return true
}

// Line is the number of the last line that was read.
func (t *Text) Line() int64 { return t.number }

// Unread puts back the line that NextIntegers has just taken.
func (t *Text) Unread(line *Integers) { t.at, t.number = t.at-len(line.text), t.number-1 }
