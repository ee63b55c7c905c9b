package edgelist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Load adds the contacts of files and folders to b, and reads text on all cores.
// After an error b may hold some of them, and should be closed without a commit.
// [Options.Want] does not apply. Undirected, IndexZone, InOrder and TempDir follow the
// builder's, and so do the kept columns: [Options.Keep] need only place those
// that do not go by their names.
func Load(ctx context.Context, b *tgcsa.Builder, paths []string, options Options) (Report, error) {
	return load(ctx, b, paths, options, (*loader).feed)
}

// Preview reads all the input as [Load] does, but adds only its first contacts to
// b, in the clock that all of them need.
func Preview(ctx context.Context, b *tgcsa.Builder, paths []string, options Options, contacts int) (Report, error) {
	return load(ctx, b, paths, options, func(l *loader) error { return l.feedFirst(contacts) })
}

// loader carries a reader's rows to a builder.
type loader struct {
	*Reader
	builder *tgcsa.Builder
	own     *parcel // rows that the reader itself has read
	crew    crew

	clock                 *tgcsa.Clock // the builder's
	undirected, inclusive bool         // a file has made the builder so
}

func load(ctx context.Context, b *tgcsa.Builder, paths []string, options Options, feed func(*loader) error) (Report, error) {
	built := b.Options() // before a file has its say
	if err := options.follow(b); err != nil {
		return Report{}, err
	}
	r, err := NewReader(ctx, paths, options)
	if err != nil {
		return Report{}, err
	}
	clock, appending := b.Appending()
	if appending {
		r.storedOpen = func(source, target string) (starts []tgcsa.Time, err error) {
			ticks, err := b.OpenContacts(source, target)
			for _, tick := range ticks {
				starts = append(starts, clock.Time(tick))
			}
			return starts, err
		}
	}
	l := &loader{Reader: r, builder: b, own: &parcel{rows: b.NewRows()}}
	r.leaveFile = l.crew.stop
	err = feed(l)
	l.crew.stop()
	report := r.Report()
	if appending {
		report.Notes = append(report.Notes, compareFlags(b.Remark(), rememberedFlags(options, built))...)
	} else {
		b.SetRemark(r.Remark(built))
	}
	return report, errors.Join(err, r.Close())
}

// follow takes what the builder decides.
func (o *Options) follow(b *tgcsa.Builder) (err error) {
	built := b.Options()
	o.Want, o.Undirected, o.IndexZone, o.InOrder = Contacts, built.Undirected, built.Zone, built.NumberRows
	o.TempDir, o.keptBefore = cmp.Or(o.TempDir, built.TempDir), keptBefore(b.Remark())
	o.Keep, err = placeKept(built.Keep, o.Keep)
	return err
}

func (l *loader) feed() error {
	for {
		var err error
		if l.fast && l.crewMayRead() {
			err = l.takeBlock()
		} else {
			err = l.takeRow()
		}
		if errors.Is(err, io.EOF) && l.filesRead {
			return l.flush(l.own, 0)
		} else if err != nil {
			return cmp.Or(l.flush(l.own, 0), err) // the builder's is about an earlier row
		}
	}
}

func (l *loader) takeRow() error {
	row, err := l.Next()
	if err != nil {
		return err
	}
	return l.pack(row, l.from, l.line)
}

// pack puts a row in the loader's own parcel.
func (l *loader) pack(row *Row, from *input, line int64) error {
	const mostRows, mostBytes = 4096, 256 << 10
	p := l.own
	if p.from != from || p.endIsLast != row.EndIsLast || p.clock != l.times.clock || len(p.lines) >= mostRows || p.bytes >= mostBytes {
		if err := l.flush(p, 0); err != nil {
			return err
		}
		p.start(from, l.times.clock, row.EndIsLast)
	}
	p.bytes += row.size()
	return p.pack(row, line)
}

func (l *loader) feedFirst(contacts int) error {
	type placedRow struct {
		Row
		from *input
		line int64
	}
	var first []placedRow
	for {
		row, err := l.Next()
		if errors.Is(err, io.EOF) && l.filesRead {
			break
		} else if err != nil {
			return err
		}
		if len(first) < contacts {
			first = append(first, placedRow{row.clone(), l.from, l.line})
		}
		// Each row is packed all the same, since a build would stop at one that cannot be.
		l.own.start(l.from, l.times.clock, row.EndIsLast)
		if err := l.own.pack(&Row{Start: row.Start, End: row.End, Point: row.Point, Open: row.Open}, l.line); err != nil {
			return err
		}
	}
	l.own.start(nil, tgcsa.Clock{}, false)
	for _, row := range first {
		if err := l.pack(&row.Row, row.from, row.line); err != nil {
			return err
		}
	}
	return l.flush(l.own, 0)
}

// flush adds a parcel's rows to the builder, and empties it. Its lines count from the given one.
func (l *loader) flush(p *parcel, linesBefore int64) error {
	if len(p.lines) == 0 {
		return nil
	}
	defer p.empty()
	added, err := 0, l.prepare(p)
	if err == nil {
		added, err = l.builder.AddRows(p.rows)
	}
	if err != nil {
		return p.at(linesBefore+p.lines[min(added, len(p.lines)-1)], err)
	}
	return nil
}

// prepare tells the builder what a parcel's file and clock say of its rows.
func (l *loader) prepare(p *parcel) error {
	b := l.builder
	switch {
	case p.from.undirected && !b.Options().Undirected:
		if err := b.SetUndirected(); err != nil {
			return fmt.Errorf("the file says that its edges are undirected, and the contacts before it are directed: build with --undirected (%w)", err)
		}
		l.undirected = true
	case l.undirected && !p.from.undirected:
		return errors.New("an earlier file says that its edges are undirected, and this one does not: give --undirected if all are")
	}
	switch {
	case p.endIsLast && !b.Options().EndInclusive:
		if err := b.SetEndInclusive(); err != nil {
			return fmt.Errorf("the file's ends are the last active ticks, and those before it are not: give --end-inclusive if all are, or else append it apart (%w)", err)
		}
		l.inclusive = true
	case l.inclusive && !p.endIsLast:
		return errors.New("an earlier file's ends are the last active ticks, and this one's are not: give --end-inclusive if all are, or else append it apart")
	}
	if l.clock != nil && *l.clock == p.clock {
		return nil
	}
	l.clock = new(p.clock)
	return b.SetClock(p.clock)
}
