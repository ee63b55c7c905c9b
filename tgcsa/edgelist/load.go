package edgelist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tgcsa/tgcsa/internal/table"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Load adds the contacts of files and folders to b. After an error b may hold
// some of them, and should be closed without a commit. [Options.Want] does not
// apply, and Undirected and TempDir follow the builder's.
func Load(ctx context.Context, b *tgcsa.Builder, paths []string, options Options) (Report, error) {
	options.Want = Contacts
	options.Undirected = b.Options().Undirected
	options.TempDir = cmp.Or(options.TempDir, b.Options().TempDir)
	r, err := NewReader(ctx, paths, options)
	if err != nil {
		return Report{}, err
	}
	err = r.feed(b)
	return r.Report(), errors.Join(err, r.Close())
}

func (r *Reader) feed(b *tgcsa.Builder) error {
	clock := tgcsa.Clock{Decimals: -1} // unlike any real one
	for {
		row, err := r.Next()
		if err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		if r.times.clock != clock {
			clock = r.times.clock
			err = b.SetClock(clock)
		}
		if err == nil {
			err = add(b, row, clock)
		}
		if err != nil && r.in != nil {
			return fmt.Errorf("%s: %w", r.in.place(r.line, roles), err)
		} else if err != nil {
			return err
		}
	}
}

func add(b *tgcsa.Builder, row *Row, clock tgcsa.Clock) error {
	from, fits := clock.Floor(row.Start)
	to := int64(tgcsa.Forever)
	if fits && !row.Point && !row.Open {
		to, fits = clock.Floor(row.End)
	}
	switch {
	case !fits:
		return fmt.Errorf("the time does not fit 64 bits in ticks of %s, which the finest time so far calls for: round the times to fewer decimals", clock)
	case row.Point:
		return b.AddPoint(table.View(row.Source), table.View(row.Target), from)
	default:
		return b.Add(table.View(row.Source), table.View(row.Target), from, to)
	}
}
