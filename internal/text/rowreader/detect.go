package rowreader

import (
	"bytes"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// recordEnd is like lineEnd, but passes over a few line ends between quotes.
func recordEnd(text []byte) int {
	const mostLines = 20
	first := lineEnd(text)
	if first < 0 || isComment(text) {
		return first
	}
	for end, lines := first, 1; lines < mostLines; lines++ {
		if bytes.Count(text[:end], []byte(`"`))%2 == 0 {
			return end
		}
		step := lineEnd(text[end+1:])
		if step < 0 {
			break
		}
		end += 1 + step
	}
	return first // a stray quote
}

// sampleOf returns the first records that are neither blank nor comments, without taking them.
func sampleOf(source *lines, endOf func([]byte) int) (sample [][]byte) {
	for size := sampleBytes; ; size *= 4 {
		head := source.peek(size)
		ended := source.err != nil || size >= MaxLine
		var comments [][]byte
		for sample = nil; len(head) > 0 && len(sample) < sampleRows; {
			end := endOf(head)
			if end < 0 && !ended {
				break
			} else if end < 0 {
				end = len(head)
			}
			line := bytes.TrimPrefix(head[:end], []byte(byteOrderMark))
			if !isComment(line) && len(bytes.TrimSpace(line)) > 0 {
				sample = append(sample, line)
			} else if len(line) > 1 && len(comments) < sampleRows {
				comments = append(comments, line)
			}
			head = head[min(end+1, len(head)):]
		}
		if len(sample) == 0 && ended {
			return comments // they may be labels that start with #
		}
		if len(sample) >= 3 || ended {
			return sample
		}
	}
}

// shape is how a delimiter cuts the first lines.
type shape struct {
	delimiter      byte
	width          int // the most common number of cells
	rows           int // that have it
	numeric, timed int // rows of numbers alone; rows with a number or a date
}

func measure(sample [][]byte, by cutting) shape {
	result, counts, s := shape{delimiter: by.delimiter}, map[int]int{}, splitter{cutting: by}
	for _, line := range sample {
		if s.split(line) != "" {
			continue
		}
		width := len(s.cells)
		counts[width]++
		if counts[width] > result.rows || counts[width] == result.rows && width > result.width {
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

// detectCutting is detectDelimiter, but takes :: where it alone sets a time apart.
// Addresses such as fe80::1 hold it too.
func detectCutting(sample [][]byte) cutting {
	single, colons := cutting{delimiter: detectDelimiter(sample)}, cutting{delimiter: ':', doubled: true}
	byColons, bySingle := measure(sample, colons), measure(sample, single)
	if byColons.width >= 2 && 2*byColons.timed >= len(sample) && (bySingle.width < 2 || byColons.width >= 3 && 2*bySingle.timed < len(sample)) {
		return colons
	}
	return single
}

// detectDelimiter picks the delimiter that cuts the sample most evenly. Labels
// and dates often hold blanks, so those win only where nothing else works.
func detectDelimiter(sample [][]byte) byte {
	const enough = 256 << 10 // for two labels of the greatest length, and more
	for i, line := range sample {
		sample[i] = line[:min(len(line), enough)]
	}
	blanks := measure(sample, cutting{delimiter: Blanks})
	best := shape{delimiter: Blanks}
	rank := func(s shape) []int { return []int{min(s.timed, 1), min(s.width, 3), s.rows} }
	for _, delimiter := range []byte("\t;|,") {
		s := measure(sample, cutting{delimiter: delimiter})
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
			words := strings.Fields(cell)
			if len(words) > 1 && isNumber(words[0]) && isNumber(words[1]) {
				return true
			}
		}
	}
	return false
}
