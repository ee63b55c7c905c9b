package rowreader

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
)

// GEXF gives a record for each spell of a graph's edges. The labels and the
// direction depend on the whole file, so the spells wait in a temporary one.
type GEXF struct {
	grid
	graph  *gexfGraph
	spells *scratch.Records
	labels [][]byte
	cells  []int // for each value of a spell, its column or -1
	back   bool  // the record is yet to be given in the other direction
	// OneWay gives each undirected edge of a mixed graph once, for an undirected index.
	OneWay bool
}

// The values of a spell. Those of the edge's attributes follow.
const (
	spellStart = iota
	spellEnd
	spellWeight
	spellLabel
	spellKind
	spellID
	spellValues
)

// The flags of a spell.
const (
	spellEndIsLast = 1 << iota
	spellBothWays
)

func (f *Files) openGEXF(file *File, stream io.Reader) error {
	spool, err := scratch.Create(f.config.TempDir)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, spool)
	graph, err := readGEXF(newXMLReader(stream), spool)
	if err != nil {
		return err
	}
	g := &GEXF{graph: graph, labels: graph.vertexLabels(), cells: slices.Repeat([]int{-1}, len(graph.values))}
	g.spells, err = spool.Records(0, spool.Size())
	if err != nil {
		return err
	}
	g.chooseColumns()
	file.Table, file.origin = g, g
	return nil
}

func (g *GEXF) chooseColumns() {
	graph := g.graph
	if graph.edges == 0 {
		return
	}
	g.grid.Add("source")
	g.grid.Add("target")
	add := func(name string, value int) {
		g.cells[value] = len(g.names)
		g.grid.Add(name)
	}
	switch {
	case graph.intervals > 0:
		add("start", spellStart)
		add("end", spellEnd)
	case graph.points > 0:
		add("time", spellStart)
	}
	timed := len(g.names) > 2
	for _, value := range graph.values[spellWeight:] {
		if !value.used {
			continue
		}
		g.fields = append(g.fields, value.title)
		// An attribute such as "date" is the time only of a graph that has none of its own.
		if !timed && !slices.Contains(g.names, value.title) {
			g.Add(value.title)
		}
	}
}

// Add implements [Named]. The fields are the edges' attributes.
func (g *GEXF) Add(field string) {
	for i, value := range slices.Backward(g.graph.values) {
		if value.used && value.title == field {
			g.cells[i] = len(g.names)
			break
		}
	}
	g.grid.Add(field)
}

// Select implements [Named].
func (g *GEXF) Select(columns []int) error {
	for i, value := range g.graph.values {
		if value.changes && g.cells[i] >= 0 && slices.Contains(columns, g.cells[i]) {
			return fmt.Errorf("the attribute %s changes within a spell, so a contact has no one value of it", Quote(value.title))
		}
	}
	return nil
}

// Format implements [Table].
func (g *GEXF) Format() string { return "GEXF" }

// Unit implements [Named]. It is the line of the edge.
func (g *GEXF) Unit() string { return "line" }

// Next implements [Table].
func (g *GEXF) Next() (*Record, error) {
	r := &g.record
	if g.back {
		r.Cells[0], r.Cells[1], g.back = r.Cells[1], r.Cells[0], false
		return r, nil
	}
	spell, err := g.spells.Next()
	if err != nil {
		return nil, err
	}
	number := func() uint64 {
		n, size := binary.Uvarint(spell)
		spell = spell[size:]
		return n
	}
	line, flags, source, target := number(), number(), number(), number()
	clear(r.Cells)
	r.Line, r.Cells[0], r.Cells[1] = int64(line), g.labels[source], g.labels[target]
	r.EndIsLast = flags&spellEndIsLast != 0 && g.graph.intervals > 0
	g.back = flags&spellBothWays != 0 && source != target && !g.OneWay && !g.undirected()
	for len(spell) > 0 {
		column, size := g.cells[number()], number()
		if column >= 0 {
			r.Cells[column] = spell[:size:size]
		}
		spell = spell[size:]
	}
	return r, nil
}

func (g *GEXF) undirected() bool { return g.graph.edges > 0 && g.graph.undirected == g.graph.edges }

func (g *GEXF) notes() (notes []string) {
	graph := g.graph
	add := func(when bool, format string, args ...any) {
		if when {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	add(graph.sharedLabel != "", "the vertices are the nodes' ids, as several nodes have the label %s", Quote(graph.sharedLabel))
	add(graph.bothWays > 0 && !g.undirected() && !g.OneWay, "%s had no one direction, and gave a contact each way", counted(graph.bothWays, "edge"))
	add(graph.timedNodes > 0, "the times of %s were ignored: only those of edges count", counted(graph.timedNodes, "node"))
	add(graph.openStarts > 0, "%s left out the instant of the start, which was taken in", counted(graph.openStarts, "spell"))
	add(graph.zone != "" && graph.zone != "UTC", "the file names the zone %s; --tz applies it to times that name none", Quote(graph.zone))
	return notes
}
