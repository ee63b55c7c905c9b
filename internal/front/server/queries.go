package server

import (
	"cmp"
	"errors"

	"github.com/tgcsa/tgcsa/internal/front/explore"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/scan"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// resolve reads the parameters of a query word.
func (c *call) resolve(op request.Op) (request.Query, error) {
	var asked request.Request
	asked.When.Register(c.flags)
	least, most := op.Labels()
	names := []string{"u", "v"}[:most]
	if op == request.In {
		names = []string{"v"}
	}
	labels := map[string]*request.Text{}
	for _, name := range names {
		labels[name] = c.labelParameter(name)
	}
	if err := c.parse(names[:least]...); err != nil {
		return request.Query{}, err
	}
	words := []string{string(op)}
	for _, name := range names {
		if labels[name].Given {
			words = append(words, labels[name].Value)
		}
	}
	if err := asked.SetWords(words); err != nil {
		return request.Query{}, err
	}
	q, err := asked.Resolve(c.ix.Index)
	if op == request.Contacts && !labels["u"].Given { // v alone selects by target
		q.U, q.V = q.V, q.U
	}
	return q, err
}

func query(c *call, op request.Op) (any, error) {
	page := c.pager()
	q, err := c.resolve(op)
	if err != nil {
		return nil, err
	}
	edge := func(e tgcsa.Edge) any { return []any{c.label(e.Source), c.label(e.Target)} }
	// These two can be as large as the index, so they are never held whole.
	if op == request.Snapshot {
		return page, scan.Edges(c.ctx, c.ix.Index, q.Window, func(e tgcsa.Edge, _ int64) { page.add(func() any { return edge(e) }) })
	}
	if op == request.Contacts && q.U == tgcsa.AnyVertex && q.V == tgcsa.AnyVertex {
		return page, scan.Contacts(c.ctx, c.ix.Index, q.Window, func(k tgcsa.Contact) { page.add(func() any { return c.contact(k) }) })
	}
	var answer request.Answer
	size, err := q.Run(c.ix.Index, &answer)
	if op == request.Edge {
		return map[string]bool{"found": size > 0}, err
	}
	addAll(page, answer.Vertices, func(v tgcsa.Vertex) any { return c.label(v) })
	addAll(page, answer.Edges, edge)
	addAll(page, answer.Contacts, c.contact)
	return page, err
}

func reach(c *call) (any, error) {
	var rules explore.Journey
	rules.Register(c.flags)
	page, u := c.pager(), c.labelParameter("u")
	if err := c.parse("u"); err != nil {
		return nil, err
	}
	options, optionsErr := rules.Options(c.ix.Clock())
	source, sourceErr := c.ix.Lookup(u.Value)
	if err := cmp.Or(optionsErr, sourceErr); err != nil {
		return nil, err
	}
	arrivals, err := journey.Reach(c.ctx, c.ix.Index, source, options...)
	addAll(page, arrivals, func(a journey.Arrival) any { return []any{c.label(a.Vertex), c.time(a.Time)} })
	return page, err
}

func path(c *call) (any, error) {
	var rules explore.Journey
	rules.Register(c.flags)
	page, u, v, measure := c.pager(), c.labelParameter("u"), c.labelParameter("v"), c.flags.String("best", "earliest", "")
	if err := c.parse("u", "v"); err != nil {
		return nil, err
	}
	best, bestErr := journey.ParseBest(*measure)
	options, optionsErr := rules.Options(c.ix.Clock())
	source, sourceErr := c.ix.Lookup(u.Value)
	target, targetErr := c.ix.Lookup(v.Value)
	if err := cmp.Or(bestErr, optionsErr, sourceErr, targetErr); err != nil {
		return nil, err
	}
	steps, err := journey.Path(c.ctx, c.ix.Index, source, target, best, options...)
	if errors.Is(err, journey.ErrNoJourney) {
		return page, nil
	}
	addAll(page, steps, func(s journey.Step) any {
		return []any{c.label(s.Source), c.label(s.Target), c.time(s.Leave), c.time(s.Arrive)}
	})
	return page, err
}

func series(c *call) (any, error) {
	var asked explore.Series
	asked.Register(c.flags)
	page := c.pager()
	if err := c.parse(); err != nil {
		return nil, err
	}
	steps, windows, err := asked.Steps(c.ix.Index)
	if err != nil {
		return nil, err
	}
	// Only the windows of the page are measured.
	if page.total = uint64(*page.offset); page.total < windows && !page.full() {
		steps.From += *page.offset * steps.Step
		for stats, err := range view.Series(c.ctx, c.ix.Index, steps) {
			if err != nil {
				return nil, err
			}
			row := map[string]any{"from": c.time(stats.From), "to": c.time(stats.To)}
			for i, count := range explore.Counts(stats) {
				row[explore.Measures[i]] = count
			}
			if page.add(func() any { return row }); page.full() {
				break
			}
		}
	}
	page.total = windows
	return page, nil
}
