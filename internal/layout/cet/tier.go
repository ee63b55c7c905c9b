package cet

import (
	"math"
	"math/bits"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/wavelet"
)

// tier is the contacts that end in one way, in the order of their places.
type tier struct {
	earlier []tier
	// passed has a bit for each contact that no earlier tier holds: 0 if this one
	// holds it. The last tier holds all that is left, and has no bitmap.
	passed *bitmap.Plain
	edges  *wavelet.Pairs

	durations, endings interval // the extremes

	// A brief tier stores by how much each duration exceeds the shortest.
	extras packed.Array
	// Any other tier indexes its ends: each position has its rank among the distinct ones.
	ends     times
	endRanks *wavelet.Matrix
}

func (t *tier) brief() bool { return t.endRanks == nil }

// position counts the tier's contacts before a place.
func (t *tier) position(place int) int {
	for i := range t.earlier {
		place = t.earlier[i].passed.Rank1(place)
	}
	if t.passed != nil {
		return t.passed.Rank0(place)
	}
	return place
}

// toPlaces replaces each position with its place.
func (t *tier) toPlaces(positions []uint32) {
	if t.passed != nil {
		selectEach(t.passed, positions, false)
	}
	for i := len(t.earlier) - 1; i >= 0; i-- {
		selectEach(t.earlier[i].passed, positions, true)
	}
}

// selectEach replaces each number k with the index of the one, or the zero, that
// has k others before it. Consecutive numbers take one select for each word.
func selectEach(b *bitmap.Plain, numbers []uint32, ones bool) {
	var next, base uint32
	var later uint64 // the wanted bits after the last one found, in its word
	for i, k := range numbers {
		if k != next || later == 0 {
			var at int
			if ones {
				at = b.Select1(int(k))
				later = b.Words()[at>>6]
			} else {
				at = b.Select0(int(k))
				later = ^b.Words()[at>>6]
			}
			base, later = uint32(at&^63), later>>(at&63)<<(at&63)
		}
		numbers[i] = base + uint32(bits.TrailingZeros64(later))
		next, later = k+1, later&(later-1)
	}
}

// startsEnding returns the starts from which a contact of the tier may end in an
// interval, and those from which it must.
func (t *tier) startsEnding(ends interval) (may, must interval) {
	if ends.intersect(t.endings).empty() {
		return nothing, nothing
	}
	may, must = interval{0, math.MaxUint64}, interval{0, math.MaxUint64}
	shortest, longest := t.durations.first, t.durations.last
	if ends.first > t.endings.first {
		may.first, must.first = ends.first-min(longest, ends.first), ends.first-min(shortest, ends.first)
	}
	if ends.last < t.endings.last {
		// No end is less than the shortest duration, so only the longest can wrap.
		may.last, must.last = ends.last-shortest, ends.last-longest
		if longest > ends.last {
			must = nothing
		}
	}
	return may, must
}

// briefEnd is the end of the contact at a position of a brief tier, given its start.
func (t *tier) briefEnd(position int, start uint64) uint64 {
	return start + t.durations.first + t.extras.Get(position)
}

// endAt is the end of the contact at a position of a tier.
func (g *segment) endAt(t *tier, position int) uint64 {
	if !t.brief() {
		return t.ends.at(int(t.endRanks.Access(position)))
	}
	place := [1]uint32{uint32(position)}
	t.toPlaces(place[:])
	return t.briefEnd(position, key(g.StartAt(int(place[0]))))
}
