package cetv1

import "github.com/tgcsa/tgcsa/bitmap"

// timeline maps times to positions in the log and back. Its size depends on the
// number of distinct times, not on the lifetime.
type timeline struct {
	times  *bitmap.EliasFano // as keys
	firsts *bitmap.EliasFano // each time's first position, then the log's length
}

// key maps times to unsigned numbers in the same order.
func key(time int64) uint64 { return uint64(time) ^ 1<<63 }

// between returns how many events come before first, and how many at or before
// last. If first <= last, those are the bounds of the events in [first, last].
func (t *timeline) between(first, last int64) (from, to int) {
	hi, found := t.times.Search(key(last))
	lo := hi
	if found {
		hi++
	}
	switch {
	case first > last && first-1 == last:
		lo = hi
	case first != last:
		lo, _ = t.times.Search(key(first))
	}
	to = int(t.firsts.Get(hi))
	if lo == hi {
		return to, to
	}
	return int(t.firsts.Get(lo)), to
}

// timeAt returns the time of the event at a position.
func (t *timeline) timeAt(position uint32) int64 {
	next, _ := t.firsts.Search(uint64(position) + 1)
	return int64(t.times.Get(next-1) ^ 1<<63)
}
