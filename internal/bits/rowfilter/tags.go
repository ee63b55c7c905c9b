package rowfilter

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// Tags is the number of different four-bit tags.
const Tags = 16

// TagRows is how many rows the tag functions take at a time.
const TagRows = 32

// Stretches gives each tag a first and a last time.
type Stretches struct{ First, Last [Tags]int64 }

// Overlapping returns a bit for each tag whose first time is at most maxFirst and
// whose last is at least minLast.
func (s *Stretches) Overlapping(maxFirst, minLast int64) (tags uint16) {
	if cpu.Assembly {
		return overlappingKernel(s, maxFirst, minLast)
	}
	for tag := range Tags {
		if s.First[tag] <= maxFirst && s.Last[tag] >= minLast {
			tags |= 1 << tag
		}
	}
	return tags
}

// KeepTagged takes the values of the rows from lo, rounded down to a multiple of
// TagRows, to hi, rounded up. It keeps those of the rows in [lo, hi) whose tag is
// among the live ones, in place, writes those rows' numbers, and counts them.
// Nibbles has every row's tag, and rows is as long as values.
func KeepTagged(values, rows []uint32, nibbles []byte, lo, hi uint32, live uint16) (kept int) {
	if lo >= hi {
		return 0
	}
	first := lo &^ (TagRows - 1)
	n := int(hi-first+TagRows-1) &^ (TagRows - 1)
	values, rows, nibbles = values[:n], rows[:n], nibbles[first/2:][:n/2]
	if cpu.Assembly {
		return keepTaggedKernel(&values[0], &rows[0], &nibbles[0], lo, hi, live)
	}
	for at := uint32(0); at < uint32(n); at += TagRows {
		marks := uint32(0)
		for i, pair := range nibbles[at/2:][:TagRows/2] {
			marks |= uint32(live>>(pair&15)&1|live>>(pair>>4)&1<<1) << (2 * i)
		}
		for ; marks != 0; marks &= marks - 1 {
			i := at + uint32(bits.TrailingZeros32(marks))
			values[kept], rows[kept] = values[i], first+i
			kept += within(first+i, lo, hi)
		}
	}
	return kept
}
