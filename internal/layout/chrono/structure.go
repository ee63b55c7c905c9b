package chrono

import (
	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
)

// reader decodes records of the structure stream. It is a query's workspace.
//
// Damaged counts either exhaust the query's budget, or break a slice bound.
type reader struct {
	*store
	pos uint

	targets [maxChain + 1][]uint32 // of a list, its reference, and so on
	counts  []uint32               // the contacts of each edge of the list

	copied, spanned, residuals, merged []uint32
}

func (r *reader) next(f field) (x uint64) {
	x, r.pos = r.codes[f].Read(r.streams[structureStream].data, r.pos)
	return x
}

// nextUpTo reads a count that is at most limit in a sound record.
func (r *reader) nextUpTo(f field, limit int) int { return int(min(r.next(f), uint64(limit))) }

// readTargets returns the distinct targets of a list, and stops before its repeats.
// Depth is the number of references that led to the list.
func (r *reader) readTargets(list, depth int) []uint32 {
	targets := &r.targets[depth] // out of range if a damaged chain is too long
	r.pos = r.streams[structureStream].offset(list)
	degree := r.nextUpTo(degreeField, r.Contacts-1) + 1
	var copied, spanned []uint32
	if back := r.nextUpTo(referenceField, list); back > 0 {
		pos := r.pos
		reference := r.readTargets(list-back, depth+1)
		r.pos = pos
		copied = r.readCopied(reference)
	}
	source := int64(r.Sources.Get(list))
	if len(copied) < degree {
		spanned = r.readIntervals(source, degree-len(copied))
	}
	if len(copied)+len(spanned) == 0 {
		*targets = reuse.Resized(*targets, degree)
		r.readResiduals(*targets, source)
		return *targets
	}
	r.residuals = reuse.Resized(r.residuals, max(degree-len(copied)-len(spanned), 0))
	r.readResiduals(r.residuals, source)
	r.merged = lists.Merge(r.merged[:0], spanned, r.residuals)
	*targets = lists.Merge((*targets)[:0], copied, r.merged)
	return *targets
}

func (r *reader) readCopied(reference []uint32) []uint32 {
	r.copied = r.copied[:0]
	runs := r.nextUpTo(runCountField, len(reference))
	for i := range runs + 1 {
		run := len(reference)
		if i < runs {
			run = r.nextUpTo(runField, run) + min(i, 1)
		}
		if i%2 == 0 {
			r.copied = append(r.copied, reference[:run]...)
		}
		reference = reference[run:]
	}
	return r.copied
}

// readIntervals returns the targets in intervals, of which there are at most limit.
func (r *reader) readIntervals(source int64, limit int) []uint32 {
	r.spanned = r.spanned[:0]
	var target uint32
	for i := range r.nextUpTo(intervalCountField, limit/minInterval) {
		if gap := r.next(intervalGapField); i == 0 {
			target = uint32(source + codes.Unfold(gap))
		} else {
			target += uint32(gap) + 1
		}
		for range min(r.nextUpTo(intervalLengthField, limit)+minInterval, limit-len(r.spanned)) {
			r.spanned = append(r.spanned, target)
			target++
		}
	}
	return r.spanned
}

func (r *reader) readResiduals(targets []uint32, source int64) {
	if len(targets) == 0 {
		return
	}
	target := uint32(source + codes.Unfold(r.next(firstResidualField)))
	targets[0] = target
	code, data, pos := r.codes[residualFields.in(len(targets))], r.streams[structureStream].data, r.pos
	for i := 1; i < len(targets); i++ {
		var gap uint64
		gap, pos = code.Read(data, pos)
		target += uint32(gap) + 1
		targets[i] = target
	}
	r.pos = pos
}

// readCounts returns the number of contacts on each edge, and how many they
// are beyond one an edge.
func (r *reader) readCounts(degree int) (counts []uint32, more uint64) {
	counts = reuse.Resized(r.counts, degree)
	r.counts = counts
	for i := range counts {
		counts[i] = 1
	}
	repeats := r.nextUpTo(repeatCountField, degree)
	gapCode, countCode, data, pos := r.codes[repeatGapField], r.codes[repeatField], r.streams[structureStream].data, r.pos
	for place := uint64(0); repeats > 0; repeats, place = repeats-1, place+1 {
		var gap, count uint64
		gap, pos = gapCode.Read(data, pos)
		count, pos = countCode.Read(data, pos)
		place += gap
		counts[place] = uint32(count) + 2
		more += uint64(counts[place] - 1)
	}
	return counts, more
}
