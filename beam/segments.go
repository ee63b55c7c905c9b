package main

import (
	"context"
	"fmt"
	"os"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// group is some contacts under one key.
type group struct {
	Contacts  []layout.Contact
	Cells     []byte // of all the contacts
	CellBytes []int  // of each
	Absorbed  int64  // rows that were merged into other contacts, for the join's count
}

// keyed gathers values by key.
type keyed[T any] map[int]*T

func (k keyed[T]) at(key int) *T {
	if k[key] == nil {
		k[key] = new(T)
	}
	return k[key]
}

func (g *group) add(c layout.Contact, cells []byte) {
	g.Contacts, g.Cells, g.CellBytes = append(g.Contacts, c), append(g.Cells, cells...), append(g.CellBytes, len(cells))
}

// routeFn turns blocks into contacts in their final numbers and ticks, keyed by
// span or, if they must be merged first, by edge. It also gives their edges by shard.
type routeFn struct{ Planned }

func (fn *routeFn) ProcessElement(ctx context.Context, encodedBlock, encodedPlan []byte, emit, emitEdges func(int, []byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.route(ctx, encodedBlock, encodedPlan, emit, emitEdges) })
}

func (fn *routeFn) route(ctx context.Context, encodedBlock, encodedPlan []byte, emit, emitEdges func(int, []byte)) error {
	if err := fn.load(ctx, encodedPlan); err != nil {
		return err
	}
	b, err := decode[block](encodedBlock)
	if err != nil {
		return err
	}
	ranks := make([]uint32, len(b.Labels))
	for i, label := range b.Labels {
		rank, found := fn.dictionary.Find(label)
		if !found {
			return fmt.Errorf("%w: the plan lacks the label %q", errIncomplete, label)
		}
		ranks[i] = rank
	}
	key, routed, edges := fn.plan.span, keyed[group]{}, keyed[edgeList]{}
	if fn.plan.Settings.Merged {
		key = fn.plan.edgeShard
	}
	var cells, digits []byte
	for i, row := range b.Rows {
		c := layout.Contact{Source: ranks[row.Source], Target: ranks[row.Target]}
		if fn.plan.Settings.Undirected && c.Source > c.Target {
			c.Source, c.Target = c.Target, c.Source
		}
		c.Start, c.End, err = fn.plan.Times.ticks(row)
		if err != nil {
			return err
		}
		cells, b.Cells = append(cells[:0], b.Cells[:row.CellBytes]...), b.Cells[row.CellBytes:]
		if fn.plan.Settings.NumberRows {
			digits = strconv.AppendInt(digits[:0], fn.plan.FirstRows[b.Unit]+b.FirstRow+int64(i), 10)
			cells = spool.AppendCell(cells, digits)
		}
		routed.at(key(c)).add(c, cells)
		list := edges.at(fn.plan.edgeShard(c))
		list.Edges, list.Rows = append(list.Edges, edgeOf(c)), list.Rows+1
	}
	for _, list := range edges {
		list.dropRepeats()
	}
	if err := emitGroups(edges, emitEdges); err != nil {
		return err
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
			err = contacts.Add(g.Contacts[i], g.Cells[:g.CellBytes[i]])
			g.Cells = g.Cells[g.CellBytes[i]:]
		}
		return err
	})
	if err != nil {
		return err
	}
	return use(contacts, absorbed)
}

// mergeFn merges the contacts of some edges, and keys them by span.
type mergeFn struct{ Planned }

func (fn *mergeFn) ProcessElement(ctx context.Context, _ int, lists func(*[]byte) bool, encodedPlan []byte, emit func(int, []byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.merge(ctx, lists, encodedPlan, emit) })
}

func (fn *mergeFn) merge(ctx context.Context, lists func(*[]byte) bool, encodedPlan []byte, emit func(int, []byte)) error {
	return fn.withGroup(ctx, encodedPlan, lists, func(contacts *spool.Spool, _ int64) error {
		rows := contacts.Len()
		contacts, err := contacts.Merge(ctx, fn.config.segmentContacts, fn.dictionary.Len())
		if err != nil {
			return err
		}
		absorbed := rows - contacts.Len()
		spans, span, held := keyed[group]{}, 0, 0
		err = contacts.Drain(ctx, func(batch *spool.Batch) error {
			for _, c := range batch.Contacts {
				span = fn.plan.span(c)
				spans.at(span).add(c, nil)
			}
			held += len(batch.Contacts)
			if held < blockRows {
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
		spans.at(span).Absorbed = absorbed
		return emitGroups(spans, emit)
	})
}

// segment is an encoded segment in the work folder.
type segment struct {
	Span, Part int
	Contacts   int
	File       workFile // an indexfile.Encoded
	Absorbed   int64    // of the whole span, in its first part
}

// encodeFn stores the segments of one span: one, unless the span came out large.
type encodeFn struct{ Planned }

func (fn *encodeFn) ProcessElement(ctx context.Context, span int, lists func(*[]byte) bool, encodedPlan []byte, emit func([]byte)) error {
	return fn.Job.attempt(ctx, func(ctx context.Context) error { return fn.encodeSpan(ctx, span, lists, encodedPlan, emit) })
}

func (fn *encodeFn) encodeSpan(ctx context.Context, span int, lists func(*[]byte) bool, encodedPlan []byte, emit func([]byte)) error {
	return fn.withGroup(ctx, encodedPlan, lists, func(contacts *spool.Spool, absorbed int64) error {
		s := segment{Span: span, Absorbed: absorbed}
		return contacts.Segments(ctx, fn.config.segmentContacts, fn.dictionary.Len(), func(t *spool.Table) error {
			encoded, err := indexfile.EncodeSegment(t, fn.plan.Settings)
			if err != nil {
				return err
			}
			data, err := encode(encoded)
			if err != nil {
				return err
			}
			s.Contacts = encoded.Contacts
			s.File, err = fn.Job.store(ctx, data)
			if err != nil {
				return err
			}
			err = emitValue(s, emit)
			s.Part, s.Absorbed = s.Part+1, 0
			return err
		})
	})
}
