package tgcsa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Index is an open index file. It is safe for concurrent use, and shows the file
// as it was when opened, whatever is appended or deleted later.
type Index struct {
	file     *container.File
	settings indexfile.Settings
	codec    *layout.Codec
	labels   indexfile.Labels
	segments []segment // by first start
	reaches  []int64   // for each, the largest end in it or any before it
	contacts int64
	edges    atomic.Int64 // distinct, or -1 until they are counted

	space   atomic.Pointer[labels.Space] // nil until a query needs it
	loading sync.Mutex
	users   users
	verdict verdict
	recent  recentCache
	passing bool // a writer reads it once, within its budget of memory
}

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
	codec, err := indexfile.Codec(contents.Settings.Layout, file.Version())
	if err == nil && contents.Settings.Zone != "" && CheckZone(contents.Settings.Zone) != nil {
		err = fmt.Errorf("its time zone, %q, is unknown here", contents.Settings.Zone)
	}
	if err != nil {
		return nil, errors.Join(file.Wrap(fmt.Errorf("%w: %w", ErrTooNew, err)), file.Close())
	}
	file.Guard()
	ix := &Index{file: file, settings: contents.Settings, codec: codec, labels: contents.Labels}
	slices.SortStableFunc(contents.Segments, func(a, b indexfile.Segment) int { return cmp.Compare(a.FirstStart, b.FirstStart) })
	ix.segments, ix.reaches = make([]segment, len(contents.Segments)), make([]int64, len(contents.Segments))
	reach := int64(math.MinInt64)
	for i, stored := range contents.Segments {
		reach = max(reach, stored.LastEnd())
		ix.contacts += int64(stored.Contacts)
		ix.segments[i].Segment, ix.reaches[i] = stored, reach
	}
	if len(ix.segments) == 1 {
		contents.Edges = int64(ix.segments[0].Edges)
	}
	ix.edges.Store(contents.Edges)
	ix.users.open.Store(true)
	return ix, nil
}

// around returns a run of segments that includes every one for which holds is true.
func (ix *Index) around(span layout.Span) []segment {
	if len(ix.segments) == 1 {
		return ix.segments
	}
	lo, hi := ix.rangeAround(span)
	return ix.segments[lo:hi]
}

func (ix *Index) rangeAround(span layout.Span) (lo, hi int) {
	for n := len(ix.reaches); n > 0; n /= 2 {
		if ix.reaches[lo+n/2] < span.MinEnd {
			lo += n - n/2
		}
	}
	// The caller looks at each of these anyway, so a search would save nothing.
	for hi = lo; hi < len(ix.segments) && ix.segments[hi].FirstStart <= span.MaxStart; {
		hi++
	}
	return lo, hi
}

// Close waits for running queries and unmaps the file. Later calls of any
// method that reads the file return [ErrClosed]; closing again does nothing.
func (ix *Index) Close() error {
	if !ix.users.shut() {
		return nil
	}
	ix.recent.sorted.Store(nil)
	return ix.file.Close()
}

// Len is the number of contacts.
func (ix *Index) Len() int64 { return ix.contacts }

// Clock says what the index's ticks mean.
func (ix *Index) Clock() Clock { return clockOf(ix.settings) }

func clockOf(s indexfile.Settings) Clock {
	return Clock{Dates: s.Dates, Decimals: s.Decimals, Step: s.Step, Zone: s.Zone}
}

// Undirected reports whether (u, v) and (v, u) are one edge.
func (ix *Index) Undirected() bool { return ix.settings.Undirected }

// Layout is the name of the layout, as in [Options].
func (ix *Index) Layout() string { return ix.settings.Layout }

// Fingerprint tells two states of a file apart: it changes with every append,
// deletion and compaction that changes the file.
func (ix *Index) Fingerprint() uint64 { return ix.file.Fingerprint() }

// Column is a kept column.
type Column struct {
	Name string
	Kind column.Kind
}

// Columns lists the kept columns in the order of [Options.Keep], with "row" last.
func (ix *Index) Columns() []Column {
	var columns []Column
	for _, c := range ix.settings.Columns {
		columns = append(columns, Column(c))
	}
	return columns
}

// Points reports whether the contacts came without ends. Each then lasts one tick,
// or one tick of the input if that was inclusive and coarser than the granularity.
func (ix *Index) Points() bool { return ix.settings.Points }

// Lifetime returns the ticks [from, to) that run from the first start to the
// last end. Open contacts count as if they lasted one tick. An empty index gives 0, 0.
func (ix *Index) Lifetime() (from, to int64) {
	if len(ix.segments) == 0 {
		return 0, 0
	}
	from, to = Forever, math.MinInt64
	for i := range ix.segments {
		s := &ix.segments[i]
		from, to = min(from, s.FirstStart), max(to, s.LastClosedEnd, s.LastStart+1)
	}
	return from, to
}
