package edgelist

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// maxTitle is the most rows that may stand above a header.
const maxTitle = 30

// preamble is what comes before the data of a text file.
type preamble struct {
	header *header // nil if there is none
	title  int     // rows above it
	matrix string  // what a Matrix Market file says of itself
	konect string  // the word that marks a KONECT file
	events bool    // KONECT gives the edges no weight, so a -1 in its place removes one
	width  int     // the usual number of cells in a row of data
	rows   []*rowreader.Record
}

func isValue(cell []byte) bool {
	_, err := timetext.ParseNumber(rowreader.View(cell), 0)
	return err == nil || timetext.IsDate(rowreader.View(cell))
}

func hasValue(record *rowreader.Record) bool { return slices.ContainsFunc(record.Cells, isValue) }

func hasDigit(cell []byte) bool { return bytes.ContainsAny(cell, "0123456789") }

// usualWidth is the most common number of cells, and the first among equals.
func usualWidth(rows []*rowreader.Record) (width int) {
	counts := map[int]int{}
	for _, row := range rows {
		counts[len(row.Cells)]++
	}
	for _, row := range rows {
		if counts[len(row.Cells)] > counts[width] {
			width = len(row.Cells)
		}
	}
	return width
}

// readPreamble finds the header, and leaves only data ahead in the text.
func (in *input) readPreamble(o *Options) (p preamble, err error) {
	text := in.text
	var above []*rowreader.Record // comments before the first row
	for i := range text.Ahead {
		record := &text.Ahead[i]
		if !record.Comment {
			p.rows = append(p.rows, record)
		} else if p.rows == nil {
			above = append(above, record)
		}
	}
	if len(above) > 0 {
		p.readBanner(strings.Fields(string(above[0].Raw)))
	}
	in.zeek = text.ZeekFields() != nil
	switch {
	case in.zeek:
		p.header = newHeader(text.ZeekFields())
	case p.matrix != "" && !strings.Contains(p.matrix, "coordinate"):
		return p, errors.New("it is a dense Matrix Market array, which has no edges to read: save it in the coordinate format")
	case p.matrix != "" && len(p.rows) > 0:
		p.dropThrough(text, 0) // the size line
	default:
		in.placeHeader(o, &p, above)
	}
	p.width = usualWidth(p.rows)
	return p, nil
}

// readBanner takes the words of a first comment, by which KONECT and Matrix Market files say what they are.
func (p *preamble) readBanner(words []string) {
	switch {
	case len(words) < 2:
	case words[0] == "%" && slices.Contains([]string{"sym", "asym", "bip"}, words[1]):
		p.konect, p.events = words[1], len(words) > 2 && (words[2] == "unweighted" || words[2] == "dynamic")
	case strings.EqualFold(strings.TrimLeft(words[0], "%"), "MatrixMarket"):
		p.matrix = strings.ToLower(strings.Join(words[1:], " "))
	}
}

// dropThrough takes the rows up to one out of the data.
func (p *preamble) dropThrough(text *rowreader.Text, last int) {
	line := p.rows[last].Line
	p.rows = p.rows[last+1:]
	text.Ahead = text.Ahead[slices.IndexFunc(text.Ahead, func(r rowreader.Record) bool { return r.Line == line })+1:]
}

func (p *preamble) notes(o *Options) (n notes) {
	n.add(p.title > 0, "passed over %s above the header", counted(int64(p.title), "row"))
	n.add(p.matrix != "", "it is in Matrix Market's format, so its first row is the size and no contact")
	n.add((strings.HasSuffix(p.matrix, "symmetric") || strings.HasSuffix(p.matrix, "hermitian")) && !o.Undirected, "the matrix is symmetric, and holds each edge once; --undirected reads it so")
	n.add(p.konect == "sym" && !o.Undirected, "KONECT marks this graph as undirected; --undirected reads it so")
	n.add(p.konect == "bip" && o.Bipartite == [2]string{}, "KONECT marks this graph as bipartite; a source and a target with the same number become one vertex, unless --bipartite left,right keeps them apart")
	return n
}

// placeHeader looks for the header in the comments above the rows, and among the rows.
func (in *input) placeHeader(o *Options, p *preamble, above []*rowreader.Record) {
	if p.rows == nil {
		p.rows = markedRows(in.text)
	}
	if o.Header != HeaderNo && p.konect == "" && len(p.rows) > 0 && (hasValue(p.rows[0]) || o.Want == Edges && !in.recognises(o, headerOf(p.rows[0]))) {
		p.header = in.commentedHeader(o, above, p.rows)
	}
	at := in.findHeader(o, p.rows)
	if at > 0 || at == 0 && p.header == nil {
		p.header, p.title = headerOf(p.rows[at]), at
		p.dropThrough(in.text, at)
	}
	if len(p.rows) == 0 {
		p.rows = markedRows(in.text)
	}
}

// markedRows returns the comments ahead that could be rows, for a file whose every source starts with #.
func markedRows(text *rowreader.Text) (rows []*rowreader.Record) {
	for i := range text.Ahead {
		record := &text.Ahead[i]
		if len(record.Cells) > 1 && mayBeRow(record) {
			rows = append(rows, record)
		}
	}
	return rows
}

