package rowreader

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
)

// maxEdgeBytes bounds the spells and values of one edge, which are held until its end tag.
const maxEdgeBytes = 1 << 30

// gexfGraph is what a whole GEXF file says. Its spells go to the spool.
type gexfGraph struct {
	xml   *xmlReader
	spool *scratch.File

	direction, timeFormat, zone string
	whole                       gexfSpell // the time of a graph that is one slice

	nodes       map[string]int
	ids, labels []string
	values      []gexfValue
	valueOf     map[string]int // by an attribute's id

	edges, undirected, bothWays int64
	points, intervals           int64
	timedNodes, openStarts      int64
	sharedLabel                 string

	edge   gexfEdge
	buffer []byte
}

// gexfValue describes a value that spells may have.
type gexfValue struct {
	title, fallback string
	used, changes   bool
}

// gexfSpell has empty times where it is unbounded.
type gexfSpell struct {
	start, end   string
	endIsOutside bool
	point        bool
}

type gexfEdge struct {
	spells []gexfSpell
	fixed  []gexfSetting
	timed  map[gexfSpell][]gexfSetting
	size   int
}

type gexfSetting struct {
	value int
	text  string
}

func readGEXF(x *xmlReader, spool *scratch.File) (*gexfGraph, error) {
	root, err := x.within(0)
	if errors.Is(err, io.EOF) || err == nil && root.Name.Local != "gexf" {
		return nil, errMarkup
	}
	g := &gexfGraph{xml: x, spool: spool, nodes: map[string]int{}, valueOf: map[string]int{}}
	g.values = []gexfValue{spellWeight: {title: "weight"}, spellLabel: {title: "label"}, spellKind: {title: "kind"}, spellID: {title: "id"}}
	g.edge.timed = map[gexfSpell][]gexfSetting{}
	if err == nil {
		err = x.each(g.readElement)
	}
	if err == nil {
		err = requireEnd(x)
	}
	if err != nil {
		line, _ := x.decoder.InputPos()
		return nil, fmt.Errorf("the GEXF cannot be read at line %d: %w", line, err)
	}
	return g, nil
}

func requireEnd(x *xmlReader) error {
	_, err := x.within(0)
	if errors.Is(err, io.EOF) {
		return nil
	}
	return cmp.Or(err, errors.New("more follows the graph: give joined files apart"))
}

func (g *gexfGraph) readElement(e element) error {
	switch e.Name.Local {
	case "graph":
		g.direction, g.timeFormat, g.zone = e.attr("defaultedgetype"), e.attr("timeformat"), e.attr("timezone")
		if e.attr("mode") == "slice" {
			g.whole = g.spellOf(e)
		}
	case "attributes":
		if e.attr("class") == "edge" {
			return g.readAttributes()
		}
	case "node":
		node := g.node(e.attr("id"))
		g.labels[node] = e.attr("label")
		if g.spellOf(e) != (gexfSpell{}) {
			g.timedNodes++
		}
	case "spells", "slices": // of a node, as readEdge takes those of edges
		g.timedNodes++
	case "edge":
		return g.readEdge(e)
	}
	return nil
}

func (g *gexfGraph) node(id string) int {
	node, known := g.nodes[id]
	if !known {
		node = len(g.ids)
		g.nodes[id], g.ids, g.labels = node, append(g.ids, id), append(g.labels, "")
	}
	return node
}

func (g *gexfGraph) readAttributes() error {
	last := -1
	return g.xml.each(func(e element) error {
		switch {
		case len(g.values) >= maxCells:
			return errors.New("the edges have more than 65,536 attributes")
		case e.Name.Local == "attribute":
			last = len(g.values)
			g.valueOf[e.attr("id")] = last
			g.values = append(g.values, gexfValue{title: cmp.Or(e.attr("title"), e.attr("id")), used: true})
		case e.Name.Local == "default" && last >= 0:
			text, err := g.xml.appendText(nil)
			g.values[last].fallback = strings.TrimSpace(string(text))
			return err
		}
		return nil
	})
}

// spellOf reads the times in a tag.
func (g *gexfGraph) spellOf(e element) gexfSpell {
	if at := e.attr("timestamp"); at != "" {
		return gexfSpell{start: at, end: at, point: true}
	}
	// Version 1.2 puts the time itself in startopen, and some programs put "true".
	bound := func(name string) (at string, outside bool) {
		switch open := e.attr(name + "open"); open {
		case "", "false":
			return e.attr(name), false
		case "true":
			return e.attr(name), true
		default:
			return open, true
		}
	}
	var s gexfSpell
	start, startIsOutside := bound("start")
	s.start = start
	if startIsOutside {
		s.start = g.after(start)
	}
	s.end, s.endIsOutside = bound("end")
	return s
}

// after returns the first time that is later, where the file's times have steps.
func (g *gexfGraph) after(at string) string {
	n, err := strconv.ParseInt(at, 10, 63)
	if err == nil && (g.timeFormat == "integer" || g.timeFormat == "long") {
		return strconv.FormatInt(n+1, 10)
	}
	day, err := time.Parse(time.DateOnly, at)
	if err == nil {
		return day.AddDate(0, 0, 1).Format(time.DateOnly)
	}
	g.openStarts++
	return at
}

