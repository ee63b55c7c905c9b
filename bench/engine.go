package main

import (
	"context"
	"strings"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// engine answers queries with sorted, distinct rows, in Go's memory.
type engine interface {
	// answer adds the rows to the digest: one with no terms for an active edge.
	answer(q query, into *digest) error
	Close() error
}

// contender builds an engine at a path, and says how many bytes it takes.
type contender struct {
	name  string
	build func(ctx context.Context, path string, d *dataset) (engine, int64, error)
}

// contenders lists the default index first.
func contenders(layouts bool) []contender {
	all := []contender{{"tgcsa", indexBuilder(tgcsa.Options{})}, {"paper", buildUnplanned}, {"sqlite", buildSQLite}, {"duckdb", buildDuckDB}}
	for _, variant := range indexfile.Variants()[1:] {
		if layouts {
			name := strings.TrimPrefix(variant.Layout+variant.Psi, "csa")
			all = append(all, contender{name, indexBuilder(tgcsa.Options{Layout: variant.Layout, Psi: variant.Psi})})
		}
	}
	return all
}

type indexEngine struct {
	*tgcsa.Index
	last request.Answer
	_    [128]byte // keeps two goroutines' buffers off one cache line
}

func indexBuilder(options tgcsa.Options) func(context.Context, string, *dataset) (engine, int64, error) {
	return func(ctx context.Context, path string, d *dataset) (engine, int64, error) {
		ix, err := buildIndex(ctx, path, options, func(b *tgcsa.Builder) error { return addNumbered(b, d.all) })
		if err != nil {
			return nil, 0, err
		}
		size, err := fileSize(path)
		return &indexEngine{Index: ix}, size, err
	}
}

func (e *indexEngine) answer(q query, into *digest) error {
	call := request.Query{Op: q.op, U: q.u, V: q.v, Window: tgcsa.During(q.from, q.to)}
	switch q.op {
	case request.In:
		call.U = q.v
	case request.Contacts:
		call.V = tgcsa.AnyVertex
	}
	size, err := call.Run(e.Index, &e.last)
	into.addAnswer(q.op, size, &e.last)
	return err
}

func (d *digest) addAnswer(op request.Op, size int, a *request.Answer) {
	for i := 0; i < size && d != nil; i++ {
		switch op {
		case request.Edge:
			d.add()
		case request.Out, request.In:
			d.add(int64(a.Vertices[i]))
		case request.Contacts:
			d.add(int64(a.Contacts[i].Target), a.Contacts[i].Start, a.Contacts[i].End)
		default:
			d.add(int64(a.Edges[i].Source), int64(a.Edges[i].Target))
		}
	}
}
