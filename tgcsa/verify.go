package tgcsa

import (
	"context"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Verify checks every byte of the file against its checksum, and then that the
// structures in it agree with each other. It takes a pass over every contact.
func (ix *Index) Verify() error {
	if err := ix.verifyContents(); err != nil {
		return err
	}
	if len(ix.segments) < 2 || ix.edges.Load() < 0 {
		return nil
	}
	edges, err := ix.everything().recountEdges(context.Background())
	if err == nil && edges != ix.edges.Load() {
		err = ix.file.Wrap(wire.Damaged("its count of edges is wrong"))
	}
	return err
}

// verifyContents checks all that a query relies on, so a panic here is the file's fault.
func (ix *Index) verifyContents() error {
	return ix.read(func(s *session) error {
		s.verifying = true
		if err := ix.file.Verify(); err != nil {
			return err
		}
		space, err := ix.vertices()
		if err != nil {
			return err
		}
		if err := space.Verify(); err != nil {
			return ix.file.Wrap(err)
		}
		for i := range ix.segments {
			if err := ix.verifySegment(s, &ix.segments[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

func (ix *Index) verifySegment(s *session, seg *segment) error {
	opened, err := ix.open(seg)
	if err != nil {
		return err
	}
	if err := opened.scans.Verify(); err != nil {
		return ix.file.Wrap(err)
	}
	if err := verifyContacts(s, seg, opened); err != nil {
		return ix.file.Wrap(err)
	}
	for i := range seg.Columns {
		values, err := ix.column(seg, i)
		if err != nil {
			return err
		}
		if err := values.Verify(); err != nil {
			return ix.file.Wrap(err)
		}
	}
	return nil
}

// verifyContacts holds a segment's contacts to its summary and its numbering.
func verifyContacts(s *session, seg *segment, opened *openSegment) error {
	contacts, edges, sound := 0, 0, true
	var last layout.Contact
	opened.Contacts(&s.scratch, layout.Filter{Source: layout.Any, Target: layout.Any, Span: layout.Always}, func(batch []layout.Contact) bool {
		for _, c := range batch {
			if contacts == 0 || c.Source != last.Source || c.Target != last.Target {
				edges++
				sound = sound && opened.numbering.Has(c.Source) && opened.numbering.Has(c.Target)
			}
			sound = sound && seg.FirstStart <= c.Start && c.Start <= seg.LastStart && c.Start < c.End && c.Duration() <= seg.Longest &&
				(c.End <= seg.LastClosedEnd || c.End == Forever && seg.Open) && (contacts == 0 || layout.ByEdge(last, c) <= 0)
			contacts, last = contacts+1, c
		}
		return sound && contacts <= seg.Contacts
	})
	if !sound || contacts != seg.Contacts || edges != seg.Edges {
		return wire.Damaged("a segment's contacts do not match its summary")
	}
	return nil
}
