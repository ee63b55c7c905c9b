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

// cutting is what divides cells.
type cutting struct {
	delimiter byte
	doubled   bool // it is written twice, as in 1::2::3
	noQuotes  bool // a quote is a character like any other
}

// splitter cuts a record into cells.
type splitter struct {
	cutting
	cells    [][]byte
	unquoted []byte // the cells that had doubled quotes
}

func (s *splitter) skipBlanks(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && s.delimiter != '\t') {
		text = text[1:]
	}
	return text
}

func (s *splitter) cellEnd(text []byte) int {
	if s.doubled {
		cell, _, _ := bytes.Cut(text, []byte{s.delimiter, s.delimiter})
		return len(cell)
	}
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
		text = s.skipBlanks(text)
		if len(text) == 0 && s.delimiter == Blanks {
			return fault
		}
		end := s.cellEnd(text)
		if end > 0 && text[0] == '"' && !s.noQuotes {
			cell, rest, closed := s.unquote(text[1:])
			if !closed {
				return faultUnclosed
			}
			end = s.cellEnd(rest)
			if len(bytes.TrimSpace(rest[:end])) > 0 {
				cell = bytes.TrimSpace(text[:len(text)-len(rest)+end])
				if lineEnd(cell) >= 0 || s.cellEnd(cell) < len(cell) {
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
		if s.doubled {
			text = text[1:]
		}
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
		at += step
		if at+1 == len(text) || text[at+1] != '"' {
			return at
		}
	}
}

func (s *splitter) unquote(text []byte) (cell, rest []byte, closed bool) {
	end := closingQuote(text)
	if end < 0 {
		return nil, nil, false
	}
	cell = text[:end]
	if bytes.IndexByte(cell, '"') >= 0 {
		from := len(s.unquoted)
		for i := 0; i < end; i++ {
			s.unquoted = append(s.unquoted, text[i])
			if text[i] == '"' {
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
		end = longer
		if end == len(text) {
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
