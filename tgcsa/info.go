package tgcsa

import (
	"errors"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// Info describes an index.
type Info struct {
	Contacts int64
	Vertices int
	Edges    int64 // distinct
	Segments int
	Bytes    int64
	Parts    []Part // they add up to Bytes

	// The options that the index was built with.
	Layout      string
	Psi         string // empty unless the layout is "csa"
	Sample      int    // 0 if the encoding takes no samples
	Incremental bool
	Merged      bool
}

// Part is a named share of a file's bytes.
type Part struct {
	Name  string
	Bytes int64
}

// Info describes the index. It touches every segment, and if there are several
// it has to list their edges to count the distinct ones.
func (ix *Index) Info() (info Info, err error) {
	s, err := ix.begin()
	if err != nil {
		return Info{}, err
	}
	defer ix.end(s, &err)
	space, err := ix.vertices()
	if err != nil {
		return Info{}, err
	}
	info = Info{
		Contacts: ix.contacts, Vertices: space.Len(), Segments: len(ix.segments), Bytes: ix.file.Size(),
		Layout: ix.settings.Layout, Psi: ix.settings.Psi, Sample: ix.settings.Sample,
		Incremental: ix.settings.Incremental, Merged: ix.settings.Merged,
	}
	if info.Parts, err = ix.parts(); err == nil {
		info.Edges, err = ix.countEdges(space.Len())
	}
	return info, err
}

func (ix *Index) parts() ([]Part, error) {
	var parts []Part
	rest := ix.file.Size()
	add := func(name string, bytes int64) {
		rest -= bytes
		if at := slices.IndexFunc(parts, func(p Part) bool { return p.Name == name }); at >= 0 {
			parts[at].Bytes += bytes
		} else {
			parts = append(parts, Part{name, bytes})
		}
	}
	for _, stored := range ix.labels {
		add("labels", stored.Part.Size())
	}
	for _, seg := range ix.segments {
		opened, err := seg.open()
		if err != nil {
			return nil, err
		}
		for _, part := range opened.Parts() {
			add(part.Name, int64(part.Bytes))
		}
	}
	add("headers", rest)
	return parts, nil
}

func (ix *Index) countEdges(vertices int) (int64, error) {
	if len(ix.segments) == 1 {
		return int64(ix.segments[0].Edges), nil
	}
	workers := parallel.Workers(int(ix.contacts))
	counts, errs := make([]int64, workers), make([]error, workers)
	parallel.Shares(vertices, workers, func(worker, lo, hi int) {
		var targets []Vertex
		for u := Vertex(lo); u < Vertex(hi) && errs[worker] == nil; u++ {
			targets, errs[worker] = ix.AppendOut(targets[:0], u, Always())
			counted := 0
			if ix.settings.Undirected {
				counted, _ = slices.BinarySearch(targets, u)
			}
			counts[worker] += int64(len(targets) - counted)
		}
	})
	total := int64(0)
	for _, count := range counts {
		total += count
	}
	return total, errors.Join(errs...)
}

// Verify checks every byte of the file against its checksum, and then that the
// structures in it agree with each other. It takes a pass over every contact.
func (ix *Index) Verify() (err error) {
	s, err := ix.begin()
	if err != nil {
		return err
	}
	defer ix.end(s, &err)
	if err := ix.file.Verify(); err != nil {
		return err
	}
	space, err := ix.vertices()
	if err != nil {
		return err
	}
	for _, stored := range space.stored {
		if err := stored.Verify(); err != nil {
			return ix.file.Wrap(err)
		}
	}
	for i := range ix.segments {
		opened, err := ix.segments[i].open()
		if err != nil {
			return err
		}
		if err = opened.Verify(); err == nil {
			err = ix.verifyContacts(s, &ix.segments[i], opened)
		}
		if err != nil {
			return ix.file.Wrap(err)
		}
	}
	return nil
}

// verifyContacts holds a segment's contacts to its summary.
func (ix *Index) verifyContacts(s *session, seg *segment, opened layout.Segment) error {
	contacts, edges, sound := 0, 0, true
	vertices := uint32(ix.labels[seg.Labels].Count)
	var last layout.Contact
	opened.Contacts(&s.scratch, layout.Filter{Source: layout.Any, Target: layout.Any, Span: layout.Always}, func(batch []layout.Contact) bool {
		for _, c := range batch {
			if contacts == 0 || c.Source != last.Source || c.Target != last.Target {
				edges++
			}
			sound = sound && max(c.Source, c.Target) < vertices && seg.FirstStart <= c.Start && c.Start <= seg.LastStart &&
				c.Start < c.End && (c.End <= seg.LastClosedEnd || c.End == Forever && seg.Open) && (contacts == 0 || layout.ByEdge(last, c) <= 0)
			contacts, last = contacts+1, c
		}
		return sound && contacts <= seg.Contacts
	})
	if !sound || contacts != seg.Contacts || edges != seg.Edges {
		return wire.Damaged("a segment's contacts do not match its summary")
	}
	return nil
}
