// Package view shows a temporal graph as ordinary graphs. [NewDirected] and
// [NewUndirected] turn an instant or a window into a gonum graph, so that
// PageRank, components, communities and the rest come from gonum. [Series]
// measures one window after another.
//
// A graph's nodes are the vertices that have a contact in the window, and a
// node's ID is its [tgcsa.Vertex]. It has one edge for each pair in contact,
// self-loops included. Nodes and neighbours come in vertex order. A graph is a
// copy: it is safe for concurrent use, and outlives its index.
//
// Warning: much of gonum assumes that there are no self-loops. With one,
// topo.BronKerbosch silently misses cliques, and [graph.Copy] into a simple
// graph panics. [DirectedOf] and [UndirectedOf] take [WithoutLoops], and a
// [tgcsa.Selection] in place of the window.
package view

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// neighbour is the far end of an edge.
type neighbour struct {
	vertex   tgcsa.Vertex
	contacts int64
}

// adjacency has the neighbours of each node, in order.
type adjacency map[int64][]neighbour

func (a adjacency) nodes(id int64) graph.Nodes {
	nodes := make([]graph.Node, len(a[id]))
	for i, n := range a[id] {
		nodes[i] = simple.Node(n.vertex)
	}
	return iterator.NewOrderedNodes(nodes)
}

// tidy sorts each list and joins its entries for one neighbour.
func (a adjacency) tidy() {
	for id, list := range a {
		slices.SortFunc(list, func(x, y neighbour) int { return cmp.Compare(x.vertex, y.vertex) })
		joined := list[:0]
		for _, n := range list {
			last := len(joined) - 1
			if last >= 0 && joined[last].vertex == n.vertex {
				joined[last].contacts += n.contacts
			} else {
				joined = append(joined, n)
			}
		}
		a[id] = joined
	}
}

// common is what both kinds of graph do alike.
type common struct {
	ids     []int64
	out, in adjacency // one and the same map if edges work both ways
}

// Option changes what a graph holds.
type Option func(*options)

type options struct{ withoutLoops bool }

// WithoutLoops leaves self-loops out. Their vertices are still nodes.
func WithoutLoops() Option { return func(o *options) { o.withoutLoops = true } }

func (a adjacency) add(from, to tgcsa.Vertex, contacts int64) {
	a[int64(from)] = append(a[int64(from)], neighbour{to, contacts})
}

// scanEdges visits the distinct edges in order, each with a number of its
// contacts. An edge that spans two batches comes twice.
func scanEdges(ctx context.Context, s *tgcsa.Selection, visit func(u, v tgcsa.Vertex, contacts int64)) error {
	return s.Scan(ctx, tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets, Order: tgcsa.ByEdge}, func(b *tgcsa.Batch) error {
		first := 0
		for i := 1; i <= b.Len; i++ {
			if i == b.Len || b.Source[i] != b.Source[first] || b.Target[i] != b.Target[first] {
				visit(b.Source[first], b.Target[first], int64(i-first))
				first = i
			}
		}
		return nil
	})
}

func load(ctx context.Context, s *tgcsa.Selection, bothWays bool, given []Option) (common, error) {
	var o options
	for _, option := range given {
		option(&o)
	}
	g := common{out: adjacency{}, in: adjacency{}}
	if bothWays {
		g.in = g.out
	}
	err := scanEdges(ctx, s, func(u, v tgcsa.Vertex, contacts int64) {
		if u == v && o.withoutLoops {
			g.ids = append(g.ids, int64(u))
			return
		}
		g.out.add(u, v, contacts)
		if !bothWays || u != v {
			g.in.add(v, u, contacts)
		}
	})
	sides := []adjacency{g.out, g.in}
	if bothWays {
		sides = sides[:1]
	}
	for _, side := range sides {
		side.tidy()
		for id := range side {
			g.ids = append(g.ids, id)
		}
	}
	slices.Sort(g.ids)
	g.ids = slices.Compact(g.ids)
	return g, err
}

// Node returns the node with the given ID, or nil.
func (g *common) Node(id int64) graph.Node {
	_, found := slices.BinarySearch(g.ids, id)
	if !found {
		return nil
	}
	return simple.Node(id)
}

// Nodes returns all nodes.
func (g *common) Nodes() graph.Nodes {
	nodes := make([]graph.Node, len(g.ids))
	for i, id := range g.ids {
		nodes[i] = simple.Node(id)
	}
	return iterator.NewOrderedNodes(nodes)
}

// From returns the nodes that an edge leads to from the given one.
func (g *common) From(id int64) graph.Nodes { return g.out.nodes(id) }

// HasEdgeBetween reports whether an edge joins two nodes in either direction.
func (g *common) HasEdgeBetween(xid, yid int64) bool {
	return g.contacts(xid, yid) > 0 || g.contacts(yid, xid) > 0
}

// Edge returns the edge from one node to another, or nil.
func (g *common) Edge(uid, vid int64) graph.Edge {
	if g.contacts(uid, vid) == 0 {
		return nil
	}
	return simple.Edge{F: simple.Node(uid), T: simple.Node(vid)}
}

func (g *common) contacts(uid, vid int64) int64 {
	list := g.out[uid]
	i, found := slices.BinarySearchFunc(list, vid, func(n neighbour, id int64) int { return cmp.Compare(int64(n.vertex), id) })
	if !found {
		return 0
	}
	return list[i].contacts
}

// Directed is a window as an unweighted [graph.Directed].
type Directed struct{ common }

// NewDirected returns the graph of the contacts that match the window. If the
// index is undirected, each edge is there in both directions. Self-loops
// are there too: see the package's warning.
func NewDirected(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window) (*Directed, error) {
	s, err := ix.Select(w)
	if err != nil {
		return nil, err
	}
	return DirectedOf(ctx, s)
}

// DirectedOf is like [NewDirected] for the contacts of a selection.
func DirectedOf(ctx context.Context, s *tgcsa.Selection, options ...Option) (*Directed, error) {
	g, err := load(ctx, s, s.Index().Undirected(), options)
	if err != nil {
		return nil, err
	}
	return &Directed{g}, nil
}

// HasEdgeFromTo reports whether an edge leads from one node to another.
func (g *Directed) HasEdgeFromTo(uid, vid int64) bool { return g.contacts(uid, vid) > 0 }

// To returns the nodes from which an edge leads to the given one.
func (g *Directed) To(id int64) graph.Nodes { return g.in.nodes(id) }

// Undirected is a window as an unweighted [graph.Undirected].
type Undirected struct{ common }

// NewUndirected returns the graph of the contacts that match the window,
// whichever their direction. Self-loops are there too: see the package's warning.
func NewUndirected(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window) (*Undirected, error) {
	s, err := ix.Select(w)
	if err != nil {
		return nil, err
	}
	return UndirectedOf(ctx, s)
}

// UndirectedOf is like [NewUndirected] for the contacts of a selection.
func UndirectedOf(ctx context.Context, s *tgcsa.Selection, options ...Option) (*Undirected, error) {
	g, err := load(ctx, s, true, options)
	if err != nil {
		return nil, err
	}
	return &Undirected{g}, nil
}

// EdgeBetween returns the edge that joins two nodes, or nil.
func (g *Undirected) EdgeBetween(xid, yid int64) graph.Edge { return g.Edge(xid, yid) }
