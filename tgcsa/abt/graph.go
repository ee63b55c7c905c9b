// Package abt keeps a graph compressed while its edges and vertices come and go.
//
// Each row of the adjacency matrix is a binary tree over the columns, with its
// empty subtrees pruned, stored as two bits a node in breadth-first order:
//
//	columns  0 1 2 3 4 5 6 7            ●            11
//	row      1 1 0 0 0 0 1 0        ●       ●        10 01
//	                              ●   ·   ·   ●      11 10
//
// Queries walk those bits, and an update splices one path in or out. A row too
// long to walk quickly is cut into trees of at most 256 bytes, so the cost of
// an update barely depends on the degree. Graphs in which neighbours have
// nearby labels compress best.
//
// The structure is from "Queryable Compression on Streaming Social Networks" by
// Nelson, Radhakrishnan, Chatterjee and Sekharan.
package abt

import (
	"fmt"
	"iter"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Options are fixed when a graph is made.
type Options struct {
	// Undirected makes (u, v) and (v, u) one edge.
	Undirected bool
}

// Graph is a set of edges between labelled vertices. Labels sort as numbers if
// all are plain numbers, and otherwise by bytes. Any number of goroutines may
// read a Graph while none changes it.
type Graph struct {
	vertices   vertices
	rows       rows // holds an undirected edge in both directions
	edges      int
	undirected bool
}

// New returns an empty graph.
func New(options Options) *Graph {
	return &Graph{vertices: vertices{hashed: new(labels.Set)}, undirected: options.Undirected}
}

// Info describes a graph.
type Info struct {
	Vertices, Edges int
	Undirected      bool
}

// Info describes the graph as it is now.
func (g *Graph) Info() Info { return Info{g.vertices.live, g.edges, g.undirected} }

func unknown(label string) error { return fmt.Errorf("%w %q", tgcsa.ErrUnknownVertex, label) }

// HasEdge reports whether there is an edge from source to target. A label that is
// not a vertex gives an error that wraps [tgcsa.ErrUnknownVertex].
func (g *Graph) HasEdge(source, target string) (bool, error) {
	u, found := g.vertices.find(source)
	if !found {
		return false, unknown(source)
	}
	v, found := g.vertices.find(target)
	if !found {
		return false, unknown(target)
	}
	return g.rows.has(u, v), nil
}

// Out returns the targets of source in label order, or an error as HasEdge does.
func (g *Graph) Out(source string) ([]string, error) {
	u, found := g.vertices.find(source)
	if !found {
		return nil, unknown(source)
	}
	var buffer [256]uint32
	return g.vertices.sortedLabels(g.rows.appendRow(buffer[:0], u)), nil
}

// Vertices yields every vertex in label order, those with no edges too.
func (g *Graph) Vertices() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, id := range g.vertices.number().ids {
			if !yield(g.vertices.label(id)) {
				return
			}
		}
	}
}

// Edges yields the source and target of every edge, in label order. An
// undirected edge comes once, smaller vertex first. The graph must not change meanwhile.
func (g *Graph) Edges() iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		n := g.vertices.number()
		for u, row := range g.rankedRows(n, g.undirected) {
			source := g.vertices.label(n.ids[u])
			for _, v := range row {
				if !yield(source, g.vertices.label(n.ids[v])) {
					return
				}
			}
		}
	}
}

// rankedRows yields each row with ranks in place of ids; with half, only from
// the diagonal on.
func (g *Graph) rankedRows(n numbering, half bool) iter.Seq2[uint32, []uint32] {
	return func(yield func(uint32, []uint32) bool) {
		var row, spare []uint32
		for u, id := range n.ids {
			row = g.rows.appendRow(row[:0], id)
			for i, v := range row {
				row[i] = n.ranks[v]
			}
			if !slices.IsSorted(row) {
				spare = radix.Sort(row, spare)
			}
			from := 0
			if half {
				from, _ = slices.BinarySearch(row, uint32(u))
			}
			if !yield(uint32(u), row[from:]) {
				return
			}
		}
	}
}

// AddVertex adds a vertex with no edges, unless it is there. A label has from
// 1 byte to 64 KiB.
func (g *Graph) AddVertex(label string) error {
	_, err := g.addVertex(label)
	return err
}

func (g *Graph) addVertex(label string) (uint32, error) {
	id, err := g.vertices.add(label)
	g.rows.grow(g.vertices.ids())
	return id, err
}

func (g *Graph) addEnds(source, target string) (u, v uint32, err error) {
	err = wholefile.CheckLabels(source, target)
	if err != nil {
		return 0, 0, err
	}
	u, err = g.addVertex(source)
	if err != nil {
		return 0, 0, err
	}
	v, err = g.addVertex(target)
	return u, v, err
}

func (g *Graph) findEnds(source, target string) (u, v uint32, found bool) {
	u, foundSource := g.vertices.find(source)
	v, foundTarget := g.vertices.find(target)
	return u, v, foundSource && foundTarget
}

// Add adds an edge and any vertex that it needs, and reports whether the edge is new.
func (g *Graph) Add(source, target string) (added bool, err error) {
	u, v, err := g.addEnds(source, target)
	return err == nil && g.set(u, v, true), err
}

// Remove removes an edge and reports whether it was there. Its vertices stay.
func (g *Graph) Remove(source, target string) (removed bool) {
	u, v, found := g.findEnds(source, target)
	return found && g.set(u, v, false)
}

func (g *Graph) set(u, v uint32, present bool) bool {
	if !g.rows.set(u, v, present) {
		return false
	}
	if g.undirected {
		g.rows.set(v, u, present)
	}
	if present {
		g.edges++
	} else {
		g.edges--
	}
	return true
}

// RemoveVertex removes a vertex with its edges, and reports whether it was
// there. In a directed graph that takes an edge query on every other vertex.
func (g *Graph) RemoveVertex(label string) (removed bool) {
	u, found := g.vertices.find(label)
	if !found {
		return false
	}
	row := g.rows.appendRow(nil, u)
	g.rows.setRow(u, nil)
	g.edges -= len(row)
	if g.undirected {
		for _, v := range row {
			g.rows.set(v, u, false)
		}
	} else {
		for v := range uint32(g.vertices.ids()) {
			g.set(v, u, false)
		}
	}
	g.vertices.remove(u)
	return true
}

// Compact renumbers the vertices in label order, one row at a time, which
// leaves the graph as [Open] would give it. No answer changes. After many
// vertices have come or gone it saves memory, and spares [Graph.Out] a sort.
func (g *Graph) Compact() {
	if g.vertices.compact() {
		return
	}
	n := g.vertices.number()
	var renumbered rows
	renumbered.grow(len(n.ids))
	for u, row := range g.rankedRows(n, false) {
		renumbered.setRow(u, row)
	}
	renumbered.release()
	g.rows = renumbered
	g.vertices, _ = verticesOf(n.dictionary) // only stored bytes can be wrong
}
