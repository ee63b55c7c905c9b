package tgcsa

import (
	"context"
	"slices"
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

// Info describes the index, from the headers of its segments. A file of format 1
// with several segments does not store its distinct edges, so there the first call
// counts them.
func (ix *Index) Info() (Info, error) {
	info := Info{
		Contacts: ix.contacts, Segments: len(ix.segments), Bytes: ix.file.Size(),
		Layout: ix.settings.Layout, Psi: ix.settings.Psi, Sample: ix.settings.Sample,
		Incremental: ix.settings.Incremental, Merged: ix.settings.Merged,
	}
	var err error
	info.Vertices, err = ix.VertexCount()
	if err == nil {
		info.Parts, err = ix.parts()
	}
	if err == nil {
		info.Edges, err = ix.everything().CountEdges(context.Background())
	}
	if err != nil {
		return Info{}, err
	}
	return info, nil
}

func (ix *Index) parts() ([]Part, error) {
	var parts []Part
	rest, unused := ix.file.Size(), ix.file.Unused()
	add := func(name string, bytes int64) {
		rest -= bytes
		at := slices.IndexFunc(parts, func(p Part) bool { return p.Name == name })
		if at < 0 {
			at, parts = len(parts), append(parts, Part{Name: name})
		}
		parts[at].Bytes += bytes
	}
	for _, part := range ix.labels.Parts() {
		add("labels", part.Size())
	}
	for i := range ix.segments {
		seg := &ix.segments[i]
		opened, err := ix.openAlone(seg)
		if err != nil {
			return nil, err
		}
		for _, part := range opened.Parts() {
			add(part.Name, int64(part.Bytes))
		}
		if len(ix.segments) > fewSegments {
			ix.file.Evict(seg.Part)
		}
		for _, part := range seg.Places {
			add("places", part.Size())
		}
		for k, part := range seg.Columns {
			add("column "+ix.settings.Columns[k].Name, part.Size())
		}
	}
	if unused > 0 {
		add("unused", unused)
	}
	add("headers", rest)
	return parts, nil
}

// fewSegments is as many as may have their headers stay resident.
const fewSegments = 32
