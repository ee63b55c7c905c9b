package lists

import (
	"math"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Timeline maps times to small keys in the same order: either steps from the
// first time, or ranks in a dictionary. Where all contacts last equally long,
// only starts have keys, and a contact's end key is its start key.
type Timeline struct {
	// Open is the key of an open end. The keys of times are below it.
	Open     int64
	duration int64 // of every contact, or 0
	first    int64
	step     uint64
	ranks    *bitmap.EliasFano // of times less first; nil when keys are steps
}

// Window selects contacts by their keys. Its bounds are inclusive, and lie in [0, Open].
type Window struct{ MinStart, MaxStart, MinEnd, MaxEnd int64 }

// Holds reports whether the window selects a contact.
func (w *Window) Holds(start, end int64) bool {
	return (start-w.MinStart)|(w.MaxStart-start)|(end-w.MinEnd)|(w.MaxEnd-end) >= 0
}

func (w *Window) empty() bool { return w.MinStart > w.MaxStart || w.MinEnd > w.MaxEnd }

// Uniform reports whether all contacts last equally long, so that no ends are stored.
func (t *Timeline) Uniform() bool { return t.duration != 0 }

// readTimeline reads the fields that come before the ranks.
func readTimeline(r *wire.Reader, keyBits int) Timeline {
	t := Timeline{Open: int64(r.Int(1<<keyBits - 1)), duration: r.Int64(), first: r.Int64(), step: r.Uint64()}
	r.Check(t.Open > 0 && t.duration >= 0, "the timeline is broken")
	return t
}

// upTo counts the keys of the times at or before time.
func (t *Timeline) upTo(time int64) int64 {
	if time < t.first {
		return 0
	}
	offset := uint64(time - t.first)
	if t.ranks != nil {
		below, found := t.ranks.Search(offset)
		if found {
			below++
		}
		return int64(below)
	}
	if t.step > 1 {
		offset /= t.step
	}
	return int64(min(offset, uint64(t.Open-1))) + 1
}

// before counts the keys of the times before time.
func (t *Timeline) before(time int64) int64 {
	if time == math.MinInt64 {
		return 0
	}
	return t.upTo(time - 1)
}

func (t *Timeline) time(key int64) int64 {
	switch {
	case key >= t.Open:
		return layout.Forever
	case t.ranks != nil:
		return t.first + int64(t.ranks.Get(int(key)))
	}
	return t.first + key*int64(t.step)
}

func (t *Timeline) contact(source uint32, hit Hit) layout.Contact {
	start := t.time(hit.Start)
	if t.Uniform() {
		return layout.Contact{Source: source, Target: hit.Target, Start: start, End: layout.EndAfter(start, t.duration)}
	}
	return layout.Contact{Source: source, Target: hit.Target, Start: start, End: t.time(hit.End)}
}

func (t *Timeline) starting(first, last int64) Window {
	return Window{MinStart: t.before(first), MaxStart: t.upTo(last) - 1, MaxEnd: t.Open}.tightened()
}

func (t *Timeline) ending(first, last int64) Window {
	if t.Uniform() {
		return t.starting(layout.StartsFor(first, last, t.duration))
	}
	return Window{MaxStart: t.Open, MinEnd: t.before(first), MaxEnd: t.upTo(last) - 1}.tightened()
}

func (t *Timeline) during(span layout.Span) Window {
	if t.Uniform() {
		first, _ := layout.StartsFor(span.MinEnd, layout.Forever, t.duration)
		return t.starting(first, span.MaxStart)
	}
	return Window{MaxStart: t.upTo(span.MaxStart) - 1, MinEnd: t.before(span.MinEnd), MaxEnd: t.Open}
}

// tightened adds what follows from no contact ending before it starts, so that
// a search may go by MaxStart and MinEnd alone.
func (w Window) tightened() Window {
	w.MaxStart, w.MinEnd = min(w.MaxStart, w.MaxEnd), max(w.MinEnd, w.MinStart)
	return w
}
