package request

import (
	"context"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Responder is a file that answers requests.
type Responder interface {
	// Answer gives the answer to sink, and returns the number of its rows, on the
	// request's page or not. For an edge that is 1 or 0.
	Answer(ctx context.Context, r *Request, sink Sink) (total int64, err error)
}

// Answerer answers requests from an index, one at a time. It keeps its buffers
// from each to the next.
type Answerer struct {
	Index *tgcsa.Index
	// Memory bounds totals and motifs, and TempDir takes what motifs cannot hold.
	// Zero values choose defaults.
	Memory  int64
	TempDir string
	// Progress, unless nil, hears how far a count of motifs has come.
	Progress func(done, total int64)

	out  output
	last Answer
}

// Answer implements [Responder].
func (a *Answerer) Answer(ctx context.Context, r *Request, sink Sink) (total int64, err error) {
	if err := r.Check(); err != nil {
		return 0, err
	}
	clock, err := r.When.Clock(a.Index.Clock())
	if err != nil {
		return 0, err
	}
	a.out.start(sink, r.Count, r.Page, clock, a.Index)
	switch r.Op {
	case Edge, Out, In:
		return a.neighbours(ctx, r)
	case Snapshot, Activated, Deactivated:
		return a.edges(ctx, r)
	case Contacts:
		return a.contacts(ctx, r)
	case Vertices:
		return a.vertices(ctx, r)
	case Total:
		return a.total(ctx, r, clock)
	case Series:
		return a.series(ctx, r, clock)
	case Reach:
		return a.reach(ctx, r, clock)
	case Path:
		return a.path(ctx, r, clock)
	case Motifs:
		return a.motifs(ctx, r, clock)
	}
	return 0, Usagef("unknown query %q: the queries are %s", r.Op, forms(Questions))
}

// lookup returns the request's vertices, with AnyVertex where it names none.
func (r *Request) lookup(ix *tgcsa.Index) (u, v tgcsa.Vertex, err error) {
	u, v = tgcsa.AnyVertex, tgcsa.AnyVertex
	if r.U.Given {
		u, err = ix.Lookup(r.U.Value)
	}
	if r.V.Given && err == nil {
		v, err = ix.Lookup(r.V.Value)
	}
	return u, v, err
}
