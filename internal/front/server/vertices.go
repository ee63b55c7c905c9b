package server

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// findLabels lists the labels that hold some text in any case: first those that
// equal it, then those that start with it, then the rest.
func findLabels(c *call) (any, error) {
	page, text := c.pager(), c.flags.String("q", "", "")
	if err := c.parse(); err != nil {
		return nil, err
	}
	vertices, err := c.ix.VertexCount()
	if err != nil {
		return nil, err
	}
	var ranked [3][]tgcsa.Vertex
	var label []byte
	sought := bytes.ToLower([]byte(*text))
	for v := range tgcsa.Vertex(vertices) {
		if label, err = c.ix.AppendLabel(label[:0], v); err == nil && v%4096 == 0 {
			err = c.ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		lower := bytes.ToLower(label)
		switch at := bytes.Index(lower, sought); {
		case at > 0:
			ranked[2] = append(ranked[2], v)
		case at == 0 && len(lower) > len(sought):
			ranked[1] = append(ranked[1], v)
		case at == 0:
			ranked[0] = append(ranked[0], v)
		}
	}
	for _, found := range ranked {
		addAll(page, found, func(v tgcsa.Vertex) any { return c.label(v) })
	}
	return page, nil
}

// vertex lists a vertex's neighbours, busiest first, and its contacts in both
// directions, in time order.
func vertex(c *call) (any, error) {
	neighbours := c.pager()
	contacts := *neighbours
	q, err := c.resolve(request.Out)
	if err != nil {
		return nil, err
	}
	all, err := c.ix.AppendContacts(nil, q.U, tgcsa.AnyVertex, q.Window)
	if err == nil && !c.ix.Undirected() {
		all = slices.DeleteFunc(all, func(k tgcsa.Contact) bool { return k.Target == q.U }) // self-loops come again
		all, err = c.ix.AppendContacts(all, tgcsa.AnyVertex, q.U, q.Window)
	}
	if err != nil {
		return nil, err
	}
	out, in, both := map[tgcsa.Vertex]int{}, map[tgcsa.Vertex]int{}, map[tgcsa.Vertex]int{}
	for _, k := range all {
		other := k.Source
		if other == q.U {
			other = k.Target
		}
		if both[other]++; k.Source == q.U || c.ix.Undirected() {
			out[other]++
		}
		if k.Target == q.U || c.ix.Undirected() {
			in[other]++
		}
	}
	busiest := slices.SortedFunc(maps.Keys(both), func(a, b tgcsa.Vertex) int { return cmp.Or(both[b]-both[a], cmp.Compare(a, b)) })
	addAll(neighbours, busiest, func(v tgcsa.Vertex) any {
		return map[string]any{"label": c.label(v), "contacts": both[v], "out": out[v], "in": in[v]}
	})
	slices.SortStableFunc(all, func(a, b tgcsa.Contact) int { return cmp.Compare(a.Start, b.Start) })
	addAll(&contacts, all, c.contact)
	return map[string]any{"neighbours": neighbours, "contacts": &contacts}, nil
}
