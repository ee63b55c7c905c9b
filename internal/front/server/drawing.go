package server

import (
	"cmp"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/scan"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// picture is as much of a window's graph as can be drawn. The totals are for
// the whole window.
type picture struct {
	Ticks    map[string]string `json:"ticks"`
	Contacts int64             `json:"contacts"`
	Edges    int64             `json:"edges"`
	Vertices int               `json:"vertices"`
	Nodes    []node            `json:"nodes"`
	Links    []link            `json:"links"`
}

type node struct {
	Label    json.RawMessage `json:"label"`
	Contacts int64           `json:"contacts"`
	Group    int             `json:"group"`
}

// link is an edge between two positions in the list of nodes.
type link struct {
	Source   int   `json:"source"`
	Target   int   `json:"target"`
	Contacts int64 `json:"contacts"`
}

func drawing(c *call) (any, error) {
	var when request.When
	when.Register(c.flags)
	mostNodes, mostLinks := c.number("nodes", 150, 1, 500), c.number("links", 800, 1, 10_000)
	if err := c.parse(); err != nil {
		return nil, err
	}
	window, err := when.Window(c.ix.Clock())
	if err != nil {
		return nil, err
	}
	p := picture{Ticks: windowTicks(when, c.ix.Clock()), Nodes: []node{}, Links: []link{}}
	vertices, err := c.ix.VertexCount()
	if err != nil {
		return nil, err
	}
	// Two passes, so that memory follows the vertices and not the edges.
	load := make([]int64, vertices)
	err = scan.Edges(c.ctx, c.ix.Index, window, func(e tgcsa.Edge, contacts int64) {
		p.Edges, p.Contacts = p.Edges+1, p.Contacts+contacts
		if load[e.Source] += contacts; e.Target != e.Source {
			load[e.Target] += contacts
		}
	})
	if err != nil {
		return nil, err
	}
	active := busiestFirst(load)
	p.Vertices = len(active)
	position := make([]int32, vertices) // from 1, and 0 if not drawn
	for i, v := range active[:min(len(active), int(*mostNodes))] {
		p.Nodes, position[v] = append(p.Nodes, node{Label: c.label(v), Contacts: load[v]}), int32(i+1)
	}
	err = scan.Edges(c.ctx, c.ix.Index, window, func(e tgcsa.Edge, contacts int64) {
		if source, target := position[e.Source], position[e.Target]; source > 0 && target > 0 {
			p.Links = append(p.Links, link{int(source - 1), int(target - 1), contacts})
		}
	})
	p.keepBusiestLinks(int(*mostLinks))
	p.findGroups()
	return p, err
}

// windowTicks tells the page which ticks the time parameters, known to be good, came to.
func windowTicks(when request.When, clock tgcsa.Clock) map[string]string {
	names := map[string]string{}
	from, to, _ := when.Range(clock)
	if when.From.Given {
		names["from"] = strconv.FormatInt(from, 10)
	}
	if when.To.Given {
		names["to"] = strconv.FormatInt(to, 10)
	}
	if when.At.Given {
		when.From = when.At // both round down
		at, _, _ := when.Range(clock)
		names["at"] = strconv.FormatInt(at, 10)
	}
	return names
}

func busiestFirst(load []int64) (active []tgcsa.Vertex) {
	for v, contacts := range load {
		if contacts > 0 {
			active = append(active, tgcsa.Vertex(v))
		}
	}
	slices.SortFunc(active, func(a, b tgcsa.Vertex) int { return cmp.Or(cmp.Compare(load[b], load[a]), cmp.Compare(a, b)) })
	return active
}

// keepBusiestLinks first keeps each node's two busiest links, so that none floats
// free, and then the busiest of the rest.
func (p *picture) keepBusiestLinks(most int) {
	slices.SortStableFunc(p.Links, func(a, b link) int { return cmp.Compare(b.Contacts, a.Contacts) })
	if len(p.Links) <= most {
		return
	}
	var anchors, rest []link
	held := make([]int, len(p.Nodes))
	for _, l := range p.Links {
		if l.Source != l.Target && min(held[l.Source], held[l.Target]) < 2 {
			anchors = append(anchors, l)
			held[l.Source]++
			held[l.Target]++
		} else {
			rest = append(rest, l)
		}
	}
	p.Links = append(anchors, rest...)[:most]
}

// findGroups numbers the communities of what is drawn, by their busiest nodes.
func (p *picture) findGroups() {
	g := simple.NewWeightedUndirectedGraph(0, 0)
	for i := range p.Nodes {
		g.AddNode(simple.Node(i))
		p.Nodes[i].Group = i
	}
	for _, l := range p.Links {
		if l.Source != l.Target {
			back, _ := g.Weight(int64(l.Source), int64(l.Target))
			g.SetWeightedEdge(g.NewWeightedEdge(simple.Node(l.Source), simple.Node(l.Target), back+float64(l.Contacts)))
		}
	}
	if g.Edges().Len() == 0 {
		return
	}
	groups := community.Modularize(g, 1, rand.NewPCG(1, 1)).Communities()
	byID := func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) }
	groups = slices.DeleteFunc(groups, func(members []graph.Node) bool { return len(members) == 0 })
	slices.SortFunc(groups, func(a, b []graph.Node) int { return byID(slices.MinFunc(a, byID), slices.MinFunc(b, byID)) })
	for group, members := range groups {
		for _, member := range members {
			p.Nodes[member.ID()].Group = group
		}
	}
}
