package tgcsa

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// openContact names the stored open contacts of an edge that have one start.
type openContact struct {
	Edge
	start int64
}

// OpenContacts returns the starts of an edge's open contacts in the stored index,
// oldest first and in its ticks, less those that this builder has closed.
func (b *Builder) OpenContacts(source, target string) ([]int64, error) {
	_, starts, err := b.stillOpen(source, target)
	return starts, err
}

func (b *Builder) stillOpen(source, target string) (edge Edge, starts []int64, err error) {
	if b.old == nil || b.err != nil {
		return edge, nil, b.err
	}
	u, err := b.old.Lookup(source)
	v := u
	if err == nil {
		v, err = b.old.Lookup(target)
	}
	if errors.Is(err, ErrUnknownVertex) {
		return edge, nil, nil
	}
	var contacts []Contact
	if err == nil {
		contacts, err = b.old.AppendContacts(nil, u, v, At(Forever))
	}
	taken := 0
	for i, c := range contacts {
		edge = Edge{c.Source, c.Target}
		if i == 0 || c.Start != contacts[i-1].Start {
			taken = len(b.closed[openContact{edge, c.Start}])
		}
		if taken == 0 {
			starts = append(starts, c.Start)
		}
		taken = max(taken-1, 0)
	}
	return edge, starts, err
}

// CloseContact gives the oldest open contact of an edge in the stored index the end
// t, which is read as the end in [Builder.Add] is. If there is none, or it starts
// later, the error wraps [ErrMismatch] and the builder stays as it was. In an
// incremental index contacts stay open.
//
// Committing rebuilds the segments of the contacts that were closed. Unless many
// are open, open contacts have small segments of their own.
func (b *Builder) CloseContact(source, target string, t int64) error {
	edge, starts, err := b.stillOpen(source, target)
	if err != nil {
		return err
	}
	if len(starts) == 0 {
		return fmt.Errorf("%w: no stored contact from %q to %q is open", ErrMismatch, source, target)
	}
	if b.settings.Incremental {
		return nil
	}
	end, err := b.endInTicks(t)
	if err != nil {
		return err
	}
	if end < starts[0] {
		return fmt.Errorf("%w: the open contact from %q to %q starts at %s, after its end at %s",
			ErrMismatch, source, target, b.old.Clock().Format(starts[0]), b.clocks.current().Format(t))
	}
	if b.closed == nil {
		b.closed = map[openContact][]int64{}
	}
	key := openContact{edge, starts[0]}
	b.closed[key] = append(b.closed[key], max(end, starts[0]+1))
	return nil
}

// endInTicks converts an end, in the clock that was set last, as commit would.
func (b *Builder) endInTicks(t int64) (int64, error) {
	if t >= Forever-1 || t == layout.AllTicks.First {
		return 0, fmt.Errorf("the end %d is outside the range of ticks", t)
	}
	var clocks timeline
	if err := clocks.set(b.clocks.current(), 0); err != nil {
		return 0, err
	}
	times, err := clocks.rescaler(b.old.Clock(), b.options)
	if err != nil {
		return 0, err
	}
	// A start just before the end leaves the end to be rounded by itself.
	contact := []layout.Contact{{Start: t - 1, End: t}}
	err = times.convert(0, contact)
	return contact[0].End, err
}

// markClosed marks the segments that hold a contact which is to be closed, and
// counts those.
func (b *Builder) markClosed(absorbed segmentSet) (count int64, err error) {
	ix := b.old
	for key, ends := range b.closed {
		count += int64(len(ends))
		err := ix.read(func(s *session) error {
			for i := range ix.segments {
				seg := &ix.segments[i]
				if absorbed[i] || seg.LastStart < key.start {
					continue
				}
				found, err := ix.segmentHasEdge(s, seg, ix.space.Load(), key.Source, key.Target, layout.Span{MaxStart: key.start, MinEnd: Forever})
				if err != nil {
					return err
				}
				absorbed[i] = found
			}
			return nil
		})
		if err != nil {
			return 0, err
		}
	}
	return count, nil
}

// closeIn gives the contacts of a batch that were closed their ends.
func (b *Builder) closeIn(batch *Batch) {
	for i := 0; i < batch.Len && len(b.closed) > 0; i++ {
		if batch.End[i] != Forever {
			continue
		}
		key := openContact{Edge{batch.Source[i], batch.Target[i]}, batch.Start[i]}
		if ends := b.closed[key]; len(ends) > 0 {
			batch.End[i], b.closed[key] = ends[0], slices.Clip(ends[1:])
		}
	}
}
