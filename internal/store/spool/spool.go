// Package spool holds contacts between reading and encoding, in memory or on
// disk, and turns any number of them into sorted tables that fit a budget.
//
// Contacts are packed in chunks of a few thousand, at about 8 bytes each. The
// same chunks serve in memory and in the temporary file, so a small build and a
// build of billions take one path.
package spool

import (
	"context"
	"slices"
	"sync"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// ChunkLen is the most contacts in a chunk. Tests lower it.
var ChunkLen = 4096

// Spool is a list of contacts that is written once and then read.
type Spool struct {
	// Convert, if set, rewrites each batch as it is read, from any goroutine.
	// Position is the number of contacts before the batch. Converting at every
	// reading costs less than storing the contacts a second time.
	Convert func(position int64, batch []layout.Contact) error

	store     *Store
	pending   Batch
	chunks    []chunk
	count     int64 // in chunks
	open      int64 // contacts that were added with no end
	cellBytes int64 // in chunks
}

// Batch is some contacts in a row.
type Batch struct {
	Contacts []layout.Contact
	cells    cellList

	position, cellPosition int64 // contacts and bytes of cells before it
}

// Cells returns the cells of contact i, or nil if the contacts have none.
func (b *Batch) Cells(i int) []byte { return b.cells.at(i) }

// maxChunkCells ends a chunk early where cells are long.
const maxChunkCells = 1 << 20

// New returns an empty spool.
func (s *Store) New() *Spool { return &Spool{store: s} }

// Len is the number of contacts.
func (s *Spool) Len() int64 { return s.count + int64(len(s.pending.Contacts)) }

// CellBytes is the size of a typical contact's cells.
func (s *Spool) CellBytes() int64 {
	return (s.cellBytes + int64(len(s.pending.cells.bytes)) + s.Len() - 1) / max(s.Len(), 1)
}

// Add appends a contact, whose end is not before its start. Either all contacts
// of a spool have cells, or none has.
func (s *Spool) Add(c layout.Contact, cells []byte) error {
	pending := &s.pending
	if len(pending.Contacts) >= ChunkLen || len(pending.cells.bytes) >= maxChunkCells {
		if err := s.flush(); err != nil {
			return err
		}
	}
	pending.Contacts = append(pending.Contacts, layout.Contact{})
	last := &pending.Contacts[len(pending.Contacts)-1]
	last.Source, last.Target, last.Start, last.End = c.Source, c.Target, c.Start, c.End
	if len(cells) > 0 {
		pending.cells.add(cells)
	}
	return nil
}

// Extend appends at least one contact with no cells, and at most n, for the caller
// to fill in.
func (s *Spool) Extend(n int) (added []layout.Contact, err error) {
	if len(s.pending.Contacts) >= ChunkLen {
		err = s.flush()
	}
	before := len(s.pending.Contacts)
	n = min(n, ChunkLen-before)
	s.pending.Contacts = slices.Grow(s.pending.Contacts, n)[:before+n]
	return s.pending.Contacts[before:], err
}

// flush makes a chunk of the pending contacts.
func (s *Spool) flush() error {
	contacts, cells := s.pending.Contacts, &s.pending.cells
	if len(contacts) == 0 {
		return nil
	}
	e := noExtents()
	s.open += int64(e.include(contacts))
	c, err := s.store.keep(&s.pending, e)
	c.position, c.cellPosition = s.count, s.cellBytes
	s.chunks, s.count, s.cellBytes = append(s.chunks, c), s.count+int64(len(contacts)), s.cellBytes+int64(len(cells.bytes))
	s.pending = Batch{Contacts: contacts[:0], cells: cellList{cells.bytes[:0], cells.ends[:0]}}
	return err
}

// Seal ends a chunk, so that no batch holds contacts from both before and after.
func (s *Spool) Seal() error {
	err := s.flush()
	s.pending = Batch{}
	return err
}

// Each passes the contacts to visit in order, in batches that it may overwrite.
func (s *Spool) Each(ctx context.Context, visit func(*Batch) error) error {
	if err := s.Seal(); err != nil {
		return err
	}
	return s.eachIn(ctx, 0, len(s.chunks), visit)
}

// Drain is Each, but empties the spool as it goes, so that another can grow into
// its memory.
func (s *Spool) Drain(ctx context.Context, visit func(*Batch) error) error {
	defer s.Release()
	done := 0
	return s.Each(ctx, func(batch *Batch) error {
		s.store.held -= s.chunks[done].memory()
		s.chunks[done], done = chunk{}, done+1
		return visit(batch)
	})
}

// unpacking is the memory for reading a chunk, which one pass leaves to the next.
type unpacking struct {
	buffer []byte
	batch  Batch
}

var unpackings = sync.Pool{New: func() any { return new(unpacking) }}

// eachIn reads chunks [lo, hi).
func (s *Spool) eachIn(ctx context.Context, lo, hi int, visit func(*Batch) error) error {
	u := unpackings.Get().(*unpacking)
	defer unpackings.Put(u)
	for _, c := range s.chunks[lo:hi] {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.store.unpack(u, c); err != nil {
			return s.store.failed(err)
		}
		if s.Convert != nil {
			if err := s.Convert(c.position, u.batch.Contacts); err != nil {
				return err
			}
		}
		if err := visit(&u.batch); err != nil {
			return err
		}
	}
	return nil
}

// Release empties the spool and frees its memory.
func (s *Spool) Release() {
	for _, c := range s.chunks {
		s.store.held -= c.memory()
	}
	*s = *s.store.New()
}
