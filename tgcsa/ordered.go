package tgcsa

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
)

// An ordered scan goes through stretches of time or of sources. It merges what the
// segments have in each, and sorts that unless it came in order.

// nextStretch takes a stretch of starts off one end of left, such that no segment
// has much more than n contacts in it. It is empty once nothing is left.
func (r *reader) nextStretch(left *layout.Ticks, n int, backwards bool) (stretch layout.Ticks, err error) {
	err = r.ix.read(func(*session) error {
		stretch = *left
		segments, met := r.segments(), false
		for i := range segments {
			seg, box := &segments[i], r.box
			if backwards {
				seg = &segments[len(segments)-1-i]
			}
			box.Starts = box.Starts.Intersect(stretch)
			if some, _ := seg.narrow(&box); !some {
				continue
			}
			cut, err := r.cutWithin(seg, box.Starts, n, backwards)
			if err != nil {
				return err
			}
			met = true
			if backwards {
				stretch.First = cut
			} else {
				stretch.Last = cut
			}
		}
		if !met {
			stretch = layout.Ticks{First: 0, Last: -1}
		}
		return nil
	})
	switch {
	case stretch.Empty() || stretch == *left:
		*left = layout.Ticks{First: 0, Last: -1}
	case backwards:
		left.Last = stretch.First - 1
	default:
		left.First = stretch.Last + 1
	}
	return stretch, err
}

func (r *reader) cutWithin(seg *segment, starts layout.Ticks, n int, backwards bool) (int64, error) {
	opened, err := r.ix.open(seg)
	if err != nil {
		return 0, err
	}
	// Probes cost the same for any stretch, and so does a segment that is not in time order.
	switch timed := opened.scans.Timed; {
	case timed != nil && len(r.probes) == 0 && backwards:
		return max(starts.First, seg.cutBefore(timed, starts.Last, n)), nil
	case timed != nil && len(r.probes) == 0:
		return min(starts.Last, seg.cutAfter(timed, starts.First, n)), nil
	case backwards:
		return starts.First, nil
	}
	return starts.Last, nil
}

func (r *reader) scanByStart(ctx context.Context, fields Fields, visit func(*Batch) error) error {
	r.fields |= layout.Starts
	for left := r.box.Starts; !left.Empty(); {
		stretch, err := r.nextStretch(&left, pieceLen, false)
		err = cmp.Or(err, ctx.Err())
		if err != nil || stretch.Empty() {
			return err
		}
		t, err := r.merge(piece{starts: stretch})
		if err != nil {
			return err
		}
		if t.Len == 0 {
			continue
		}
		if !slices.IsSorted(t.Start) {
			r.orderByStart(t)
			t = r.reordered(t, r.positions)
		}
		if err := visit(t.show(&r.shown, fields)); err != nil {
			return err
		}
	}
	return nil
}

// orderByStart sets r.positions to the table's contacts in the order of their starts.
func (r *reader) orderByStart(t *contactTable) {
	r.keys, r.positions = reuse.Resized(r.keys, t.Len), reuse.UpTo(r.positions, t.Len)
	for i, start := range t.Start {
		r.keys[i] = uint64(start) ^ 1<<63
	}
	r.sorter.Sort(r.keys, r.positions)
}

// breakTies sorts each run of r.positions whose r.keys are equal.
func (r *reader) breakTies(compare func(a, b uint32) int) {
	for from, to := 0, 1; from < len(r.keys); from, to = to, to+1 {
		for to < len(r.keys) && r.keys[to] == r.keys[from] {
			to++
		}
		if run := r.positions[from:to]; len(run) > 1 && !slices.IsSortedFunc(run, compare) {
			slices.SortStableFunc(run, compare)
		}
	}
}

func (r *reader) reordered(t *contactTable, positions []uint32) *contactTable {
	r.sorted.reset(t.fields, len(t.columns))
	r.sorted.take(t, positions)
	return &r.sorted
}

func (r *reader) scanByEdge(ctx context.Context, fields Fields, visit func(*Batch) error) error {
	r.fields |= layout.Fields(AllFields)
	ranges, err := r.sourceRanges()
	for i := 0; i < ranges.count && err == nil; i++ {
		var t *contactTable
		t, err = r.merge(ranges.piece(i))
		err = cmp.Or(err, ctx.Err())
		if err == nil && t.Len > 0 {
			err = visit(r.inEdgeOrder(t).show(&r.shown, fields))
		}
	}
	return err
}

