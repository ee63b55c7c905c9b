package request

import (
	"context"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// This file answers the words of the query command.

var (
	contactFields = []Field{{"source", Vertex}, {"target", Vertex}, {"start", Tick}, {"end", Tick}}
	edgeFields    = contactFields[:2]
	vertexFields  = []Field{{"vertex", Vertex}}
)

func neighbourFields(op Op) []Field {
	if op == In {
		return contactFields[:1]
	}
	return contactFields[1:2]
}

// neighbours answers edge, out and in.
func (a *Answerer) neighbours(ctx context.Context, r *Request) (int64, error) {
	q, err := r.Resolve(a.Index)
	if err != nil {
		return 0, err
	}
	if !r.Filters() {
		return a.run(&q)
	}
	selection, err := r.SelectIn(a.Index, q.Window)
	if err != nil {
		return 0, err
	}
	found := false
	switch r.Op {
	case Edge:
		found, err = selection.HasEdge(ctx, q.U, q.V)
	case Out:
		a.last.Vertices, err = selection.AppendOut(ctx, a.last.Vertices[:0], q.U)
	default:
		a.last.Vertices, err = selection.AppendIn(ctx, a.last.Vertices[:0], q.U)
	}
	if err != nil {
		return 0, err
	}
	return a.out.neighbours(r.Op, found, a.last.Vertices)
}

// run answers an edge, out or in that has no tests.
func (a *Answerer) run(q *Query) (int64, error) {
	size, err := q.Run(a.Index, &a.last)
	if err != nil {
		return 0, err
	}
	return a.out.neighbours(q.Op, size > 0, a.last.Vertices)
}

func (o *output) neighbours(op Op, found bool, list []tgcsa.Vertex) (int64, error) {
	if op == Edge {
		return o.truth(found)
	}
	return o.vertices(neighbourFields(op), list)
}

func (a *Answerer) vertices(ctx context.Context, r *Request) (int64, error) {
	selection, err := r.Select(a.Index)
	if err != nil {
		return 0, err
	}
	a.last.Vertices, err = selection.AppendVertices(ctx, a.last.Vertices[:0])
	if err != nil {
		return 0, err
	}
	return a.out.vertices(vertexFields, a.last.Vertices)
}

// edges answers snapshot, activated and deactivated.
func (a *Answerer) edges(ctx context.Context, r *Request) (int64, error) {
	selection, err := r.Select(a.Index)
	if err != nil {
		return 0, err
	}
	if a.out.partial {
		return a.someEdges(ctx, r, selection)
	}
	edges := a.last.Edges[:0]
	switch r.Op {
	case Activated:
		edges, err = selection.AppendActivated(ctx, edges)
	case Deactivated:
		edges, err = selection.AppendDeactivated(ctx, edges)
	default:
		edges, err = selection.AppendSnapshot(ctx, edges)
	}
	if err != nil {
		return 0, err
	}
	a.last.Edges = edges
	return a.out.list(edgeFields, len(edges), func(i int) {
		a.out.vertex(0, edges[i].Source)
		a.out.vertex(1, edges[i].Target)
	})
}

// someEdges counts the edges, and lists no further than the page.
func (a *Answerer) someEdges(ctx context.Context, r *Request, selection *tgcsa.Selection) (_ int64, err error) {
	from, to := selection.Window().Bounds()
	switch r.Op {
	case Activated:
		selection = selection.Starting(from, to)
	case Deactivated:
		selection, err = r.ending(a.Index, from, to)
	}
	if err != nil {
		return 0, err
	}
	last := tgcsa.Edge{Source: tgcsa.AnyVertex}
	distinct := func(batch *tgcsa.Batch) (err error) {
		for i := 0; i < batch.Len && err == nil; i++ {
			edge := tgcsa.Edge{Source: batch.Source[i], Target: batch.Target[i]}
			if edge != last {
				last = edge
				a.out.vertex(0, edge.Source)
				a.out.vertex(1, edge.Target)
				err = a.out.endRow()
			}
		}
		return err
	}
	count := func() (int64, error) { return selection.CountEdges(ctx) }
	return a.out.stream(edgeFields, count, func() error {
		return selection.Scan(ctx, tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets, Order: tgcsa.ByEdge}, distinct)
	})
}

// ending selects the contacts that pass the tests and whose end lies in [from, to).
func (r *Request) ending(ix *tgcsa.Index, from, to int64) (*tgcsa.Selection, error) {
	// One tick more, because a contact is no longer active at its end.
	window := tgcsa.During(max(from, math.MinInt64+1)-1, to)
	return r.SelectIn(ix, window, tgcsa.Where("end", ">=", from), tgcsa.Where("end", "<", to))
}

func (a *Answerer) contacts(ctx context.Context, r *Request) (int64, error) {
	selection, err := r.Select(a.Index)
	if err != nil {
		return 0, err
	}
	u, v, err := r.lookup(a.Index)
	if err != nil {
		return 0, err
	}
	selection = selection.Between(u, v)
	fields, everything := ContactFields(a.Index)
	count := func() (int64, error) { return selection.Count(ctx) }
	if !r.first.given && !r.last.given {
		everything.Order = tgcsa.ByEdge
		return a.out.stream(fields, count, func() error { return selection.Scan(ctx, everything, a.out.sendContacts) })
	}
	return a.out.stream(fields, func() (int64, error) {
		total, err := count()
		return min(total, int64(max(r.first.value, r.last.value))), err
	}, func() (err error) {
		var batch *tgcsa.Batch
		if r.first.given {
			batch, err = selection.First(ctx, int(min(int64(r.first.value), a.out.to)))
		} else {
			batch, err = selection.Last(ctx, r.last.value)
		}
		if err != nil {
			return err
		}
		return a.out.sendContacts(batch)
	})
}

// ContactFields returns the fields of an index's contacts, and the scan that gives them all.
func ContactFields(ix *tgcsa.Index) ([]Field, tgcsa.ScanOptions) {
	fields := slices.Clip(contactFields)
	options := tgcsa.ScanOptions{Fields: tgcsa.AllFields}
	for i, kept := range ix.Columns() {
		fields = append(fields, valueField(kept.Name, kept.Kind))
		options.Columns = append(options.Columns, i)
	}
	return fields, options
}

func (o *output) sendContacts(batch *tgcsa.Batch) error {
	cells := o.lend(batch.Len)
	cells[0].Vertices, cells[1].Vertices = batch.Source, batch.Target
	cells[2].Ints, cells[3].Ints = batch.Start, batch.End
	for i := range batch.Columns {
		cells[len(contactFields)+i].Values = batch.Columns[i]
	}
	return o.send(&o.lent)
}

// AddContact adds a contact of a batch to rows that have the [ContactFields].
func (r *Rows) AddContact(batch *tgcsa.Batch, at int) {
	cells := r.Cells
	cells[0].Vertices = append(cells[0].Vertices, batch.Source[at])
	cells[1].Vertices = append(cells[1].Vertices, batch.Target[at])
	cells[2].Ints = append(cells[2].Ints, batch.Start[at])
	cells[3].Ints = append(cells[3].Ints, batch.End[at])
	for i := range batch.Columns {
		cells[len(contactFields)+i].Values.Append(batch.Columns[i].Value(at))
	}
	r.Len++
}
