package csa

import (
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// tags give each source row four bits of time: one of 16 stretches of time that
// holds its whole contact. A query works out which stretches can match, and one
// byte shuffle then tests 32 rows.
type tags struct {
	stretches rowfilter.Stretches // the earliest start and the latest end under each tag
	walked    uint64              // of 256 rows, how many an instant leaves to walk
	nibbles   []byte              // nil if the segment has no tags
}

// tagSet has a bit for each tag.
type tagSet = uint16

const allTags tagSet = 1<<rowfilter.Tags - 1

func tagBytes(n uint32) int {
	return int(n+rowfilter.TagRows-1) / rowfilter.TagRows * rowfilter.TagRows / 2
}

func readTags(r *wire.Reader, n uint32, walked int) tags {
	t := tags{walked: uint64(walked)}
	for tag := range rowfilter.Tags {
		t.stretches.First[tag], t.stretches.Last[tag] = r.Int64(), r.Int64()
	}
	t.nibbles = r.Bytes()
	r.Check(len(t.nibbles) == tagBytes(n), "the tags are miscounted")
	return t
}

// live returns the tags whose contacts can match a span.
func (t *tags) live(span layout.Span) tagSet {
	if t.nibbles == nil {
		return allTags
	}
	return t.stretches.Overlapping(span.MaxStart, span.MinEnd)
}

func (t *tags) of(row uint32) byte { return t.nibbles[row/2] >> (row % 2 * 4) & 15 }

func (t *tags) prefetch(r rows) {
	if t.nibbles != nil && !r.empty() {
		rowfilter.Prefetch(t.nibbles, r.lo/2, r.hi/2)
	}
}

// addTagged is addRows, less the rows whose tag is not in the set.
func (s *segment) addTagged(w *workspace, r rows, live tagSet) {
	if live == allTags {
		s.addRows(w, r)
		return
	}
	from, first := len(w.sources), r.lo&^(rowfilter.TagRows-1)
	n := (r.hi - first + rowfilter.TagRows - 1) &^ (rowfilter.TagRows - 1)
	var sourceRows, targetRows []uint32
	w.sources, sourceRows = rowfilter.Extend(w.sources, int(n))
	w.targets, targetRows = rowfilter.Extend(w.targets, int(n))
	s.quarters[sources].Decode(targetRows[:min(n, s.n-first)], first)
	w.truncate(from + rowfilter.KeepTagged(targetRows, sourceRows, s.tags.nibbles, r.lo, r.hi, live))
}
