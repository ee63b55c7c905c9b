package tgcsa

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Recents is the answer of [Index.Recent]: for each vertex asked about, a run of
// contacts, oldest first. Reusing one saves allocating.
type Recents struct {
	// Bounds says that the contacts of the i-th vertex are Bounds[i] up to Bounds[i+1].
	Bounds []int

	Other      []Vertex // the contact's other end; the vertex itself for a self-loop
	Start, End []int64
	Row        []int64 // empty unless [Index.NumbersRows]
}

func (r *Recents) reset() {
	*r = Recents{append(r.Bounds[:0], 0), r.Other[:0], r.Start[:0], r.End[:0], r.Row[:0]}
}

// Recent finds, for each of the vertices, the k contacts at either end of it that
// started last, strictly before its own time in before. This is the neighbour
// sampling of temporal graph networks. Ties go as in [Selection.Last].
//
// A few questions are answered from the file. Once they have cost about as much as
// a pass over it, Recent sorts every vertex's contacts by time in memory, and keeps
// them for later calls; see [Index.LimitRecent].
func (ix *Index) Recent(ctx context.Context, dst *Recents, vertices []Vertex, before []int64, k int) error {
	dst.reset()
	count, err := ix.VertexCount()
	switch {
	case err != nil:
		return err
	case k < 1:
		return fmt.Errorf("%w: k must be at least 1, not %d", ErrOptions, k)
	case len(vertices) != len(before):
		return fmt.Errorf("%w: there are %d vertices and %d times", ErrOptions, len(vertices), len(before))
	case len(vertices) > 0 && int64(slices.Max(vertices)) >= int64(count):
		return fmt.Errorf("%w: number %d", ErrUnknownVertex, slices.Max(vertices))
	}
	for i := 0; i < len(vertices) && err == nil; {
		var sorted *timeSorted
		sorted, err = ix.sortedIfWorthIt(ctx, count, len(vertices)-i)
		if sorted != nil {
			some := min(len(vertices)-i, recentsAtOnce)
			sorted.answer(dst, vertices[i:i+some], before[i:i+some], k)
			i += some
		} else if err == nil {
			err = ix.recentFromFile(ctx, dst, vertices[i], before[i], k)
			i++
		}
	}
	if err != nil {
		dst.reset()
	}
	return err
}

// LimitRecent sets the most bytes that [Index.Recent] may keep; at first that is
// 4 GiB. It needs 25 a contact, 16 more if any lasts over a tick, 16 more with
// row numbers, and 8 a vertex. With less it reads the file for every vertex, which
// gives the same answers far more slowly.
func (ix *Index) LimitRecent(bytes int64) {
	ix.recent.limit.Store(max(bytes, 1))
	ix.recent.sorted.Store(nil)
}

const (
	defaultRecentLimit = 4 << 30
	recentsAtOnce      = 4096 // between looks at the context

	// Rough costs, which only decide when to sort.
	leastFromFile  = 5 * time.Microsecond
	sortingContact = 80 * time.Nanosecond
)

// recentCache is the state of [Index.Recent]. Its zero value is ready.
type recentCache struct {
	sorted  atomic.Pointer[timeSorted]
	sorting atomic.Pointer[chan struct{}] // closed when the attempt ends
	limit   atomic.Int64                  // 0 for the default
	spent   atomic.Int64                  // nanoseconds, on answers from the file
}

// sortedIfWorthIt returns nil while the file is the cheaper way to so many more answers.
func (ix *Index) sortedIfWorthIt(ctx context.Context, vertices, questions int) (*timeSorted, error) {
	cache := &ix.recent
	for ctx.Err() == nil {
		sorted := cache.sorted.Load()
		fromFile := time.Duration(cache.spent.Load()) + time.Duration(questions)*leastFromFile
		if sorted != nil || fromFile < time.Duration(ix.Len())*sortingContact || !ix.sortedFits(vertices) {
			return sorted, nil
		}
		done := make(chan struct{})
		if cache.sorting.CompareAndSwap(nil, &done) {
			return ix.sortOnce(ctx, vertices, done)
		}
		other := cache.sorting.Load()
		if other != nil {
			select {
			case <-*other:
			case <-ctx.Done():
			}
		}
	}
	return nil, ctx.Err()
}

// sortOnce is for the goroutine that has set the cache's sorting to done.
func (ix *Index) sortOnce(ctx context.Context, vertices int, done chan struct{}) (sorted *timeSorted, err error) {
	defer close(done)
	defer ix.recent.sorting.Store(nil)
	sorted = ix.recent.sorted.Load()
	if sorted == nil {
		sorted, err = ix.sortByTime(ctx, vertices)
		ix.recent.sorted.Store(sorted)
	}
	return sorted, err
}

func (ix *Index) sortedFits(vertices int) bool {
	limit := ix.recent.limit.Load()
	if limit == 0 {
		limit = defaultRecentLimit
	}
	perEnd := int64(4 + 8)
	if !ix.oneTickEach() {
		perEnd += 8
	}
	if ix.rowColumn() >= 0 {
		perEnd += 8
	}
	return (2*perEnd+2*8/landmarkStep)*ix.Len()+8*int64(vertices) <= limit
}

// oneTickEach reports whether no contact lasts longer. Points may, with inclusive ends.
func (ix *Index) oneTickEach() bool {
	for i := range ix.segments {
		if ix.segments[i].Longest > 1 {
			return false
		}
	}
	return true
}

func (ix *Index) recentFromFile(ctx context.Context, dst *Recents, v Vertex, before int64, k int) error {
	began := time.Now()
	touching, err := ix.Select(Always(), Where("vertex", "=", v))
	if err != nil {
		return err
	}
	last, err := touching.Starting(math.MinInt64, before).Last(ctx, k)
	if err != nil {
		return err
	}
	row := ix.rowColumn()
	for i := range last.Len {
		dst.Other = append(dst.Other, last.Source[i]^last.Target[i]^v)
		dst.Start = append(dst.Start, last.Start[i])
		dst.End = append(dst.End, last.End[i])
		if row >= 0 {
			dst.Row = append(dst.Row, rowNumber(&last.Columns[row], i))
		}
	}
	dst.Bounds = append(dst.Bounds, len(dst.Other))
	ix.recent.spent.Add(int64(time.Since(began)))
	return nil
}

// NumbersRows reports whether the index has the column "row": from
// [Options.NumberRows], or kept from an export of such an index.
func (ix *Index) NumbersRows() bool { return ix.rowColumn() >= 0 }

// rowColumn is the position of the row numbers among the columns, or -1.
func (ix *Index) rowColumn() int {
	return slices.Index(ix.settings.Columns, indexfile.Column{Name: indexfile.RowColumn, Kind: column.Numbers})
}
