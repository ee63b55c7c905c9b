package server

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// vertex lists a vertex's neighbours, busiest first, and its contacts in both
// directions, in time order.
func vertex(c *call) (any, error) {
	wanted := c.page()
	if err := c.parse(request.Select, request.Out); err != nil {
		return nil, err
	}
	q, err := c.asked.Resolve(c.ix.Index)
	if err != nil {
		return nil, err
	}
	sides, err := c.sidesOf(q.U, q.Window)
	if err != nil {
		return nil, err
	}
	busiest, total, err := c.neighboursOf(q.U, sides)
	if err != nil {
		return nil, err
	}
	neighbours, err := pageOf(wanted, busiest, func(n neighbour) any {
		return map[string]any{"label": c.label(n.vertex), "contacts": n.contacts, "out": n.out, "in": n.in}
	})
	if err != nil {
		return nil, err
	}
	contacts, err := c.contactsByStart(sides, wanted, total)
	return map[string]page{"neighbours": neighbours, "contacts": contacts}, err
}

// sidesOf returns selections that hold each contact of u once: those from it and
// then those to it, or in an undirected index all together.
func (c *call) sidesOf(u tgcsa.Vertex, window tgcsa.Window) ([]*tgcsa.Selection, error) {
	all, err := c.asked.SelectIn(c.ix.Index, window)
	if err != nil {
		return nil, err
	}
	if c.ix.Undirected() {
		return []*tgcsa.Selection{all.Between(u, tgcsa.AnyVertex)}, nil
	}
	toOthers, err := c.asked.SelectIn(c.ix.Index, window, tgcsa.Where("target", "!=", u))
	if err != nil {
		return nil, err
	}
	return []*tgcsa.Selection{toOthers.Between(u, tgcsa.AnyVertex), all.Between(tgcsa.AnyVertex, u)}, nil
}

type neighbour struct {
	vertex            tgcsa.Vertex
	contacts, out, in int64
}

// neighboursOf returns u's neighbours, busiest first, and the number of its contacts.
func (c *call) neighboursOf(u tgcsa.Vertex, sides []*tgcsa.Selection) (found []neighbour, contacts int64, err error) {
	place, undirected := map[tgcsa.Vertex]int{}, c.ix.Undirected()
	tally := func(batch *tgcsa.Batch) error {
		for i := range batch.Len {
			source, target := batch.Source[i], batch.Target[i]
			other := source ^ target ^ u
			at, known := place[other]
			if !known {
				at, place[other] = len(found), len(found)
				found = append(found, neighbour{vertex: other})
			}
			n := &found[at]
			n.contacts++
			if source == u || undirected {
				n.out++
			}
			if target == u || undirected {
				n.in++
			}
		}
		contacts += int64(batch.Len)
		return nil
	}
	for _, side := range sides {
		if err := side.Scan(c.ctx, tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets}, tally); err != nil {
			return nil, 0, err
		}
	}
	slices.SortFunc(found, func(a, b neighbour) int {
		return cmp.Or(cmp.Compare(b.contacts, a.contacts), cmp.Compare(a.vertex, b.vertex))
	})
	return found, contacts, nil
}

// placed is one contact of a batch.
type placed struct {
	*tgcsa.Batch
	at int
}

// contactsByStart reads no more of each side than could be on the page.
func (c *call) contactsByStart(sides []*tgcsa.Selection, wanted request.Page, total int64) (page, error) {
	skipped := min(wanted.Offset, total)
	needed := min(skipped+wanted.Limit, total)
	var earliest []placed
	for i := 0; i < len(sides) && needed > skipped; i++ {
		batch, err := sides[i].First(c.ctx, int(needed))
		if err != nil {
			return page{}, err
		}
		for at := range batch.Len {
			earliest = append(earliest, placed{batch, at})
		}
	}
	slices.SortStableFunc(earliest, func(a, b placed) int { return cmp.Compare(a.Start[a.at], b.Start[b.at]) })
	fields, _ := request.ContactFields(c.ix.Index)
	rows := &request.Rows{Cells: make([]request.Cells, len(fields))}
	for i := skipped; i < needed; i++ {
		rows.AddContact(earliest[i].Batch, earliest[i].at)
	}
	items := newPageRows()
	err := errors.Join(items.Begin(&request.Header{Fields: fields, Clock: c.clock, Labels: c.ix}), items.Rows(rows))
	if err != nil && !errors.Is(err, request.ErrEnough) {
		return page{}, err
	}
	listed := items.End()
	return newPage(wanted, total, listed, items.Text), nil
}
