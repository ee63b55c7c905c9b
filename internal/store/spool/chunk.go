package spool

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// chunk is a batch as it is kept. A start is kept less the first, and a duration plus
// one, so that zero can mean an open end.
type chunk struct {
	data   []byte // nil if the chunk is loose, or in the file
	offset int64
	length int

	loose      []looseContact
	firstStart int64

	position, cellPosition int64 // contacts and bytes of cells before it
}

// looseContact takes twice the room of a packed one, and a fraction of the time.
type looseContact struct{ source, target, start, duration uint32 }

const (
	looseBytes = 16
	// mostLoose is the memory that a store spends so: little beside what it takes to
	// encode that many contacts.
	mostLoose = 32 << 20
)

func (c *chunk) memory() int64 { return int64(len(c.data) + looseBytes*len(c.loose)) }

func keptDuration(c *layout.Contact) uint64 { return c.Duration() + 1 }

// keep makes a chunk of a batch with those extents.
func (s *Store) keep(batch *Batch, e extents) (chunk, error) {
	contacts, n, first := batch.Contacts, len(batch.Contacts), e.starts.first
	fits := uint64(max(e.starts.last, e.ends.last)-first) < math.MaxUint32
	if fits && len(batch.cells.ends) == 0 && s.held+int64(looseBytes*n) <= min(s.Memory/2, mostLoose) {
		kept := chunk{loose: make([]looseContact, n), firstStart: first}
		for i := range kept.loose {
			c, loose := &contacts[i], &kept.loose[i]
			loose.source, loose.target, loose.start, loose.duration = c.Source, c.Target, uint32(c.Start-first), uint32(keptDuration(c))
		}
		s.held += kept.memory()
		return kept, nil
	}
	s.column = slices.Grow(s.column[:0], 4*n)[:4*n]
	columns := s.column
	for i := range contacts {
		c := &contacts[i]
		columns[i], columns[n+i], columns[2*n+i], columns[3*n+i] = uint64(c.Source), uint64(c.Target), uint64(c.Start-first), keptDuration(c)
	}
	data := wire.AppendInts(s.encoded[:0], first)
	for column := range slices.Chunk(columns, n) {
		data = packed.AppendArray(data, column)
	}
	s.encoded = wire.AppendBytes(packed.AppendArray(data, batch.cells.ends), batch.cells.bytes)
	return s.put(s.encoded)
}

func restore(c *layout.Contact, source, target uint32, start int64, duration uint64) {
	end := start + int64(duration-1)
	if duration == 0 {
		end = layout.Forever
	}
	c.Source, c.Target, c.Start, c.End = source, target, start, end
}

func (c *chunk) unpackLoose(contacts []layout.Contact) []layout.Contact {
	contacts = slices.Grow(contacts[:0], len(c.loose))[:len(c.loose)]
	first := c.firstStart
	for i, loose := range c.loose {
		restore(&contacts[i], loose.source, loose.target, first+int64(loose.start), uint64(loose.duration))
	}
	return contacts
}

func (s *Store) unpack(u *unpacking, c chunk) error {
	if c.loose != nil {
		u.batch = Batch{Contacts: c.unpackLoose(u.batch.Contacts), position: c.position, cellPosition: c.cellPosition}
		return nil
	}
	if c.data == nil {
		u.buffer = slices.Grow(u.buffer[:0], c.length)[:c.length]
		if _, err := s.file.ReadAt(u.buffer, c.offset); err != nil {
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
			restore(&stretch[i], uint32(source[byte(i)]), uint32(target[byte(i)]), base+int64(start[byte(i)]), duration[byte(i)])
		}
	}
	return nil
}
