package csa

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// stamps take the place of tags where so many contacts are active at once that
// ruling out the others does not help. They give each source row its start and its
// end to a byte each. That settles all rows but those in the very cell of the
// query's time, about one in a hundred, with no walk.
type stamps struct {
	// A start's stamp is the number of cuts at or before it. An end's is the number of
	// cuts after it, so that for both a smaller stamp is more surely active.
	startCuts, endCuts *[stampCells]uint64 // as terms; the last of each is not a cut
	stride             int                 // bytes for a group; one plane if all contacts are open
	bytes              []byte              // nil if the segment has no stamps
}

const (
	stampCells = 256
	// stampsMark stands where tags have their first number, and is above its range.
	stampsMark = 257
)

func stampBytes(n uint32, stride int) int {
	return int(n+rowfilter.StampRows-1) / rowfilter.StampRows * stride
}

func stampStride(duration int64) int {
	if duration == layout.Forever {
		return rowfilter.StampRows
	}
	return 2 * rowfilter.StampRows
}

func readStamps(r *wire.Reader, n uint32, stride int) stamps {
	cuts := wire.Array[uint64](r)
	t := stamps{stride: stride, bytes: r.Bytes()}
	if !r.Check(len(cuts) == 2*stampCells && len(t.bytes) == stampBytes(n, stride), "the stamps are miscounted") {
		return stamps{}
	}
	t.startCuts, t.endCuts = (*[stampCells]uint64)(cuts), (*[stampCells]uint64)(cuts[stampCells:])
	return t
}

// limits returns the stamps of a span's two times. The searches go in step, as each
// waits for its own loads.
func (t *stamps) limits(span layout.Span) (start, end byte) {
	maxStart, minEnd := timeTerm(span.MaxStart), timeTerm(span.MinEnd)
	for step := byte(stampCells / 2); step > 0; step /= 2 {
		_, beforeStart := bits.Sub64(maxStart, t.startCuts[start+step-1], 0)
		_, beforeEnd := bits.Sub64(minEnd, t.endCuts[end+step-1], 0)
		start, end = start+step&(byte(beforeStart)-1), end+step&(byte(beforeEnd)-1)
	}
	if t.stride == rowfilter.StampRows {
		return start, stampCells - 1
	}
	return start, ^end
}

func (t *stamps) of(row uint32) (start, end byte) {
	at := int(row/rowfilter.StampRows)*t.stride + int(row%rowfilter.StampRows)
	return t.bytes[at], t.bytes[at+t.stride-rowfilter.StampRows]
}

func (t *stamps) prefetch(r rows) {
	if t.bytes != nil && !r.empty() {
		stride := uint32(t.stride)
		rowfilter.Prefetch(t.bytes, r.lo/rowfilter.StampRows*stride, (r.hi-1)/rowfilter.StampRows*stride+stride-1)
	}
}

// stampedRows is as many rows as are judged by their stamps even if some edge is so
// busy that it could be searched.
const stampedRows = 1024

// usesStamps reports whether addStamped is the way through so many source rows.
func (s *segment) usesStamps(n uint32) bool {
	return s.stamps.bytes != nil && (n <= stampedRows || s.busiest < busyRows || int(s.n) < 8*s.edges)
}

// addStamped adds, in order, the contacts among some source rows that match a span.
func (s *segment) addStamped(w *workspace, r rows, span layout.Span) {
	start, end := s.stamps.limits(span)
	w.unsure = w.unsure[:0]
	for !r.empty() {
		first := r.lo &^ (rowfilter.StampRows - 1)
		batch := rows{r.lo, min(r.hi, first+batchRows)}
		verdicts := w.verdicts[:(batch.hi-first+rowfilter.StampRows-1)/rowfilter.StampRows]
		rowfilter.Stamped(verdicts, s.stamps.bytes[int(first/rowfilter.StampRows)*s.stamps.stride:], s.stamps.stride, start, end)
		verdicts[0].Within &= ^uint32(0) << (batch.lo - first)
		verdicts[len(verdicts)-1].Within &= ^uint32(0) >> (-batch.hi % rowfilter.StampRows)
		s.addWithin(w, first, verdicts)
		r.lo = batch.hi
	}
	if len(w.unsure) > 0 && span != layout.Always {
		s.settleUnsure(w, span, start, end)
	}
}

