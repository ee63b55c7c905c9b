package rowtext

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// gexfFile writes a graph. Its header depends on the rows, and all nodes come
// before the edges, so nodes and edges each wait in a temporary file.
//
// Neighbouring rows of one edge, in order of their starts, become its spells.
// A row with a weight or values is an edge of its own, since Gephi holds only one
// value for an edge at any instant.
type gexfFile struct {
	w            *Writer
	nodes, edges *scratch.File
	ids          map[string]int
	// networkX: times are numbers, and spells stay apart. Gephi would drop a spell
	// that overlaps an earlier one, and so gets those joined.
	networkX bool

	start, end, weight int   // positions among the columns, or -1
	values             []int // positions too

	count   int    // edges begun
	ends    [2]int // of the latest
	spell   spell  // its latest, not yet written
	sawOpen bool
	line    []byte
}

// spell includes its last tick, which is tgcsa.Forever if it is open.
type spell struct{ first, last int64 }

func newGEXFFile(w *Writer, networkX bool) (*gexfFile, error) {
	if len(w.columns) < 2 || w.columns[0].Kind != Label || w.columns[1].Kind != Label {
		return nil, errors.New("GEXF needs rows that start with a source and a target")
	}
	f := &gexfFile{w: w, ids: map[string]int{}, networkX: networkX, start: -1, end: -1, weight: -1}
	for i, c := range w.columns {
		switch {
		case c.Kind.holdsValues():
			f.values = append(f.values, i)
		case c.Name == "time" || c.Name == "start":
			f.start = i
		case c.Name == "end":
			f.end = i
		case c.Name == "weight":
			f.weight = i
		}
	}
	var err error
	f.nodes, err = scratch.Create("")
	if err != nil {
		return nil, err
	}
	f.edges, err = scratch.Create("")
	if err != nil {
		return nil, errors.Join(err, f.nodes.Close())
	}
	return f, nil
}

func (f *gexfFile) hasSpells() bool { return f.start >= 0 && f.weight < 0 }

func (f *gexfFile) node(label []byte) int {
	id, known := f.ids[string(label)]
	if !known {
		id = len(f.ids)
		f.ids[string(label)] = id
		f.line = append(appendNumber(append(f.line[:0], "<node"...), "id", int64(id)), ` label="`...)
		f.line = append(appendXML(f.line, label), "\"/>\n"...)
		_, _ = f.nodes.Write(f.line) // it keeps its first error for Section
	}
	return id
}

func appendNumber(dst []byte, name string, n int64) []byte {
	dst = append(append(append(dst, ' '), name...), `="`...)
	return append(strconv.AppendInt(dst, n, 10), '"')
}

func (f *gexfFile) spellOf(row []Cell) spell {
	if f.start < 0 {
		return spell{}
	}
	s := spell{row[f.start].integer, row[f.start].integer}
	switch {
	case f.end < 0:
	case row[f.end].integer == tgcsa.Forever:
		s.last, f.sawOpen = tgcsa.Forever, true
	default:
		s.last = row[f.end].integer - 1
	}
	return s
}

func (f *gexfFile) write(row []Cell) error {
	ends := [2]int{f.node(row[0].text), f.node(row[1].text)}
	next, line := f.spellOf(row), f.line[:0]
	switch {
	case !f.hasSpells() || f.values != nil || f.count == 0 || ends != f.ends:
		line = f.beginEdge(f.endEdge(line), ends, row, next)
	case next.first <= f.spell.last && !f.networkX:
		next = spell{f.spell.first, max(f.spell.last, next.last)}
		f.w.joined++
	default:
		line = f.appendSpell(line)
	}
	f.ends, f.spell, f.line = ends, next, line
	_, err := f.edges.Write(line)
	return err
}

func (f *gexfFile) beginEdge(dst []byte, ends [2]int, row []Cell, s spell) []byte {
	dst = appendNumber(append(dst, "<edge"...), "id", int64(f.count))
	dst = appendNumber(dst, "source", int64(ends[0]))
	dst = appendNumber(dst, "target", int64(ends[1]))
	f.count++
	if f.start >= 0 && !f.hasSpells() {
		dst = f.appendTimes(dst, s)
	}
	if f.weight >= 0 {
		dst = appendNumber(dst, "weight", row[f.weight].integer)
	}
	switch {
	case f.hasSpells():
		return append(f.appendValues(append(dst, '>'), row), "<spells>\n"...)
	case f.values != nil:
		return append(f.appendValues(append(dst, '>'), row), "</edge>\n"...)
	default:
		return append(dst, "/>\n"...)
	}
}

