package tgcsa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
)

// Index is an open index file. It is safe for concurrent use, and shows the file
// as it was when opened, whatever is appended later.
type Index struct {
	file     *container.File
	settings indexfile.Settings
	codec    *layout.Codec
	labels   []indexfile.Labels
	segments []segment // by first start
	reaches  []int64   // for each, the largest end in it or any before it
	contacts int64
	vertices func() (*vertexSpace, error)
	users    users
}

// segment is opened, and so checked, when a query first needs it.
type segment struct {
	indexfile.Segment
	index  *Index
	loaded *loadedSegment
}

type loadedSegment struct {
	once sync.Once
	layout.Segment
	err error
}

func (s *segment) open() (layout.Segment, error) {
	s.loaded.once.Do(func() {
		s.loaded.err = errFaulted // which stays if loading panics
		s.loaded.Segment, s.loaded.err = s.index.loadSegment(s.Segment)
	})
	return s.loaded.Segment, s.loaded.err
}

var errFaulted = wire.Damaged("a segment makes no sense, or the file changed while open")

// Open maps the index at path. It reads only the list of parts, so it takes the
// same time for any number of contacts.
func Open(path string) (*Index, error) {
	file, err := container.Open(path, container.Index)
	if err != nil {
		return nil, err
	}
	return newIndex(file)
}

// OpenBytes is like [Open] for a file's contents, such as an embedded index.
// The bytes must not change until Close.
func OpenBytes(data []byte) (*Index, error) {
	file, err := container.OpenBytes(data, container.Index)
	if err != nil {
		return nil, err
	}
	return newIndex(file)
}

// newIndex takes over file, and closes it on failure.
func newIndex(file *container.File) (*Index, error) {
	contents, err := indexfile.Read(file)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	codec, err := indexfile.Codec(contents.Settings.Layout)
	if err != nil {
		return nil, errors.Join(file.Wrap(fmt.Errorf("%w: %w", ErrTooNew, err)), file.Close())
	}
	ix := &Index{file: file, settings: contents.Settings, codec: codec, labels: contents.Labels}
	ix.vertices = sync.OnceValues(ix.loadVertices)
	slices.SortStableFunc(contents.Segments, func(a, b indexfile.Segment) int { return cmp.Compare(a.FirstStart, b.FirstStart) })
	reach, loaded := int64(math.MinInt64), make([]loadedSegment, len(contents.Segments))
	ix.segments, ix.reaches = make([]segment, len(loaded)), make([]int64, len(loaded))
	for i, stored := range contents.Segments {
		reach = max(reach, stored.LastEnd())
		ix.contacts += int64(stored.Contacts)
		ix.segments[i], ix.reaches[i] = segment{stored, ix, &loaded[i]}, reach
	}
	ix.users.open.Store(true)
	return ix, nil
}

func (ix *Index) loadSegment(stored indexfile.Segment) (layout.Segment, error) {
	data, err := ix.file.Read(stored.Part)
	if err != nil {
		return nil, err
	}
	opened, err := ix.codec.Open(data, layout.Shape{Contacts: stored.Contacts, Vertices: ix.labels[stored.Labels].Count})
	return opened, ix.file.Wrap(err)
}

// around returns a run of segments that includes every one for which holds is true.
func (ix *Index) around(span layout.Span) []segment {
	if len(ix.segments) <= 4 {
		return ix.segments
	}
	lo, _ := slices.BinarySearch(ix.reaches, span.MinEnd)
	// The caller looks at each of these anyway, so a search would save nothing.
	hi := lo
	for hi < len(ix.segments) && ix.segments[hi].FirstStart <= span.MaxStart {
		hi++
	}
	return ix.segments[lo:hi]
}

// holds reports whether a contact of the segment can match.
func (s *segment) holds(span layout.Span) bool { return span.Matches(s.FirstStart, s.LastEnd()) }

// Close waits for running queries and unmaps the file. Later calls of any
// method that reads the file return [ErrClosed]; closing again does nothing.
func (ix *Index) Close() error {
	if !ix.users.shut() {
		return nil
	}
	return ix.file.Close()
}

// Len is the number of contacts.
func (ix *Index) Len() int64 { return ix.contacts }

// Clock says what the index's ticks mean.
func (ix *Index) Clock() Clock { return clockOf(ix.settings) }

func clockOf(s indexfile.Settings) Clock {
	return Clock{Dates: s.Dates, Decimals: s.Decimals, Step: s.Step}
}

// Undirected reports whether (u, v) and (v, u) are one edge.
func (ix *Index) Undirected() bool { return ix.settings.Undirected }

// Points reports whether the contacts came without ends, and so last one tick each.
func (ix *Index) Points() bool { return ix.settings.Points }

// Lifetime returns the ticks [from, to) that run from the first start to the
// last end. Open contacts count as if they lasted one tick.
func (ix *Index) Lifetime() (from, to int64) {
	from, to = Forever, math.MinInt64
	for _, s := range ix.segments {
		from, to = min(from, s.FirstStart), max(to, s.LastClosedEnd, s.LastStart+1)
	}
	return from, to
}
