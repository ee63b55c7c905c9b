package request

import (
	"errors"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// queueLength is enough to spread the cost of a call and to overlap cache misses,
// and few enough for the answers to stay in the cache.
const queueLength = 256

// many is queries of one word, edge, out or in, for one call of the index.
type many struct {
	queries    []tgcsa.Query
	found      []bool
	neighbours tgcsa.Neighbours
}

var manyOps = [...]Op{Edge, Out, In}

func (m *many) add(q *Query) {
	if q.Op == In {
		m.queries = append(m.queries, tgcsa.Query{Target: q.U, Window: q.Window})
	} else {
		m.queries = append(m.queries, tgcsa.Query{Source: q.U, Target: q.V, Window: q.Window})
	}
}

// run answers the queries [from, to).
func (m *many) run(ix *tgcsa.Index, op Op, from, to int) (err error) {
	m.found = m.found[:0]
	m.neighbours.Vertices, m.neighbours.Ends = m.neighbours.Vertices[:0], m.neighbours.Ends[:0]
	switch {
	case from == to:
	case op == Edge:
		m.found, err = ix.AppendHasEdges(m.found, m.queries[from:to])
	case op == Out:
		err = ix.OutMany(&m.neighbours, m.queries[from:to])
	default:
		err = ix.InMany(&m.neighbours, m.queries[from:to])
	}
	return err
}

// results is the size of the last run's answers.
func (m *many) results() int {
	results := len(m.neighbours.Vertices)
	for _, found := range m.found {
		if found {
			results++
		}
	}
	return results
}

// Queue gathers requests for edge, out and in, which an index answers faster many
// at once. The words may come in any mixture.
type Queue struct {
	answerer *Answerer
	waiting  []queued
	calls    [len(manyOps)]many
}

type queued struct {
	Query
	count    bool
	call, at int
}

// NewQueue returns an empty queue that answers from the same index.
func (a *Answerer) NewQueue() *Queue { return &Queue{answerer: a} }

// Add takes a checked request, and reports false if that must be answered alone:
// it is of another kind, or is going to fail.
func (q *Queue) Add(r *Request) bool {
	for call, op := range manyOps {
		if r.Op != op || r.Filters() || r.Page != nil {
			continue
		}
		query, err := r.Resolve(q.answerer.Index)
		if err != nil {
			return false
		}
		q.waiting = append(q.waiting, queued{query, r.Count, call, len(q.calls[call].queries)})
		q.calls[call].add(&query)
		return true
	}
	return false
}

// Full reports whether more requests would gain nothing by waiting.
func (q *Queue) Full() bool { return len(q.waiting) >= queueLength }

// Drain gives sink the answers in the order of the requests, and calls ended
// after each with its error. It stops only if ended fails.
func (q *Queue) Drain(sink Sink, ended func(error) error) (err error) {
	a := q.answerer
	var failure error
	for call, op := range manyOps {
		m := &q.calls[call]
		failure = errors.Join(failure, m.run(a.Index, op, 0, len(m.queries)))
		m.queries = m.queries[:0]
	}
	for i := 0; i < len(q.waiting) && err == nil; i++ {
		w := &q.waiting[i]
		a.out.start(sink, w.count, nil, tgcsa.Clock{}, a.Index)
		m := &q.calls[w.call]
		switch {
		case failure != nil: // damage fails only the queries that meet it
			_, err = a.run(&w.Query)
		case w.Op == Edge:
			_, err = a.out.truth(m.found[w.at])
		default:
			_, err = a.out.vertices(neighbourFields(w.Op), m.neighbours.Of(w.at))
		}
		err = ended(err)
	}
	q.waiting = q.waiting[:0]
	return err
}
