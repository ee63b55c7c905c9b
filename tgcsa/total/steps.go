package total

import (
	"context"
	"errors"
	"math"
	"sync"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// runSteps takes windows one at a time where they are large and the index finds
// them, since no time need be decoded then. Otherwise it reads each contact once,
// and spreads it over its windows.
func (r *run) runSteps(s *tgcsa.Selection) error {
	windows := r.steps.Len()
	if windows == 0 {
		return nil
	}
	separately, err := r.repaysAQueryEach(s, windows)
	switch {
	case err != nil:
		return err
	case !separately:
		return r.runStretches(s, 0, windows)
	case r.workers == 1 || windows < 2*uint64(r.workers):
		return r.runStretches(s, 0, 1)
	}
	next, err := r.runWindowsAtOnce(s, windows)
	if errors.Is(err, errCrowded) {
		return r.runStretches(s, next, 1)
	}
	return err
}

// Tests lower these, so that tiny indexes take every path.
var (
	// The fewest contacts a window, on average, that repay a query for each.
	fewestToCount = uint64(256)
	fewestToScan  = uint64(2048)
)

// findsWindows reports whether the index finds a window's contacts without reading all.
func (r *run) findsWindows() bool { return r.ix.Layout() == "csa" || r.ix.Layout() == "cet" }

func (r *run) repaysAQueryEach(s *tgcsa.Selection, windows uint64) (bool, error) {
	if s.Filtered() || !r.findsWindows() {
		return false, nil
	}
	all, err := s.Within(tgcsa.During(r.steps.From, r.steps.To))
	if err != nil {
		return false, err
	}
	contacts, known, err := all.QuickCount()
	if err == nil && !known {
		// Those that start in the windows are nearly always most of them.
		contacts, _, err = s.Starting(r.steps.From, r.steps.To).QuickCount()
	}
	if len(r.keys) == 1 && r.onlyCounts() {
		return uint64(contacts)/windows >= fewestToCount, err
	}
	return uint64(contacts)/windows >= fewestToScan, err
}

// stretch returns the part for n windows. It has no selection if they have no ticks.
func (r *run) stretch(s *tgcsa.Selection, first, n uint64) (p part, err error) {
	from, to := r.steps.Bounds(first)
	if n > 1 {
		_, to = r.steps.Bounds(first + n - 1)
		p.steps = r.steps
	}
	p.start, p.end, p.from, p.to = from, to, max(from, r.from), min(to, r.to)
	if from < to {
		p.selection, err = s.Within(tgcsa.During(from, to))
	}
	return p, err
}

// runStretches goes through the windows from first on, at most so many at a time,
// and fewer where their groups do not fit in memory.
func (r *run) runStretches(s *tgcsa.Selection, first, most uint64) error {
	windows, memory := r.steps.Len(), r.memory
	if r.findsWindows() {
		// More stretches cost little here, and small tables are faster.
		memory = min(memory, 64<<20)
	}
	for n := most; first < windows; {
		n = min(n, windows-first)
		p, err := r.stretch(s, first, n)
		if err != nil {
			return err
		}
		var t *table
		if n > 1 {
			t, err = r.measure(p, r.workers, memory)
		} else {
			t, err = r.measureOrRefuse(p)
		}
		if errors.Is(err, ErrMemory) && n > 1 {
			n = max(n/4, 1)
			continue
		}
		if err != nil {
			return err
		}
		first += n
		if t.bytes() < memory/4/int64(r.workers) {
			n += min(n, most-n)
		}
		if err := r.emit(t, p.start); err != nil {
			return err
		}
	}
	return nil
}

// errCrowded means that a window needs more than its share of the memory.
var errCrowded = errors.New("crowded")

// runWindowsAtOnce measures windows on several goroutines, and emits them in
// order. It returns the first window that it did not emit.
func (r *run) runWindowsAtOnce(s *tgcsa.Selection, windows uint64) (uint64, error) {
	type result struct {
		table *table
		start int64
		err   error
	}
	const ahead = 2 // tables that a worker may have waiting
	workers := uint64(r.workers)
	share := r.memory / int64(workers*(ahead+1)+1)
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(r.ctx)
	defer stop()
	helper := run{Plan: r.Plan, ctx: ctx, from: r.from, to: r.to}
	results := make([]chan result, workers)
	for worker := range workers {
		results[worker] = make(chan result, ahead)
		running.Go(func() {
			for window := worker; window < windows; window += workers {
				var t *table
				p, err := helper.stretch(s, window, 1)
				if err == nil {
					t, err = helper.measure(p, 1, share)
				}
				select {
				case results[worker] <- result{t, p.start, err}:
				case <-ctx.Done():
					return
				}
			}
		})
	}
	for window := range windows {
		var next result
		select {
		case next = <-results[window%workers]:
		case <-ctx.Done():
			return window, ctx.Err()
		}
		if errors.Is(next.err, ErrMemory) {
			return window, errCrowded
		}
		if next.err != nil {
			return window, next.err
		}
		if err := r.emit(next.table, next.start); err != nil {
			return window, err
		}
	}
	return windows, nil
}

// windowCursor remembers a window, since a contact is mostly in that of the one before.
type windowCursor struct{ from, to int64 }

// seek moves to the window that holds a tick.
func (c *windowCursor) seek(steps *view.Steps, tick int64) {
	if tick < c.from || tick >= c.to {
		c.from, c.to = steps.Bounds(steps.Find(tick))
	}
}

// piece is what lies of a contact in one window.
type piece struct{ window, start, end int64 }

// spread cuts the contacts that t has read into a piece for each window, and adds those.
func (g *gathering) spread(t *table) error {
	const mostPieces = 2048
	b := &t.read
	for i := range b.Len {
		start, end := max(b.Start[i], g.start), min(b.End[i], g.end)
		for start < end {
			t.windows.seek(g.steps, start)
			t.cut = append(t.cut, uint32(i))
			t.pieces = append(t.pieces, piece{t.windows.from, start, min(end, t.windows.to)})
			start = t.windows.to
			if len(t.pieces) < mostPieces {
				continue
			}
			if err := g.addPieces(t); err != nil {
				return err
			}
		}
	}
	return g.addPieces(t)
}

func (g *gathering) addPieces(t *table) error {
	b := &t.spread
	b.pick(&t.read, t.cut)
	windows := b.windows.ResetMantissas(len(t.pieces), 0)
	for i, p := range t.pieces {
		windows[i], b.Start[i], b.End[i] = p.window, p.start, p.end
	}
	t.cut, t.pieces = t.cut[:0], t.pieces[:0]
	if err := g.ctx.Err(); err != nil {
		return err
	}
	return g.addTo(t, b)
}

// tickOf undoes a window's passage as a mantissa, in which the first tick of all
// is the missing value.
func tickOf(window column.Value) int64 {
	tick, ok := window.Int64()
	if !ok {
		return math.MinInt64
	}
	return tick
}
