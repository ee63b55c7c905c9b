package rowreader

import (
	"encoding/binary"

	"github.com/tgcsa/tgcsa/internal/bits/digits"
)

// MostNumberLines is the most lines that PeekNumbers reads at once.
const MostNumberLines = 256

// PeekNumbers reads, without taking them, the next lines that hold nothing but a
// number for each of the columns: up to 16 digits, with no sign and no leading zero.
// It returns how many lines it read, which may be none whatever follows.
func (t *Text) PeekNumbers(columns [][MostNumberLines]int64) (lines int) {
	s := &t.stretch
	if !t.inStretch() {
		return 0
	}
	// Loads run up to eight bytes past a cell's start, so the last line is left to Peek.
	text, places, delimiter := s.text, s.places[s.next:], t.splitter.delimiter
	s.marksPerLine = len(columns)
	if len(places) < s.marksPerLine || int(places[len(columns)-1])+8 > len(text) {
		return 0
	}
	if delimiter == Blanks {
		delimiter = text[places[0]]
		if delimiter != ' ' && delimiter != '\t' {
			return 0
		}
	}
	lineEnd := text[places[len(columns)-1]]
	if lineEnd == '\r' {
		s.marksPerLine++
	} else if lineEnd != '\n' {
		return 0
	}
	lines = min(len(places)/s.marksPerLine, MostNumberLines)
	for lines > 0 && int(places[lines*s.marksPerLine-1])+8 > len(text) {
		lines--
	}
	// Column by column, since a line is good only if every column reaches it.
	for line := 0; lineEnd == '\r' && line < lines; line++ {
		last := (line+1)*s.marksPerLine - 1
		if places[last] != places[last-1]+1 || text[places[last]] != '\n' {
			lines = line
		}
	}
	for i := range columns {
		after, from := delimiter, uint(s.line)
		if i == len(columns)-1 {
			after = lineEnd
		}
		if i > 0 {
			from = uint(places[i-1]) + 1
		}
		lines = readNumbers(columns[i][:lines], text, places[i:], s.marksPerLine, from, after)
	}
	return lines
}

// readNumbers reads the cells that end at every step-th of the places, up to one that is
// not a plain number before that mark. The first starts at from.
func readNumbers(numbers []int64, text []byte, places []uint16, step int, from uint, after byte) (read int) {
	for i := range numbers {
		if i > 0 {
			from = uint(places[i*step-1]) + 1
		}
		to := uint(places[i*step])
		size := to - from
		if size-1 >= 16 || text[to] != after {
			return i
		}
		head := binary.LittleEndian.Uint64(text[from:from+8]) ^ digits.Zeros
		leadingZero := (head&0xff - 1) & (1 - uint64(size)) >> 63
		head <<= -size & 7 * 8
		number, wrong := digits.Eight(head), digits.AboveNine(head)|leadingZero
		if size > 8 {
			tail := binary.LittleEndian.Uint64(text[to-8:to]) ^ digits.Zeros
			number, wrong = number*1e8+digits.Eight(tail), wrong|digits.AboveNine(tail)
		}
		if wrong != 0 {
			return i
		}
		numbers[i] = int64(number)
	}
	return len(numbers)
}

// TakeNumbers takes one or more of the lines that PeekNumbers has just read, and
// returns the number of the last.
func (t *Text) TakeNumbers(lines int) int64 {
	s := &t.stretch
	s.peekedTo = s.next + lines*s.marksPerLine
	s.peekedLine = int(s.places[s.peekedTo-1]) + 1
	t.number += int64(lines - 1)
	return t.Take()
}
