// Package layout is the contract between package tgcsa and the ways to store
// one segment. A layout sees dense vertex numbers, 64-bit ticks and directed
// edges. Labels, undirectedness, several segments, and the sorting and
// de-duplication of answers are not its concern.
package layout

import "math"

// MaxContacts is the most contacts in one segment, so that rows fit 32 bits
// with room to spare.
const MaxContacts = 1 << 28

// Forever is the end of a contact that is still open.
const Forever = math.MaxInt64

// Any stands for every vertex in a Filter.
const Any = math.MaxUint32

// Edge is an ordered pair of vertices.
type Edge struct{ Source, Target uint32 }

// Contact is an edge that is active on [Start, End).
type Contact struct {
	Source, Target uint32
	Start, End     int64
}

// Unbounded is the duration of an open contact.
const Unbounded = math.MaxUint64

// Duration is how many ticks the contact lasts.
func (c Contact) Duration() uint64 {
	if c.End == Forever {
		return Unbounded
	}
	return uint64(c.End - c.Start)
}

// Span is the form that every instant and window takes: a contact matches when
// it starts at or before MaxStart and ends at or after MinEnd.
type Span struct{ MaxStart, MinEnd int64 }

// Always matches every contact.
var Always = Span{MaxStart: math.MaxInt64, MinEnd: math.MinInt64}

// Matches reports whether a contact on [start, end) matches.
func (s Span) Matches(start, end int64) bool { return start <= s.MaxStart && end >= s.MinEnd }

// Filter selects contacts. Source and Target may each be Any.
type Filter struct {
	Source, Target uint32
	Span           Span
}

// Segment answers queries over stored bytes, in place and from any number of
// goroutines. Vertex arguments are below the count given to Open.
//
// The methods with a dst append to it, in any order and with repeats if that is
// cheaper; an answer that is already sorted is not sorted again. None allocates
// once dst and the Scratch have grown large enough.
//
// Bytes that pass their checksum and still make no sense may cause a wrong
// answer or a run-time panic, which Verify must then explain. They must not
// cause an endless loop, an unchecked memory access, or an allocation beyond
// what the segment's contact count explains.
type Segment interface {
	// HasEdge reports whether a contact from source to target matches.
	HasEdge(s *Scratch, source, target uint32, span Span) bool
	// Out appends the targets of the matching contacts from source.
	Out(s *Scratch, dst []uint32, source uint32, span Span) []uint32
	// In appends the sources of the matching contacts to target.
	In(s *Scratch, dst []uint32, target uint32, span Span) []uint32
	// Snapshot appends the edges of the matching contacts.
	Snapshot(s *Scratch, dst []Edge, span Span) []Edge
	// Activated appends the edges with a start in [first, last].
	Activated(s *Scratch, dst []Edge, first, last int64) []Edge
	// Deactivated appends the edges with an end in [first, last]; last is below Forever.
	Deactivated(s *Scratch, dst []Edge, first, last int64) []Edge
	// Contacts passes the selected contacts to yield in batches, ordered by
	// source, target, start and end. The callee may overwrite a batch. Once yield
	// returns false the bytes may be unmapped, so Contacts must return at once.
	Contacts(s *Scratch, filter Filter, yield func([]Contact) bool)
	// Verify checks what Open left out because it takes a pass over every
	// contact: that the redundant structures agree with each other.
	Verify() error
	// Parts says where the bytes go.
	Parts() []Part
}

// Part is a named share of a segment's bytes.
type Part struct {
	Name  string
	Bytes int
}

// Shape is what the file records about a segment outside the segment's bytes.
type Shape struct {
	Contacts int // from 1 to MaxContacts
	Vertices int // every vertex number is below it; many may be unused
}

// Options tune an encoder. A layout ignores those that it has no use for.
type Options struct {
	Psi    string
	Sample int
}

// Codec is one layout.
type Codec struct {
	// Encode returns the bytes of a segment, as pieces to be stored one after
	// another. The same table gives the same bytes.
	Encode func(table *Table, options Options) ([][]byte, error)
	// Open reads such bytes in place. They start 8-aligned. It reads only their
	// headers, since whatever it touches has to be checked before the first answer.
	Open func(data []byte, shape Shape) (Segment, error)
	// InTimeOrder says that its segments are TimeOrdered.
	InTimeOrder bool
	// DistinctEdges says that its segments append edges in order and without repeats.
	DistinctEdges bool
}

// Scratch is the working memory of one query at a time.
type Scratch struct{ held []any }

// Workspace returns the scratch's one value of type T, making it on first use.
func Workspace[T any](s *Scratch) *T {
	for _, held := range s.held {
		if workspace, ok := held.(*T); ok {
			return workspace
		}
	}
	workspace := new(T)
	s.held = append(s.held, workspace)
	return workspace
}
