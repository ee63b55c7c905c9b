package tgcsa

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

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

	spools spool.Store
	labels labels.Set
	added  *spool.Spool // with ids from labels, and times as they were given
	clocks timeline
	ids    []uint32                // of the rows being added
	cells  []byte                  // of the row being added
	closed map[openContact][]int64 // the ends that stored contacts are to get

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
	Closed     int64 // stored contacts that got an end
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
	b.spools = spool.Store{Dir: options.TempDir, Memory: options.workingMemory() / 8}
	b.added = b.spools.New()
	return b
}

// Options returns the options in force, which for an append are partly the index's.
func (b *Builder) Options() Options { return b.options }

// Appending returns the clock of the stored index, if there is one.
func (b *Builder) Appending() (clock Clock, ok bool) {
	if b.old == nil {
		return Clock{}, false
	}
	return b.old.Clock(), true
}

// Remark returns what [Builder.SetRemark] stored when the index was built.
func (b *Builder) Remark() string { return b.settings.Remark }

// SetRemark stores a short text with a new index, such as how its input was read.
// An append leaves the index's own as it is.
func (b *Builder) SetRemark(remark string) {
	if b.old == nil {
		b.settings.Remark = remark
	}
}

// SetUndirected sets [Options.Undirected], for an input that says so. It must come
// before the first contact of a new index, unless the index is undirected already.
func (b *Builder) SetUndirected() error {
	if !b.settings.Undirected && (b.old != nil || b.added.Len() > 0) {
		return fmt.Errorf("%w: they are undirected, and the contacts before them are not", ErrMismatch)
	}
	b.settings.Undirected, b.options.Undirected = true, true
	return nil
}

// SetEndInclusive sets [Options.EndInclusive], for an input that says so. It must
// come before the first contact, unless that is set already.
func (b *Builder) SetEndInclusive() error {
	if !b.options.EndInclusive && b.added.Len() > 0 {
		return fmt.Errorf("%w: their ends are inclusive, and those before them are not", ErrMismatch)
	}
	b.options.EndInclusive = true
	return nil
}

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
		return b.zoned(clock), err
	}
	input.Step = input.step()
	return b.zoned(input), nil
}

func (b *Builder) zoned(c Clock) Clock {
	if c.Dates {
		c.Zone = cmp.Or(b.options.Zone, c.Zone)
	}
	return c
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
// cancelled first, the file stays as it was, unless the error wraps [ErrNotDurable].
// Appending no contacts changes nothing; creating an index of none is [ErrEmpty].
func (b *Builder) Commit(ctx context.Context) (Summary, error) {
	summary, err := b.commit(ctx)
	return summary, b.finish(err)
}

// finish closes the builder after its change, which ended with err.
func (b *Builder) finish(err error) error {
	closeErr := b.Close()
	if err == nil {
		return nil // all is on disk, and letting go of the file cannot undo that
	}
	return errors.Join(err, closeErr)
}

// Close abandons the contacts, unless they were committed. It is meant for defer.
func (b *Builder) Close() error {
	if b.writer == nil {
		return nil
	}
	b.spools.Close()
	var err error
	if b.old != nil {
		err = b.old.Close()
	}
	err = errors.Join(err, b.writer.Close())
	b.writer, b.err, b.labels = nil, fmt.Errorf("the builder is %w", ErrClosed), labels.Set{}
	b.added.Release()
	return err
}