func (r *reader) inEdgeOrder(t *contactTable) *contactTable {
	byTime := func(a, b uint32) int {
		order := cmp.Or(cmp.Compare(t.Start[a], t.Start[b]), cmp.Compare(t.End[a], t.End[b]))
		// Values break a tie, the last column first, so that the segments never show.
		for i := len(t.columns) - 1; i >= 0 && order == 0; i-- {
			order = t.columns[i].Value(int(a)).Compare(t.columns[i].Value(int(b)))
		}
		return order
	}
	r.setEdgeKeys(t)
	sorted := 1
	for sorted < t.Len && (r.keys[sorted-1] < r.keys[sorted] || r.keys[sorted-1] == r.keys[sorted] && byTime(uint32(sorted-1), uint32(sorted)) <= 0) {
		sorted++
	}
	if sorted == t.Len {
		return t
	}
	r.positions = reuse.UpTo(r.positions, t.Len)
	r.sorter.Sort(r.keys, r.positions)
	r.breakTies(byTime)
	return r.reordered(t, r.positions)
}

func (r *reader) setEdgeKeys(t *contactTable) {
	r.keys = reuse.Resized(r.keys, t.Len)
	for i, source := range t.Source {
		r.keys[i] = uint64(source)<<32 | uint64(t.Target[i])
	}
}

// sourceRanges cuts the vertices into count even ranges. One is the whole selection.
type sourceRanges struct{ vertices, count int }

func (s sourceRanges) piece(i int) piece {
	return piece{starts: layout.AllTicks, bySource: s.count > 1, from: uint32(s.vertices * i / s.count), to: uint32(s.vertices * (i + 1) / s.count)}
}

// mostSorted is how many pieces' worth of contacts are rather found by time and sorted.
const mostSorted = 64

// sourceRanges chooses between going through all sources, which costs a look at
// every contact of the segments, and sorting the matches all at once.
func (r *reader) sourceRanges() (ranges sourceRanges, err error) {
	err = r.ix.read(func(*session) error {
		space, err := r.ix.vertices()
		if err != nil {
			return err
		}
		ranges = sourceRanges{space.Len(), 1}
		matches, stored, segments := 0, 0, r.segments()
		for i := range segments {
			seg := &segments[i]
			if len(r.probes) > 0 || !space.Numberings[seg.Numbering].Ordered() {
				return nil
			}
			n, _, err := r.estimate(seg)
			if err != nil {
				return err
			}
			matches, stored = matches+n, stored+min(n, 1)*seg.Contacts
		}
		if matches > mostSorted*pieceLen || matches > stored/4 {
			ranges.count = max(min(matches/pieceLen, ranges.vertices), 1)
		}
		return nil
	})
	return ranges, err
}

// First returns the k contacts that start first, oldest first, with all their fields
// and columns. Ties go by the column "row" if it is kept, and otherwise by source,
// target and end.
func (s *Selection) First(ctx context.Context, k int) (*Batch, error) {
	return s.extreme(ctx, k, false)
}

// Last is like [Selection.First] for the k that start last. They too come oldest first.
func (s *Selection) Last(ctx context.Context, k int) (*Batch, error) { return s.extreme(ctx, k, true) }

func (s *Selection) extreme(ctx context.Context, k int, last bool) (*Batch, error) {
	if k < 0 {
		return nil, fmt.Errorf("%w: the number of contacts must not be negative", ErrOptions)
	}
	r := s.newReader(AllFields, s.ix.allColumns())
	defer r.release()
	found := &r.sorted
	found.reset(r.fields, len(r.columns))
	for left, n := r.box.Starts, min(k, pieceLen); !left.Empty() && found.Len < k; n = min(4*n, pieceLen) {
		stretch, err := r.nextStretch(&left, n, last)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if last && r.tests == 0 {
			r.box.Latest = min(k-found.Len, layout.MaxContacts)
		}
		t, err := r.merge(piece{starts: stretch})
		if err != nil {
			return nil, err
		}
		if found.Len == 0 {
			*found, *t = *t, *found
			continue
		}
		r.positions = reuse.UpTo(r.positions, t.Len)
		found.take(t, r.positions)
	}
	r.orderByStart(found)
	r.breakTies(s.ix.tieBreak(found))
	kept := r.positions[:min(k, found.Len)]
	if last {
		kept = r.positions[found.Len-len(kept):]
	}
	return found.copyOf(kept), nil
}

// tieBreak orders contacts of one start, in a table with all columns.
func (ix *Index) tieBreak(t *contactTable) func(a, b uint32) int {
	if row := ix.rowColumn(); row >= 0 {
		rows := &t.columns[row]
		return func(a, b uint32) int { return rows.Value(int(a)).Compare(rows.Value(int(b))) }
	}
	return func(a, b uint32) int {
		return cmp.Or(cmp.Compare(t.Source[a], t.Source[b]), cmp.Compare(t.Target[a], t.Target[b]), cmp.Compare(t.End[a], t.End[b]))
	}
}

// columnPositions counts up to the most columns that an index can have, with "row".
var columnPositions = func() (positions [indexfile.MaxColumns + 1]int) {
	for i := range positions {
		positions[i] = i
	}
	return positions
}()

// allColumns must not be changed.
func (ix *Index) allColumns() []int { return slices.Clip(columnPositions[:len(ix.settings.Columns)]) }
