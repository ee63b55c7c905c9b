package tgcsa

import (
	"cmp"
	"context"
	"runtime"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// estimate returns at least as many contacts as a segment has within the plan's
// times, and whether that is exact. It is for use within read.
func (p *plan) estimate(seg *segment) (n int, exact bool, err error) {
	box := p.box
	some, all := seg.narrow(&box)
	if !some {
		return 0, true, nil
	}
	if all {
		return seg.Contacts, true, nil
	}
	opened, err := p.ix.open(seg)
	if err != nil || opened.scans.Timed == nil {
		return seg.Contacts, false, err
	}
	timed := opened.scans.Timed
	started := timed.StartedBy(box.Starts.Last)
	inRange := started - seg.startedBefore(timed, box.Starts.First)
	counter, countsEnds := opened.Segment.(layout.EndCounter)
	switch {
	case box.Ends.Last < seg.LastEnd():
	case box.Ends.First <= box.Starts.First+1:
		return inRange, true, nil
	case countsEnds && p.box.Starts.First <= seg.FirstStart && min(box.Ends.First-2, seg.LastStart) <= box.Starts.Last:
		// Those that ended too early had all started in time.
		return started - counter.EndedBy(box.Ends.First-1), true, nil
	}
	return inRange, false, nil
}

// QuickCount is [Selection.Count] if the index can tell without reading any
// contact, as it can for most windows with no tests. It reports whether it could.
func (s *Selection) QuickCount() (n int64, known bool, err error) {
	r := s.newReader(0, nil)
	defer r.release()
	n, unknown, err := r.countQuickly(r.segments())
	return n, len(unknown) == 0 && err == nil, err
}

// countQuickly counts what it can, and returns the segments that take a scan.
func (r *reader) countQuickly(left []segment) (n int64, unknown [][]segment, err error) {
	if r.empty {
		return 0, nil, nil
	}
	if len(left) > 0 && (len(r.probes) > 0 || r.tests != 0) {
		return 0, [][]segment{left}, nil
	}
	err = r.ix.read(func(*session) error {
		for ; len(left) > 0; left = left[1:] {
			contacts, exact, err := r.estimate(&left[0])
			switch {
			case err != nil:
				return err
			case exact:
				n += int64(contacts)
			default:
				unknown = append(unknown, left[:1])
			}
		}
		return nil
	})
	return n, unknown, err
}

// Count returns the number of contacts.
func (s *Selection) Count(ctx context.Context) (int64, error) {
	times := s.times()
	return s.countOf(ctx, s.ix.around(times.Span()))
}

func (s *Selection) countOf(ctx context.Context, segments []segment) (int64, error) {
	r := s.newReader(0, nil)
	defer r.release()
	n, unknown, err := r.countQuickly(segments)
	for i := 0; i < len(unknown) && err == nil; i++ {
		var scanned int64
		scanned, err = r.countIn(ctx, unknown[i])
		n += scanned
	}
	return n, err
}

func (r *reader) countIn(ctx context.Context, segments []segment) (int64, error) {
	var n atomic.Int64
	err := r.scanSegments(ctx, segments, ScanOptions{Workers: runtime.GOMAXPROCS(0)}, func(b *Batch) error {
		n.Add(int64(b.Len))
		return nil
	})
	return n.Load(), err
}

// CountEdges returns the number of distinct edges. That of a whole index is stored.
func (s *Selection) CountEdges(ctx context.Context) (int64, error) {
	from, to := s.ix.Lifetime()
	span, _ := s.window.span()
	if s.narrow || span.MaxStart < to-1 || span.MinEnd > from+1 {
		return s.recountEdges(ctx)
	}
	if edges := s.ix.edges.Load(); edges >= 0 {
		return edges, nil
	}
	edges, err := s.recountEdges(ctx)
	if err == nil {
		s.ix.edges.Store(edges)
	}
	return edges, err
}

func (s *Selection) recountEdges(ctx context.Context) (int64, error) {
	var edges atomic.Int64
	err := s.eachEdges(ctx, runtime.GOMAXPROCS(0), func(keys []uint64) { edges.Add(int64(len(keys))) })
	return edges.Load(), err
}

// rangesPerEviction is how often a writer lets go of the pages that its count has read.
const rangesPerEviction = 128

// eachEdges passes the distinct edges to visit as ascending keys, a range of sources
// at a time. With one worker the ranges come in order.
func (s *Selection) eachEdges(ctx context.Context, workers int, visit func(keys []uint64)) error {
	first := s.newReader(0, nil)
	ranges, err := first.sourceRanges()
	first.release()
	if err != nil {
		return err
	}
	var taken atomic.Int64
	errs := make([]error, min(workers, ranges.count))
	parallel.Shares(len(errs), len(errs), func(worker, _, _ int) {
		r := s.newReader(Sources|Targets, nil)
		defer r.release()
		for i := int(taken.Add(1)); i <= ranges.count && errs[worker] == nil; i = int(taken.Add(1)) {
			t, err := r.merge(ranges.piece(i - 1))
			errs[worker] = cmp.Or(err, ctx.Err())
			if errs[worker] == nil {
				visit(r.distinctEdgeKeys(t))
			}
			if s.ix.passing && i%rangesPerEviction == 0 {
				for k := range s.ix.segments {
					s.ix.evict(&s.ix.segments[k])
				}
			}
		}
	})
	return cmp.Or(errs...)
}

func (r *reader) distinctEdgeKeys(t *contactTable) []uint64 {
	r.setEdgeKeys(t)
	keys := dropRepeats(r.keys)
	r.spareKeys = radix.Sort(keys, r.spareKeys)
	return dropRepeats(keys)
}

// dropRepeats is slices.Compact without a branch, which here would be a coin toss.
func dropRepeats(keys []uint64) []uint64 {
	if len(keys) == 0 {
		return keys
	}
	kept, previous := 1, keys[0]
	for _, key := range keys[1:] {
		keys[kept] = key
		kept += int(min(key^previous, 1))
		previous = key
	}
	return keys[:kept]
}
