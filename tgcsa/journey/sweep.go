package journey

import (
	"context"
	"runtime"
	"slices"
	"sort"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// mostDecoders bounds the blocks in flight. The sweep itself could not keep up with more.
const mostDecoders = 8

// prepareSweep must come before sweep.
func (s *search) prepareSweep() error {
	if err := s.shelf.survey(s.ctx, s.ix); err != nil {
		return err
	}
	s.brief = s.shelf.brief
	return nil
}

// sweep shows visit the passages that steps from since on can use: first those
// that are active already, and then the rest in order. It stops at the end of
// the window, which visit may bring nearer.
func (s *search) sweep(since int64, visit func([]passage) error) error {
	first, last, ok := s.usable(since)
	if !ok {
		return nil
	}
	if err := s.sweepActive(first, visit); err != nil {
		return err
	}
	blocks := s.shelf.blocks[oneIf(s.backward)]
	blocks = blocks[sort.Search(len(blocks), func(i int) bool { return blocks[i].last > first }):]
	blocks = blocks[:sort.Search(len(blocks), func(i int) bool { return blocks[i].first > last })]
	return s.decodeAhead(blocks, first, last, func(passages []passage) (more bool, err error) {
		_, last, ok := s.usable(since)
		if !ok {
			return false, nil
		}
		lo := sort.Search(len(passages), func(i int) bool { return passages[i].first > first })
		hi := sort.Search(len(passages), func(i int) bool { return passages[i].first > last })
		return hi == len(passages), visit(passages[lo:hi])
	})
}

func (s *search) sweepActive(tick int64, visit func([]passage) error) error {
	active, err := s.activeIn(tick, tick)
	if err != nil {
		return err
	}
	var passages []passage
	return active.Scan(s.ctx, s.scanOptions(tgcsa.AnyOrder), func(b *tgcsa.Batch) error {
		passages = s.appendPassages(passages[:0], b)
		return visit(passages)
	})
}

// decoder holds one block in flight, and memory for the next.
type decoder struct {
	running  sync.WaitGroup
	passages []passage
	err      error

	buffer []passage
	keys   []uint64
	sorter radix.Sorter[uint64, passage]
}

// decodeAhead shows visit each block in turn, at least its passages that open
// from first to last, while other goroutines decode those that follow.
func (s *search) decodeAhead(blocks []*block, first, last int64, visit func([]passage) (more bool, err error)) error {
	decoders := make([]decoder, min(runtime.GOMAXPROCS(0)+1, mostDecoders))
	ahead := *s // visit changes s
	var cancel context.CancelFunc
	ahead.ctx, cancel = context.WithCancel(s.ctx)
	defer func() {
		cancel()
		for i := range decoders {
			decoders[i].running.Wait()
		}
	}()
	started := 0
	for i := range blocks {
		for ; started < min(i+len(decoders), len(blocks)); started++ {
			decoders[started%len(decoders)].start(&ahead, blocks[started], first, last)
		}
		d := &decoders[i%len(decoders)]
		d.running.Wait()
		if d.err != nil {
			return d.err
		}
		more, err := visit(d.passages)
		if !more || err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) start(s *search, b *block, first, last int64) {
	filtered := s.selection.Filtered()
	kept := b.kept.Load()
	if kept != nil && !filtered {
		d.passages, d.err = *kept, s.ctx.Err()
		return
	}
	d.running.Go(func() {
		if filtered || !s.shelf.hasRoom(b.contacts) {
			d.buffer, d.err = d.decode(s, slices.Grow(d.buffer[:0], b.contacts), max(b.first, first), min(b.last, last))
			d.passages = d.buffer
			return
		}
		d.passages, d.err = d.decode(s, make([]passage, 0, b.contacts), b.first, b.last)
		if d.err == nil {
			s.shelf.keep(b, d.passages, s.backward)
		}
	})
}

// decode fills dst with the passages that open from first to last, in order.
// Those ticks lie within the index's lifetime.
func (d *decoder) decode(s *search, dst []passage, first, last int64) ([]passage, error) {
	collect := func(b *tgcsa.Batch) error {
		dst = s.appendPassages(dst, b)
		return nil
	}
	if !s.backward {
		err := s.selection.Starting(first, last+1).Scan(s.ctx, s.scanOptions(tgcsa.ByStart), collect)
		return dst, err
	}
	from, to := ^last, ^first+1
	if s.brief {
		err := s.selection.Starting(from, to).Scan(s.ctx, s.scanOptions(tgcsa.ByStart), collect)
		slices.Reverse(dst)
		return dst, err
	}
	closed := tgcsa.Where("end", "<=", min(to, tgcsa.Forever-1))
	ending, err := s.ix.Select(tgcsa.During(from, to), append(slices.Clip(s.tests), closed)...)
	if err != nil {
		return dst, err
	}
	err = ending.Scan(s.ctx, s.scanOptions(tgcsa.AnyOrder), collect)
	d.keys = d.keys[:0]
	for _, p := range dst {
		d.keys = append(d.keys, uint64(between(first, p.first)))
	}
	d.sorter.Sort(d.keys, dst)
	return dst, err
}
