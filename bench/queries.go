package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// query asks about the ticks [from, to). Its contacts are those of vertex u.
type query struct {
	op       request.Op
	u, v     tgcsa.Vertex
	from, to int64
}

// cell is the queries of one kind.
type cell struct {
	name    string
	instant bool
	queries []query
}

// cells draws every kind of query at an instant, over a thousandth of the
// lifetime and over a fifth of it. A busy vertex is that of a random contact,
// asked about at that contact's start, as in the paper. A random vertex is any
// vertex, at the start of some other contact.
func (d *dataset) cells(n int) []cell {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() tgcsa.Contact { return d.contacts[random.IntN(len(d.contacts))] }
	// A few stray dates must not stretch the lifetime.
	starts := make([]int64, 1000)
	for i := range starts {
		starts[i] = draw().Start
	}
	slices.Sort(starts)
	lifetime := uint64(starts[len(starts)-3] - starts[2])

	var cells []cell
	for _, op := range request.Ops {
		choices, count := []string{" busy", " random"}, n
		if _, most := op.Labels(); most == 0 {
			choices, count = []string{""}, max(n/20, 1)
		}
		for _, window := range []struct {
			name  string
			ticks uint64
		}{{"instant", 1}, {"narrow", lifetime/1000 + 2}, {"wide", lifetime/5 + 3}} {
			for _, choice := range choices {
				c := cell{name: fmt.Sprintf("%s %s%s", op, window.name, choice), instant: window.ticks == 1}
				for range count {
					contact := draw()
					q := query{op: op, u: contact.Source, v: contact.Target, from: contact.Start}
					if op == request.Deactivated && contact.End != tgcsa.Forever {
						q.from = contact.End
					}
					if choice == " random" {
						q.u, q.v = tgcsa.Vertex(random.IntN(d.vertices)), tgcsa.Vertex(random.IntN(d.vertices))
					}
					q.to = q.from + int64(min(window.ticks, uint64(tgcsa.Forever-q.from)))
					c.queries = append(c.queries, q)
				}
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// digest stands for a list of answers, in their order.
type digest struct {
	rows int
	hash uint64
}

// add takes in one row. A nil digest ignores it, for timed passes.
func (d *digest) add(terms ...int64) {
	if d == nil {
		return
	}
	d.rows++
	for _, term := range terms {
		d.hash = (d.hash ^ uint64(term) ^ d.hash>>29) * 0x9e3779b97f4a7c15
	}
}
