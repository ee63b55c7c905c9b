package rowtext

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// gexfFile writes each node when it first appears. The edges must follow all
// nodes, so they wait in a temporary file. Neighbouring rows of one edge become
// its spells, unless they have weights.
type gexfFile struct {
	out     *bufio.Writer
	edges   *scratch.File
	columns []Column
	clock   tgcsa.Clock
	spells  bool
	nodes   map[string]int
	last    [2]int // the ends of the latest edge
	count   int
	line    []byte
}

func newGEXFFile(out *bufio.Writer, columns []Column, options Options) (*gexfFile, error) {
	if len(columns) < 2 || columns[0].Kind != Label || columns[1].Kind != Label {
		return nil, errors.New("GEXF needs rows that start with a source and a target")
	}
	edges, err := scratch.Create("")
	if err != nil {
		return nil, err
	}
	timed := slices.ContainsFunc(columns, func(c Column) bool { return c.Kind == Time })
	weighted := slices.ContainsFunc(columns, func(c Column) bool { return c.Name == "weight" })
	direction, mode := "directed", `mode="static"`
	if options.Undirected {
		direction = "undirected"
	}
	if timed {
		format := "double"
		if options.Clock.Dates {
			format = "dateTime"
			if len(options.Clock.Format(0)) == len("1970-01-01") {
				format = "date"
			}
		}
		mode = `mode="dynamic" timeformat="` + format + `"`
	}
	fmt.Fprintf(out, "%s<gexf xmlns=\"http://www.gexf.net/1.2draft\" version=\"1.2\">\n<graph defaultedgetype=%q %s>\n<nodes>\n", xml.Header, direction, mode)
	return &gexfFile{out: out, edges: edges, columns: columns, clock: options.Clock, spells: timed && !weighted, nodes: map[string]int{}}, nil
}

func (f *gexfFile) node(label []byte) int {
	id, known := f.nodes[string(label)]
	if !known {
		id = len(f.nodes)
		f.nodes[string(label)] = id
		if needsEscape(label, true) {
			label = appendEscaped(nil, label)
		}
		// The buffered writer keeps its first error for Flush.
		fmt.Fprintf(f.out, `<node id="%d" label="`, id)
		_ = xml.EscapeText(f.out, label)
		fmt.Fprint(f.out, "\"/>\n")
	}
	return id
}

func (f *gexfFile) write(row []Cell) error {
	ends, line := [2]int{f.node(row[0].text), f.node(row[1].text)}, f.line[:0]
	if !f.spells || f.count == 0 || ends != f.last {
		line = fmt.Appendf(f.endEdge(line), `<edge id="%d" source="%d" target="%d"`, f.count, ends[0], ends[1])
		if f.spells {
			line = append(line, "><spells>\n"...)
		}
		f.last, f.count = ends, f.count+1
	}
	if f.spells {
		line = append(line, "<spell"...)
	}
	attribute := func(name string, cell Cell, kind Kind) {
		line = append(appendValue(fmt.Appendf(line, ` %s="`, name), cell, kind, f.clock), '"')
	}
	for i, column := range f.columns {
		switch cell := row[i]; {
		case column.Name == "time":
			attribute("start", cell, Time)
			attribute("end", cell, Time)
		case column.Name == "end" && cell.integer != tgcsa.Forever:
			attribute("end", Int(cell.integer-1), Time) // a GEXF interval includes its end
		case column.Name == "start" || column.Name == "weight":
			attribute(column.Name, cell, column.Kind)
		}
	}
	f.line = append(line, "/>\n"...)
	_, err := f.edges.Write(f.line)
	return err
}

func (f *gexfFile) endEdge(dst []byte) []byte {
	if f.spells && f.count > 0 {
		return append(dst, "</spells></edge>\n"...)
	}
	return dst
}

func (f *gexfFile) close() error {
	defer f.edges.Close()
	fmt.Fprint(f.out, "</nodes>\n<edges>\n")
	edges, err := f.edges.Section(0, f.edges.Size())
	if err == nil {
		_, err = io.Copy(f.out, edges)
	}
	fmt.Fprintf(f.out, "%s</edges>\n</graph>\n</gexf>\n", f.endEdge(nil))
	return err
}
