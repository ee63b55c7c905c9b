package tgcsa

import (
	"sync"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/placing"
	"github.com/tgcsa/tgcsa/internal/store/columnstore"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// segment is opened when a query first needs it.
type segment struct {
	indexfile.Segment
	opened  atomic.Pointer[openSegment]
	opening sync.Mutex
}

type openSegment struct {
	layout.Segment
	scans     *placing.Segment
	batched   layout.Batched
	numbering *labels.Numbering
	columns   []atomic.Pointer[columnstore.Column]
}

// holds reports whether a contact of the segment can match.
func (s *segment) holds(span layout.Span) bool { return span.Matches(s.FirstStart, s.LastEnd()) }

// open is for use within read.
func (ix *Index) open(seg *segment) (*openSegment, error) {
	if opened := seg.opened.Load(); opened != nil {
		return opened, nil
	}
	return ix.load(seg)
}

func (ix *Index) load(seg *segment) (*openSegment, error) {
	space, err := ix.vertices()
	if err != nil {
		return nil, err
	}
	seg.opening.Lock()
	defer seg.opening.Unlock()
	if opened := seg.opened.Load(); opened != nil {
		return opened, nil
	}
	numbering := space.Numberings[seg.Numbering]
	scans, err := seg.OpenLayout(ix.file, ix.codec, numbering.Len())
	if err != nil {
		return nil, err
	}
	batched, ok := scans.Segment.(layout.Batched)
	if !ok {
		batched = oneByOne{scans.Segment}
	}
	opened := &openSegment{scans.Segment, scans, batched, numbering, make([]atomic.Pointer[columnstore.Column], len(seg.Columns))}
	seg.opened.Store(opened)
	return opened, nil
}

// openAlone is open, within a read of its own.
func (ix *Index) openAlone(seg *segment) (opened *openSegment, err error) {
	err = ix.read(func(*session) (err error) {
		opened, err = ix.open(seg)
		return err
	})
	return opened, err
}

// column opens a kept column of an open segment, within read.
func (ix *Index) column(seg *segment, i int) (*columnstore.Column, error) {
	held := &seg.opened.Load().columns[i]
	if opened := held.Load(); opened != nil {
		return opened, nil
	}
	opened, err := seg.OpenColumn(ix.file, i, ix.settings.Columns[i])
	if err == nil {
		held.Store(opened)
	}
	return opened, err
}

// evict lets the system drop a segment's pages, after a pass that will not return to it.
func (ix *Index) evict(seg *segment) {
	_ = ix.read(func(*session) error { // which fails only if there is no mapping left
		for _, part := range seg.Parts() {
			ix.file.Evict(part)
		}
		return nil
	})
}

// narrow fits the times of a box to the segment. It reports whether any contact
// can lie in the box, and whether the times of all do.
func (s *segment) narrow(box *layout.Box) (some, all bool) {
	starts, ends := layout.Ticks{First: s.FirstStart, Last: s.LastStart}, layout.Ticks{First: s.FirstStart + 1, Last: s.LastEnd()}
	if s.AllOpen() {
		ends.First = Forever
	}
	all = box.Starts.Covers(starts) && box.Ends.Covers(ends)
	if box.Ends.First > ends.First && uint64(box.Ends.First-s.FirstStart) > s.Longest {
		starts.First = box.Ends.First - int64(s.Longest)
	}
	if box.Ends.Last <= starts.First {
		return false, false
	}
	starts.Last = min(starts.Last, box.Ends.Last-1)
	box.Starts = box.Starts.Intersect(starts)
	return !box.Starts.Empty() && !box.Ends.Intersect(ends).Empty(), all
}
