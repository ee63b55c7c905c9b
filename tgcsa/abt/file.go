package abt

import (
	"fmt"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
)

var format = wholefile.Format[*Graph]{Kind: container.Live, Encode: (*Graph).encode, Decode: decode}

var errLabelRange = wire.Damaged("a label is out of range")

// Open reads a whole file into memory, still compressed, and checks it. Errors
// for bad files wrap those of package tgcsa, such as ErrDamaged.
func Open(path string) (*Graph, error) { return format.Open(path) }

// Save writes the graph to path, whole or not at all. Without overwrite, an
// existing file gives an error that wraps fs.ErrExist. Equal graphs give equal
// bytes, however they came about.
func (g *Graph) Save(path string, overwrite bool) error { return format.Save(path, g, overwrite) }

// Update calls change on the graph at path, or on a new one if there is no such
// file, and saves it, as the file's only writer. After any failure the file is
// as it was. An undirected graph stays undirected whatever the options, and
// asking for a directed one to be undirected is an error.
func Update(path string, options Options, change func(*Graph) error) error {
	return format.Update(path, New(options), func(g *Graph) error {
		if options.Undirected && !g.undirected {
			return fmt.Errorf("%s holds a directed graph, which cannot become undirected; export it and make a new one", path)
		}
		return change(g)
	})
}

func (g *Graph) encode() (dictionary, body []byte) {
	n := g.vertices.number()
	var trees []byte
	var e encoder
	for u, row := range g.rankedRows(n, g.undirected) {
		trees = e.append(trees, u, row)
		if len(row) == 0 {
			trees = append(trees, 0)
		}
	}
	return n.stored, wire.AppendBytes(wire.AppendBool(nil, g.undirected), append(trees, make([]byte, packed.Slack)...))
}

func decode(dictionary *labels.Dictionary, body []byte) (*Graph, error) {
	r := wire.NewReader("live graph", body)
	g := &Graph{undirected: r.Bool()}
	trees, n := r.Bytes(), dictionary.Len()
	r.Check(len(trees)-packed.Slack >= n, "it has fewer rows than vertices")
	err := r.Done()
	if err != nil {
		return nil, err
	}
	g.vertices, err = verticesOf(dictionary)
	if err != nil {
		return nil, err
	}
	g.rows.grow(n)
	trees = trees[:len(trees)-packed.Slack]
	var row []uint32
	for u := range uint32(n) {
		if len(trees) == 0 {
			return nil, wire.Damaged("live graph: it has fewer rows than vertices")
		}
		e, ok := measure(trees, u)
		if !ok || e.leaves > 0 && (int(e.last) >= n || g.undirected && e.first < u) {
			return nil, wire.Damaged("live graph: row %d is not a valid tree", u)
		}
		if t := tree(trees[:e.bytes]); len(t) > maxTreeBytes {
			row = t.appendTo(row[:0], u)
			g.rows.setRow(u, row)
		} else if e.leaves > 0 {
			g.rows.put(u, t)
		}
		trees, g.edges = trees[e.bytes:], g.edges+e.leaves
	}
	if len(trees) > 0 {
		return nil, wire.Damaged("live graph: bytes are left over")
	}
	if g.undirected {
		g.rows.mirror(n)
	}
	g.rows.release()
	return g, nil
}

// mirror completes n rows that hold only the columns from the diagonal on. It
// takes four bytes an edge meanwhile.
func (r *rows) mirror(n int) {
	var row, whole []uint32
	next := make([]int, n+1) // where each column's next row goes in columns
	for u := range uint32(n) {
		row = r.appendRow(row[:0], u)
		for _, v := range row {
			next[v+1]++
		}
	}
	for v := range n {
		next[v+1] += next[v]
	}
	columns, start := make([]uint32, next[n]), 0
	for u := range uint32(n) {
		// The rows above have all been seen, so column u is complete.
		row = r.appendRow(row[:0], u)
		whole = append(append(whole[:0], columns[start:next[u]]...), row...)
		for _, v := range row {
			columns[next[v]] = u
			next[v]++
		}
		start = next[u]
		if len(whole) > len(row) {
			r.setRow(u, whole)
		}
	}
}
