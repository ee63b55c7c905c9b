package tgcsa

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// Append starts adding contacts, of any time and with any labels, to the index
// at path. Answers then equal those of one build from everything. The new
// contacts become a segment of their own, so the cost follows their number and not
// the index. Now and then an append also merges the small segments of earlier ones.
//
// The whole index is encoded again if it has format 1, or if the first label that is
// not a number changes the order of all. With Merge, so is each segment in which a
// new contact meets an old one.
func Append(path string, options Options) (*Builder, error) {
	writer, file, err := container.Extend(path, container.Index)
	if err != nil {
		return nil, err
	}
	old, err := newIndex(file)
	if err != nil {
		return nil, errors.Join(err, writer.Close())
	}
	options, err = options.adopt(old.settings)
	if err != nil {
		return nil, errors.Join(err, old.Close(), writer.Close())
	}
	b := newBuilder(path, options, old.settings, writer)
	b.old, b.settings.Columns = old, slices.Clone(old.settings.Columns)
	return b, b.clocks.set(old.Clock(), 0)
}

func (b *Builder) checkAppendedClock(input Clock) error {
	switch stored := b.old.Clock(); {
	case stored.Dates && !input.Dates:
		return fmt.Errorf("%w: their times are plain numbers and the index's are dates; give --time-unit if they are Unix times", ErrMismatch)
	case input.Dates && !stored.Dates:
		return fmt.Errorf("%w: their times are dates and the index's are plain numbers", ErrMismatch)
	case !b.settings.Rounded && !stored.divides(input):
		return fmt.Errorf("%w: they need a tick of %s, finer than the index's %s; build anew from all the files, with --granularity to fix the tick", ErrMismatch, input, stored)
	}
	return nil
}

// segmentSet marks some of the old index's segments.
type segmentSet []bool

// markMet marks the segments with a contact that one of the added has to be merged with.
func (b *Builder) markMet(ctx context.Context, met segmentSet, former []uint32, times *rescaler) error {
	ix := b.old
	b.added.Convert = times.convert
	return b.added.Each(ctx, func(batch *spool.Batch) error {
		left := batch.Contacts
		return ix.read(func(s *session) error {
			for space := ix.space.Load(); len(left) > 0; left = left[1:] {
				source, target := Vertex(former[left[0].Source]), Vertex(former[left[0].Target])
				span := layout.Span{MaxStart: left[0].End, MinEnd: left[0].Start}
				for i := 0; i < len(met) && max(source, target) != AnyVertex; i++ {
					if met[i] {
						continue
					}
					found, err := ix.segmentHasEdge(s, &ix.segments[i], space, source, target, span)
					if err != nil {
						return err
					}
					met[i] = found
				}
			}
			return nil
		})
	})
}

// A merge takes at least so many segments, the new one among them, and makes each
// so many times as large. So a contact is encoded again only a few times, and the
// small segments stay few.
const (
	leastMerged = 4
	leastGrowth = 3
)

// markSmall marks the smallest segments too, if that is due.
func (b *Builder) markSmall(absorbed segmentSet) {
	segments, total := b.old.segments, int(b.added.Len())
	var small []int
	for i := range segments {
		if absorbed[i] {
			total += segments[i].Contacts
		} else {
			small = append(small, i)
		}
	}
	slices.SortStableFunc(small, func(i, j int) int { return segments[i].Contacts - segments[j].Contacts })
	limit, due := min(b.segmentLimit(b.added), 2*spool.LogSegment), 0
	for taken, i := range small {
		total += segments[i].Contacts
		if total > limit {
			break
		}
		if taken+2 >= leastMerged && leastGrowth*segments[i].Contacts <= total {
			due = taken + 1
		}
	}
	for _, i := range small[:due] {
		absorbed[i] = true
	}
}

// countEdges returns the distinct edges of the old and the added contacts together,
// or -1 if a pass over the new file is the better way to learn that.
func (b *Builder) countEdges(ctx context.Context, revision *labels.Revision) (int64, error) {
	ix := b.old
	if ix.edges.Load() < 0 || b.added.Len() > int64(b.segmentLimit(b.added)/2) {
		return -1, nil
	}
	// Ids that the index lacks get numbers of their own, above its vertices.
	count, keys := uint32(ix.space.Load().Len()), make([]uint64, 0, b.added.Len())
	number := func(id uint32) uint32 { return min(revision.Former[id], count+id) }
	b.added.Convert = nil
	err := b.added.Each(ctx, func(batch *spool.Batch) error {
		for _, c := range batch.Contacts {
			u, v := ordered(number(c.Source), number(c.Target), b.settings.Undirected)
			keys = append(keys, uint64(u)<<32|uint64(v))
		}
		return nil
	})
	radix.Sort(keys, nil)
	keys = dropRepeats(keys)
	distinct := len(keys)
	keys = slices.DeleteFunc(keys, func(key uint64) bool { return max(uint32(key>>32), uint32(key)) >= count })
	edges := ix.edges.Load() + int64(distinct-len(keys))
	// The latest segments are the likeliest to know an edge.
	for i := len(ix.segments) - 1; i >= 0 && len(keys) > 0 && err == nil; i-- {
		keys, err = ix.dropKnownEdges(&ix.segments[i], keys)
		ix.evict(&ix.segments[i])
		err = cmp.Or(err, ctx.Err())
	}
	return edges + int64(len(keys)), err
}

// dropKnownEdges drops, in place, the edges that a segment has.
func (ix *Index) dropKnownEdges(seg *segment, keys []uint64) ([]uint64, error) {
	const known = ^uint64(0)
	errs := make([]error, parallel.Workers(len(keys)*4))
	parallel.Shares(len(keys), len(errs), func(worker, lo, hi int) {
		errs[worker] = ix.read(func(s *session) error {
			for space := ix.space.Load(); lo < hi; lo++ {
				found, err := ix.segmentHasEdge(s, seg, space, Vertex(keys[lo]>>32), Vertex(keys[lo]), layout.Always)
				if err != nil {
					return err
				}
				if found {
					keys[lo] = known
				}
			}
			return nil
		})
	})
	return slices.DeleteFunc(keys, func(key uint64) bool { return key == known }), cmp.Or(errs...)
}
