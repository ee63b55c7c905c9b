package tgcsa

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// AppendContacts appends to dst the contacts from source to target that match
// the window, duplicates too, ordered by source, target, start and end. Either
// vertex may be [AnyVertex]. In an undirected index their order does not matter,
// so one vertex selects all of its contacts.
func (ix *Index) AppendContacts(dst []Contact, source, target Vertex, w Window) ([]Contact, error) {
	span, err := w.span()
	if err != nil {
		return dst, err
	}
	left, found := ix.around(span), recast[layout.Contact](dst)
	err = ix.read(func(s *session) error {
		defer func() { s.contacts = nil }()
		space, err := ix.spaceWithOrAny(source, target)
		for len(left) > 0 && err == nil {
			s.contacts = found
			err = ix.collectContacts(s, &left[0], space, source, target, span)
			left, found = left[1:], s.contacts
		}
		return err
	})
	if err != nil {
		return dst, err
	}
	sortContacts(found[len(dst):])
	return recast[Contact](found), nil
}

// Contacts yields every contact that matches the window, duplicates too,
// ordered by source, target, start and end, without holding them all in memory.
// An error is yielded once, and last. The loop's body may run other queries,
// and may close the index.
func (ix *Index) Contacts(w Window) iter.Seq2[Contact, error] {
	return func(yield func(Contact, error) bool) {
		selection, err := ix.Select(w)
		if err == nil {
			err = selection.Scan(context.Background(), ScanOptions{Fields: AllFields, Order: ByEdge}, func(b *Batch) error {
				for i := range b.Len {
					if !ix.users.open.Load() {
						return errIndexClosed
					}
					if !yield(b.Contact(i), nil) {
						return errEnough
					}
				}
				return nil
			})
		}
		if err != nil && !errors.Is(err, errEnough) {
			yield(Contact{}, err)
		}
	}
}

func sortContacts(contacts []layout.Contact) {
	if !slices.IsSortedFunc(contacts, layout.ByEdge) {
		slices.SortFunc(contacts, layout.ByEdge)
	}
}

// collectContacts appends one segment's share to s.contacts.
func (ix *Index) collectContacts(s *session, seg *segment, space *labels.Space, source, target Vertex, span layout.Span) error {
	numbering := space.Numberings[seg.Numbering]
	u, hasSource := localOrAny(numbering, uint32(source))
	v, hasTarget := localOrAny(numbering, uint32(target))
	if !seg.holds(span) || !hasSource || !hasTarget {
		return nil
	}
	opened, err := ix.open(seg)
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
	if !numbering.Current() {
		ix.renumber(s, s.contacts[before:], numbering)
	}
	return nil
}

func localOrAny(numbering *labels.Numbering, v uint32) (uint32, bool) {
	if v == layout.Any {
		return v, true
	}
	return numbering.Local(v)
}

func (ix *Index) renumber(s *session, contacts []layout.Contact, numbering *labels.Numbering) {
	s.found = s.found[:0]
	for _, c := range contacts {
		s.found = append(s.found, c.Source, c.Target)
	}
	numbering.Lift(s.found)
	for i := range contacts {
		contacts[i].Source, contacts[i].Target = ordered(s.found[2*i], s.found[2*i+1], ix.settings.Undirected)
	}
}
