package main

import (
	"cmp"
	"context"
	"io"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func init() {
	registerKind(container.Index, func(path string) (storedFile, error) {
		ix, err := tgcsa.Open(path)
		return &indexFile{Index: ix}, err
	})
}

// indexFile is an index as the commands for any kind of file see it.
type indexFile struct {
	*tgcsa.Index
	last request.Answer
	row  answerRow
}

func (f *indexFile) verify() error { return f.Verify() }

func (f *indexFile) describe() (description, error) {
	info, err := f.Info()
	if err != nil {
		return description{}, err
	}
	shape, times := "interval", "numbers"
	if f.Points() {
		shape = "point"
	} else if info.Incremental {
		shape = "incremental"
	}
	clock := f.Clock()
	if clock.Dates {
		times = "dates"
	}
	from, to := f.Lifetime()
	facts := []fact{
		{"contacts", info.Contacts}, {"vertices", info.Vertices}, {"edges", info.Edges},
		{"graph", shape}, {"undirected", f.Undirected()}, {"merged", info.Merged},
		{"times", times}, {"tick", clock.String()}, {"from", clock.Format(from)}, {"to", clock.Format(to)},
		{"layout", info.Layout},
	}
	if info.Psi != "" {
		facts = append(facts, fact{"psi", info.Psi})
	}
	if info.Sample != 0 {
		facts = append(facts, fact{"sample", info.Sample})
	}
	facts = append(facts, fact{"segments", info.Segments}, fact{"bytes", info.Bytes}, fact{"bits_per_contact", float64(800*info.Bytes/info.Contacts) / 100})
	return description{facts, info.Parts}, nil
}

func (f *indexFile) export(ctx context.Context, out io.Writer, format string, when *request.When) error {
	window, err := when.Window(f.Clock())
	if err != nil {
		return err
	}
	return edgelist.Export(ctx, out, f.Index, window, edgelist.Format(format))
}

func (f *indexFile) answer(ctx context.Context, asked *request.Request, emit func(*answerRow) error) (int64, error) {
	q, err := asked.Resolve(f.Index)
	if err != nil {
		return 0, err
	}
	if q.Op == request.Contacts && q.U == tgcsa.AnyVertex {
		return f.streamContacts(ctx, q.Window, emit)
	}
	size, err := q.Run(f.Index, &f.last)
	for i := 0; i < size && emit != nil && err == nil && q.Op != request.Edge; i++ {
		switch q.Op {
		case request.Out, request.In:
			err = f.emitRow(emit, tgcsa.Contact{Source: f.last.Vertices[i], Target: tgcsa.AnyVertex})
		case request.Contacts:
			err = f.emitRow(emit, f.last.Contacts[i])
		default:
			err = f.emitRow(emit, tgcsa.Contact{Source: f.last.Edges[i].Source, Target: f.last.Edges[i].Target})
		}
	}
	return int64(size), err
}

func (f *indexFile) streamContacts(ctx context.Context, window tgcsa.Window, emit func(*answerRow) error) (size int64, err error) {
	for c, err := range f.Contacts(window) {
		if size++; size%4096 == 0 {
			err = cmp.Or(err, ctx.Err())
		}
		if err == nil && emit != nil {
			err = f.emitRow(emit, c)
		}
		if err != nil {
			return 0, err
		}
	}
	return size, nil
}

func (f *indexFile) emitRow(emit func(*answerRow) error, c tgcsa.Contact) (err error) {
	f.row.start, f.row.end = c.Start, c.End
	if f.row.source, err = f.AppendLabel(f.row.source[:0], c.Source); err == nil && c.Target != tgcsa.AnyVertex {
		f.row.target, err = f.AppendLabel(f.row.target[:0], c.Target)
	}
	if err != nil {
		return err
	}
	return emit(&f.row)
}
