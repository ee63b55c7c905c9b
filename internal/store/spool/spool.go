// Package spool holds contacts between reading and encoding, in memory or on
// disk, and turns any number of them into sorted tables that fit a budget.
//
// Contacts are packed in chunks of a few thousand, at about 8 bytes each. The
// same chunks serve in memory and in the temporary file, so a small build and a
// build of billions take one path.
package spool

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// ChunkLen is the most contacts in a chunk. Tests lower it.
var ChunkLen = 4096

// interval is the smallest range that holds some times.
type interval struct{ first, last int64 }

func emptyInterval() interval { return interval{math.MaxInt64, math.MinInt64} }

func (i *interval) include(t int64) { i.first, i.last = min(i.first, t), max(i.last, t) }

func (i interval) union(j interval) interval {
	return interval{min(i.first, j.first), max(i.last, j.last)}
}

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
	pending.Contacts = append(pending.Contacts, layout.Contact{})
	last := &pending.Contacts[len(pending.Contacts)-1]
	last.Source, last.Target, last.Start, last.End = c.Source, c.Target, c.Start, c.End
	if len(cells) > 0 {
		pending.cells.add(cells)
	}
	if len(pending.Contacts) < ChunkLen && len(pending.cells.bytes) < maxChunkCells {
		return nil
	}
	return s.flush()
}

// flush packs the pending contacts as four columns, and their cells. A duration is
// stored plus one, so that zero can mean an open end.
func (s *Spool) flush() error {
	contacts, cells := s.pending.Contacts, &s.pending.cells
	if len(contacts) == 0 {
		return nil
	}
	n, starts := len(contacts), emptyInterval()
	columns := slices.Grow(s.store.column[:0], 4*n)[:4*n]
	for _, c := range contacts {
		starts.include(c.Start)
	}
	for i, c := range contacts {
		duration := uint64(c.End-c.Start) + 1
		if c.End == layout.Forever {
			duration = 0
			s.open++
		}
		columns[i], columns[n+i], columns[2*n+i], columns[3*n+i] = uint64(c.Source), uint64(c.Target), uint64(c.Start-starts.first), duration
	}
	data := wire.AppendInts(s.store.encoded[:0], starts.first)
	for column := range slices.Chunk(columns, n) {
		data = packed.AppendArray(data, column)
	}
	data = wire.AppendBytes(packed.AppendArray(data, cells.ends), cells.bytes)
	s.store.column, s.store.encoded = columns, data
	c, err := s.store.put(data)
	c.position, c.cellPosition = s.count, s.cellBytes
	s.chunks, s.count, s.cellBytes = append(s.chunks, c), s.count+int64(n), s.cellBytes+int64(len(cells.bytes))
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
		s.store.held -= int64(len(s.chunks[done].data))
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
		if err := s.unpack(u, c); err != nil {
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

func (s *Spool) unpack(u *unpacking, c chunk) error {
	if c.data == nil {
		u.buffer = slices.Grow(u.buffer[:0], c.length)[:c.length]
		if _, err := s.store.file.ReadAt(u.buffer, c.offset); err != nil {
			return err
		}
		c.data = u.buffer
	}
	r := wire.NewReader("spilled contacts", c.data)
	base, sources, targets, starts, durations := r.Int64(), packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r)
	cellEnds, cells := packed.ReadArray(r), r.Bytes()
	if err := r.Done(); err != nil {
		return err
	}
	n := sources.Len()
	contacts := slices.Grow(u.batch.Contacts[:0], n)[:n]
	ends := slices.Grow(u.batch.cells.ends[:0], cellEnds.Len())[:cellEnds.Len()]
	u.batch = Batch{contacts, cellList{cells, ends}, c.position, c.cellPosition}
	cellEnds.UnpackFrom(ends, 0)
	// A stretch at a time, so that the columns stay in the first-level cache.
	var source, target, start, duration [256]uint64
	for from := 0; from < n; from += len(source) {
		stretch := contacts[from:min(from+len(source), n)]
		sources.UnpackFrom(source[:len(stretch)], from)
		targets.UnpackFrom(target[:len(stretch)], from)
		starts.UnpackFrom(start[:len(stretch)], from)
		durations.UnpackFrom(duration[:len(stretch)], from)
		for i := range stretch {
			first := base + int64(start[byte(i)])
			end := first + int64(duration[byte(i)]-1)
			if duration[byte(i)] == 0 {
				end = layout.Forever
			}
			c := &stretch[i]
			c.Source, c.Target, c.Start, c.End = uint32(source[byte(i)]), uint32(target[byte(i)]), first, end
		}
	}
	return nil
}

// Release empties the spool and frees its memory.
func (s *Spool) Release() {
	for _, c := range s.chunks {
		s.store.held -= int64(len(c.data))
	}
	*s = *s.store.New()
}
