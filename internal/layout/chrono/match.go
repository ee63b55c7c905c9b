package chrono

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
)

func (s *store) reader(q *lists.Query) *reader {
	r := layout.Workspace[reader](q.Scratch)
	r.store = s
	return r
}

func (s *store) Reverse(q *lists.Query, dst []uint32, target uint32) []uint32 {
	r := s.reader(q)
	for list := range s.Sources.Len() {
		targets := r.readTargets(list, 0)
		if !q.Spend(uint64(len(targets))) {
			break
		}
		if _, found := slices.BinarySearch(targets, target); found {
			dst = append(dst, uint32(list))
		}
	}
	return dst
}

func (s *store) Match(q *lists.Query, list int, target uint32) {
	r := s.reader(q)
	targets := r.readTargets(list, 0)
	from, to := 0, len(targets)
	if target != layout.Any {
		place, found := slices.BinarySearch(targets, target)
		if !found {
			return
		}
		from, to = place, place+1
	}
	counts, more := r.readCounts(len(targets))
	if !q.Spend(uint64(len(targets)) + more) {
		return
	}
	t := timeReader{store: s, window: q.Window, starts: s.streams[startStream].data, durations: s.streams[durationStream].data}
	var durationPos uint
	if !s.Uniform() {
		t.durationCode, durationPos = s.codes[durationField], s.streams[durationStream].offset(list)
	}
	t.hits = slices.Grow(q.Hits, len(targets)+int(more))
	t.read(counts[:to], s.streams[startStream].offset(list), durationPos)
	hits := t.hits[len(q.Hits):]
	q.Hits = t.hits[:len(q.Hits)]
	for _, hit := range hits {
		if place := int(hit.Target); place >= from && q.Holds(hit.Start, hit.End) {
			hit.Target = targets[place]
			q.Hits = append(q.Hits, hit)
		}
	}
}

// timeReader decodes the times of a list. Its loop is where a query's time goes,
// so it makes no calls, and leaves what it can to a pass over the few hits.
type timeReader struct {
	*store
	window            lists.Window
	starts, durations []byte
	durationCode      *codes.Code // nil if no durations are stored
	hits              []lists.Hit // with room for the whole list
}

// read appends the contacts within MaxStart and MinEnd, with their edge's place
// for a target. One loop reads starts and durations, so that the processor works
// on both streams at once.
func (t *timeReader) read(counts []uint32, startPos, durationPos uint) {
	var x uint64
	var first int64
	for place, count := range counts {
		context := field(0)
		if count > 1 {
			context = context.in(int(count))
		}
		x, startPos = t.codes[firstStartFields+context].Read(t.starts, startPos)
		if t.relative {
			first += codes.Unfold(x)
		} else {
			first = int64(x)
		}
		for start := first; ; start += int64(x) {
			end := start
			if t.durationCode != nil {
				x, durationPos = t.durationCode.Read(t.durations, durationPos)
				if x == 0 {
					end = t.Open
				}
				end += int64(x)
			}
			if (t.window.MaxStart-start)|(end-t.window.MinEnd) >= 0 {
				t.hits = t.hits[:len(t.hits)+1]
				t.hits[len(t.hits)-1] = lists.Hit{Target: uint32(place), Start: start, End: end}
			}
			count--
			if count == 0 {
				break
			}
			x, startPos = t.codes[startGapFields+context].Read(t.starts, startPos)
		}
	}
}
