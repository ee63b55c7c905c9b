package tgcsa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// AppendContacts appends to dst the contacts from source to target that match
// the window, duplicates too, ordered by source, target, start and end. Either
// vertex may be [AnyVertex]. In an undirected index their order does not matter,
// so one vertex selects all of its contacts.
func (ix *Index) AppendContacts(dst []Contact, source, target Vertex, w Window) (result []Contact, err error) {
	span, err := w.span()
	if result = dst; err != nil {
		return dst, err
	}
	s, err := ix.begin()
	if err != nil {
		return dst, err
	}
	defer ix.end(s, &err)
	space, err := ix.spaceWith(orFirst(source), orFirst(target))
	if err != nil {
		return dst, err
	}
	s.contacts = recast[layout.Contact](dst)
	segments := ix.around(span)
	for i := 0; i < len(segments) && err == nil; i++ {
		err = ix.collectContacts(s, &segments[i], space, source, target, span)
	}
	found := s.contacts
	if s.contacts = nil; err != nil {
		return dst, err
	}
	sortContacts(found[len(dst):])
	return recast[Contact](found), nil
}

// orFirst lets AnyVertex pass a range check.
func orFirst(v Vertex) Vertex {
	if v == AnyVertex {
		return 0
	}
	return v
}

func sortContacts(contacts []layout.Contact) {
	if !slices.IsSortedFunc(contacts, layout.ByEdge) {
		slices.SortFunc(contacts, layout.ByEdge)
	}
}

// collectContacts appends one segment's share to s.contacts.
func (ix *Index) collectContacts(s *session, seg *segment, space *vertexSpace, source, target Vertex, span layout.Span) error {
	numbering := &space.numberings[seg.Labels]
	u, hasSource := numbering.rank(source)
	v, hasTarget := numbering.rank(target)
	if !seg.holds(span) || !hasSource || !hasTarget {
		return nil
	}
	opened, err := seg.open()
	if err != nil {
		return err
	}
	before := len(s.contacts)
	u, v = ordered(u, v, ix.settings.Undirected)
	if ix.settings.Undirected && u != layout.Any && v == layout.Any {
		opened.Contacts(&s.scratch, layout.Filter{Source: layout.Any, Target: u, Span: span}, s.keepContacts)
		// Self-loops come last here, and again from the other side.
		for len(s.contacts) > before && s.contacts[len(s.contacts)-1].Source == u {
			s.contacts = s.contacts[:len(s.contacts)-1]
		}
	}
	opened.Contacts(&s.scratch, layout.Filter{Source: u, Target: v, Span: span}, s.keepContacts)
	ix.renumber(s.contacts[before:], numbering)
	return nil
}

func (ix *Index) renumber(contacts []layout.Contact, numbering *numbering) {
	if numbering.vertices == nil {
		return
	}
	for i, c := range contacts {
		contacts[i].Source, contacts[i].Target = numbering.pair(c.Source, c.Target, ix.settings.Undirected)
	}
}
