package tgcsa

import (
	"context"
	"slices"

	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// Compact rewrites the index at path with its small or overlapping segments
// merged and no unused bytes, and returns the number of segments before and after.
// Large segments that overlap no other are copied as they are, unless the file has
// format 1. Answers do not change, and readers that have the file open keep their
// view. Of the options, Memory, TempDir and Progress apply.
func Compact(ctx context.Context, path string, options Options) (before, after int, err error) {
	b, err := Append(path, options)
	if err != nil {
		return 0, 0, err
	}
	before = len(b.old.segments)
	after, err = b.compact(ctx)
	return before, after, b.finish(err)
}

func (b *Builder) compact(ctx context.Context) (after int, err error) {
	c := &change{Builder: b, rewrite: true, edges: b.old.edges.Load()}
	if err := c.revise(true, func(space *labels.Space) (*labels.Revision, error) { return space.Without(nil) }); err != nil {
		return 0, err
	}
	var drafts []*spool.Spool
	for _, group := range c.groups() {
		if len(group) == 1 && !c.absorbed[group[0]] {
			after++
			continue
		}
		draft := b.spools.New()
		drafts = append(drafts, draft)
		for _, i := range group {
			c.absorbed[i] = true
			if err := c.absorb(ctx, draft, i, nil); err != nil {
				return 0, err
			}
		}
	}
	written, err := c.storeAbsorbed(ctx, drafts)
	return after + written, err
}

// groups cuts the segments into runs to merge. A segment stands alone if it is
// full enough and its starts overlap no other's. Where open contacts are kept apart,
// they stay so.
func (c *change) groups() [][]int {
	segments := c.old.segments
	var closed, open []int
	openContacts := int64(0)
	for i := range segments {
		if segments[i].AllOpen() {
			open, openContacts = append(open, i), openContacts+int64(segments[i].Contacts)
		} else {
			closed = append(closed, i)
		}
	}
	if !spool.KeepsApart(openContacts, c.old.contacts) {
		closed, open = slices.Sorted(slices.Values(append(closed, open...))), nil
	}
	groups, from := [][]int{open}, 0
	lastStart := int64(-Forever - 1)
	for k, i := range closed {
		seg := &segments[i]
		apart := lastStart <= seg.FirstStart && (k+1 == len(closed) || seg.LastStart <= segments[closed[k+1]].FirstStart)
		lastStart = max(lastStart, seg.LastStart)
		if apart && !c.absorbed[i] && c.isFull(seg) {
			groups, from = append(groups, closed[from:k], closed[k:k+1]), k+1
		}
	}
	return slices.DeleteFunc(append(groups, closed[from:]), func(group []int) bool { return len(group) == 0 })
}

// isFull reports whether a segment has at least half the contacts that a build would give it.
func (c *change) isFull(seg *segment) bool {
	// Few contacts reach past the last start, so half of that is a fair measure of a long one.
	long := uint64(max(seg.LastClosedEnd, seg.LastStart)-seg.LastStart) / 2
	limit := spool.LogLimit(c.revision.Count, uint64(seg.LastStart-seg.FirstStart), long)
	return seg.Contacts >= min(limit, c.options.segmentLimit(0, int64(len(seg.Columns))*typicalCell))/2
}

// typicalCell is a guess at the bytes of a value as text.
const typicalCell = 8
