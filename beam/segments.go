package main

import (
	"context"
	"fmt"
	"os"

	"github.com/tgcsa/tgcsa/internal/indexfile"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/spool"
)

// routeFn turns blocks into contacts in their final numbers and ticks, keyed by
// span or, if they must be separated first, by edge.
type routeFn struct{ Planned }

func (fn *routeFn) ProcessElement(ctx context.Context, encodedBlock, encodedPlan []byte, emit func(int, []byte)) error {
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
			return blame(fmt.Errorf("the label %q was not there when the files were surveyed; they must not change during a build", label))
		}
	}
	key, groups := fn.plan.span, map[int][]layout.Contact{}
	if fn.config.separates() {
		key = fn.plan.edgeShard
	}
	for _, row := range b.Rows {
		c := layout.Contact{Source: ranks[row.Source], Target: ranks[row.Target]}
		if fn.plan.Settings.Undirected && c.Source > c.Target {
			c.Source, c.Target = c.Target, c.Source
		}
		if c.Start, c.End, err = fn.plan.ticks(row, fn.config.input.EndInclusive); err != nil {
			return blame(err)
		}
		group := key(c)
		groups[group] = append(groups[group], c)
	}
	return emitGroups(groups, emit)
}

// withGroup gathers one key's contacts. Beyond a segment's worth they go to the
// worker's disk.
func (s *Planned) withGroup(ctx context.Context, encodedPlan []byte, lists func(*[]byte) bool, use func(*spool.Spool) error) error {
	if err := s.load(ctx, encodedPlan); err != nil {
		return err
	}
	store := spool.Store{Dir: os.TempDir(), Memory: 12 * int64(s.config.segmentContacts)}
	defer store.Close()
	contacts := store.New()
	err := decodeAll(lists, func(list []layout.Contact) (err error) {
		for i := 0; i < len(list) && err == nil; i++ {
			err = contacts.Add(list[i])
		}
		return err
	})
	if err == nil {
		err = use(contacts)
	}
	return blame(err)
}

// separateFn merges the contacts of some edges, or refuses overlaps, and keys them by span.
type separateFn struct{ Planned }

func (fn *separateFn) ProcessElement(ctx context.Context, _ int, lists func(*[]byte) bool, encodedPlan []byte, emit func(int, []byte)) error {
	return fn.withGroup(ctx, encodedPlan, lists, func(contacts *spool.Spool) error {
		rule := spool.Separation{Merge: fn.plan.Settings.Merged, Labels: fn.dictionary, FormatTime: fn.plan.clock().Format, Layout: fn.plan.Settings.Layout}
		contacts, err := contacts.Separate(ctx, rule, fn.config.segmentContacts)
		if err != nil {
			return err
		}
		groups, held := map[int][]layout.Contact{}, 0
		err = contacts.Drain(ctx, func(batch []layout.Contact) error {
			for _, c := range batch {
				span := fn.plan.span(c)
				groups[span] = append(groups[span], c)
			}
			if held += len(batch); held < blockRows {
				return nil
			}
			defer clear(groups)
			held = 0
			return emitGroups(groups, emit)
		})
		if err != nil {
			return err
		}
		return emitGroups(groups, emit)
	})
}

// segment is an encoded segment in the work folder.
type segment struct {
	Span, Part int
	Summary    indexfile.Summary
	File       workFile
}

// encodeFn stores the segments of one span: one, unless the span came out large.
type encodeFn struct{ Planned }

func (fn *encodeFn) ProcessElement(ctx context.Context, span int, lists func(*[]byte) bool, encodedPlan []byte, emit func([]byte)) error {
	return fn.withGroup(ctx, encodedPlan, lists, func(contacts *spool.Spool) error {
		s := segment{Span: span}
		return contacts.Segments(ctx, fn.config.segmentContacts, fn.dictionary.Len(), func(t *layout.Table) (err error) {
			var pieces [][]byte
			if s.Summary, pieces, err = indexfile.EncodeSegment(t, fn.plan.Settings); err != nil {
				return err
			}
			if s.File, err = fn.Job.store(ctx, pieces...); err != nil {
				return err
			}
			data, err := encode(s)
			s.Part++
			emit(data)
			return err
		})
	})
}
