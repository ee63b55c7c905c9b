package main

import (
	"context"
	"fmt"
	"os"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// group is some contacts under one key.
type group struct {
	Contacts []layout.Contact
	Absorbed int64 // rows that were merged into other contacts, for the join's count
}

// groups gathers contacts by key.
type groups map[int]group

func (gs groups) add(key int, c layout.Contact) {
	gs[key] = group{Contacts: append(gs[key].Contacts, c)}
}

// routeFn turns blocks into contacts in their final numbers and ticks, keyed by
// span or, if they must be separated first, by edge.
type routeFn struct{ Planned }

func (fn *routeFn) ProcessElement(ctx context.Context, encodedBlock, encodedPlan []byte, emit func(int, []byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.route(ctx, encodedBlock, encodedPlan, emit) })
}

func (fn *routeFn) route(ctx context.Context, encodedBlock, encodedPlan []byte, emit func(int, []byte)) error {
	if err := fn.load(ctx, encodedPlan); err != nil {
		return err
	}
	b, err := decode[block](encodedBlock)
	if err != nil {
		return err
	}
	ranks := make([]uint32, len(b.Labels))
	for i, label := range b.Labels {
		found := false
		if ranks[i], found = fn.dictionary.Find(label); !found {
			return fmt.Errorf("%w: the plan lacks the label %q", errIncomplete, label)
		}
	}
	key, routed := fn.plan.span, groups{}
	if fn.config.separates() {
		key = fn.plan.edgeShard
	}
	for _, row := range b.Rows {
		c := layout.Contact{Source: ranks[row.Source], Target: ranks[row.Target]}
		if fn.plan.Settings.Undirected && c.Source > c.Target {
			c.Source, c.Target = c.Target, c.Source
		}
		if c.Start, c.End, err = fn.plan.ticks(row, fn.config.input.EndInclusive); err != nil {
			return err
		}
		routed.add(key(c), c)
	}
	return emitGroups(routed, emit)
}

// withGroup gathers one key's contacts. Beyond a segment's worth they go to the
// worker's disk.
func (s *Planned) withGroup(ctx context.Context, encodedPlan []byte, lists func(*[]byte) bool, use func(contacts *spool.Spool, absorbed int64) error) error {
	if err := s.load(ctx, encodedPlan); err != nil {
		return err
	}
	store := spool.Store{Dir: os.TempDir(), Memory: 12 * int64(s.config.segmentContacts)}
	defer store.Close()
	contacts, absorbed := store.New(), int64(0)
	err := decodeAll(lists, func(g group) (err error) {
		absorbed += g.Absorbed
		for i := 0; i < len(g.Contacts) && err == nil; i++ {
			err = contacts.Add(g.Contacts[i])
		}
		return err
	})
	if err != nil {
		return err
	}
	return use(contacts, absorbed)
}

// separateFn merges the contacts of some edges, or refuses overlaps, and keys them by span.
type separateFn struct{ Planned }

func (fn *separateFn) ProcessElement(ctx context.Context, _ int, lists func(*[]byte) bool, encodedPlan []byte, emit func(int, []byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.separate(ctx, lists, encodedPlan, emit) })
}

func (fn *separateFn) separate(ctx context.Context, lists func(*[]byte) bool, encodedPlan []byte, emit func(int, []byte)) error {
	return fn.withGroup(ctx, encodedPlan, lists, func(contacts *spool.Spool, _ int64) error {
		rows := contacts.Len()
		rule := spool.Separation{Merge: fn.plan.Settings.Merged, Labels: fn.dictionary, FormatTime: fn.plan.clock().Format, Layout: fn.plan.Settings.Layout}
		contacts, err := contacts.Separate(ctx, rule, fn.config.segmentContacts)
		if err != nil {
			return err
		}
		absorbed := rows - contacts.Len()
		spans, span, held := groups{}, 0, 0
		err = contacts.Drain(ctx, func(batch []layout.Contact) error {
			for _, c := range batch {
				span = fn.plan.span(c)
				spans.add(span, c)
			}
			if held += len(batch); held < blockRows {
				return nil
			}
			defer clear(spans)
			held = 0
			return emitGroups(spans, emit)
		})
		if err != nil {
			return err
		}
		// The count goes to a span that is sure to get a segment.
		spans[span] = group{spans[span].Contacts, absorbed}
		return emitGroups(spans, emit)
	})
}

// segment is an encoded segment in the work folder.
type segment struct {
	Span, Part int
	Summary    indexfile.Summary
	File       workFile
	Absorbed   int64 // of the whole span, in its first part
}

// encodeFn stores the segments of one span: one, unless the span came out large.
type encodeFn struct{ Planned }

func (fn *encodeFn) ProcessElement(ctx context.Context, span int, lists func(*[]byte) bool, encodedPlan []byte, emit func([]byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.encodeSpan(ctx, span, lists, encodedPlan, emit) })
}

func (fn *encodeFn) encodeSpan(ctx context.Context, span int, lists func(*[]byte) bool, encodedPlan []byte, emit func([]byte)) error {
	return fn.withGroup(ctx, encodedPlan, lists, func(contacts *spool.Spool, absorbed int64) error {
		s := segment{Span: span, Absorbed: absorbed}
		return contacts.Segments(ctx, fn.config.segmentContacts, fn.dictionary.Len(), func(t *layout.Table) (err error) {
			var pieces [][]byte
			if s.Summary, pieces, err = indexfile.EncodeSegment(t, fn.plan.Settings); err != nil {
				return err
			}
			if s.File, err = fn.Job.store(ctx, pieces...); err != nil {
				return err
			}
			data, err := encode(s)
			s.Part, s.Absorbed = s.Part+1, 0
			emit(data)
			return err
		})
	})
}
