package motif

// starCounts holds the motifs in which one vertex is an end of all three contacts.
type starCounts struct {
	stars [3]octet // as starShapes
	pairs octet
}

func (s *starCounts) addTo(t *Table) {
	for i := range s.stars {
		t.add(&starShapes[i], &s.stars[i])
	}
	t.add(&pairShape, &s.pairs)
}

// addVertex counts the stars around a vertex, and the motifs that it forms with
// each neighbour numbered leastPartner or more.
func (s *starCounts) addVertex(all list, delta uint64, leastPartner uint32, g *grouper) {
	if len(all) < 3 {
		return
	}
	all.tally()
	g.group(all)
	start := uint32(0)
	for _, end := range g.ends {
		if end-start > 1 {
			edge := g.grouped[start:end]
			s.addEdge(edge, all, delta, edge[0].other() >= leastPartner)
		}
		start = end
	}
}

// addEdge counts the motifs that have two contacts in edge, and the other in all.
func (s *starCounts) addEdge(edge, all list, delta uint64, withPairs bool) {
	var inEdge, inAll cursor
	var same, lone ranks
	for i, e := range edge {
		alone := (i == 0 || e.time-edge[i-1].time > delta) && (i == len(edge)-1 || edge[i+1].time-e.time > delta)
		if alone {
			continue
		}
		around := spanOf(e.time, delta)
		inEdge.move(edge, around)
		inAll.move(all, around)
		same.set(edge, &inEdge)
		lone.set(all, &inAll)
		lone.subtract(&same)
		d := e.direction()
		if inEdge.from < inEdge.before {
			earlier := same.earlier()
			s.stars[0].addProducts(d*third, -1, second, &earlier, first, &lone.from)
			s.stars[1].addProducts(d*third, +1, first, &earlier, second, &lone.before)
			s.stars[2].addProducts(d*second, -1, first, &earlier, third, &lone.through)
			if withPairs {
				s.pairs.addProducts(d*second, -1, first, &earlier, third, &same.through)
			}
		}
		if inEdge.through < inEdge.to {
			later := same.later()
			s.stars[0].addProducts(d*second, +1, third, &later, first, &lone.before)
			s.stars[1].addProducts(d*first, -1, third, &later, second, &lone.through)
			s.stars[2].addProducts(d*first, +1, second, &later, third, &lone.to)
			if withPairs {
				s.pairs.addProducts(d*first, +1, second, &later, third, &same.to)
			}
		}
	}
}

// eachStarBlock loads the vertices' whole lists, as many at a time as fit.
func (c *counter) eachStarBlock(visit func(b *block) error) error {
	c.progress.begin(starStage, 2*c.log.length)
	b := &c.lists
	for _, vertices := range cut(c.degrees, len(c.entries)) {
		if err := c.load(b, c.entries, vertices, false); err != nil {
			return err
		}
		if err := visit(b); err != nil {
			return err
		}
	}
	return nil
}

// addStars adds all stars and two-vertex motifs to the table.
func (c *counter) addStars(t *Table) error {
	err := c.eachStarBlock(func(b *block) error {
		return c.eachVertex(b.vertices, func(w *worker, v uint32) int {
			// Of the two ends of a pair, the lower counts it.
			w.stars.addVertex(b.list(v), c.delta, v, &w.grouper)
			return len(b.list(v))
		})
	})
	for _, w := range c.workers {
		w.stars.addTo(t)
	}
	return err
}

// visitVertices completes the table of each vertex that has a contact, and visits them in order.
func (c *counter) visitVertices(visit func(v uint32, t *Table) error) error {
	tables := make([]Table, min(tablesAtOnce, len(c.degrees)))
	return c.eachStarBlock(func(b *block) error {
		for from := b.vertices.from; from < b.vertices.to; from += tablesAtOnce {
			some := vertexRange{from, min(from+tablesAtOnce, b.vertices.to)}
			err := c.eachVertex(some, func(w *worker, v uint32) int {
				if c.degrees[v] > 0 {
					c.fillTable(&tables[v-from], w, v, b.list(v))
				}
				return len(b.list(v))
			})
			for v := some.from; v < some.to && err == nil; v++ {
				if c.degrees[v] > 0 {
					err = visit(v, &tables[v-from])
				}
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func (c *counter) fillTable(t *Table, w *worker, v uint32, all list) {
	*t, w.stars = Table{}, starCounts{}
	w.stars.addVertex(all, c.delta, 0, &w.grouper)
	w.stars.addTo(t)
	triangles := c.corners.of(v)
	t.add(&triangleShape, &triangles)
}
