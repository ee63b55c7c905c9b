// Package spool holds contacts between reading and encoding, in memory or on
// disk, and turns any number of them into sorted tables that fit a budget.
//
// Contacts are packed in chunks of a few thousand, at about 8 bytes each. The
// same chunks serve in memory and in the temporary file, so a small build and a
// build of billions take one path.
package spool

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
)

// ChunkLen is the most contacts in a chunk. Tests lower it.
var ChunkLen = 4096

// Store is where a group of spools keep their chunks: in memory up to a limit,
// and past it in one temporary file. One goroutine at a time may add to them.
type Store struct {
	Dir    string // for the temporary file
	Memory int64  // the most bytes of chunks to keep in memory

	held    int64
	file    *os.File
	size    int64
	column  []uint64
	encoded []byte
}

func (s *Store) put(data []byte) (chunk, error) {
	if s.held+int64(len(data)) <= s.Memory {
		s.held += int64(len(data))
		return chunk{data: slices.Clone(data)}, nil
	}
	if s.file == nil {
		file, err := os.CreateTemp(s.Dir, ".tgcsa-spill-*")
		if err != nil {
			return chunk{}, s.failed(err)
		}
		// With no name left, not even a kill leaves the file behind. Windows
		// refuses, and there Close removes it.
		_ = os.Remove(file.Name())
		s.file = file
	}
	c := chunk{offset: s.size, length: len(data)}
	s.size += int64(len(data))
	_, err := s.file.WriteAt(data, c.offset)
	return c, s.failed(err)
}

func (s *Store) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot use a temporary file in %s: %w", s.Dir, atomicfile.Cause(err))
}

// Close removes the temporary file.
func (s *Store) Close() {
	if s.file != nil {
		_ = s.file.Close()
		_ = os.Remove(s.file.Name())
		s.file = nil
	}
}

type chunk struct {
	data   []byte // nil if the chunk is in the file
	offset int64
	length int
}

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

	store   *Store
	pending []layout.Contact
	chunks  []chunk
	count   int64 // in chunks
}

// New returns an empty spool.
func (s *Store) New() *Spool { return &Spool{store: s} }

// Len is the number of contacts.
func (s *Spool) Len() int64 { return s.count + int64(len(s.pending)) }

// Add appends a contact, whose end is not before its start.
func (s *Spool) Add(c layout.Contact) error {
	if s.pending = append(s.pending, c); len(s.pending) < ChunkLen {
		return nil
	}
	return s.flush()
}

// flush packs the pending contacts as four columns. A duration is stored plus
// one, so that zero can mean an open end.
func (s *Spool) flush() error {
	if len(s.pending) == 0 {
		return nil
	}
	n, starts := len(s.pending), emptyInterval()
	columns := slices.Grow(s.store.column[:0], 4*n)[:4*n]
	for _, c := range s.pending {
		starts.include(c.Start)
	}
	for i, c := range s.pending {
		duration := uint64(0)
		if c.End != layout.Forever {
			duration = uint64(c.End-c.Start) + 1
		}
		columns[i], columns[n+i], columns[2*n+i], columns[3*n+i] = uint64(c.Source), uint64(c.Target), uint64(c.Start-starts.first), duration
	}
	data := wire.AppendInts(s.store.encoded[:0], starts.first)
	for column := range slices.Chunk(columns, n) {
		data = packed.AppendArray(data, column)
	}
	s.store.column, s.store.encoded = columns, data
	c, err := s.store.put(data)
	s.chunks, s.count, s.pending = append(s.chunks, c), s.count+int64(n), s.pending[:0]
	return err
}

// seal ends the writing.
func (s *Spool) seal() error {
	err := s.flush()
	s.pending = nil
	return err
}

// Each passes the contacts to visit in order, in batches that it may overwrite.
func (s *Spool) Each(ctx context.Context, visit func([]layout.Contact) error) error {
	if err := s.seal(); err != nil {
		return err
	}
	return s.eachIn(ctx, 0, len(s.chunks), func(_ int64, batch []layout.Contact) error { return visit(batch) })
}

// Drain is Each, but empties the spool as it goes, so that another can grow into
// its memory.
func (s *Spool) Drain(ctx context.Context, visit func([]layout.Contact) error) error {
	defer s.Release()
	done := 0
	return s.Each(ctx, func(batch []layout.Contact) error {
		s.store.held -= int64(len(s.chunks[done].data))
		s.chunks[done], done = chunk{}, done+1
		return visit(batch)
	})
}

// unpacking is the memory for reading a chunk, which one pass leaves to the next.
type unpacking struct {
	buffer  []byte
	columns []uint64
	batch   []layout.Contact
}

var unpackings = sync.Pool{New: func() any { return new(unpacking) }}

// eachIn reads chunks [lo, hi).
func (s *Spool) eachIn(ctx context.Context, lo, hi int, visit func(position int64, batch []layout.Contact) error) error {
	u := unpackings.Get().(*unpacking)
	defer unpackings.Put(u)
	for i, c := range s.chunks[lo:hi] {
		if err := ctx.Err(); err != nil {
			return err
		}
		if c.data == nil {
			u.buffer = slices.Grow(u.buffer[:0], c.length)[:c.length]
			if _, err := s.store.file.ReadAt(u.buffer, c.offset); err != nil {
				return s.store.failed(err)
			}
			c.data = u.buffer
		}
		r := wire.NewReader("spilled contacts", c.data)
		base, sources, targets, starts, durations := r.Int64(), packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r)
		if err := r.Done(); err != nil {
			return s.store.failed(err)
		}
		n := sources.Len()
		batch, columns := slices.Grow(u.batch[:0], n)[:n], slices.Grow(u.columns[:0], 4*n)[:4*n]
		u.batch, u.columns = batch, columns
		source, target, start, duration := columns[:n], columns[n:][:n], columns[2*n:][:n], columns[3*n:][:n]
		sources.Unpack(source)
		targets.Unpack(target)
		starts.Unpack(start)
		durations.Unpack(duration)
		for i := range batch {
			c := &batch[i]
			c.Source, c.Target, c.Start = uint32(source[i]), uint32(target[i]), base+int64(start[i])
			if c.End = c.Start + int64(duration[i]-1); duration[i] == 0 {
				c.End = layout.Forever
			}
		}
		position := int64(lo+i) * int64(ChunkLen) // only the last chunk is short
		if s.Convert != nil {
			if err := s.Convert(position, batch); err != nil {
				return err
			}
		}
		if err := visit(position, batch); err != nil {
			return err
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
