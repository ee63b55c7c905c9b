package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// A scan for a vertex's latest contacts narrows its starts first, so that a busy
// vertex costs little more than a quiet one.

// findLatestFrom finds enough of a source's contacts to hold the latest in a box. It
// guesses that they are spread evenly, and looks further back if they are not.
func (s *segment) findLatestFrom(w *workspace, source rows, selected layout.Box, b *box) {
	if wanted := uint64(selected.Latest); uint64(source.len()) > 8*wanted {
		for back := 2 * wanted * uint64(s.n) / uint64(source.len()); back < uint64(b.start.len()); back *= 4 {
			narrowed := selected
			narrowed.Starts.First = s.StartAt(int(uint64(b.start.hi) - back))
			narrowed.Ends.First = max(selected.Ends.First, narrowed.Starts.First)
			recent := s.boxOf(&narrowed)
			s.findFrom(w, source, &recent, every)
			if len(w.sources) >= selected.Latest {
				return
			}
			w.truncate(0)
		}
	}
	s.findFrom(w, source, b, every)
}

// latestKeys returns the last n of some sorted keys, and those that start with the
// first of them. A key's upper half is its start row.
func (s *segment) latestKeys(keys []uint64, n int) []uint64 {
	if n == 0 || len(keys) <= n {
		return keys
	}
	q := &s.quarters[starts]
	from, _ := slices.BinarySearch(keys, uint64(q.First(q.Symbol(uint32(keys[len(keys)-n]>>32))))<<32)
	return keys[from:]
}

// narrowToLatest drops from a box the starts before those of a target's latest
// contacts, if none of those can fail the test on ends.
func (s *segment) narrowToLatest(target rows, selected *layout.Box, b *box) {
	q, wanted := &s.quarters[targets], uint32(selected.Latest)
	if target.len() <= wanted || b.end.hi < s.n {
		return
	}
	target.hi = q.search(target, b.start.hi)
	if target.len() <= wanted {
		return
	}
	symbol := s.quarters[starts].Symbol(q.Get(target.hi - wanted))
	if b.end.lo == 0 || s.quarters[starts].time(symbol) >= selected.Ends.First {
		b.start.lo = max(b.start.lo, s.quarters[starts].First(symbol))
	}
}