func (f *gexfFile) endEdge(dst []byte) []byte {
	if f.hasSpells() && f.count > 0 {
		return append(f.appendSpell(dst), "</spells></edge>\n"...)
	}
	return dst
}

func (f *gexfFile) appendValues(dst []byte, row []Cell) []byte {
	if f.values == nil {
		return dst
	}
	dst = append(dst, "<attvalues>"...)
	for _, i := range f.values {
		if row[i].value.IsMissing() {
			continue
		}
		f.w.text = row[i].value.AppendText(f.w.text[:0])
		dst = strconv.AppendInt(append(dst, `<attvalue for="c`...), int64(i), 10)
		dst = append(appendXML(append(dst, `" value="`...), f.w.text), `"/>`...)
	}
	return append(dst, "</attvalues>"...)
}

func (f *gexfFile) appendSpell(dst []byte) []byte {
	return append(f.appendTimes(append(dst, "<spell"...), f.spell), "/>\n"...)
}

func (f *gexfFile) appendTimes(dst []byte, s spell) []byte {
	dst = f.appendTime(append(dst, ` start="`...), s.first)
	switch {
	case s.last != tgcsa.Forever:
		dst = f.appendTime(append(dst, `" end="`...), s.last)
	case f.networkX:
		dst = append(dst, `" end="INF`...)
	}
	return append(dst, '"')
}

func (f *gexfFile) appendTime(dst []byte, tick int64) []byte {
	clock := f.w.options.Clock
	if !f.networkX || !clock.Dates {
		return clock.AppendFormat(dst, tick)
	}
	if clock.CountsDays() {
		return strconv.AppendInt(dst, clock.Time(tick).Whole, 10) // the zone's midnight
	}
	return tgcsa.Clock{Decimals: clock.Decimals, Step: clock.Step}.AppendFormat(dst, tick)
}

func (f *gexfFile) timeFormat() string {
	clock := f.w.options.Clock
	switch {
	case f.networkX && clock.Decimals == 0 && !f.sawOpen:
		return "integer" // which Python keeps exact at any size
	case f.networkX || !clock.Dates:
		return "double"
	case clock.CountsDays():
		return "date"
	default:
		return "dateTime"
	}
}

// networkXNames are those that NetworkX uses for itself among an edge's data.
var networkXNames = []string{"id", "key", "spells", "networkx_key", "u_for_edge", "v_for_edge"}

func (f *gexfFile) writeHeader() {
	direction, mode := "directed", `mode="static"`
	if f.w.options.Undirected {
		direction = "undirected"
	}
	if f.start >= 0 {
		mode = `mode="dynamic" timeformat="` + f.timeFormat() + `"`
	}
	// The buffered writer keeps its first error for Flush.
	fmt.Fprintf(f.w.out, "%s<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n<graph defaultedgetype=%q %s>\n", xml.Header, direction, mode)
	if f.values == nil {
		return
	}
	fmt.Fprint(f.w.out, "<attributes class=\"edge\" mode=\"static\">\n")
	for _, i := range f.values {
		c, kind := f.w.columns[i], "string"
		if c.Digits.integers() {
			kind = "long"
		} else if c.Kind == Decimals {
			kind = "double"
		}
		if f.networkX && slices.Contains(networkXNames, c.Name) {
			c.Name += "_"
		}
		fmt.Fprintf(f.w.out, "<attribute id=\"c%d\" title=\"%s\" type=%q/>\n", i, appendXML(nil, []byte(c.Name)), kind)
	}
	fmt.Fprint(f.w.out, "</attributes>\n")
}

func (f *gexfFile) close() error {
	defer f.discard()
	f.writeHeader()
	fmt.Fprint(f.w.out, "<nodes>\n")
	if err := f.copyOut(f.nodes); err != nil {
		return err
	}
	fmt.Fprint(f.w.out, "</nodes>\n<edges>\n")
	if err := f.copyOut(f.edges); err != nil {
		return err
	}
	fmt.Fprintf(f.w.out, "%s</edges>\n</graph>\n</gexf>\n", f.endEdge(nil))
	return nil
}

func (f *gexfFile) copyOut(file *scratch.File) error {
	all, err := file.Section(0, file.Size())
	if err == nil {
		_, err = io.Copy(f.w.out, all)
	}
	return err
}

func (f *gexfFile) discard() {
	f.nodes.Close()
	f.edges.Close()
}
