package csa

import (
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// The quarter of starts is in time order, so a contact's place is its row there.

func (s *segment) StartedBy(time int64) int { return int(s.quarters[starts].rowsThrough(time)) }

func (s *segment) StartAt(place int) int64 {
	return s.quarters[starts].time(s.quarters[starts].Symbol(uint32(place)))
}

func (s *segment) EndedBy(time int64) int {
	if s.duration == 0 {
		return int(s.quarters[ends].rowsThrough(time))
	}
	return int(s.quarters[starts].timeRows(layout.StartsFor(layout.AllTicks.First, time, s.duration)).len())
}

func (s *segment) Degrees(vertices, counts []uint32, ofTargets bool) ([]uint32, []uint32) {
	q := &s.quarters[sources]
	if ofTargets {
		q = &s.quarters[targets]
	}
	vertices, counts = vertices[:0], append(q.appendFirsts(counts[:0]), s.n)
	q.alphabet.each(func(symbol int, vertex uint32) {
		vertices, counts[symbol] = append(vertices, vertex), counts[symbol+1]-counts[symbol]
	})
	return vertices, counts[:len(vertices)]
}

// boxOf returns the rows of the times of a box.
func (s *segment) boxOf(times *layout.Box) box {
	b := box{s.startRows(times), s.all(), times.Span()}
	if s.duration == 0 {
		b.end = s.quarters[ends].timeRows(times.Ends.First, times.Ends.Last)
	}
	return b
}

// startRows settles the ends too, if all contacts have one duration.
func (s *segment) startRows(times *layout.Box) rows {
	within := times.Starts
	if s.duration != 0 {
		first, last := layout.StartsFor(times.Ends.First, times.Ends.Last, s.duration)
		within = within.Intersect(layout.Ticks{First: first, Last: last})
	}
	return s.quarters[starts].timeRows(within.First, min(within.Last, times.Ends.Last))
}

func (s *segment) Scan(scratch *layout.Scratch, selected layout.Box, fields layout.Fields, yield func(*layout.Batch) bool) {
	w := newWorkspace(scratch)
	if selected.Source != layout.Any {
		s.scanSource(w, &selected, fields, yield)
		return
	}
	w.scattered.rows = rows{}
	switch b := s.boxOf(&selected); {
	case b.empty():
	case selected.Target == layout.Any:
		s.scanByTime(w, &b, fields, yield)
	default:
		target := s.quarters[targets].vertexRows(selected.Target)
		if selected.Latest > 0 {
			s.narrowToLatest(target, &selected, &b)
		}
		s.scanTarget(w, target, &b, fields, yield)
	}
}

// scanTarget scans one target's rows, which are in time order already.
func (s *segment) scanTarget(w *workspace, target rows, b *box, fields layout.Fields, yield func(*layout.Batch) bool) {
	q, start := &s.quarters[targets], s.possibleStarts(b)
	if target.len() > 64 && start != s.all() {
		target = rows{q.search(target, start.lo), q.search(target, start.hi)}
	}
	for run := q.tree.next(target, b.end.lo); !run.empty(); run = q.tree.next(rows{run.hi, target.hi}, b.end.lo) {
		run.hi = min(run.hi, run.lo+batchRows)
		w.found.Place = roomy(w.found.Place, int(run.len()))
		q.Decode(w.found.Place, run.lo)
		w.found.Place = rowfilter.Keep(w.found.Place, start.lo, start.hi)
		w.next = roomy(w.next, len(w.found.Place))
		if b.end != s.all() || fields&walked != 0 {
			s.quarters[starts].Map(w.next[:copy(w.next, w.found.Place)])
		}
		if !s.yieldPlaces(w, b, fields, yield) {
			return
		}
	}
}

// walked are the fields that take a step along Ψ from a start row.
const walked = layout.Sources | layout.Targets | layout.Ends

func (s *segment) scanByTime(w *workspace, b *box, fields layout.Fields, yield func(*layout.Batch) bool) {
	q, candidates := &s.quarters[starts], s.possibleStarts(b)
	for run := q.tree.next(candidates, b.end.lo); !run.empty(); run = q.tree.next(rows{run.hi, candidates.hi}, b.end.lo) {
		run.hi = min(run.hi, run.lo&^(busyRows-1)+batchRows)
		// Contacts end in about the order in which they start, so from here most match.
		if fields&layout.Targets != 0 && run.hi > max(b.end.lo, w.scattered.hi) && run.len() > batchRows/4 {
			s.scatterTargets(w, rows{run.lo, candidates.hi})
		}
		w.found.Place, w.next = roomy(w.found.Place, int(run.len())), roomy(w.next, int(run.len()))
		reuse.CountFrom(w.found.Place, run.lo)
		if b.end != s.all() || fields&walked != 0 {
			q.Decode(w.next, run.lo)
		}
		if !s.yieldPlaces(w, b, fields, yield) {
			return
		}
	}
}

// yieldPlaces takes start rows as the places found, and their Ψ in w.next. It
// passes on those that end in the box.
func (s *segment) yieldPlaces(w *workspace, b *box, fields layout.Fields, yield func(*layout.Batch) bool) bool {
	found := &w.found
	if b.end != s.all() {
		w.spare = roomy(w.spare, len(w.next))
		kept := rowfilter.KeepTriples(w.next, found.Place, w.spare, b.end.lo, b.end.hi)
		w.next, found.Place = w.next[:kept], found.Place[:kept]
	}
	found.Len = len(found.Place)
	if found.Len == 0 {
		return true
	}
	if fields&layout.Targets != 0 {
		found.Target = roomy(found.Target, found.Len)
		if w.scattered.lookUp(found.Target, found.Place) {
			fields &^= layout.Targets
		}
	}
	if fields&(layout.Sources|layout.Targets) != 0 {
		found.Source = roomy(found.Source, found.Len)
		copy(found.Source, w.next)
		if s.duration == 0 {
			s.quarters[ends].mapNear(w, found.Source)
		}
	}
	if fields&layout.Targets != 0 {
		s.quarters[sources].Map(found.Target[:copy(found.Target, found.Source)])
		s.quarters[targets].vertices(found.Target)
	}
	if fields&layout.Sources != 0 {
		s.quarters[sources].vertices(found.Source)
	}
	s.fillTimes(w, fields)
	return yield(found)
}

func (s *segment) ScanSources(scratch *layout.Scratch, lo, hi uint32, selected layout.Box, fields layout.Fields, yield func(*layout.Batch) bool) {
	w, b, q := newWorkspace(scratch), s.boxOf(&selected), &s.quarters[sources]
	first, _ := q.alphabet.terms.Search(uint64(lo))
	after, _ := q.alphabet.terms.Search(uint64(hi))
	found := &w.found
	for left := (rows{q.First(uint32(first)), q.First(uint32(after))}); !left.empty() && !b.empty(); w.truncate(0) {
		left = s.scanSources(w, left, &b, every, batchRows)
		found.Len = len(w.sources)
		if found.Len == 0 {
			continue
		}
		if fields&(layout.Starts|layout.Ends|layout.Places) != 0 {
			found.Place = roomy(found.Place, found.Len)
			s.quarters[targets].Map(found.Place[:copy(found.Place, w.targets)])
			s.walkTimes(w, fields)
		}
		if fields&layout.Sources != 0 {
			q.vertices(w.sources)
		}
		if fields&layout.Targets != 0 {
			s.quarters[targets].vertices(w.targets)
		}
		found.Source, w.sources = w.sources, found.Source
		found.Target, w.targets = w.targets, found.Target
		if !yield(found) {
			return
		}
	}
}

// walkTimes is fillTimes for when w.next is not known yet.
func (s *segment) walkTimes(w *workspace, fields layout.Fields) {
	if fields&layout.Ends != 0 && s.duration == 0 {
		w.next = roomy(w.next, w.found.Len)
		s.quarters[starts].Map(w.next[:copy(w.next, w.found.Place)])
	}
	s.fillTimes(w, fields)
}

// fillTimes gives the places found their times. It overwrites their Ψ in w.next.
func (s *segment) fillTimes(w *workspace, fields layout.Fields) {
	found := &w.found
	if fields&layout.Starts != 0 || fields&layout.Ends != 0 && s.duration != 0 {
		w.startWalk(found.Place)
		found.Start = s.quarters[starts].times(w, found.Start, w.walk)
	}
	switch {
	case fields&layout.Ends == 0:
	case s.duration == 0:
		found.End = s.quarters[ends].times(w, found.End, w.next)
	default:
		found.End = reuse.Resized(found.End, found.Len)
		for i, start := range found.Start {
			found.End[i] = layout.EndAfter(start, s.duration)
		}
	}
}

// roomy returns a slice of a length with room for the kernels, and any contents.
func roomy(s []uint32, n int) []uint32 {
	s, _ = rowfilter.Extend(s[:0], n)
	return s
}
