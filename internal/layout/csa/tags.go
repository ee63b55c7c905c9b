package csa

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/parallel"
	"github.com/tgcsa/tgcsa/internal/wire"
)

// tags give each source row four bits of time: which of 15 equal stretches of
// the start rows its contact is in, or 15 for a contact that lasts unusually
// long. The stretches that can match a window are adjacent, so two comparisons
// test eight rows at once.
type tags struct {
	usual   uint64 // the longest duration that is not tagged as long
	nibbles []byte // nil if the segment has no tags
	scale   uint64 // from a start row to its stretch
}

const (
	stretches = 15
	longTag   = 15
)

// tagSet is the tags that can match, as first | last<<8 | 1<<16. Zero is no constraint.
type tagSet uint32

func tagScale(n uint32) uint64 { return stretches << 32 / uint64(n) }

func stretchOf(startRow uint32, scale uint64) uint32 { return uint32(uint64(startRow) * scale >> 32) }

// planTags decides whether tags are worth their four bits, and if so for which
// usual duration. They are when `out` has no cheap way in from the time side,
// because many contacts are active at once, and they rule out most rows.
func planTags(t *layout.Table, f facts) (usual uint64, worthwhile bool) {
	const samples = 1024
	if f.duration != 0 && f.duration != layout.Forever || t.Len() < samples {
		return 0, false
	}
	var durations []uint64
	var startTimes, endTimes []int64
	degree := 0.0
	for i := range samples {
		row := i * t.Len() / samples
		c := t.Contact(row)
		durations, startTimes, endTimes = append(durations, durationOf(c)), append(startTimes, c.Start), append(endTimes, c.End)
		lo, _ := slices.BinarySearch(t.Source, c.Source)
		hi, _ := slices.BinarySearch(t.Source, c.Source+1)
		degree += float64(hi-lo) / samples
	}
	slices.Sort(durations)
	slices.Sort(startTimes)
	slices.Sort(endTimes)
	// The share of contacts that are active when a typical one starts.
	active := 0.0
	for i, start := range startTimes {
		ended, _ := slices.BinarySearch(endTimes, start+1)
		active += float64(i+1-ended) / samples / samples
	}
	// The share of rows that a query would still walk, for a few choices.
	walked := 1.0
	for _, long := range []int{0, samples / 64, samples / 16, samples / 4} {
		duration, near := durations[samples-1-long], 0
		if long == 0 {
			duration = f.longest
		}
		for i, start := range startTimes {
			first, _ := slices.BinarySearch(startTimes, start-int64(min(duration, timeTerm(start))))
			near += i - first
		}
		if share := float64(near)/samples/samples + float64(long)/samples + 1.0/stretches; share < walked {
			usual, walked = duration, share
		}
	}
	return usual, active > 1.0/256 && active*float64(t.Len())*costScan > degree*costAccess && degree > 2*fewRows && walked < 0.5
}

func durationOf(c layout.Contact) uint64 {
	if c.End == layout.Forever {
		return unbounded
	}
	return uint64(c.End - c.Start)
}

// markLong returns the nibbles with only the long contacts tagged.
func markLong(t *layout.Table, usual uint64) []byte {
	nibbles := make([]byte, tagBytes(uint32(t.Len())))
	parallel.Ranges((t.Len()+1)/2, func(lo, hi int) {
		for row := 2 * lo; row < min(2*hi, t.Len()); row++ {
			if durationOf(t.Contact(row)) > usual {
				nibbles[row/2] |= longTag << (row % 2 * 4)
			}
		}
	})
	return nibbles
}

// appendTags completes what markLong began, given the first two quarters' Ψ.
func appendTags(dst, nibbles []byte, usual uint64, toTarget, toStart []uint32) []byte {
	scale := tagScale(uint32(len(toTarget)))
	for row, target := range toTarget {
		nibbles[row/2] |= byte(stretchOf(toStart[target], scale)) << (row % 2 * 4)
	}
	return wire.AppendBytes(wire.AppendUint64(dst, usual), nibbles)
}

// tagBytes rounds up to whole groups of rows.
func tagBytes(n uint32) int { return int(n+busyRows-1) / busyRows * busyRows / 2 }

func readTags(r *wire.Reader, n uint32) tags {
	t := tags{usual: r.Uint64(), nibbles: r.Bytes(), scale: tagScale(n)}
	r.Check(len(t.nibbles) == tagBytes(n), "the tags are miscounted")
	return t
}

func (s *segment) liveTags(b *box) tagSet {
	if s.tags.nibbles == nil {
		return 0
	}
	start := s.startsLasting(b, s.tags.usual)
	if start == s.all() {
		return 0
	}
	return tagSet(stretchOf(start.lo, s.tags.scale) | stretchOf(max(start.hi, 1)-1, s.tags.scale)<<8 | 1<<16)
}

// marks returns a bit for each row of r, which lies within one group, that is set
// if its tag is in the set.
func (t *tags) marks(r rows, live tagSet) uint32 {
	const ones = 0x0101010101010101
	// Adding these carries into bit 4 of a byte whose tag is at least first, and above last.
	fromFirst, afterLast := (16-uint64(live&15))*ones, (15-uint64(live>>8&15))*ones
	group, marks := t.nibbles[r.lo/busyRows*busyRows/2:][:busyRows/2], uint32(0)
	for i := range 4 {
		eight := uint64(binary.LittleEndian.Uint32(group[4*i:]))
		eight = (eight | eight<<16) & 0x0000ffff0000ffff
		eight = (eight | eight<<8) & 0x00ff00ff00ff00ff
		eight = (eight | eight<<4) & (15 * ones)
		hits := ((eight+fromFirst)&^(eight+afterLast) | (eight + ones)) >> 4 & ones
		marks |= uint32(hits*0x0102040810204080>>56) << (8 * i)
	}
	return marks >> (r.lo % busyRows) & uint32(1<<r.len()-1)
}

// keepMarked drops the contacts, from the given position on, whose bit is clear.
func (w *workspace) keepMarked(from int, marks uint32) {
	kept := from
	for ; marks != 0; marks, kept = marks&(marks-1), kept+1 {
		i := from + bits.TrailingZeros32(marks)
		w.sources[kept], w.targets[kept] = w.sources[i], w.targets[i]
	}
	w.truncate(kept)
}
