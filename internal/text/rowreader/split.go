package rowreader

import (
	"bytes"

	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// Blanks is the delimiter that stands for runs of spaces and tabs.
const Blanks = ' '

// maxCells bounds the memory of a line that is nothing but delimiters.
const maxCells = 1 << 16

const (
	faultUnclosed = "a quote is never closed"
	faultQuote    = "text follows a closing quote"
	faultWide     = "more than 65,536 cells"
)

// splitter cuts a record into cells.
type splitter struct {
	delimiter byte
	cells     [][]byte
	unquoted  []byte // the cells that had doubled quotes
}

func (s *splitter) skipBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s.delimiter != '\t') {
		text = text[1:]
	}
	return text
}

func (s *splitter) cellEnd(text []byte) int {
	for i, c := range text {
		if c == s.delimiter || c == '\t' && s.delimiter == Blanks {
			return i
		}
	}
	return len(text)
}

// split sets s.cells, and returns what is wrong with the text, if anything.
func (s *splitter) split(text []byte) (fault string) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for len(s.cells) < maxCells {
		if text = s.skipBlanks(text); len(text) == 0 && s.delimiter == Blanks {
			return fault
		}
		end := s.cellEnd(text)
		if end > 0 && text[0] == '"' {
			cell, rest, closed := s.unquote(text[1:])
			if !closed {
				return faultUnclosed
			}
			if end = s.cellEnd(rest); len(bytes.TrimSpace(rest[:end])) > 0 {
				if cell = bytes.TrimSpace(text[:len(text)-len(rest)+end]); lineEnd(cell) >= 0 || s.cellEnd(cell) < len(cell) {
					fault = faultQuote // unlike in `"Weird Al" Yankovic`, the quotes decide where cells end
				}
			}
			s.cells, text = append(s.cells, cell), rest
		} else {
			if s.delimiter == Blanks {
				end = s.dateEnd(text, end)
			}
			s.cells = append(s.cells, bytes.TrimSpace(text[:end]))
		}
		if end == len(text) {
			return fault
		}
		text = text[end+1:]
	}
	return faultWide
}

// closingQuote returns the place of the first quote that is not doubled, or -1.
func closingQuote(text []byte) int {
	for at := 0; ; at += 2 {
		step := bytes.IndexByte(text[at:], '"')
		if step < 0 {
			return -1
		}
		if at += step; at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

func (s *splitter) unquote(text []byte) (cell, rest []byte, closed bool) {
	end := closingQuote(text)
	if end < 0 {
		return nil, nil, false
	}
	if cell = text[:end]; bytes.IndexByte(cell, '"') >= 0 {
		from := len(s.unquoted)
		for i := 0; i < end; i++ {
			if s.unquoted = append(s.unquoted, text[i]); text[i] == '"' {
				i++
			}
		}
		cell = s.unquoted[from:]
	}
	return cell, text[end+1:], true
}

// dateEnd keeps "2024-01-15 10:00 PM" in one cell where blanks divide cells.
func (s *splitter) dateEnd(text []byte, end int) int {
	if end < len("1/1/24") || end+3 >= len(text) || text[end+2] != ':' && text[end+3] != ':' {
		return end
	}
	for range 3 {
		longer := end + 1 + s.cellEnd(text[end+1:])
		word := View(text[end+1 : longer])
		if isNumber(word) && len(word) != len("+0100") || !timetext.IsDate(View(text[:longer])) {
			break
		}
		if end = longer; end == len(text) {
			break
		}
	}
	return end
}

func isNumber(text string) bool {
	_, err := timetext.ParseNumber(text, 0)
	return err == nil
}

func isComment(line []byte) bool {
	line = bytes.TrimLeft(line, " ")
	return len(line) > 0 && (line[0] == '#' || line[0] == '%')
}
