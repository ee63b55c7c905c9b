package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// A source's rows are in the order of their targets, so a scan of them finds the
// contacts first, with their start rows in w.walk, and then puts those in time order.

func (s *segment) scanSource(w *workspace, selected *layout.Box, fields layout.Fields, yield func(*layout.Batch) bool) {
	source := s.quarters[sources].vertexRows(selected.Source)
	switch {
	case source.empty():
		return
	case selected.Target == layout.Any && source.len() <= walkedRows:
		s.walkSource(w, source, selected)
	default:
		s.searchSource(w, source, selected)
	}
	s.yieldSource(w, selected, fields, yield)
}

// walkedRows is as many of a source's rows as are walked without weighing other plans.
const walkedRows = 64

// walkSource takes every row to its start, and looks up only the times that those
// leave in doubt.
func (s *segment) walkSource(w *workspace, source rows, selected *layout.Box) {
	s.addRows(w, source)
	w.startWalk(w.targets)
	s.quarters[targets].Map(w.walk)
	if start := s.startRows(selected); start != s.all() {
		w.keep(0, start)
	}
	if len(w.walk) == 0 || s.duration != 0 || s.allEndWithin(w.walk, selected.Ends) {
		return
	}
	end := s.quarters[ends].timeRows(selected.Ends.First, selected.Ends.Last)
	w.next = roomy(w.next, len(w.walk))
	s.quarters[starts].Map(w.next[:copy(w.next, w.walk)])
	kept := rowfilter.KeepTriples(w.next, w.walk, w.targets, end.lo, end.hi)
	w.walk = w.walk[:kept]
	w.truncate(kept)
}

// allEndWithin reports whether some contacts start so late that their ends need no look.
func (s *segment) allEndWithin(startRows []uint32, within layout.Ticks) bool {
	return within.Last == layout.Forever && (s.quarters[ends].time(0) >= within.First || s.StartAt(int(slices.Min(startRows))) >= within.First-1)
}

func (s *segment) searchSource(w *workspace, source rows, selected *layout.Box) {
	switch b := s.boxOf(selected); {
	case selected.Target != layout.Any:
		s.findBetween(w, source, s.quarters[targets].vertexRows(selected.Target), &b, every)
	case selected.Latest > 0:
		s.findLatestFrom(w, source, *selected, &b)
	default:
		s.findFrom(w, source, &b, every)
	}
	w.startWalk(w.targets)
	s.quarters[targets].Map(w.walk)
}

// yieldSource passes on the contacts found.
func (s *segment) yieldSource(w *workspace, selected *layout.Box, fields layout.Fields, yield func(*layout.Batch) bool) {
	w.keys = reuse.Resized(w.keys, len(w.walk))
	for i, start := range w.walk {
		w.keys[i] = uint64(start)<<32 | uint64(w.targets[i])
	}
	if !selected.AnyOrder || selected.Latest > 0 || len(w.keys) > int(s.n/orderedShare) {
		w.spareKeys = radix.Sort(w.keys, w.spareKeys)
	}
	found := &w.found
	for left := s.latestKeys(w.keys, selected.Latest); len(left) > 0; {
		keys := left[:min(len(left), batchRows)]
		left, found.Len = left[len(keys):], len(keys)
		found.Place, found.Source, found.Target = roomy(found.Place, len(keys)), roomy(found.Source, len(keys)), roomy(found.Target, len(keys))
		for i, key := range keys {
			found.Place[i], found.Source[i], found.Target[i] = uint32(key>>32), selected.Source, uint32(key)
		}
		if fields&layout.Targets != 0 {
			s.quarters[targets].vertices(found.Target)
		}
		s.walkTimes(w, fields)
		if !yield(found) {
			return
		}
	}
}

// orderedShare is the share of all places, as one in so many, from which they lie
// close enough for their order to speed up whatever reads them.
const orderedShare = 1024
