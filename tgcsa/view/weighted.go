package view

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
)

// Weighted returns the same graph with each edge weighing as much as it has
// contacts in the window. Gonum uses weights whenever a graph has them.
func (g *Directed) Weighted() graph.WeightedDirected {
	return weightedDirected{g, weights{&g.common}}
}

// Weighted returns the same graph with each edge weighing as much as it has
// contacts in the window, in both directions together.
func (g *Undirected) Weighted() graph.WeightedUndirected {
	return weightedUndirected{g, weights{&g.common}}
}

type weightedDirected struct {
	graph.Directed
	weights
}

type weightedUndirected struct {
	graph.Undirected
	weights
}

func (g weightedUndirected) WeightedEdgeBetween(xid, yid int64) graph.WeightedEdge {
	return g.WeightedEdge(xid, yid)
}

type weights struct{ of *common }

// Weight keeps gonum's rule that a node always has a weight to itself.
func (w weights) Weight(xid, yid int64) (weight float64, ok bool) {
	contacts := w.of.contacts(xid, yid)
	return float64(contacts), contacts > 0 || xid == yid
}

func (w weights) WeightedEdge(uid, vid int64) graph.WeightedEdge {
	contacts := w.of.contacts(uid, vid)
	if contacts == 0 {
		return nil
	}
	return simple.WeightedEdge{F: simple.Node(uid), T: simple.Node(vid), W: float64(contacts)}
}
