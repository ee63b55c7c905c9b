package tgcsa

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// Builder collects contacts, in any order, and stores them on [Builder.Commit].
// Until then the file does not change. It is the file's only writer until it is
// committed or closed, and is for one goroutine at a time.
type Builder struct {
	options  Options
	settings indexfile.Settings
	writer   *container.Writer
	old      *Index // when appending
	err      error  // once set, the builder is of no more use

	store  spool.Store
	labels labels.Set
	added  *spool.Spool // with ids from labels, and times as they were given
	clocks timeline
	ids    []uint32 // of the rows being added

	hasEnds    bool
	zeroLength int64
}

// Summary says what a [Builder] stored.
type Summary struct {
	Added      int64 // contacts that were added
	Stored     int64 // what they came to; fewer if some were merged
	ZeroLength int64 // of the added, those whose end was their start
	Vertices   int   // distinct labels among the added
	Segments   int   // segments written
	Bytes      int64 // size of the file
	Clock      Clock // of the index
}

// Create starts a new index at path. An existing file is an error that wraps
// [io/fs.ErrExist], unless the options allow overwriting it.
func Create(path string, options Options) (*Builder, error) {
	settings, err := options.settings()
	if err != nil {
		return nil, err
	}
	mode := container.New
	if options.Overwrite {
		mode = container.Replace
	}
	writer, err := container.Create(path, container.Index, mode)
	if err != nil {
		return nil, err
	}
	return newBuilder(path, options, settings, writer), nil
}

func newBuilder(path string, options Options, settings indexfile.Settings, writer *container.Writer) *Builder {
	// Not the system's folder, which is often memory.
	options.TempDir = cmp.Or(options.TempDir, filepath.Dir(path))
	b := &Builder{options: options, settings: settings, writer: writer}
	b.store = spool.Store{Dir: options.TempDir, Memory: options.workingMemory() / 8}
	b.added = b.store.New()
	return b
}

// Options returns the options in force, which for an append are partly the index's.
func (b *Builder) Options() Options { return b.options }

// SetClock says what the ticks of the contacts added from now on mean. It starts
// as the zero Clock, or the index's when appending. It may change between
// contacts, as when a fraction first turns up late in a file: a new index takes
// the finest clock, which the others must be multiples of.
func (b *Builder) SetClock(c Clock) error {
	if b.err != nil {
		return b.err
	}
	if err := c.validate(); err != nil {
		return fmt.Errorf("%w: %w", ErrOptions, err)
	}
	if _, err := b.clockFor(c); err != nil {
		return err
	}
	return b.clocks.set(c, b.added.Len())
}

// clockFor returns the index's clock, given the finest of the input.
func (b *Builder) clockFor(input Clock) (Clock, error) {
	switch {
	case b.old != nil:
		return b.old.Clock(), b.checkAppendedClock(input)
	case b.options.Granularity != "":
		clock, err := input.WithTick(b.options.Granularity)
		if err != nil {
			err = fmt.Errorf("%w: granularity: %w", ErrOptions, err)
		}
		return clock, err
	}
	input.Step = input.step()
	return input, nil
}

// Add adds a contact that is active on [start, end). An end equal to the start
// means one tick, and [Forever] means still open. The labels are any non-empty
// bytes up to 64 KiB, and are not retained. A contact that is refused leaves the
// builder as it was.
func (b *Builder) Add(source, target string, start, end int64) error {
	return b.add(source, target, start, end, intervalRow)
}

// AddPoint adds a contact that has no end, and so lasts the one tick t.
func (b *Builder) AddPoint(source, target string, t int64) error {
	return b.add(source, target, t, t, pointRow)
}

// CloseContact ends the oldest open contact of an edge in the stored index.
func (b *Builder) CloseContact(source, target string, t int64) error {
	return errors.ErrUnsupported
}

func (b *Builder) add(source, target string, start, end int64, kind rowKind) error {
	row := pendingRow{start: start, end: end, kind: kind}
	row.shortest, row.widest = uint32(min(len(source), len(target), 1)), uint32(min(max(len(source), len(target)), labels.MaxLength+1))
	if err := b.refuse(&row); err != nil {
		return err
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
		b.count(&row)
		b.err = b.added.Add(c)
	}
	return b.err
}

// refuse says why a contact cannot be added, if it cannot.
func (b *Builder) refuse(row *pendingRow) error {
	switch {
	case row.end < row.start:
		clock := b.clocks.current()
		return fmt.Errorf("the end, %s, is before the start, %s", clock.Format(row.end), clock.Format(row.start))
	case row.kind == intervalRow && b.old != nil && b.settings.Points:
		return fmt.Errorf("%w: they have ends, and the index holds point contacts; leave the ends out, or build anew from all the files", ErrMismatch)
	case b.err != nil:
		return b.err
	case row.shortest == 0:
		return errors.New("a vertex label is empty")
	case row.widest > labels.MaxLength:
		return fmt.Errorf("a vertex label is longer than the limit of %d bytes", labels.MaxLength)
	case row.start >= Forever-1:
		return fmt.Errorf("the start %d is too late: the last two 64-bit ticks are kept for ends", row.start)
	}
	return nil
}

// count notes what the summary and the settings say of a contact.
func (b *Builder) count(row *pendingRow) {
	if row.kind != intervalRow {
		return
	}
	b.hasEnds = true
	if row.end == row.start && !b.options.EndInclusive && !b.options.Incremental {
		b.zeroLength++
	}
}

// checkLabelMemory refuses labels that would leave the contacts too little of
// the budget. Labels cannot spill.
func (b *Builder) checkLabelMemory() error {
	if int64(b.labels.Memory()) <= max(b.options.workingMemory()/4*3, programMemory/2) {
		return nil
	}
	return fmt.Errorf("the %d vertex labels so far fill the memory budget of %d MiB; raise it with --memory", b.labels.Len(), b.options.memory()>>20)
}

// Commit stores the contacts and closes the builder. If it fails, or ctx is
// cancelled first, the file stays as it was. Appending no contacts changes
// nothing; creating an index of none is [ErrEmpty].
func (b *Builder) Commit(ctx context.Context) (Summary, error) {
	summary, err := b.commit(ctx)
	return summary, errors.Join(err, b.Close())
}

// Close abandons the contacts, unless they were committed. It is meant for defer.
func (b *Builder) Close() error {
	if b.writer == nil {
		return nil
	}
	b.store.Close()
	var err error
	if b.old != nil {
		err = b.old.Close()
	}
	err = errors.Join(err, b.writer.Close())
	b.writer, b.err, b.labels = nil, fmt.Errorf("the builder is %w", ErrClosed), labels.Set{}
	b.added.Release()
	return err
}
