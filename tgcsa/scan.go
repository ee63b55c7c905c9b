package tgcsa

import (
	"cmp"
	"context"
	"fmt"
	"sync"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// Order is the order of a scan.
type Order uint8

const (
	// AnyOrder is the fastest, and the only one that can use several goroutines.
	AnyOrder Order = iota
	// ByStart gives starts that never fall.
	ByStart
	// ByEdge goes by source, target, start and end, and then by the values that are
	// read, from the last column back.
	ByEdge
)

// ScanOptions say what a scan reads. Each field and column costs time, so ask only
// for those that are needed.
type ScanOptions struct {
	Fields  Fields
	Columns []int // positions in [Index.Columns]
	Order   Order
	// Workers is the most goroutines to call visit from at once; 0 means 1. A small
	// selection stays on the caller's.
	Workers int
}

// pieceLen is about how many contacts are read at a time, so that they stay in the
// cache. Tests lower it.
var pieceLen = 1 << 14

// Scan passes the contacts to visit in batches, none empty, and stops at the first
// error, which it returns. Visit may overwrite a batch and run other queries, but
// must not keep the batch.
func (s *Selection) Scan(ctx context.Context, o ScanOptions, visit func(*Batch) error) error {
	for _, position := range o.Columns {
		if position < 0 || position >= len(s.ix.settings.Columns) {
			return fmt.Errorf("%w: number %d, in an index of %d columns", ErrUnknownColumn, position, len(s.ix.settings.Columns))
		}
	}
	if !s.ix.users.open.Load() {
		return errIndexClosed
	}
	r := s.newReader(o.Fields&AllFields, o.Columns)
	defer r.release()
	switch o.Order {
	case AnyOrder:
		return r.scanSegments(ctx, r.segments(), o, visit)
	case ByStart:
		return r.scanByStart(ctx, o.Fields, visit)
	case ByEdge:
		return r.scanByEdge(ctx, o.Fields, visit)
	}
	return fmt.Errorf("%w: there is no order %d", ErrOptions, o.Order)
}

func (r *reader) scanSegments(ctx context.Context, segments []segment, o ScanOptions, visit func(*Batch) error) error {
	if len(r.probes) > 0 {
		r.box.AnyOrder = true
		for i := range segments {
			if err := r.visitPiece(ctx, piece{seg: &segments[i], starts: layout.AllTicks}, o.Fields, visit); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	cutter := cutter{plan: &r.plan, left: segments, edgesOnly: len(r.columns) == 0 && (r.fields|r.tests)&^(layout.Sources|layout.Targets) == 0 && r.fields != 0}
	// The first pieces show whether there is enough for more goroutines.
	for read := 0; o.Workers <= 1 || read < pieceLen/2; read += max(r.read.Len, pieceLen/16) {
		p, more, err := cutter.next()
		if !more {
			return cmp.Or(err, ctx.Err())
		}
		if err := r.visitPiece(ctx, p, o.Fields, visit); err != nil {
			return err
		}
	}
	return r.scanInParallel(ctx, cutter, o, visit)
}

func (r *reader) visitPiece(ctx context.Context, p piece, fields Fields, visit func(*Batch) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := r.readPiece(p); err != nil || r.read.Len == 0 {
		return err
	}
	return visit(r.read.show(&r.shown, fields))
}

func (r *reader) scanInParallel(ctx context.Context, cutter cutter, o ScanOptions, visit func(*Batch) error) error {
	var mu sync.Mutex
	var failure error
	next := func(last error) (p piece, more bool) {
		mu.Lock()
		defer mu.Unlock()
		failure = cmp.Or(failure, last)
		if failure == nil {
			p, more, failure = cutter.next()
		}
		return p, more
	}
	parallel.Shares(o.Workers, o.Workers, func(worker, _, _ int) {
		own := r.newReader(Fields(r.fields), r.columns)
		defer own.release()
		own.shown.Worker = worker
		for p, more := next(nil); more; {
			p, more = next(own.visitPiece(ctx, p, o.Fields, visit))
		}
	})
	return failure
}

// cutter cuts segments into pieces: by start if they are in time order, and by
// source if they are not, or if only the edges of a whole segment are wanted.
type cutter struct {
	*plan
	left      []segment
	edgesOnly bool

	begun  bool // on the first of left
	starts layout.Ticks
	source uint32
}

func (c *cutter) next() (p piece, more bool, err error) {
	err = c.ix.read(func(*session) (err error) {
		for !more && err == nil && len(c.left) > 0 {
			p, more, err = c.cut(&c.left[0])
			if !more {
				c.left, c.begun = c.left[1:], false
			}
		}
		return err
	})
	return p, more && err == nil, err
}

func (c *cutter) cut(seg *segment) (p piece, more bool, err error) {
	box := c.box
	some, all := seg.narrow(&box)
	if !some {
		return p, false, nil
	}
	opened, err := c.ix.open(seg)
	if err != nil {
		return p, false, err
	}
	if !c.begun {
		c.begun, c.starts, c.source = true, box.Starts, 0
	}
	timed, vertices := opened.scans.Timed, c.ix.space.Load().Len()
	p = piece{seg: seg, starts: c.starts}
	switch {
	case c.starts.Empty() || int(c.source) >= vertices:
		return p, false, nil
	case seg.Contacts > pieceLen && opened.numbering.Ordered() && (timed == nil || all && c.edgesOnly && opened.scans.Ranged()):
		p.bySource, p.from = true, c.source
		p.to = uint32(min(int(c.source)+vertices/(seg.Contacts/pieceLen)+1, vertices))
		c.source = p.to
		return p, true, nil
	case timed != nil:
		p.starts.Last = min(p.starts.Last, seg.cutAfter(timed, p.starts.First, pieceLen))
	}
	c.starts.First = p.starts.Last + 1
	return p, true, nil
}

// cutAfter returns the last start of a stretch that begins at first and holds about
// n contacts.
func (s *segment) cutAfter(timed layout.TimeOrdered, first int64, n int) int64 {
	place := s.startedBefore(timed, first) + n
	if place >= s.Contacts {
		return s.LastStart
	}
	return max(timed.StartAt(place), first+1) - 1
}

// cutBefore is cutAfter, backwards.
func (s *segment) cutBefore(timed layout.TimeOrdered, last int64, n int) int64 {
	place := timed.StartedBy(last) - n
	if place <= 0 {
		return s.FirstStart
	}
	return min(timed.StartAt(place), last)
}

func (s *segment) startedBefore(timed layout.TimeOrdered, time int64) int {
	if time <= s.FirstStart {
		return 0
	}
	return timed.StartedBy(time - 1)
}