// appendListed reads the short forms of version 1.3: timestamps="<[1, 2]>" and intervals="<[1, 2]; [4, 5]>".
func appendListed(spells []gexfSpell, e element) ([]gexfSpell, error) {
	const padding = "<>[] \t\r\n\"'"
	for at := range strings.SplitSeq(e.attr("timestamps"), ",") {
		at = strings.Trim(at, padding)
		if at != "" && at != "empty" {
			spells = append(spells, gexfSpell{start: at, end: at, point: true})
		}
	}
	for interval := range strings.SplitSeq(e.attr("intervals"), ";") {
		interval = strings.Trim(interval, padding)
		if interval == "" || interval == "empty" {
			continue
		}
		start, end, found := strings.Cut(interval, ",")
		if !found {
			return nil, fmt.Errorf("%s is no interval", Quote(interval))
		}
		spells = append(spells, gexfSpell{start: strings.Trim(start, padding), end: strings.Trim(end, padding+")"), endIsOutside: strings.HasSuffix(end, ")")})
	}
	return spells, nil
}

func (g *gexfGraph) readEdge(e element) (err error) {
	line, _ := g.xml.decoder.InputPos()
	edge := &g.edge
	edge.fixed, edge.size = edge.fixed[:0], 0
	clear(edge.timed)
	for value := spellWeight; value < spellValues; value++ {
		if text := e.attr(g.values[value].title); text != "" {
			edge.fixed, g.values[value].used = append(edge.fixed, gexfSetting{value, text}), true
		}
	}
	edge.spells, err = appendListed(edge.spells[:0], e)
	if err != nil {
		return err
	}
	if err := g.xml.each(g.readInEdge); err != nil {
		return err
	}
	if len(edge.spells) == 0 {
		edge.spells = append(edge.spells, cmp.Or(g.spellOf(e), g.whole))
	}
	g.edges++
	flags := 0
	switch cmp.Or(e.attr("type"), g.direction) {
	case "undirected":
		g.undirected++
		fallthrough
	case "mutual":
		g.bothWays++
		flags = spellBothWays
	}
	source, target := g.node(e.attr("source")), g.node(e.attr("target"))
	for _, spell := range edge.spells {
		if err := g.writeSpell(spell, line, flags, source, target); err != nil {
			return err
		}
	}
	g.markChanging()
	return nil
}

func (g *gexfGraph) readInEdge(e element) error {
	const overhead = 64
	edge := &g.edge
	for _, attribute := range e.Attr {
		edge.size += len(attribute.Value)
	}
	edge.size += overhead
	if edge.size > maxEdgeBytes {
		return fmt.Errorf("the spells of one edge take more than the limit of %d GiB", maxEdgeBytes>>30)
	}
	switch e.Name.Local {
	case "spell", "slice":
		edge.spells = append(edge.spells, g.spellOf(e))
	case "attvalue":
		id := cmp.Or(e.attr("for"), e.attr("id"))
		value, known := g.valueOf[id]
		if !known && id == "weight" { // Gephi does not declare it
			value, known, g.values[spellWeight].used = spellWeight, true, true
		}
		setting, when := gexfSetting{value, e.attr("value")}, g.spellOf(e)
		if known && when == (gexfSpell{}) {
			edge.fixed = append(edge.fixed, setting)
		} else if known {
			edge.timed[when] = append(edge.timed[when], setting)
		}
	}
	return nil
}

// markChanging notes the attributes that were set for a time which is none of the edge's spells.
func (g *gexfGraph) markChanging() {
	for _, spell := range g.edge.spells {
		delete(g.edge.timed, spell)
	}
	for _, settings := range g.edge.timed {
		for _, setting := range settings {
			g.values[setting.value].changes = true
		}
	}
}

// writeSpell spools numbers, and then pairs of a value and its text, of which the last counts.
func (g *gexfGraph) writeSpell(spell gexfSpell, line, flags, source, target int) error {
	if spell.point {
		g.points++
	} else if spell != (gexfSpell{}) {
		g.intervals++
	}
	if !spell.endIsOutside {
		flags |= spellEndIsLast
	}
	record := g.buffer[:0]
	for _, n := range [...]int{line, flags, source, target} {
		record = binary.AppendUvarint(record, uint64(n))
	}
	set := func(value int, text string) {
		record = append(binary.AppendUvarint(binary.AppendUvarint(record, uint64(value)), uint64(len(text))), text...)
	}
	set(spellStart, cmp.Or(spell.start, "-Inf"))
	set(spellEnd, spell.end)
	for value := range g.values {
		if g.values[value].fallback != "" {
			set(value, g.values[value].fallback)
		}
	}
	for _, settings := range [...][]gexfSetting{g.edge.fixed, g.edge.timed[spell]} {
		for _, setting := range settings {
			set(setting.value, setting.text)
		}
	}
	g.buffer = record
	return g.spool.WriteRecord(record)
}

// vertexLabels returns the nodes' labels if those are distinct, and otherwise their ids.
func (g *gexfGraph) vertexLabels() [][]byte {
	names := slices.Clone(g.labels)
	taken := make(map[string]bool, len(names))
	for node, id := range g.ids {
		names[node] = cmp.Or(names[node], id)
		if taken[names[node]] {
			g.sharedLabel, names = names[node], g.ids
			break
		}
		taken[names[node]] = true
	}
	labels := make([][]byte, len(names))
	for node, name := range names {
		labels[node] = []byte(name)
	}
	g.nodes, g.ids, g.labels = nil, nil, nil
	return labels
}
