package csa

import "github.com/tgcsa/tgcsa/internal/layout"

func (s *segment) Contacts(scratch *layout.Scratch, filter layout.Filter, yield func([]layout.Contact) bool) {
	w, b := newWorkspace(scratch), s.matching(filter.Span)
	report := func(sourceRows, targetRows []uint32) bool { return yield(s.contactsAt(w, sourceRows, targetRows)) }
	switch {
	case filter.Source == layout.Any && filter.Target == layout.Any:
		s.eachBatch(w, &b, every, report)
		return
	case filter.Source == layout.Any:
		s.findTo(w, s.quarters[targets].vertexRows(filter.Target), &b, every)
	case filter.Target == layout.Any:
		s.findFrom(w, s.quarters[sources].vertexRows(filter.Source), &b, every)
	default:
		s.findBetween(w, s.quarters[sources].vertexRows(filter.Source), s.quarters[targets].vertexRows(filter.Target), &b, every)
	}
	s.eachFound(w, report)
}

// contactsAt walks the rest of the cycle, overwriting the rows.
func (s *segment) contactsAt(w *workspace, sourceRows, targetRows []uint32) []layout.Contact {
	w.contacts, _ = extend(w.contacts[:0], len(sourceRows))
	w.walk = append(w.walk[:0], targetRows...)
	contacts, startRows := w.contacts, w.walk
	s.quarters[targets].Map(startRows)
	s.quarters[sources].vertices(sourceRows)
	s.quarters[targets].vertices(targetRows)
	for i := range contacts {
		contacts[i].Source, contacts[i].Target = sourceRows[i], targetRows[i]
	}
	endRows := targetRows
	if s.duration == 0 {
		copy(endRows, startRows)
		s.quarters[starts].Map(endRows)
		s.quarters[ends].MapSymbols(endRows)
	}
	s.quarters[starts].MapSymbols(startRows)
	for i := range contacts {
		c := &contacts[i]
		c.Start = s.quarters[starts].time(startRows[i])
		if s.duration != 0 {
			c.End = layout.EndAfter(c.Start, s.duration)
		} else {
			c.End = s.quarters[ends].time(endRows[i])
		}
	}
	return contacts
}
