package request

import (
	"context"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/abt"
)

// LiveAnswerer answers edge and out from a live graph, one request at a time.
type LiveAnswerer struct {
	Graph *abt.Graph
	out   output
}

// labelList numbers the labels of one answer.
type labelList []string

func (l labelList) AppendLabel(dst []byte, v tgcsa.Vertex) ([]byte, error) {
	return append(dst, l[v]...), nil
}

// RefuseSelection is for a kind of file that has no contacts to select from.
func (r *Request) RefuseSelection(noun string) error {
	switch {
	case r.When.Given() || r.When.zone.Given:
		return Usagef("%s keeps no times, so it takes no time flags", noun)
	case r.Filters():
		return Usagef("--where needs an index, and this is %s", noun)
	}
	return nil
}

// Answer implements [Responder].
func (l *LiveAnswerer) Answer(_ context.Context, r *Request, sink Sink) (int64, error) {
	if r.Op != Edge && r.Op != Out {
		return 0, Usagef("a live graph answers edge and out, not %s; \"tgcsa export\" lists its edges", r.Op)
	}
	if err := r.RefuseSelection("a live graph"); err != nil {
		return 0, err
	}
	l.out.start(sink, r.Count, r.Page, tgcsa.Clock{}, nil)
	if r.Op == Edge {
		found, err := l.Graph.HasEdge(r.U.Value, r.V.Value)
		if err != nil {
			return 0, err
		}
		return l.out.truth(found)
	}
	targets, err := l.Graph.Out(r.U.Value)
	if err != nil {
		return 0, err
	}
	l.out.header.Labels = labelList(targets)
	return l.out.list(neighbourFields(Out), len(targets), func(i int) { l.out.vertex(0, tgcsa.Vertex(i)) })
}
