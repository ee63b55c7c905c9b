package layout

import "math"

// Ticks is the times from First through Last. It is empty if First > Last.
type Ticks struct{ First, Last int64 }

// AllTicks holds every time, Forever too.
var AllTicks = Ticks{math.MinInt64, math.MaxInt64}

// Empty reports whether it holds no time.
func (t Ticks) Empty() bool { return t.First > t.Last }

// Holds reports whether a time lies within.
func (t Ticks) Holds(time int64) bool { return t.First <= time && time <= t.Last }

// Covers reports whether all of other lies within.
func (t Ticks) Covers(other Ticks) bool { return t.First <= other.First && other.Last <= t.Last }

// Intersect returns the times that lie within both.
func (t Ticks) Intersect(other Ticks) Ticks {
	return Ticks{max(t.First, other.First), min(t.Last, other.Last)}
}

// Box selects contacts by their vertices, each of which may be Any, and their times.
type Box struct {
	Source, Target uint32
	Starts, Ends   Ticks
	// Latest, unless it is 0, lets a scan leave out each contact after which that
	// many others in the box start.
	Latest int
	// AnyOrder lets a scan give the places out of order.
	AnyOrder bool
}

// Everything selects all contacts.
var Everything = Box{Source: Any, Target: Any, Starts: AllTicks, Ends: AllTicks}

// Holds reports whether the box selects a contact.
func (b *Box) Holds(c Contact) bool {
	return (b.Source == Any || b.Source == c.Source) && (b.Target == Any || b.Target == c.Target) && b.Starts.Holds(c.Start) && b.Ends.Holds(c.End)
}

// Span is matched by every contact in the box.
func (b *Box) Span() Span {
	return Span{MaxStart: min(b.Starts.Last, b.Ends.Last), MinEnd: max(b.Starts.First, b.Ends.First)}
}

// Fields is a set of the things that a scan can tell of a contact.
type Fields uint8

// The fields. A place is a contact's position in the order in which its segment's
// kept columns are stored.
const (
	Sources Fields = 1 << iota
	Targets
	Starts
	Ends
	Places
)

// Batch is Len contacts, as columns. Those that were asked for have that length,
// and the others may hold anything.
type Batch struct {
	Len            int
	Source, Target []uint32
	Start, End     []int64
	Place          []uint32
}

// TimeOrdered is a segment that keeps its contacts in time order: by start, end,
// source and target. Its places follow that order. The places of any other segment
// follow ByEdge, and package placing works them out.
type TimeOrdered interface {
	Segment
	// Scan passes the contacts in a box to yield, in batches that it may overwrite,
	// with ascending places. Its work follows the matches and the fields. Once yield
	// returns false the bytes may be unmapped, so Scan must return at once.
	Scan(s *Scratch, box Box, fields Fields, yield func(*Batch) bool)
	// StartedBy counts the contacts that start at or before a time, with no scan.
	StartedBy(time int64) int
	// StartAt returns the start of the contact at a place.
	StartAt(place int) int64
}

// EndCounter is a segment that counts the contacts that end at or before a time,
// with no scan.
type EndCounter interface{ EndedBy(time int64) int }

// DegreeCounter is a segment that counts each vertex's contacts with no scan.
type DegreeCounter interface {
	// Degrees replaces two lists by each source, or each target, and its number of contacts.
	Degrees(vertices, counts []uint32, ofTargets bool) ([]uint32, []uint32)
}

// SourceRanged is a segment that can scan a range of sources in one go.
type SourceRanged interface {
	// ScanSources is like TimeOrdered.Scan for the sources in [lo, hi) and a box that
	// names no vertex, but goes in the order of ByEdge.
	ScanSources(s *Scratch, lo, hi uint32, box Box, fields Fields, yield func(*Batch) bool)
}

// Append adds some fields of the contacts of another batch.
func (b *Batch) Append(other *Batch, fields Fields) {
	b.Len += other.Len
	if fields&Sources != 0 {
		b.Source = append(b.Source, other.Source...)
	}
	if fields&Targets != 0 {
		b.Target = append(b.Target, other.Target...)
	}
	if fields&Starts != 0 {
		b.Start = append(b.Start, other.Start...)
	}
	if fields&Ends != 0 {
		b.End = append(b.End, other.End...)
	}
	if fields&Places != 0 {
		b.Place = append(b.Place, other.Place...)
	}
}

// Reset empties the batch and keeps its memory.
func (b *Batch) Reset() {
	b.Len = 0
	b.Source = b.Source[:0]
	b.Target = b.Target[:0]
	b.Start = b.Start[:0]
	b.End = b.End[:0]
	b.Place = b.Place[:0]
}

// Batched is a segment that answers many queries at once, so that their cache misses
// overlap. Each gets at most BatchedQueries.
type Batched interface {
	// HasEdges sets found to the answer of HasEdge to each filter.
	HasEdges(s *Scratch, found []bool, asked []Filter)
	// Outs appends to dst the answer of Out to each filter, and sets ends to where each ends.
	Outs(s *Scratch, dst []uint32, ends []int, asked []Filter) []uint32
	// Ins is the same for In.
	Ins(s *Scratch, dst []uint32, ends []int, asked []Filter) []uint32
}

// BatchedQueries is as many queries as keep what they prefetch in the cache.
const BatchedQueries = 64
