package request

import (
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Query is a request in one index's vertices and ticks.
type Query struct {
	Op     Op
	U, V   tgcsa.Vertex // AnyVertex where the request names none; In has its vertex in U
	Window tgcsa.Window
}

// Resolve looks up a request's labels and times. It leaves out the tests.
func (r *Request) Resolve(ix *tgcsa.Index) (Query, error) {
	clock, err := r.When.Clock(ix.Clock())
	if err != nil {
		return Query{}, err
	}
	q := Query{Op: r.Op}
	q.Window, err = r.When.Window(clock)
	if err != nil {
		return q, err
	}
	q.U, q.V, err = r.lookup(ix)
	if r.Op == In {
		q.U, q.V = q.V, q.U
	}
	return q, err
}

// IsQuery reports whether the request is one of [Ops], with nothing that a [Query] lacks.
func (r *Request) IsQuery() bool {
	return slices.Contains(Ops, r.Op) && !r.Filters() && !r.first.given && !r.last.given
}

// Answer holds the result of the last query, in the field that suits its word,
// and keeps its buffers for the next.
type Answer struct {
	Vertices []tgcsa.Vertex
	Edges    []tgcsa.Edge
	Contacts []tgcsa.Contact
}

// Run makes the one library call that answers the query, and returns the size of
// the answer. For an edge that is 1 or 0.
func (q *Query) Run(ix *tgcsa.Index, a *Answer) (size int, err error) {
	switch q.Op {
	case Edge:
		found, err := ix.HasEdge(q.U, q.V, q.Window)
		if !found {
			return 0, err
		}
		return 1, nil
	case Out:
		a.Vertices, err = ix.AppendOut(a.Vertices[:0], q.U, q.Window)
		return len(a.Vertices), err
	case In:
		a.Vertices, err = ix.AppendIn(a.Vertices[:0], q.U, q.Window)
		return len(a.Vertices), err
	case Contacts:
		a.Contacts, err = ix.AppendContacts(a.Contacts[:0], q.U, q.V, q.Window)
		return len(a.Contacts), err
	case Activated:
		a.Edges, err = ix.AppendActivated(a.Edges[:0], q.Window)
	case Deactivated:
		a.Edges, err = ix.AppendDeactivated(a.Edges[:0], q.Window)
	default:
		a.Edges, err = ix.AppendSnapshot(a.Edges[:0], q.Window)
	}
	return len(a.Edges), err
}
