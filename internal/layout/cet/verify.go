package cet

import (
	"cmp"
	"errors"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Verify goes from the bottom up, as each step reads what the one before has checked.
func (g *segment) Verify() error {
	if err := g.verifyTimeline(); err != nil {
		return err
	}
	for i := range g.tiers {
		if err := g.tiers[i].verify(); err != nil {
			return err
		}
	}
	if err := g.verifyContacts(new(workspace)); err != nil {
		return err
	}
	return g.verifyNesting()
}

func damaged(problem string) error { return wire.Damaged("cet segment: %s", problem) }

func (g *segment) verifyTimeline() error {
	if err := errors.Join(g.starts.verify(), verifyAscending(g.firsts)); err != nil {
		return err
	}
	if g.first(0) != 0 || g.first(g.starts.len()) != g.shape.Contacts {
		return damaged("the cohorts do not cover the contacts")
	}
	return nil
}

// verifyAscending checks that a sequence has values, that they rise, and that a search finds each.
func verifyAscending(values *bitmap.EliasFano) error {
	if err := values.Verify(); err != nil {
		return err
	}
	if values.Len() == 0 {
		return damaged("a set of times is empty")
	}
	for i := range values.Len() {
		value := values.Get(i)
		before, found := values.Search(value)
		if before != i || !found || i > 0 && values.Get(i-1) >= value {
			return damaged("times are out of order")
		}
	}
	return nil
}

func (t *times) verify() error {
	if err := verifyAscending(t.steps); err != nil {
		return err
	}
	if t.steps.Get(t.len()-1) > ^t.first/t.step {
		return damaged("a time is out of range")
	}
	return nil
}

func (t *tier) verify() error {
	err := t.edges.Verify()
	if t.passed != nil {
		err = errors.Join(err, t.passed.Verify())
	}
	if err != nil || t.brief() {
		return err
	}
	if err := errors.Join(t.ends.verify(), t.endRanks.Verify()); err != nil {
		return err
	}
	if t.endRanks.CountBelow(uint64(t.ends.len()), 0, t.endRanks.Len()) != t.endRanks.Len() {
		return damaged("the rank of an end is out of range")
	}
	return nil
}

// verifyContacts reads every contact, and checks it against its predecessor and its tier.
func (g *segment) verifyContacts(w *workspace) error {
	var previous layout.Contact
	var extremes [maxTiers]struct{ durations, endings interval }
	for i := range extremes {
		extremes[i].durations, extremes[i].endings = nothing, nothing
	}
	for from := 0; from < g.shape.Contacts; from += batchLen {
		w.places = appendRange(w.places[:0], from, min(from+batchLen, g.shape.Contacts))
		b := g.read(w, w.places, layout.Sources|layout.Targets|layout.Starts|layout.Ends)
		for i, place := range b.Place {
			c := layout.Contact{Source: b.Source[i], Target: b.Target[i], Start: b.Start[i], End: b.End[i]}
			switch {
			case int(max(c.Source, c.Target)) >= g.shape.Vertices:
				return damaged("a vertex is out of range")
			case c.End < c.Start:
				return damaged("a contact ends before it starts")
			case place > 0 && c.Start == previous.Start && cmp.Or(cmp.Compare(previous.End, c.End), layout.ByEdge(previous, c)) > 0:
				return damaged("contacts are out of order")
			}
			seen := &extremes[g.tierAt(int(place))]
			seen.durations, seen.endings = seen.durations.including(key(c.End)-key(c.Start)), seen.endings.including(key(c.End))
			previous = c
		}
	}
	for i := range g.tiers {
		if g.tiers[i].durations != extremes[i].durations || g.tiers[i].endings != extremes[i].endings {
			return damaged("the extremes of a tier do not fit its contacts")
		}
	}
	return nil
}

// tierAt returns the number of the tier that holds a place.
func (g *segment) tierAt(place int) int {
	i := 0
	for ; g.tiers[i].passed != nil && g.tiers[i].passed.Get(place); i++ {
		place = g.tiers[i].passed.Rank1(place)
	}
	return i
}

func (g *segment) verifyNesting() error {
	previous, nested := layout.Contact{Source: layout.Any}, false
	g.Contacts(new(layout.Scratch), layout.Filter{Source: layout.Any, Target: layout.Any, Span: layout.Always}, func(batch []layout.Contact) bool {
		for _, c := range batch {
			nested = nested || c.Source == previous.Source && c.Target == previous.Target && c.End < previous.End
			previous = c
		}
		return !nested
	})
	if nested != g.nested {
		return damaged("it is wrong about whether contacts nest")
	}
	return nil
}
