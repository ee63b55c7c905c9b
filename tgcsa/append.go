package tgcsa

import (
	"context"
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
)

// Append starts adding contacts, of any time and with any labels, to the index
// at path. Answers then equal those of one build from everything. The new
// contacts become segments of their own, so the cost follows their number and
// not the index; [Compact] tidies up after many appends.
//
// The exception is an index built with Merge, when a new contact meets an old
// one: the segments concerned are encoded again and the file is rewritten.
func Append(path string, options Options) (*Builder, error) {
	writer, file, err := container.Extend(path, container.Index)
	if err != nil {
		return nil, err
	}
	old, err := newIndex(file)
	if err != nil {
		return nil, errors.Join(err, writer.Close())
	}
	if options, err = options.adopt(old.settings); err != nil {
		return nil, errors.Join(err, old.Close(), writer.Close())
	}
	b := newBuilder(path, options, old.settings, writer)
	b.old = old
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

// reconcile applies the rule that an edge's contacts stay apart, if the index
// has one, between the old contacts and the draft. It returns the draft to
// write, and how many old contacts went into that.
func (b *Builder) reconcile(ctx context.Context, d *draft) (*draft, int64, error) {
	if !b.settings.Merged && !b.old.codec.Disjoint {
		return d, 0, nil
	}
	met, err := b.segmentsMet(ctx, d)
	if err != nil {
		return nil, 0, err
	}
	var kept, absorbed []segment
	for i, seg := range b.old.segments {
		if met[i] {
			absorbed = append(absorbed, seg)
		} else {
			kept = append(kept, seg)
		}
	}
	if len(absorbed) == 0 {
		return d, 0, nil
	}
	if err := b.startRewrite(kept); err != nil {
		return nil, 0, err
	}
	if err := b.absorb(ctx, absorbed); err != nil {
		return nil, 0, err
	}
	carried := b.added.Len()
	take := b.relabel(d.dictionary)
	if err := d.contacts.Drain(ctx, take); err != nil {
		return nil, 0, err
	}
	d, err = b.draft(ctx, nil)
	return d, carried, err
}

// segmentsMet says for each old segment whether a contact of the draft has to be
// merged with one of its own. In an index that does not merge, an overlap is an error.
func (b *Builder) segmentsMet(ctx context.Context, d *draft) (met []bool, err error) {
	ix := b.old
	s, err := ix.begin()
	if err != nil {
		return nil, err
	}
	defer ix.end(s, &err)
	space, err := ix.vertices()
	if err != nil {
		return nil, err
	}
	oldVertex := make([]Vertex, d.dictionary.Len())
	for rank := range oldVertex {
		oldVertex[rank] = AnyVertex
		if v, found := space.Find(string(d.dictionary.AppendLabel(nil, uint32(rank)))); found {
			oldVertex[rank] = Vertex(v)
		}
	}
	met = make([]bool, len(ix.segments))
	return met, d.contacts.Each(ctx, func(batch []layout.Contact) error {
		for _, c := range batch {
			source, target, span := oldVertex[c.Source], oldVertex[c.Target], layout.Span{MaxStart: c.End, MinEnd: c.Start}
			if !b.settings.Merged {
				span = layout.Span{MaxStart: c.End - 1, MinEnd: c.Start + 1}
			}
			for i := 0; i < len(met) && max(source, target) != AnyVertex; i++ {
				if met[i] {
					continue
				}
				var err error
				if met[i], err = ix.segmentHasEdge(s, &ix.segments[i], space, source, target, span); err != nil {
					return err
				}
				if met[i] && !b.settings.Merged {
					stored, err := ix.AppendContacts(nil, source, target, During(c.Start, c.End))
					if err != nil {
						return err
					}
					return fmt.Errorf("%w: %w", ErrMismatch, b.separation(d).Refuse(c, recast[layout.Contact](stored)[0]))
				}
			}
		}
		return nil
	})
}
