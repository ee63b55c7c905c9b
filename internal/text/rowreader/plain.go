package rowreader

import (
	"bytes"
	"math/bits"
	"slices"
	"unicode/utf8"
)

// stretchSize is how much text is marked at once: little enough to stay in the nearest cache.
const stretchSize = 4096

// Span is where a cell lies in the text that [Text.Peek] returns.
type Span struct{ From, To uint16 }

// Of returns the cell.
func (s Span) Of(text []byte) []byte { return text[s.From:s.To] }

// stretch is some whole lines of the buffer, with the places of their marks: the
// delimiters, quotes and control characters. Finding those for many lines at once
// takes no branch for each byte, and leaves none of a line's cells waiting for another.
type stretch struct {
	text   []byte
	base   int // where it is in the buffer
	limit  int // the first place in the buffer that is worth marking anew
	fills  int // of the buffer, when it was marked
	colons bool
	places []uint16

	line, next           int // where the next line starts in text, and in places
	peekedLine, peekedTo int // the same for the line after it
	marksPerLine         int // of the lines of numbers that were peeked
}

// Peek cuts the next line, without taking it, if it is plain: it has exactly that
// many cells, and nothing that calls for a closer look. Next would give the same
// cells, but for trimming the blanks around them. Ahead must be empty.
func (t *Text) Peek(cells []Span) (text []byte, plain bool) {
	s := &t.stretch
	if !t.inStretch() {
		return nil, false
	}
	text, places, next, from := s.text, s.places, s.next, uint16(s.line)
	first := text[from]
	if first == '#' || first == '%' || first == ' ' || first == byteOrderMark[0] {
		return nil, false
	}
	delimiter := t.splitter.delimiter
	blanks := delimiter == Blanks
	var end uint16
	var after byte
	// The last mark is a line feed, which ends the loop before the places run out.
	for i := range cells {
		if i > 0 && after != delimiter && (after != '\t' || !blanks) {
			return nil, false
		}
		end = places[next]
		cell := &cells[i]
		cell.From, cell.To = from, end
		after = text[end]
		if after == '"' {
			next, plain = t.quotedCell(cell, next)
			if !plain {
				return nil, false
			}
			end = places[next]
			after = text[end]
		}
		if blanks && (end == from || s.colons && mayJoin(text[end:])) {
			return nil, false
		}
		from, next = end+1, next+1
	}
	if after == '\r' && text[from] == '\n' {
		from, next = from+1, next+1
	} else if after != '\n' {
		return nil, false
	}
	s.peekedLine, s.peekedTo = int(from), next
	return text, true
}

// mayJoin reports whether a time of day may follow the blank that rest starts with.
func mayJoin(rest []byte) bool { return len(rest) > 3 && (rest[2] == ':' || rest[3] == ':') }

// quotedCell sets a cell whose first mark is a quote, if the quotes only enclose
// it. It returns the position of the mark that follows them.
func (t *Text) quotedCell(cell *Span, next int) (after int, plain bool) {
	text, places := t.stretch.text, t.stretch.places
	if cell.From != cell.To || t.splitter.noQuotes {
		return 0, false
	}
	next++
	for text[places[next]] == t.splitter.delimiter {
		next++
	}
	*cell = Span{cell.From + 1, places[next]}
	return next + 1, text[cell.To] == '"' && places[next+1] == cell.To+1
}

// Take takes the line that Peek has just cut, and returns its number.
func (t *Text) Take() int64 {
	s := &t.stretch
	s.line, s.next = s.peekedLine, s.peekedTo
	t.at = s.base + s.line
	t.number++
	return t.number
}

// inStretch reports whether the next line is marked, or can be.
func (t *Text) inStretch() bool {
	s := &t.stretch
	return t.at == s.base+s.line && s.next != len(s.places) && t.fills == s.fills || t.findStretch()
}

// findStretch moves to the marks of the next line, and reports whether it has any.
func (t *Text) findStretch() bool {
	s := &t.stretch
	if t.fills != s.fills || t.at >= s.limit {
		t.markStretch()
	}
	if t.at >= s.base+len(s.text) {
		return false
	}
	s.line = t.at - s.base
	for int(s.places[s.next]) < s.line {
		s.next++
	}
	return true
}

func (t *Text) markStretch() {
	text := t.buffer[t.at:min(t.at+stretchSize, len(t.buffer))]
	s := &t.stretch
	*s = stretch{base: t.at, limit: t.at + len(text), fills: t.fills, places: s.places[:0]}
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	if len(text) == 0 || t.splitter.doubled {
		return
	}
	var masks [stretchSize/64 + 1]uint64
	var tail [64]byte
	whole := len(text) / 64
	copy(tail[:], text[64*whole:])
	wide := mark(masks[:whole], text, t.splitter.delimiter)
	wide = mark(masks[whole:whole+1], tail[:], t.splitter.delimiter) || wide
	if wide && !t.charset.takesAsItIs(text) {
		ascii := slices.IndexFunc(text, func(c byte) bool { return c >= utf8.RuneSelf })
		text = text[:bytes.LastIndexByte(text[:ascii], '\n')+1]
	}
	whole = len(text) / 64
	masks[whole] &= 1<<(len(text)%64) - 1
	places, count := slices.Grow(s.places, stretchSize)[:stretchSize], 0
	for i, mask := range masks[:whole+1] {
		for ; mask != 0; mask &= mask - 1 {
			places[count] = uint16(64*i + bits.TrailingZeros64(mask))
			count++
		}
	}
	s.text, s.places, s.limit = text, places[:count], t.at+len(text)
	s.colons = t.splitter.delimiter == Blanks && bytes.IndexByte(text, ':') >= 0
}