// addWithin adds the rows of some verdicts, and notes in w.unsure where those on the
// border went.
func (s *segment) addWithin(w *workspace, first uint32, verdicts []rowfilter.Verdict) {
	for len(verdicts) > 0 && verdicts[0].Within == 0 {
		first, verdicts = first+rowfilter.StampRows, verdicts[1:]
	}
	for len(verdicts) > 0 && verdicts[len(verdicts)-1].Within == 0 {
		verdicts = verdicts[:len(verdicts)-1]
	}
	if len(verdicts) == 0 {
		return
	}
	from, n := len(w.sources), len(verdicts)*rowfilter.StampRows
	var sourceRows, targetRows []uint32
	w.sources, sourceRows = rowfilter.Extend(w.sources, n)
	w.targets, targetRows = rowfilter.Extend(w.targets, n)
	s.quarters[sources].Decode(targetRows[:min(uint32(n), s.n-first)], first)
	kept := from
	for _, v := range verdicts {
		for border := v.Border & v.Within; border != 0; border &= border - 1 {
			w.unsure = append(w.unsure, uint32(kept+bits.OnesCount32(v.Within&(border&-border-1))))
		}
		kept += bits.OnesCount32(v.Within)
	}
	w.truncate(from + rowfilter.KeepWithin(targetRows, sourceRows, verdicts, first))
}

// matchesAt walks from a target row to the times that its stamps leave in doubt.
func (s *segment) matchesAt(target uint32, span layout.Span, startInDoubt, endInDoubt bool) bool {
	q, row := &s.quarters[starts], s.quarters[targets].Get(target)
	if startInDoubt && row >= q.rowsThrough(span.MaxStart) {
		return false
	}
	return !endInDoubt || s.duration != 0 || q.Get(row) >= s.quarters[ends].rowsBefore(span.MinEnd)
}

// settleUnsure walks the contacts at the positions in w.unsure, and drops those that
// do not match.
func (s *segment) settleUnsure(w *workspace, span layout.Span, maxStart, maxEnd byte) {
	failed := w.unsure[:0]
	if len(w.unsure) <= 2 {
		for _, i := range w.unsure {
			start, end := s.stamps.of(w.sources[i])
			if !s.matchesAt(w.targets[i], span, start == maxStart, end == maxEnd) {
				failed = append(failed, i)
			}
		}
	} else {
		failed = s.walkUnsure(w, span)
	}
	if len(failed) == 0 {
		return
	}
	kept, next := failed[0], failed[0]
	for _, i := range failed {
		kept, next = kept+w.move(kept, next, i), i+1
	}
	w.truncate(int(kept + w.move(kept, next, uint32(len(w.sources)))))
}

// walkUnsure returns those of w.unsure that do not match, in their place.
func (s *segment) walkUnsure(w *workspace, span layout.Span) (failed []uint32) {
	b := s.matching(span)
	w.walk, w.next = roomy(w.walk, len(w.unsure)), roomy(w.next, len(w.unsure))
	for k, i := range w.unsure {
		w.walk[k] = w.targets[i]
	}
	s.quarters[targets].Map(w.walk)
	if b.end != s.all() {
		s.quarters[starts].Map(w.next[:copy(w.next, w.walk)])
	}
	failed = w.unsure[:0]
	for k, i := range w.unsure {
		if !b.start.contains(w.walk[k]) || b.end != s.all() && !b.end.contains(w.next[k]) {
			failed = append(failed, i)
		}
	}
	return failed
}

// move moves the contacts at positions [from, to) back, and returns how many they are.
func (w *workspace) move(at, from, to uint32) uint32 {
	copy(w.sources[at:], w.sources[from:to])
	copy(w.targets[at:], w.targets[from:to])
	return to - from
}
