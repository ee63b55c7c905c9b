package tgcsa

import (
	"context"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
)

// draft is contacts in their final numbers and ticks, ready to become segments.
type draft struct {
	contacts   *spool.Spool
	encoded    []byte // the dictionary
	dictionary *labels.Dictionary
	limit      int // contacts a segment
}

func (b *Builder) commit(ctx context.Context) (Summary, error) {
	if b.err != nil {
		return Summary{}, b.err
	}
	summary := Summary{Added: b.added.Len(), ZeroLength: b.zeroLength, Vertices: b.labels.Len()}
	if summary.Added == 0 && b.old == nil {
		return summary, ErrEmpty
	}
	var err error
	if summary.Clock, err = b.clockFor(b.clocks.finest); err != nil || summary.Added == 0 {
		summary.Bytes = b.writer.Size()
		return summary, err
	}
	b.settings.Dates, b.settings.Decimals, b.settings.Step = summary.Clock.Dates, summary.Clock.Decimals, summary.Clock.Step
	times, err := b.clocks.rescaler(summary.Clock, b.options)
	if err != nil {
		return summary, err
	}
	d, err := b.draft(ctx, times)
	if err != nil {
		return summary, err
	}
	carried := int64(0)
	if b.old != nil {
		d, carried, err = b.reconcile(ctx, d)
	} else {
		b.settings.Points = !b.hasEnds && !b.options.Incremental && !b.options.Merge
		err = indexfile.WriteSettings(b.writer, b.settings)
	}
	if err != nil {
		return summary, err
	}
	summary.Stored = max(d.contacts.Len()-carried, 0)
	if summary.Segments, err = b.write(ctx, d); err == nil {
		err = b.publish(ctx)
	}
	summary.Bytes = b.writer.Size()
	return summary, err
}

func (b *Builder) publish(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if b.old != nil {
		// Windows neither renames over a mapped file nor cuts one.
		if err := b.old.Close(); err != nil {
			return err
		}
	}
	return b.writer.Commit()
}

// draft takes the labels and contacts out of the builder. Times, unless nil,
// gives the contacts their final times.
func (b *Builder) draft(ctx context.Context, times *rescaler) (d *draft, err error) {
	d = &draft{contacts: b.added, limit: b.options.segmentLimit(b.labels.Memory())}
	var ranks []uint32
	d.encoded, ranks = b.labels.Sort()
	b.labels, b.added = labels.Set{}, b.store.New()
	d.contacts.Convert = func(position int64, batch []layout.Contact) error {
		for i := range batch {
			c := &batch[i]
			c.Source, c.Target = ordered(ranks[c.Source], ranks[c.Target], b.settings.Undirected)
		}
		if times == nil {
			return nil
		}
		return times.convert(position, batch)
	}
	if d.dictionary, err = labels.Open(d.encoded); err != nil {
		return nil, err
	}
	codec, err := indexfile.Codec(b.settings.Layout)
	if err == nil && (b.settings.Merged || codec.Disjoint) {
		d.contacts, err = d.contacts.Separate(ctx, b.separation(d), d.limit)
	}
	return d, err
}

func (b *Builder) separation(d *draft) spool.Separation {
	return spool.Separation{Merge: b.settings.Merged, Labels: d.dictionary, FormatTime: clockOf(b.settings).Format, Layout: b.settings.Layout}
}

// write adds a draft's labels and segments to the file.
func (b *Builder) write(ctx context.Context, d *draft) (segments int, err error) {
	if err := indexfile.WriteLabels(b.writer, d.encoded, d.dictionary.Len()); err != nil {
		return 0, err
	}
	done, total := int64(0), d.contacts.Len()
	report := func() {
		if b.options.Progress != nil {
			b.options.Progress(done, total)
		}
	}
	report()
	err = d.contacts.Segments(ctx, d.limit, d.dictionary.Len(), func(t *layout.Table) error {
		summary, pieces, err := indexfile.EncodeSegment(t, b.settings)
		if err != nil {
			return err
		}
		heaptune.Reclaim(summary.Contacts)
		segments, done = segments+1, done+int64(summary.Contacts)
		defer report()
		return indexfile.WriteSegment(b.writer, summary, pieces...)
	})
	return segments, err
}
