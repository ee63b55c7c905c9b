package main

import (
	"context"
	"errors"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/testkit/generate"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// dataset is what every engine gets: directed contacts, sorted, with each vertex
// numbered by its rank and times in ticks.
type dataset struct {
	name     string
	contacts []tgcsa.Contact
	vertices int
	longest  int64 // the longest duration, or Forever
}

// eachDataset loads the generated graphs and the files, one at a time.
func (r *run) eachDataset(ctx context.Context, visit func(*dataset) error) error {
	path := filepath.Join(r.dir, "source.tg")
	for i, name := range slices.Concat(r.graphNames(), r.files) {
		var ix *tgcsa.Index
		var err error
		if i < len(r.graphNames()) {
			ix, err = generatedIndex(ctx, path, name, r.contacts)
		} else {
			ix, err = fileIndex(ctx, path, name, tgcsa.Options{})
		}
		if err != nil {
			return err
		}
		d, err := readDataset(filepath.Base(name), ix)
		err = errors.Join(err, ix.Close())
		if err == nil {
			err = visit(d)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func generatedIndex(ctx context.Context, path, name string, contacts int) (*tgcsa.Index, error) {
	graph, err := generate.Find(name)
	if err != nil {
		return nil, err
	}
	// The few chance overlaps are merged, as the paper's graphs have none.
	return buildIndex(ctx, path, tgcsa.Options{Merge: true}, func(b *tgcsa.Builder) error { return addNumbered(b, graph.Contacts(contacts, 1)) })
}

// fileIndex opens file if it is an index, and otherwise builds one from it at path.
func fileIndex(ctx context.Context, path, file string, options tgcsa.Options) (*tgcsa.Index, error) {
	if ix, err := tgcsa.Open(file); !errors.Is(err, tgcsa.ErrNotIndex) {
		return ix, err
	}
	return buildIndex(ctx, path, options, func(b *tgcsa.Builder) error {
		_, err := edgelist.Load(ctx, b, []string{file}, edgelist.Options{})
		return err
	})
}

func buildIndex(ctx context.Context, path string, options tgcsa.Options, fill func(*tgcsa.Builder) error) (*tgcsa.Index, error) {
	options.Overwrite = true
	b, err := tgcsa.Create(path, options)
	if err != nil {
		return nil, err
	}
	defer b.Close()
	if err := fill(b); err != nil {
		return nil, err
	}
	if _, err := b.Commit(ctx); err != nil {
		return nil, err
	}
	return tgcsa.Open(path)
}

func addNumbered(b *tgcsa.Builder, contacts iter.Seq[layout.Contact]) error {
	var source, target []byte
	for c := range contacts {
		source, target = strconv.AppendUint(source[:0], uint64(c.Source), 10), strconv.AppendUint(target[:0], uint64(c.Target), 10)
		if err := b.Add(string(source), string(target), c.Start, c.End); err != nil {
			return err
		}
	}
	return nil
}

func readDataset(name string, ix *tgcsa.Index) (*dataset, error) {
	d := &dataset{name: name}
	var err error
	d.vertices, err = ix.VertexCount()
	if err != nil {
		return nil, err
	}
	d.contacts, err = ix.AppendContacts(make([]tgcsa.Contact, 0, ix.Len()), tgcsa.AnyVertex, tgcsa.AnyVertex, tgcsa.Always())
	for _, c := range d.contacts {
		if duration := c.End - c.Start; c.End == tgcsa.Forever || duration < 0 {
			d.longest = tgcsa.Forever
		} else {
			d.longest = max(d.longest, duration)
		}
	}
	return d, err
}

func (d *dataset) all(yield func(layout.Contact) bool) {
	for _, c := range d.contacts {
		if !yield(layout.Contact{Source: uint32(c.Source), Target: uint32(c.Target), Start: c.Start, End: c.End}) {
			return
		}
	}
}

func fileSize(path string) (int64, error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}
