package tgcsa

import (
	"context"
	"fmt"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

func (b *Builder) commit(ctx context.Context) (Summary, error) {
	if b.err != nil {
		return Summary{}, b.err
	}
	summary := Summary{Added: b.added.Len(), ZeroLength: b.zeroLength, Vertices: b.labels.Len(), Bytes: b.writer.Size()}
	if summary.Added == 0 && b.old == nil {
		return summary, ErrEmpty
	}
	var err error
	summary.Clock, err = b.clockFor(b.clocks.finest)
	if err != nil || summary.Added == 0 && len(b.closed) == 0 {
		return summary, err
	}
	times, err := b.settleTimes(summary.Clock)
	if err != nil {
		return summary, err
	}
	c := &change{Builder: b, edges: -1, limit: b.segmentLimit(b.added)}
	if b.old == nil {
		c.revision = labels.First(&b.labels)
	} else {
		summary.Closed, err = c.planAppend(ctx, times)
	}
	if err != nil {
		return summary, err
	}
	b.labels = labels.Set{}
	draft, carried, err := c.draftAdded(ctx, times)
	if err != nil {
		return summary, err
	}
	summary.Stored = max(draft.Len()-carried, 0)
	summary.Segments, err = c.store(ctx, []*spool.Spool{draft})
	summary.Bytes = b.writer.Size()
	return summary, err
}

// settleTimes fixes what the settings say of times, now that all have been seen.
func (b *Builder) settleTimes(clock Clock) (*rescaler, error) {
	times, err := b.clocks.rescaler(clock, b.options)
	if err != nil || b.old != nil {
		return times, err
	}
	if b.options.Zone != "" && !clock.Dates {
		return nil, fmt.Errorf("%w: --zone is for dates, and the times are plain numbers; give --time-unit if they are Unix times", ErrOptions)
	}
	s := &b.settings
	s.Dates, s.Decimals, s.Step, s.Zone = clock.Dates, clock.Decimals, clock.Step, clock.Zone
	s.Points = !b.hasEnds && !b.options.Incremental && !b.options.Merge
	return times, nil
}

// segmentLimit is the most contacts of a spool that fit in memory at once.
func (b *Builder) segmentLimit(contacts *spool.Spool) int {
	return b.options.segmentLimit(b.labels.Memory(), contacts.CellBytes())
}

// planAppend works out the new labels, and which old segments are to be encoded
// again. It returns how many contacts are closed.
func (c *change) planAppend(ctx context.Context, times *rescaler) (closed int64, err error) {
	const fewLabels = 256
	err = c.revise(c.labels.Len() > fewLabels, func(space *labels.Space) (*labels.Revision, error) { return space.With(&c.labels) })
	if err != nil {
		return 0, err
	}
	c.edges, err = c.countEdges(ctx, c.revision)
	if err == nil {
		closed, err = c.markClosed(c.absorbed)
	}
	if err == nil && c.settings.Merged {
		err = c.markMet(ctx, c.absorbed, c.revision.Former, times)
	}
	c.markSmall(c.absorbed)
	return closed, err
}

// revise starts a change to an index with what it does to the labels. With many,
// they are checked beforehand, as starting again at every block would cost more.
func (c *change) revise(many bool, revise func(*labels.Space) (*labels.Revision, error)) error {
	if many {
		if err := c.checkLabels(); err != nil {
			return err
		}
	}
	err := c.old.readLabels(func(space *labels.Space) (err error) {
		c.revision, err = revise(space)
		return err
	})
	if err != nil {
		return err
	}
	if c.absorbed == nil {
		c.absorbed = make(segmentSet, len(c.old.segments))
	}
	if c.revision.Reordered() || c.old.file.Version() < container.Version {
		c.rewrite = true
		for i := range c.absorbed {
			c.absorbed[i] = true
		}
	}
	return nil
}

func (c *change) checkLabels() error {
	for _, part := range c.old.labels.Parts() {
		if _, err := c.old.file.Read(part); err != nil {
			return err
		}
	}
	return nil
}

// draftAdded returns the added contacts together with those of the absorbed segments,
// in their final numbers and ticks, and how many of them are old.
func (c *change) draftAdded(ctx context.Context, times *rescaler) (draft *spool.Spool, carried int64, err error) {
	draft, added := c.added, c.added.Len()
	if err := draft.Seal(); err != nil {
		return nil, 0, err
	}
	for i, absorbed := range c.absorbed {
		if absorbed && err == nil {
			err = c.absorb(ctx, draft, i, c.closeIn)
		}
	}
	carried = draft.Len() - added
	var old []uint32
	if carried > 0 {
		old = c.revision.Table()
	}
	draft.Convert = func(position int64, batch []layout.Contact) error {
		if position >= added {
			c.renumber(batch, old)
			return nil
		}
		c.renumber(batch, c.revision.Vertices)
		return times.convert(position, batch)
	}
	if err == nil && c.settings.Merged {
		draft, err = draft.Merge(ctx, c.limit, c.revision.Count)
	}
	return draft, carried, err
}

func (c *change) renumber(batch []layout.Contact, vertices []uint32) {
	for i := range batch {
		contact := &batch[i]
		contact.Source, contact.Target = ordered(vertices[contact.Source], vertices[contact.Target], c.settings.Undirected)
	}
}
