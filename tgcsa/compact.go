package tgcsa

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// Compact rewrites the index at path with its small or overlapping segments
// merged, and returns the number of segments before and after. Large segments
// that overlap no other are copied as they are. Answers do not change, and
// readers that have the file open keep their view. Of the options, Memory,
// TempDir and Progress apply.
func Compact(ctx context.Context, path string, options Options) (before, after int, err error) {
	b, err := Append(path, options)
	if err != nil {
		return 0, 0, err
	}
	defer func() { err = errors.Join(err, b.Close()) }()
	var kept []segment
	var groups [][]segment
	for _, group := range groupSegments(b.old.segments, b.isFull) {
		if len(group) == 1 {
			kept = append(kept, group[0])
		} else {
			groups = append(groups, group)
		}
	}
	if err := b.startRewrite(kept); err != nil {
		return 0, 0, err
	}
	after = len(kept)
	for _, group := range groups {
		if err := b.absorb(ctx, group); err != nil {
			return 0, 0, err
		}
		d, err := b.draft(ctx, nil)
		if err != nil {
			return 0, 0, err
		}
		written, err := b.write(ctx, d)
		if err != nil {
			return 0, 0, err
		}
		after += written
	}
	return len(b.old.segments), after, b.publish(ctx)
}

// isFull reports whether a segment has at least half the contacts that a build would give it.
func (b *Builder) isFull(seg segment) bool {
	limit := b.options.segmentLimit(0)
	// What reaches past the last start is a fair measure of the longest contact.
	if spool.SuitsLogSegments(b.old.labels[seg.Labels].Count, uint64(seg.LastStart-seg.FirstStart), uint64(seg.LastEnd()-seg.LastStart)/2) {
		limit = min(limit, spool.LogSegment)
	}
	return seg.Contacts >= limit/2
}

// groupSegments cuts segments, sorted by first start, into runs to merge. A
// segment stands alone if it is full enough and its starts overlap no other's.
func groupSegments(segments []segment, isFull func(segment) bool) [][]segment {
	var groups [][]segment
	from, lastStart := 0, segments[0].FirstStart
	for i, seg := range segments {
		apart := lastStart <= seg.FirstStart && (i+1 == len(segments) || seg.LastStart <= segments[i+1].FirstStart)
		if lastStart = max(lastStart, seg.LastStart); apart && isFull(seg) {
			groups, from = append(groups, segments[from:i], segments[i:i+1]), i+1
		}
	}
	return slices.DeleteFunc(append(groups, segments[from:]), func(group []segment) bool { return len(group) == 0 })
}

// startRewrite turns an append into a new file, which starts with copies of the
// given old segments.
func (b *Builder) startRewrite(kept []segment) (err error) {
	s, err := b.old.begin()
	if err != nil {
		return err
	}
	defer b.old.end(s, &err)
	if err := b.writer.Rewrite(); err != nil {
		return err
	}
	if err := indexfile.WriteSettings(b.writer, b.settings); err != nil {
		return err
	}
	slices.SortStableFunc(kept, func(a, b segment) int { return cmp.Compare(a.Labels, b.Labels) })
	for i, seg := range kept {
		if stored := b.old.labels[seg.Labels]; i == 0 || seg.Labels != kept[i-1].Labels {
			if err := b.writer.Copy(b.old.file, stored.Part); err != nil {
				return err
			}
		}
		if err := b.writer.Copy(b.old.file, seg.Part); err != nil {
			return err
		}
	}
	return nil
}

// absorb adds the contacts of old segments to the builder, in the index's ticks.
func (b *Builder) absorb(ctx context.Context, segments []segment) (err error) {
	s, err := b.old.begin()
	if err != nil {
		return err
	}
	defer b.old.end(s, &err)
	space, err := b.old.vertices()
	if err != nil {
		return err
	}
	for _, seg := range segments {
		opened, err := seg.open()
		if err != nil {
			return err
		}
		take := b.relabel(space.stored[seg.Labels])
		opened.Contacts(&s.scratch, layout.Filter{Source: layout.Any, Target: layout.Any, Span: layout.Always}, func(batch []layout.Contact) bool {
			err = cmp.Or(ctx.Err(), take(batch))
			return err == nil
		})
		if err != nil {
			return err
		}
		b.old.file.Evict(seg.Part)
	}
	return nil
}

// relabel returns a function that adds contacts whose vertices are ranks in a dictionary.
func (b *Builder) relabel(dictionary *labels.Dictionary) func([]layout.Contact) error {
	known := make([]uint32, dictionary.Len()) // the builder's id, plus one
	var label []byte
	return func(batch []layout.Contact) error {
		for _, c := range batch {
			for _, rank := range [...]uint32{c.Source, c.Target} {
				if known[rank] == 0 {
					label = dictionary.AppendLabel(label[:0], rank)
					id, err := b.labels.Add(string(label))
					if err != nil {
						return err
					}
					known[rank] = id + 1
				}
			}
			c.Source, c.Target = known[c.Source]-1, known[c.Target]-1
			if err := b.added.Add(c); err != nil {
				return err
			}
		}
		return nil
	}
}
