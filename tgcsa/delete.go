package tgcsa

import (
	"context"
	"errors"
	"fmt"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// Delete removes contacts from the index at path, and returns how many. Choose gets
// the index as it stands, with other writers held off, and selects them in it.
//
// Only the segments that hold one are encoded again. The rest are copied into a new
// file, so that no byte of a deleted contact stays, nor a label or a value that
// nothing else uses. Readers that have the file open keep their view. Of the
// options, Memory, TempDir and Progress apply.
func Delete(ctx context.Context, path string, options Options, choose func(*Index) (*Selection, error)) (deleted int64, err error) {
	b, err := Append(path, options)
	if err != nil {
		return 0, err
	}
	defer b.Close()
	selection, err := choose(b.old)
	if err == nil && (selection == nil || selection.ix != b.old) {
		err = fmt.Errorf("%w: the selection is not of the index that was given", ErrOptions)
	}
	if err == nil {
		deleted, err = (&deletion{change: change{Builder: b, rewrite: true, edges: -1}, selection: selection}).run(ctx)
	}
	if err != nil && !errors.Is(err, ErrNotDurable) {
		deleted = 0
	}
	return deleted, b.finish(err)
}

type deletion struct {
	change
	selection *Selection
	used      *bitset.BitSet // the vertices of the contacts that stay
	positions []uint32
}

func (d *deletion) run(ctx context.Context) (deleted int64, err error) {
	ix := d.old
	vertices, err := ix.VertexCount()
	if err != nil {
		return 0, err
	}
	d.absorbed, d.used = make(segmentSet, len(ix.segments)), bitset.New(uint(vertices))
	matches := make([]int64, len(ix.segments))
	for i := range ix.segments {
		matches[i], err = d.selection.countOf(ctx, ix.segments[i:i+1])
		if err != nil {
			return 0, err
		}
		deleted += matches[i]
	}
	if deleted == 0 {
		return 0, nil
	}
	var drafts []*spool.Spool
	for i := 0; i < len(matches) && err == nil; i++ {
		d.absorbed[i] = matches[i] > 0
		switch matches[i] {
		case 0:
			err = d.markUsed(ctx, i)
		case int64(ix.segments[i].Contacts):
		default:
			drafts = append(drafts, d.spools.New())
			err = d.absorb(ctx, drafts[len(drafts)-1], i, d.dropSelected)
		}
	}
	if err != nil {
		return 0, err
	}
	var dropped []uint64
	for v := range d.used.Complement().EachSet() {
		dropped = append(dropped, uint64(v))
	}
	if err := d.revise(true, func(space *labels.Space) (*labels.Revision, error) { return space.Without(dropped) }); err != nil {
		return 0, err
	}
	for i := 0; i < len(matches) && err == nil; i++ {
		if d.absorbed[i] && matches[i] == 0 { // as the order of the labels or the format changes
			drafts = append(drafts, d.spools.New())
			err = d.absorb(ctx, drafts[len(drafts)-1], i, nil)
		}
	}
	if err == nil {
		_, err = d.storeAbsorbed(ctx, drafts)
	}
	return deleted, err
}

// markUsed notes the vertices of a segment that stays.
func (d *deletion) markUsed(ctx context.Context, segment int) error {
	if d.used.All() {
		return nil
	}
	defer d.old.evict(&d.old.segments[segment])
	known, err := d.old.segmentDegrees(&d.old.segments[segment], func(vertex, _ uint32) { d.used.Set(uint(vertex)) })
	if known || err != nil {
		return err
	}
	r := d.old.everything().newReader(Sources|Targets, nil)
	defer r.release()
	return r.scanSegments(ctx, d.old.segments[segment:segment+1], ScanOptions{Fields: Sources | Targets}, func(b *Batch) error {
		d.use(b)
		return nil
	})
}

func (d *deletion) use(b *Batch) {
	words := d.used.Words()
	for i, source := range b.Source {
		if target := b.Target[i]; source != AnyVertex {
			words[source/64] |= 1 << (source % 64)
			words[target/64] |= 1 << (target % 64)
		}
	}
}

// dropSelected tries the whole selection on a batch that has all fields and columns.
func (d *deletion) dropSelected(b *Batch) {
	s, times := d.selection, d.selection.times()
	contacts := layout.Batch{Source: recast[uint32](b.Source), Target: recast[uint32](b.Target), Start: b.Start, End: b.End}
	d.positions = d.positions[:0]
	for i := range uint32(b.Len) {
		if times.Starts.Holds(b.Start[i]) && times.Ends.Holds(b.End[i]) && s.passes(&contacts, i, layout.Fields(AllFields)) {
			d.positions = append(d.positions, i)
		}
	}
	for _, filter := range s.columns {
		d.positions = filter.Narrow(&b.Columns[filter.position], d.positions)
	}
	for _, i := range d.positions {
		b.Source[i] = AnyVertex
	}
	d.use(b)
}
