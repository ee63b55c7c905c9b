package server

import (
	"cmp"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/tgcsa/tgcsa/internal/front/request"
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
	Skipped  bool              `json:"skipped,omitempty"`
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
	mostNodes, mostLinks := c.number("nodes", 150, 1, 500), c.number("links", 800, 1, 10_000)
	c.most = c.number("most", c.most, 0, math.MaxInt64)
	if err := c.parse(request.Select, request.Select); err != nil {
		return nil, err
	}
	selection, err := c.asked.Select(c.ix.Index)
	if err != nil {
		return nil, err
	}
	p := picture{Ticks: windowTicks(&c.asked.When, c.clock), Nodes: []node{}, Links: []link{}}
	p.Contacts, p.Skipped, err = c.tooManyContacts()
	if err != nil || p.Skipped {
		return p, err
	}
	// Two passes, so that memory follows the vertices and not the edges.
	load, contacts, err := loadsOfBusiest(c.ctx, selection, int(mostNodes))
	if err != nil {
		return nil, err
	}
	p.Contacts = contacts
	var drawn []tgcsa.Vertex
	drawn, p.Vertices = busiest(load, int(mostNodes))
	for _, v := range drawn {
		p.Nodes = append(p.Nodes, node{Label: c.label(v), Contacts: load[v]})
	}
	p.Links, err = linksAmong(c.ctx, selection, drawn, len(load))
	if err != nil {
		return nil, err
	}
	p.keepBusiestLinks(int(mostLinks))
	p.findGroups()
	if contacts == c.ix.Len() {
		p.Edges, err = c.ix.edges(c.ctx)
	} else {
		p.Edges, err = selection.CountEdges(c.ctx)
	}
	return p, err
}

// tooManyContacts reports whether the window, before any test, is past the call's limit.
func (c *call) tooManyContacts() (contacts int64, tooMany bool, err error) {
	if c.ix.Len() <= c.most {
		return 0, false, nil
	}
	selection, err := c.wholeWindow()
	if err != nil {
		return 0, false, err
	}
	contacts, err = selection.Count(c.ctx)
	return contacts, contacts > c.most, err
}

// windowTicks tells the page which ticks the time parameters, known to be good, came to.
func windowTicks(when *request.When, clock tgcsa.Clock) map[string]string {
	names := map[string]string{}
	from, to, _ := when.Range(clock)
	if when.HasFrom() {
		names["from"] = strconv.FormatInt(from, 10)
	}
	if when.HasTo() {
		names["to"] = strconv.FormatInt(to, 10)
	}
	if when.At.Given {
		at, _ := when.Instant(clock)
		names["at"] = strconv.FormatInt(at, 10)
	}
	return names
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