// commentedHeader finds names in a comment such as "# time src dst".
func (in *input) commentedHeader(o *Options, comments, rows []*rowreader.Record) *header {
	for _, comment := range slices.Backward(comments) {
		line := bytes.TrimLeft(comment.Raw, "#% \t")
		record := in.text.Split(line)
		words := newHeader(strings.FieldsFunc(string(line), func(r rune) bool { return strings.ContainsRune(" \t,;|", r) }))
		for _, h := range []*header{headerOf(&record), words} {
			if len(h.names) == usualWidth(rows) && !hasValue(&record) && in.recognises(o, h) && in.settles(o, h, rows) {
				return h
			}
		}
	}
	return nil
}

// settles reports whether h is enough to read the file by.
func (in *input) settles(o *Options, h *header, rows []*rowreader.Record) bool {
	trial := input{File: in.File, neighbour: in.neighbour, header: h, sample: rows}
	return trial.findRoles(o) == nil
}

// recognises reports whether h has the names that the options give, or else a usual pair.
func (in *input) recognises(o *Options, h *header) bool {
	byName := false
	for _, name := range o.columns() {
		for _, part := range in.ownNames(name, h) {
			if h.named(part) == nil {
				return false
			}
			byName = true
		}
	}
	return byName || h.pairs(noColumns()) != nil
}

// ownNames returns the names that a header must have for a flag's column to be found.
func (in *input) ownNames(column string, h *header) []string {
	parts := []string{column}
	if !slices.Contains(h.names, column) {
		parts = strings.SplitN(column, "+", 2)
	}
	return slices.DeleteFunc(parts, func(name string) bool {
		_, notPosition := strconv.Atoi(name)
		inPath := slices.ContainsFunc(in.Partitions, func(p rowreader.Partition) bool { return normalName(p.Name) == normalName(name) })
		return name == "" || name == fileColumn || notPosition == nil || inPath && h.named(name) == nil
	})
}

// findHeader returns the place of the header among the first rows, or -1.
func (in *input) findHeader(o *Options, rows []*rowreader.Record) int {
	if len(rows) == 0 || o.Header == HeaderNo {
		return -1
	}
	width, last := usualWidth(rows[len(rows)/2:]), rows[len(rows)-1]
	lastValue := absent
	for i, cell := range last.Cells {
		if isValue(cell) {
			lastValue = i
		}
	}
	full := func(row *rowreader.Record) bool { return row.Width() >= min(width, 3) }
	// A title may hold a number too, but seldom where the data has its time.
	likeData := func(row *rowreader.Record) bool {
		return full(row) && (lastValue == absent || isValue(row.Cell(lastValue)))
	}
	candidates := rows[:min(len(rows), maxTitle)]
	for i, row := range candidates {
		// Labels can be usual names, as in "u,v,5", so values rule a header out unless it also names a time.
		h := headerOf(row)
		if in.recognises(o, h) && (!hasValue(row) || o.Header == HeaderYes || row.Width() > 3 && h.find(noColumns(), startNames...) != nil) {
			return i
		}
		// The first row gets the benefit of the doubt: "Calls of 2024" has the shape of a contact.
		if likeData(row) && (len(row.Cells) == width || hasValue(row)) && (i > 0 || lastValue == absent || o.Want == Edges) {
			break
		}
	}
	fewestNames := width - 1
	if in.text.Delimiter() != rowreader.Blanks { // between blanks, a title has several cells too
		fewestNames = min(fewestNames, 3)
	}
	for i, row := range candidates {
		below := rows[i+1:]
		if row.Width() >= min(width, 2) && len(row.Cells) >= fewestNames && namesValues(row, below) && (len(below) == 0 || hasValue(below[0]) || o.Want == Edges) {
			return i
		}
		if full(row) && (len(row.Cells) == width || likeData(row)) {
			if o.Header == HeaderYes {
				return i
			}
			break
		}
	}
	if o.Header == HeaderYes {
		return 0
	}
	return -1
}

// namesValues reports whether row is a header of unknown names: words above
// numbers or dates, that the rows below do not use as labels.
func namesValues(row *rowreader.Record, below []*rowreader.Record) bool {
	if hasValue(row) || row.Fault != "" {
		return false
	}
	words := map[string]bool{}
	for _, cell := range row.Cells {
		words[string(cell)] = len(cell) > 0
	}
	values := make([]int, len(row.Cells))
	for _, other := range below {
		for i := range values {
			if words[other.Text(i)] && !slices.EqualFunc(row.Cells, other.Cells, bytes.Equal) {
				return false
			}
			if isValue(other.Cell(i)) {
				values[i]++
			}
		}
	}
	for i, cell := range row.Cells {
		if 2*values[i] > len(below) && len(cell) > 0 && (!hasDigit(cell[:1]) && !timetext.IsOpen(string(cell))) {
			return true
		}
	}
	return headerOf(row).find(noColumns(), "source", "target", "src", "dst", "timestamp", "time") != nil
}

// mayBeRow reports whether a line that starts with # or % could be a row whose
// first label does. "# text", "## text" and a row of numbers behind a # cannot.
func mayBeRow(comment *rowreader.Record) bool {
	first, line := comment.Cell(0), bytes.TrimLeft(comment.Raw, " ")
	return comment.Fault == "" && len(first) > 0 && len(line) > 1 && !strings.ContainsRune("#% \t", rune(line[1])) && (!isValue(first[1:]) || !isValue(comment.Cell(1)))
}
