package view

import "github.com/tgcsa/tgcsa/tgcsa"

// components is a union-find forest over the vertices seen since the last
// reset, which costs no more than they did.
type components struct {
	parent  []tgcsa.Vertex
	size    []uint32 // 0 for a vertex not yet seen
	members []tgcsa.Vertex
	largest uint32
}

func newComponents(vertices int) *components {
	return &components{parent: make([]tgcsa.Vertex, vertices), size: make([]uint32, vertices)}
}

func (c *components) reset() {
	for _, v := range c.members {
		c.size[v] = 0
	}
	c.members, c.largest = c.members[:0], 0
}

func (c *components) root(v tgcsa.Vertex) tgcsa.Vertex {
	if c.size[v] == 0 {
		c.parent[v], c.size[v], c.members = v, 1, append(c.members, v)
	}
	for c.parent[v] != v {
		c.parent[v] = c.parent[c.parent[v]]
		v = c.parent[v]
	}
	return v
}

func (c *components) join(u, v tgcsa.Vertex) {
	big, small := c.root(u), c.root(v)
	if c.size[big] < c.size[small] {
		big, small = small, big
	}
	if big != small {
		c.parent[small] = big
		c.size[big] += c.size[small]
	}
	c.largest = max(c.largest, c.size[big])
}
