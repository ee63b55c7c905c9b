package edgelist

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// missingWords are labels that often stand for no vertex at all.
var missingWords = [...]string{"NA", "NaN", "null", "None", `\N`, "nan", "NULL", "N/A", "<NA>"}

// screen tells from a few of its bytes that a cell stands for itself, as nearly all do.
type screen struct{ first, last, nearEnd [256]uint8 }

const (
	oddLabel = 1 << iota
	oddValue
	oddNumber // a digit first, and a point or an exponent near the end
	oddWord   // the first byte of a missing word, and its last
)

func (in *input) newScreen(o *Options) *screen {
	s := new(screen)
	mark := func(table *[256]uint8, bytes string, bits uint8) {
		for _, c := range []byte(bytes) {
			table[c] |= bits
		}
	}
	const unicodeBlanks = "\xc2\xe1\xe2\xe3" // how they start
	mark(&s.first, " '$"+unicodeBlanks, oddLabel|oddValue)
	mark(&s.last, " \x80\x81\x82\x83\x84\x85\x86\x87\x88\x89\x8a\x9f\xa0\xa8\xa9\xaf", oddLabel|oddValue)
	mark(&s.last, "])", oddLabel)
	mark(&s.first, "0123456789", oddNumber)
	mark(&s.nearEnd, ".+eE", oddNumber)
	for _, word := range slices.Concat(missingWords[:], o.Missing) {
		mark(&s.first, word[:1], oddWord)
		mark(&s.nearEnd, word[max(len(word)-2, 0):][:1], oddWord)
	}
	if in.zeek {
		mark(&s.first, "-(", oddLabel|oddValue)
	}
	if o.IntegerIDs || o.Bipartite != [2]string{} || len(o.Lists) == 1 {
		for c := range s.first {
			s.first[c] |= oddLabel
		}
	}
	return s
}

func (s *screen) passesLabel(cell []byte) bool { return s.doubts(cell) == 0 }

// doubts says what may be odd about a label that is not empty.
func (s *screen) doubts(cell []byte) uint8 {
	n, first := len(cell), s.first[cell[0]]
	return (first|s.last[cell[n-1]])&oddLabel | first&(s.nearEnd[cell[max(n-2, 0)]]|s.nearEnd[cell[max(n-3, 0)]])
}

func (s *screen) passesValue(cell []byte) bool {
	return len(cell) == 0 || (s.first[cell[0]]|s.last[cell[len(cell)-1]])&oddValue == 0
}

// label returns the vertex that a cell stands for, or else the cause of a bad row.
func (r *Reader) label(side role, cell []byte) (label []byte, cause string) {
	in, o := r.in, &r.options
	label = in.Label(cell)
	if len(label) == 0 || slices.Contains(o.Missing, rowreader.View(label)) {
		return nil, causeVertex
	}
	if len(cell) != len(label) && in.found.escapedLabel == "" {
		in.found.escapedLabel = string(cell)
	}
	if !in.screen.passesLabel(label) {
		label = r.oddLabel(label)
	}
	if o.Bipartite[side] != "" {
		label = r.hold([]byte(o.Bipartite[side]), []byte(":"), label)
	}
	if len(label) > labels.MaxLength {
		return nil, causeLabel
	}
	return label, ""
}

// oddLabel notes a label that may not be what it seems, and mends it if the options say so.
func (r *Reader) oddLabel(label []byte) []byte {
	found, text := &r.in.found, rowreader.View(label)
	word := slices.Index(missingWords[:], text)
	if word >= 0 {
		found.missingWords |= 1 << word
	}
	if !r.options.IntegerIDs && found.floatLabel != "" {
		return label
	}
	whole, isFloat := wholeFloat(text)
	switch {
	case isFloat && r.options.IntegerIDs:
		var digits [20]byte
		return r.hold(strconv.AppendInt(digits[:0], whole, 10))
	case isFloat && (strings.ContainsAny(text, ".+") || len(text) == len("1e5")): // 12e4 may be hexadecimal
		found.floatLabel = string(label)
	}
	return label
}

// wholeFloat reads a whole number that is spelt with a point or an exponent.
func wholeFloat(text string) (whole int64, ok bool) {
	if strings.Count(text, ".") != 1 && !strings.ContainsAny(text, "eE") {
		return 0, false
	}
	n, err := timetext.ParseNumber(text, 0)
	return n.Whole, err == nil && n.Nanos == 0 && !n.Rounded && n.Mark != ','
}

// hold joins some bytes in memory that lasts as long as the record.
func (r *Reader) hold(parts ...[]byte) []byte {
	from := len(r.held)
	for _, part := range parts {
		r.held = append(r.held, part...)
	}
	return r.held[from:len(r.held):len(r.held)]
}
