package request

import "github.com/tgcsa/tgcsa/tgcsa"

// Query is a request in one index's vertices and ticks.
type Query struct {
	Op     Op
	U, V   tgcsa.Vertex // AnyVertex where the request names none
	Window tgcsa.Window
}

// Resolve looks up a request's labels and times.
func (r *Request) Resolve(ix *tgcsa.Index) (Query, error) {
	window, err := r.When.Window(ix.Clock())
	q := Query{r.Op, tgcsa.AnyVertex, tgcsa.AnyVertex, window}
	if err == nil && len(r.Labels) > 0 {
		q.U, err = ix.Lookup(r.Labels[0])
	}
	if err == nil && len(r.Labels) > 1 {
		q.V, err = ix.Lookup(r.Labels[1])
	}
	return q, err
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
		if found, err := ix.HasEdge(q.U, q.V, q.Window); !found {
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
