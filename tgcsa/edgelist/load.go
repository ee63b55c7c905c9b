package edgelist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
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

// parcel is rows of one file and one clock, on their way to the builder.
type parcel struct {
	in     *input // nil for rows that come from no one file
	clock  tgcsa.Clock
	rows   []parcelRow
	labels []byte
}

type parcelRow struct {
	start, end, line int64
	middle, to       uint32 // where its source and its target end in labels
	point            bool
}

const (
	parcelRows   = 1024
	parcelLabels = 64 << 10
)

// feed reads on this goroutine while another adds to the builder, as the two
// take about equally long.
func (r *Reader) feed(b *tgcsa.Builder) error {
	full, empty := make(chan *parcel, 8), make(chan *parcel, 8)
	for range cap(empty) {
		empty <- &parcel{rows: make([]parcelRow, 0, parcelRows)}
	}
	var addErr error
	var adding sync.WaitGroup
	adding.Go(func() {
		defer close(empty)
		var clock *tgcsa.Clock
		for p := range full {
			if addErr = p.addTo(b, clock == nil || *clock != p.clock); addErr != nil {
				return
			}
			clock = new(p.clock)
			p.rows, p.labels = p.rows[:0], p.labels[:0]
			empty <- p
		}
	})
	readErr := r.fillParcels(full, empty)
	close(full)
	adding.Wait()
	return cmp.Or(addErr, readErr) // the builder's is about an earlier row
}

func (r *Reader) fillParcels(full chan<- *parcel, empty <-chan *parcel) error {
	for p := <-empty; ; {
		row, err := r.Next()
		if len(p.rows) > 0 && (err != nil || len(p.rows) == parcelRows || len(p.labels) > parcelLabels || p.in != r.in || p.clock != r.times.clock) {
			full <- p
			if p = <-empty; p == nil {
				return nil // the builder has failed
			}
		}
		if err == nil {
			p.in, p.clock = r.in, r.times.clock
			err = p.pack(row, r.line)
		}
		if err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
	}
}

func (p *parcel) pack(row *Row, line int64) error {
	from, fits := p.clock.Floor(row.Start)
	to := int64(tgcsa.Forever)
	if fits && !row.Point && !row.Open {
		to, fits = p.clock.Floor(row.End)
	}
	if !fits {
		return p.at(line, fmt.Errorf("the time does not fit 64 bits in ticks of %s, which the finest time so far calls for: round the times to fewer decimals", p.clock))
	}
	p.labels = append(append(p.labels, row.Source...), row.Target...)
	p.rows = append(p.rows, parcelRow{from, to, line, uint32(len(p.labels) - len(row.Target)), uint32(len(p.labels)), row.Point})
	return nil
}

func (p *parcel) addTo(b *tgcsa.Builder, newClock bool) error {
	if newClock {
		if err := b.SetClock(p.clock); err != nil {
			return p.at(p.rows[0].line, err)
		}
	}
	labels, from := rowreader.View(p.labels), uint32(0)
	for _, row := range p.rows {
		var err error
		if row.point {
			err = b.AddPoint(labels[from:row.middle], labels[row.middle:row.to], row.start)
		} else {
			err = b.Add(labels[from:row.middle], labels[row.middle:row.to], row.start, row.end)
		}
		if from = row.to; err != nil {
			return p.at(row.line, err)
		}
	}
	return nil
}

func (p *parcel) at(line int64, err error) error {
	if p.in == nil {
		return err
	}
	return fmt.Errorf("%s: %w", p.in.place(line, roles), err)
}
