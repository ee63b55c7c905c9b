package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/timetext"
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

// shape is how a delimiter cuts the first lines.
type shape struct {
	delimiter      byte
	width          int // the most common number of cells
	rows           int // that have it
	numeric, timed int // rows of numbers alone; rows with a number or a date
}

func measure(sample [][]byte, delimiter byte) shape {
	result, counts, s := shape{delimiter: delimiter}, map[int]int{}, splitter{delimiter: delimiter}
	for _, line := range sample {
		if s.split(line) != "" {
			continue
		}
		width := len(s.cells)
		if counts[width]++; counts[width] > result.rows || counts[width] == result.rows && width > result.width {
			result.width, result.rows = width, counts[width]
		}
		if !slices.ContainsFunc(s.cells, func(cell []byte) bool { return !isNumber(View(cell)) }) {
			result.numeric++
		}
		if width > 1 && slices.ContainsFunc(s.cells, func(cell []byte) bool { return isNumber(View(cell)) || timetext.IsDate(View(cell)) }) {
			result.timed++
		}
	}
	return result
}

// detectDelimiter picks the delimiter that cuts the sample most evenly. Labels
// and dates often hold blanks, so those win only where nothing else works.
func detectDelimiter(sample [][]byte) byte {
	blanks := measure(sample, Blanks)
	best := shape{delimiter: Blanks}
	rank := func(s shape) []int { return []int{min(s.timed, 1), min(s.width, 3), s.rows} }
	for _, delimiter := range []byte("\t;|,") {
		s := measure(sample, delimiter)
		if s.width >= 2 && slices.Compare(rank(s), rank(best)) > 0 {
			best = s
		}
	}
	switch {
	case best.delimiter == ',' && blanks.width >= 3 && blanks.timed >= best.timed && commasAreDecimal(sample):
		return Blanks
	case best.delimiter == '\t' && blanks.numeric*2 > len(sample) && blanks.numeric > best.numeric && mixesBlanks(sample):
		return Blanks
	case best.timed == 0 && blanks.width >= 3 && blanks.timed*2 > len(sample) && best.rows < blanks.rows:
		return Blanks
	}
	return best.delimiter
}

// commasAreDecimal reports whether every comma is inside a word that is a
// number, and is not in the first two words.
func commasAreDecimal(sample [][]byte) bool {
	for _, line := range sample {
		for i, word := range strings.Fields(View(line)) {
			if strings.Contains(word, ",") && (i < 2 || !isNumber(word)) {
				return false
			}
		}
	}
	return true
}

// mixesBlanks reports whether a cell between tabs holds several numbers.
func mixesBlanks(sample [][]byte) bool {
	for _, line := range sample {
		for cell := range strings.SplitSeq(View(line), "\t") {
			if words := strings.Fields(cell); len(words) > 1 && isNumber(words[0]) && isNumber(words[1]) {
				return true
			}
		}
	}
	return false
}
