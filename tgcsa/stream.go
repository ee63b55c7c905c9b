package tgcsa

import (
	"container/heap"
	"iter"
	"runtime/debug"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Contacts yields every contact that matches the window, duplicates too,
// ordered by source, target, start and end, without holding them all in memory.
// An error is yielded once, and last. The loop's body may run other queries,
// and may close the index.
func (ix *Index) Contacts(w Window) iter.Seq2[Contact, error] {
	return func(yield func(Contact, error) bool) {
		span, err := w.span()
		if err == nil {
			err = ix.stream(ix.around(span), span, func(batch []layout.Contact) bool {
				for _, c := range recast[Contact](batch) {
					if !yield(c, nil) {
						return false
					}
				}
				return true
			})
		}
		if err != nil {
			yield(Contact{}, err)
		}
	}
}

// stream merges the matching contacts of some segments into ordered batches.
// It does not hold the mapping while visit runs.
func (ix *Index) stream(segments []segment, span layout.Span, visit func([]layout.Contact) bool) error {
	m := merger{ix: ix, unstarted: segments, span: span}
	defer m.stop()
	for {
		batch, err := m.next()
		if err != nil || len(batch) == 0 || !visit(batch) {
			return err
		}
	}
}

// cursor is one segment's position in a stream.
type cursor struct {
	batch []layout.Contact
	next  func() ([]layout.Contact, bool)
}

// fill makes the batch non-empty, and reports whether it could.
func (c *cursor) fill() bool {
	for len(c.batch) == 0 {
		batch, more := c.next()
		if !more {
			return false
		}
		c.batch = batch
	}
	return true
}

// cursors is a heap by next contact.
type cursors []*cursor

func (h cursors) Len() int           { return len(h) }
func (h cursors) Less(i, j int) bool { return layout.ByEdge(h[i].batch[0], h[j].batch[0]) < 0 }
func (h cursors) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *cursors) Push(c any)        { *h = append(*h, c.(*cursor)) }

func (h *cursors) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

type merger struct {
	ix        *Index
	span      layout.Span
	unstarted []segment
	cursors   cursors
	stops     []func()
	merged    []layout.Contact
}

const mergedBatchLen = 1024

// next returns a batch that is valid until the next call, or none at the end.
func (m *merger) next() (batch []layout.Contact, err error) {
	s, err := m.ix.begin()
	if err != nil {
		return nil, err
	}
	defer m.ix.end(s, &err)
	for ; len(m.unstarted) > 0; m.unstarted = m.unstarted[1:] {
		if err := m.start(&m.unstarted[0]); err != nil {
			return nil, err
		}
	}
	if len(m.cursors) == 1 {
		only := m.cursors[0]
		only.fill()
		batch, only.batch = only.batch, nil
		return batch, nil
	}
	for m.merged = m.merged[:0]; len(m.cursors) > 1 && len(m.merged) < mergedBatchLen; {
		least := m.cursors[0]
		m.merged, least.batch = append(m.merged, least.batch[0]), least.batch[1:]
		if least.fill() {
			heap.Fix(&m.cursors, 0)
		} else {
			heap.Pop(&m.cursors)
		}
	}
	return m.merged, nil
}

func (m *merger) start(seg *segment) error {
	if !seg.holds(m.span) {
		return nil
	}
	space, err := m.ix.vertices()
	if err != nil {
		return err
	}
	opened, err := seg.open()
	if err != nil {
		return err
	}
	numbering := &space.numberings[seg.Labels]
	next, stop := iter.Pull(func(yield func([]layout.Contact) bool) {
		debug.SetPanicOnFault(true) // this is a goroutine of its own
		s := sessions.Get().(*session)
		var all []layout.Contact
		opened.Contacts(&s.scratch, layout.Filter{Source: layout.Any, Target: layout.Any, Span: m.span}, func(batch []layout.Contact) bool {
			if m.ix.renumber(batch, numbering); numbering.ranks == nil {
				return yield(batch)
			}
			// The segment's order of labels is no longer the index's.
			all = append(all, batch...)
			return true
		})
		if sessions.Put(s); all != nil {
			sortContacts(all)
			yield(all)
		}
	})
	m.stops = append(m.stops, stop)
	if c := (&cursor{next: next}); c.fill() {
		heap.Push(&m.cursors, c)
	}
	return nil
}

func (m *merger) stop() {
	for _, stop := range m.stops {
		stop()
	}
}
