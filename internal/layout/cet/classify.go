package cet

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// kind is the way in which a contact ends. Each kind that occurs gets a tier.
type kind uint8

const (
	// A brief contact lasts little longer than the shortest one.
	brief kind = iota
	// A long one has its end indexed.
	long
	// A cut one ends with many others, as when a recording stops. That takes no bits.
	cut
	// An unending one is open, which takes none either.
	unending
)

const (
	// briefCohorts is the most cohorts in which a brief contact may or may not reach a time.
	briefCohorts = 128
	// A tier costs each query a search, so brief and cut contacts count as long
	// unless they are at least one in this many of those that end.
	minShare = 16
)

// classify returns the kind of each contact, and the kinds that occur, commonest first.
func classify(c *sorted) (kinds, order []kind) {
	kinds = make([]kind, len(c.times))
	shortest, closed := uint64(math.MaxUint64), 0
	for i := range kinds {
		if c.end(i) == key(layout.Forever) {
			kinds[i] = unending
		} else {
			shortest, closed = min(shortest, c.duration(i)), closed+1
		}
	}
	slack := briefSlack(c.starts)
	enders := make([]uint32, len(c.ends)) // of the long contacts
	for i, k := range kinds {
		if k == brief && c.duration(i)-shortest > slack {
			kinds[i] = long
			enders[c.endIndex(i)]++
		}
	}
	most := slices.Max(enders)
	commonest, hasCut := uint32(slices.Index(enders, most)), most > 0 && int(most)*minShare >= closed
	var counts [maxTiers]int
	for i := range kinds {
		if hasCut && c.endIndex(i) == commonest {
			kinds[i] = cut
		}
		counts[kinds[i]]++
	}
	if counts[brief]*minShare < closed {
		for i, k := range kinds {
			if k == brief {
				kinds[i] = long
			}
		}
		counts[brief], counts[long] = 0, counts[long]+counts[brief]
	}
	order = slices.DeleteFunc([]kind{brief, long, cut, unending}, func(k kind) bool { return counts[k] == 0 })
	slices.SortStableFunc(order, func(a, b kind) int { return counts[b] - counts[a] })
	return kinds, order
}

// briefSlack returns by how much a brief contact may outlast the shortest: the
// most that fills a number of bits and never spans more than briefCohorts starts.
func briefSlack(starts []int64) uint64 {
	if len(starts) <= briefCohorts {
		return math.MaxUint64
	}
	narrowest := uint64(math.MaxUint64)
	for i, start := range starts[briefCohorts:] {
		narrowest = min(narrowest, uint64(start-starts[i]))
	}
	return 1<<(bits.Len64(narrowest)-1) - 1
}
