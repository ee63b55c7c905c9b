package naive

import (
	"math"
	"math/rand/v2"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Random returns n contacts over vertices below the returned count. Each call
// draws a different kind of graph: few or many vertices, hubs, tied or distinct
// times, point, equal, open, short or mixed durations, duplicates, and times at
// the ends of the 64-bit range.
func Random(random *rand.Rand, n int) (contacts List, vertices int) {
	pick := func(choices ...int64) int64 { return choices[random.IntN(len(choices))] }
	used := pick(1, 2, 5, 20, 200, int64(n))
	spacing := pick(1, 1, 1, 3, 100)
	lifetime := pick(1, 4, 30, 500, int64(n), 50*int64(n), 1<<40)
	origin := pick(0, 0, -lifetime/2, 1_700_000_000, math.MinInt64, math.MaxInt64-4*lifetime-8)
	hubs, durations, strays := random.IntN(3) == 0, random.IntN(8), random.IntN(6) == 0
	vertex := func() uint32 {
		if hubs {
			return uint32(random.Int64N(random.Int64N(random.Int64N(used)+1)+1) * spacing)
		}
		return uint32(random.Int64N(used) * spacing)
	}
	for len(contacts) < n {
		c := layout.Contact{Source: vertex(), Target: vertex(), Start: origin + random.Int64N(lifetime)}
		if strays && random.IntN(50) == 0 {
			c.Start = pick(math.MinInt64, -1<<61, 1<<61, math.MaxInt64-2*lifetime-8)
		}
		c.End = randomEnd(random, durations, c.Start, lifetime)
		if len(contacts) > 0 && random.IntN(4) == 0 {
			like := contacts[random.IntN(len(contacts))]
			c.Source, c.Target = like.Source, like.Target
			if random.IntN(4) == 0 {
				c = like
			} else if random.IntN(3) == 0 && like.End < math.MaxInt64-2*lifetime-8 {
				c.Start, c.End = like.End, randomEnd(random, durations, like.End, lifetime)
			}
		}
		contacts = append(contacts, c)
	}
	return contacts, int(used*spacing + pick(0, 2))
}

func randomEnd(random *rand.Rand, durations int, start, lifetime int64) int64 {
	switch {
	case durations == 0:
		return start + 1
	case durations == 1:
		return start + 1 + lifetime/7
	case durations == 2, durations == 3 && random.IntN(40) == 0, durations == 4 && random.IntN(3) == 0:
		return layout.Forever
	case durations == 5, durations == 6 && random.IntN(40) == 0:
		return start + 1 + random.Int64N(lifetime)
	}
	return start + 1 + random.Int64N(lifetime/50+3)
}

// FromBytes reads a fuzzer's bytes as contacts, four bytes each.
func FromBytes(data []byte) (contacts List, vertices int) {
	for ; len(data) >= 4; data = data[4:] {
		c := layout.Contact{Source: uint32(data[0] & 31), Target: uint32(data[1] & 31), Start: int64(int8(data[2])) << (data[0] >> 5 * 8)}
		c.End = c.Start + 1 + int64(data[3])<<(data[1]>>5*6)
		if data[3] == 255 {
			c.End = layout.Forever
		}
		contacts = append(contacts, c)
	}
	return contacts, 32
}

// Time returns a time that is likely to lie on or next to a contact's edge.
func (l List) Time(random *rand.Rand) int64 {
	if len(l) == 0 || random.IntN(20) == 0 {
		return [...]int64{math.MinInt64, math.MinInt64 + 1, -1, 0, math.MaxInt64 - 1, math.MaxInt64}[random.IntN(6)]
	}
	c := l[random.IntN(len(l))]
	return [...]int64{c.Start - 1, c.Start, c.Start, c.Start + 1, c.Start/2 + c.End/2, c.End - 1, c.End, c.End + 1}[random.IntN(8)]
}

// Pair returns two vertices below the count, most often an edge of the list.
func (l List) Pair(random *rand.Rand, vertices int) (source, target uint32) {
	if len(l) == 0 || random.IntN(5) == 0 {
		return uint32(random.IntN(vertices)), uint32(random.IntN(vertices))
	}
	c := l[random.IntN(len(l))]
	return c.Source, c.Target
}
