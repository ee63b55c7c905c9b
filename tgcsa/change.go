package tgcsa

import (
	"cmp"
	"context"
	"errors"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
)

// change is one commit to an index. A build, an append, a deletion and a compaction
// are all one: the labels are revised, some old segments are absorbed into drafts of
// new ones, and the others are kept as they are.
type change struct {
	*Builder
	revision *labels.Revision
	absorbed segmentSet
	rewrite  bool  // into a new file, which then holds nothing but what is in force
	edges    int64 // distinct, or -1 if they have to be counted
	limit    int   // contacts a segment

	numberings []int // for each old numbering that a kept segment uses, its new position
	current    int   // the position of the one that new segments use
}

// absorb adds the contacts of an old segment to a draft, in the old numbers. Edit,
// unless nil, may first change their times, or drop some by setting AnyVertex as
// their source.
func (c *change) absorb(ctx context.Context, draft *spool.Spool, segment int, edit func(*Batch)) error {
	r := c.old.everything().newReader(AllFields, c.old.allColumns())
	defer r.release()
	defer c.old.evict(&c.old.segments[segment])
	var text, cells []byte
	return r.scanSegments(ctx, c.old.segments[segment:segment+1], ScanOptions{Fields: AllFields}, func(batch *Batch) error {
		if edit != nil {
			edit(batch)
		}
		for i, source := range batch.Source {
			if source == AnyVertex {
				continue
			}
			cells = cells[:0]
			for k := range batch.Columns {
				text = batch.Columns[k].Value(i).AppendText(text[:0])
				cells = spool.AppendCell(cells, text)
			}
			contact := layout.Contact{Source: uint32(source), Target: uint32(batch.Target[i]), Start: batch.Start[i], End: batch.End[i]}
			if err := draft.Add(contact, cells); err != nil {
				return err
			}
		}
		return nil
	})
}

// storeAbsorbed is store for drafts that absorb filled.
func (c *change) storeAbsorbed(ctx context.Context, drafts []*spool.Spool) (written int, err error) {
	table := c.revision.Table()
	c.limit = c.options.segmentLimit(8*len(table), 0)
	for _, draft := range drafts {
		draft.Convert = func(_ int64, batch []layout.Contact) error {
			c.renumber(batch, table)
			return nil
		}
	}
	return c.store(ctx, drafts)
}

// store writes the new state and commits it. It returns how many segments it encoded.
func (c *change) store(ctx context.Context, drafts []*spool.Spool) (written int, err error) {
	if err := c.carryOver(); err != nil {
		return 0, err
	}
	done, total := int64(0), int64(0)
	for _, draft := range drafts {
		total += draft.Len()
	}
	progress := func() {
		if c.options.Progress != nil && total > 0 {
			c.options.Progress(done, total)
		}
	}
	progress()
	for _, draft := range drafts {
		err := draft.Segments(ctx, min(c.limit, c.segmentLimit(draft)), c.revision.Count, func(t *spool.Table) error {
			encoded, err := indexfile.EncodeSegment(t, c.settings)
			if err != nil {
				return err
			}
			heaptune.Reclaim(encoded.Contacts)
			written, done = written+1, done+int64(encoded.Contacts)
			defer progress()
			return encoded.Write(c.writer, c.current)
		})
		if err != nil {
			return written, err
		}
	}
	return written, c.publish(ctx)
}

// carryOver writes the labels and the segments that stay.
func (c *change) carryOver() error {
	if c.old == nil {
		return indexfile.WriteLabels(c.writer, c.revision.Base(), c.revision.Count)
	}
	unused := c.old.file.Unused()
	for i, absorbed := range c.absorbed {
		for _, part := range c.old.segments[i].Parts() {
			if absorbed {
				unused += part.Size()
			}
		}
	}
	// Copying the file costs no more than the appends that left this much behind.
	c.rewrite = c.rewrite || unused > max(c.old.file.Size()/3, leastReclaimed)
	if c.rewrite {
		if err := c.writer.Rewrite(); err != nil {
			return err
		}
	}
	if err := c.writeLabels(); err != nil {
		return err
	}
	for i, absorbed := range c.absorbed {
		if absorbed {
			continue
		}
		seg := &c.old.segments[i]
		if err := seg.Keep(c.writer, c.old.file, c.numberings[seg.Numbering]); err != nil {
			return err
		}
	}
	return nil
}

// leastReclaimed is the fewest unused bytes that are worth a new file. Tests lower it.
var leastReclaimed int64 = 1 << 16

// mostAdditions bounds the dictionaries that a label is looked for in. Tests lower it.
var mostAdditions = 12

// writeLabels adds to the old labels if it can, and otherwise writes them whole.
func (c *change) writeLabels() error {
	stored := &c.old.labels
	used, last := make([]bool, len(stored.Parts())), len(stored.Formers)
	for i, absorbed := range c.absorbed {
		if numbering := c.old.segments[i].Numbering; !absorbed {
			used[numbering], last = true, max(last, numbering)
		}
	}
	c.numberings = make([]int, len(used))
	if c.rewrite || last-len(stored.Formers) >= mostAdditions {
		return c.writeWholeLabels(used)
	}
	// Additions that no segment needs any more are folded into the new one.
	var addition []byte
	err := c.old.readLabels(func(*labels.Space) error {
		addition = c.revision.Addition(last - len(stored.Formers))
		return nil
	})
	for i, part := range stored.Parts()[:last+1] {
		c.numberings[i], err = i, cmp.Or(err, c.writer.Keep(c.old.file, part))
	}
	c.current = last
	if err != nil || addition == nil {
		return err
	}
	c.current++
	return indexfile.WriteAddition(c.writer, addition)
}

func (c *change) writeWholeLabels(used []bool) error {
	if err := c.checkLabels(); err != nil {
		return err
	}
	var base []byte
	formers := make([][]byte, len(used))
	err := c.old.readLabels(func(space *labels.Space) error {
		base = c.revision.Base()
		for i := range used {
			if used[i] {
				formers[i] = c.revision.FormerOf(space.Numberings[i])
			}
		}
		return nil
	})
	for i, former := range formers {
		if former != nil && err == nil {
			c.numberings[i], c.current = c.current, c.current+1
			err = indexfile.WriteFormer(c.writer, former)
		}
	}
	for i, former := range formers {
		if former == nil {
			c.numberings[i] = c.current
		}
	}
	if err != nil {
		return err
	}
	return indexfile.WriteLabels(c.writer, base, c.revision.Count)
}

func (c *change) publish(ctx context.Context) error {
	if err := indexfile.WriteSettings(c.writer, c.settings); err != nil {
		return err
	}
	if c.old != nil {
		// Windows neither renames over a mapped file nor cuts one.
		if err := c.old.Close(); err != nil {
			return err
		}
	}
	if c.edges < 0 {
		if err := c.countWritten(ctx); err != nil {
			return err
		}
	}
	if err := cmp.Or(indexfile.WriteOverview(c.writer, c.edges), ctx.Err()); err != nil {
		return err
	}
	return c.writer.Commit()
}

// countWritten counts the distinct edges of the new state, by reading it.
func (c *change) countWritten(ctx context.Context) error {
	file, err := c.writer.Snapshot()
	if err != nil {
		return err
	}
	ix, err := newIndex(file)
	if err != nil {
		return err
	}
	ix.passing = true
	c.edges, err = ix.everything().CountEdges(ctx)
	return errors.Join(err, ix.Close())
}
