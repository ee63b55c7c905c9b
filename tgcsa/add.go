package tgcsa

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// Add adds a contact that is active on [start, end). An end equal to the start
// means one tick, and [Forever] means still open. The labels are any non-empty
// bytes up to 64 KiB, and are not retained. A contact that is refused leaves the
// builder as it was. Contacts with values for [Options.Keep] go through [Rows].
func (b *Builder) Add(source, target string, start, end int64) error {
	return b.add(source, target, start, end, intervalRow)
}

// AddPoint adds a contact that has no end, and so lasts the one tick t.
func (b *Builder) AddPoint(source, target string, t int64) error {
	return b.add(source, target, t, t, pointRow)
}

func (b *Builder) add(source, target string, start, end int64, kind rowKind) error {
	if b.err != nil {
		return b.err
	}
	sound := labelsFit(len(source), len(target)) && len(b.options.Keep) == 0 && start <= end && start < Forever-1
	if !sound || kind == intervalRow && !b.takesEnds() {
		return b.refuse(start, end, kind, sound, &refusedRow{source: len(source), target: len(target)})
	}
	known := b.labels.Len()
	c := layout.Contact{Start: start, End: end}
	c.Source, b.err = b.labels.Add(source)
	if b.err == nil {
		c.Target, b.err = b.labels.Add(target)
	}
	if b.err == nil && b.labels.Len() > known {
		b.err = b.checkLabelMemory()
	}
	if b.err == nil {
		b.err = b.spool(c, kind, nil)
	}
	return b.err
}

func labelsFit(source, target int) bool {
	return uint(source-1) < labels.MaxLength && uint(target-1) < labels.MaxLength
}

func (b *Builder) takesEnds() bool { return b.old == nil || !b.settings.Points }

// refuse says why a contact cannot be added.
func (b *Builder) refuse(start, end int64, kind rowKind, sound bool, sizes *refusedRow) error {
	switch {
	case end < start:
		clock := b.clocks.current()
		return fmt.Errorf("the end, %s, is before the start, %s", clock.Format(end), clock.Format(start))
	case sound || kind == intervalRow && !b.takesEnds():
		return fmt.Errorf("%w: they have ends, and the index holds point contacts; leave the ends out, or build anew from all the files", ErrMismatch)
	case sizes.source == 0 || sizes.target == 0:
		return errors.New("a vertex label is empty")
	case !labelsFit(sizes.source, sizes.target):
		return fmt.Errorf("a vertex label is longer than the limit of %d bytes", labels.MaxLength)
	case sizes.values != len(b.options.Keep):
		return fmt.Errorf("%w: a contact has %d values, and the kept columns are %q", ErrMismatch, sizes.values, b.options.Keep)
	}
	return fmt.Errorf("the start %d is too late: the last two 64-bit ticks are kept for ends", start)
}

func (b *Builder) noteTimes(start, end int64, kind rowKind) {
	if kind == intervalRow {
		b.hasEnds = true
		if end == start && !b.options.EndInclusive && !b.options.Incremental {
			b.zeroLength++
		}
	}
}

// spool takes a contact that was accepted.
func (b *Builder) spool(c layout.Contact, kind rowKind, cells []byte) error {
	b.noteTimes(c.Start, c.End, kind)
	if b.settings.NumberRows {
		var digits [20]byte
		b.cells = spool.AppendCell(append(b.cells[:0], cells...), strconv.AppendInt(digits[:0], b.settings.NextRow, 10))
		cells = b.cells
	}
	b.settings.NextRow++
	return b.added.Add(c, cells)
}
