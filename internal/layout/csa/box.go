package csa

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// rows is the range [lo, hi) within one quarter.
type rows struct{ lo, hi uint32 }

func (r rows) empty() bool              { return r.lo >= r.hi }
func (r rows) len() uint32              { return max(r.hi, r.lo) - r.lo }
func (r rows) contains(row uint32) bool { return r.lo <= row && row < r.hi }

// box selects the contacts whose start row and end row lie in two ranges.
type box struct {
	start, end rows
	// span is matched by every contact in the box. With the longest duration it
	// gives tighter ranges, for the plans that gain enough by looking them up.
	span layout.Span
}

func (b *box) empty() bool { return b.start.empty() || b.end.empty() }

func (s *segment) all() rows { return rows{0, s.n} }

// matching returns the box of the contacts that match a span.
func (s *segment) matching(span layout.Span) box {
	b := box{s.all(), s.all(), span}
	switch {
	case span == layout.Always:
	case s.duration != 0:
		within := s.startsMatching(span)
		b.start = s.quarters[starts].timeRows(within.First, within.Last)
	default:
		b.start.hi, b.end.lo = s.quarters[starts].rowsThrough(span.MaxStart), s.quarters[ends].rowsBefore(span.MinEnd)
	}
	return b
}

// startsMatching returns the starts that a span allows. If all contacts have one
// duration, that settles their ends too.
func (s *segment) startsMatching(span layout.Span) layout.Ticks {
	if s.duration == 0 {
		return layout.Ticks{First: math.MinInt64, Last: span.MaxStart}
	}
	first, last := layout.StartsFor(span.MinEnd, layout.Forever, s.duration)
	return layout.Ticks{First: first, Last: min(last, span.MaxStart)}
}

// started returns the box of the contacts that start in [first, last].
func (s *segment) started(first, last int64) box {
	return box{s.quarters[starts].timeRows(first, last), s.all(), layout.Span{MaxStart: last, MinEnd: first}}
}

// ended returns the box of the contacts that end in [first, last].
func (s *segment) ended(first, last int64) box {
	if s.duration != 0 {
		return s.started(layout.StartsFor(first, last, s.duration))
	}
	return box{s.all(), s.quarters[ends].timeRows(first, last), layout.Span{MaxStart: last, MinEnd: first}}
}

// leastMatches is a lower bound on the contacts in a box, and exact for an
// instant or a weak window: those that have started, less those that have ended.
func (s *segment) leastMatches(b *box) uint32 { return max(b.start.len()+b.end.len(), s.n) - s.n }

// startsLasting returns the start rows of a box, less those too early to reach
// its span if no contact lasts longer than the duration.
func (s *segment) startsLasting(b *box, duration uint64) rows {
	if s.duration != 0 || b.end.lo == 0 || duration >= timeTerm(b.span.MinEnd) {
		return b.start
	}
	return rows{max(b.start.lo, s.quarters[starts].rowsBefore(b.span.MinEnd-int64(duration))), b.start.hi}
}

// possibleStarts returns the start rows that the contacts of a box can have.
func (s *segment) possibleStarts(b *box) rows { return s.startsLasting(b, s.longest) }

// possibleEnds returns the end rows that the contacts of a box can have.
func (s *segment) possibleEnds(b *box) rows {
	if s.longest >= math.MaxUint64-timeTerm(b.span.MaxStart) {
		return b.end
	}
	return rows{b.end.lo, min(b.end.hi, s.quarters[ends].rowsThrough(b.span.MaxStart+int64(s.longest)))}
}
