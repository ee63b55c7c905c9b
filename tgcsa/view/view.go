// Package view shows a temporal graph as ordinary graphs. [NewDirected] and
// [NewUndirected] turn an instant or a window into a gonum graph, so that
// PageRank, components, communities and the rest come from gonum. [Series]
// measures one window after another.
//
// A graph's nodes are the vertices that have a contact in the window, and a
// node's ID is its [tgcsa.Vertex]. It has one edge for each pair in contact,
// self-loops included. Nodes and neighbours come in vertex order. A graph is a
// copy: it is safe for concurrent use, and outlives its index.
package view

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/tgcsa/tgcsa/internal/text/scan"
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
			if last := len(joined) - 1; last >= 0 && joined[last].vertex == n.vertex {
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

func load(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window, bothWays bool) (common, error) {
	g := common{out: adjacency{}, in: adjacency{}}
	if bothWays {
		g.in = g.out
	}
	err := scan.Edges(ctx, ix, w, func(e tgcsa.Edge, contacts int64) {
		u, v := int64(e.Source), int64(e.Target)
		g.out[u] = append(g.out[u], neighbour{e.Target, contacts})
		if !bothWays || u != v {
			g.in[v] = append(g.in[v], neighbour{e.Source, contacts})
		}
	})
	if bothWays {
		g.out.tidy()
	}
	for _, side := range []adjacency{g.out, g.in} {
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
	if _, found := slices.BinarySearch(g.ids, id); !found {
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
// index is undirected, each edge is there in both directions.
func NewDirected(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window) (*Directed, error) {
	g, err := load(ctx, ix, w, ix.Undirected())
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
// whichever their direction.
func NewUndirected(ctx context.Context, ix *tgcsa.Index, w tgcsa.Window) (*Undirected, error) {
	g, err := load(ctx, ix, w, true)
	if err != nil {
		return nil, err
	}
	return &Undirected{g}, nil
}

// EdgeBetween returns the edge that joins two nodes, or nil.
func (g *Undirected) EdgeBetween(xid, yid int64) graph.Edge { return g.Edge(xid, yid) }
