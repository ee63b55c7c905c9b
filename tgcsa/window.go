package tgcsa

import (
	"fmt"
	"math"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Window says which contacts a query looks at. The zero Window is [Always].
type Window struct {
	kind     windowKind
	from, to int64
}

type windowKind uint8

const (
	always windowKind = iota
	instant
	overlapping
	covering
)

// Always matches every contact, and so gives the aggregated graph.
func Always() Window { return Window{} }

// At matches the contacts that are active at tick t.
func At(t int64) Window { return Window{instant, t, t} }

// During matches the contacts that are active at some tick of [from, to). Pass
// [math.MinInt64] or [Forever] to leave a side unbounded. Queries return
// [ErrWindow] unless from < to.
func During(from, to int64) Window { return Window{overlapping, from, to} }

// Throughout matches the contacts that are each active at every tick of
// [from, to). Queries return [ErrWindow] unless from < to.
func Throughout(from, to int64) Window { return Window{covering, from, to} }

// Bounds returns the window's ticks as [from, to), with [math.MinInt64] and
// [Forever] where it is unbounded.
func (w Window) Bounds() (from, to int64) {
	switch w.kind {
	case always:
		return math.MinInt64, Forever
	case instant:
		return w.from, min(w.from, Forever-1) + 1
	}
	return w.from, w.to
}

func (w Window) span() (layout.Span, error) {
	switch {
	case w.kind == always:
		return layout.Always, nil
	case w.kind == instant:
		// An open contact is active at the very last tick too.
		return layout.Span{MaxStart: w.from, MinEnd: min(w.from, Forever-1) + 1}, nil
	case w.to <= w.from:
		return layout.Span{}, fmt.Errorf("%w: it must end after it starts", ErrWindow)
	case w.kind == covering:
		return layout.Span{MaxStart: w.from, MinEnd: w.to}, nil
	default:
		return layout.Span{MaxStart: w.to - 1, MinEnd: w.from + 1}, nil
	}
}

// ticks returns the first and last tick on which an event counts.
func (w Window) ticks() (first, last int64, err error) {
	if w.kind == covering {
		return 0, 0, fmt.Errorf("%w: a start or an end is one instant, and cannot last throughout a window", ErrWindow)
	}
	span, err := w.span()
	if w.kind == always {
		w.from = math.MinInt64
	}
	return w.from, min(span.MaxStart, Forever-1), err
}
