package chrono

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/codes"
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
	if counts, more := r.readCounts(len(targets)); q.Spend(uint64(len(targets)) + more) {
		s.matchTimes(q, list, targets[:to], counts, from)
	}
}

// matchTimes reads the times of a list's first edges, and appends the matching
// contacts of those from a given place on. Starts and durations are read in one
// loop, so that the processor works on both streams at once.
func (s *store) matchTimes(q *lists.Query, list int, targets, counts []uint32, from int) {
	starts, startPos := s.streams[startStream].data, s.streams[startStream].offset(list)
	durations, durationPos, durationCode := s.streams[durationStream].data, uint(0), s.codes[durationField]
	if !s.Uniform() {
		durationPos = s.streams[durationStream].offset(list)
	}
	var x uint64
	var first int64
	for place, count := range counts[:len(targets)] {
		context := field(0).in(int(count))
		if x, startPos = s.codes[firstStartFields+context].Read(starts, startPos); s.relative {
			first += codes.Unfold(x)
		} else {
			first = int64(x)
		}
		for start, gapCode := first, s.codes[startGapFields+context]; ; start += int64(x) {
			end := start
			if !s.Uniform() {
				if x, durationPos = durationCode.Read(durations, durationPos); x == 0 {
					end = s.Open
				}
				end += int64(x)
			}
			if q.Holds(start, end) && place >= from {
				q.Hits = append(q.Hits, lists.Hit{Target: targets[place], Start: start, End: end})
			}
			if count--; count == 0 {
				break
			}
			x, startPos = gapCode.Read(starts, startPos)
		}
	}
}
