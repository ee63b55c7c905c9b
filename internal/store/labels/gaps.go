package labels

import (
	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// gaps are the numbers that a wide numbering has and a narrow one lacks. The zero
// value has none.
type gaps struct {
	wide   *bitmap.EliasFano // the numbers themselves
	narrow *bitmap.EliasFano // for each, how many of the narrow numbering come before it
}

// appendGaps takes ascending numbers of the wide numbering, which it overwrites.
func appendGaps(dst []byte, numbers []uint64) []byte {
	dst = wire.AppendBytes(dst, bitmap.AppendEliasFano(nil, numbers))
	for i := range numbers {
		numbers[i] -= uint64(i)
	}
	return wire.AppendBytes(dst, bitmap.AppendEliasFano(nil, numbers))
}

func readGaps(r *wire.Reader) gaps {
	g := gaps{wire.Nested(r, bitmap.ViewEliasFano), wire.Nested(r, bitmap.ViewEliasFano)}
	if !r.Check(r.Err() == nil && g.wide.Len() == g.narrow.Len(), "its gaps are miscounted") || g.wide.Len() == 0 {
		return gaps{}
	}
	return g
}

func (g gaps) len() int {
	if g.wide == nil {
		return 0
	}
	return g.wide.Len()
}

// widen turns a narrow number into a wide one.
func (g gaps) widen(v uint32) uint32 {
	if g.wide == nil {
		return v
	}
	before, _ := g.narrow.Search(uint64(v) + 1)
	return v + uint32(before)
}

// close turns a wide number into a narrow one. A gap gives the one that follows it.
func (g gaps) close(v uint32) (narrow uint32, isGap bool) {
	if g.wide == nil {
		return v, false
	}
	before, isGap := g.wide.Search(uint64(v))
	return v - uint32(before), isGap
}

// verify holds the gaps to a wide numbering of the given size.
func (g gaps) verify(count int) error {
	if g.wide == nil {
		return nil
	}
	if g.len() > count || g.wide.Verify() != nil || g.narrow.Verify() != nil {
		return wire.Damaged("a list of label numbers is broken")
	}
	for i := range g.len() {
		at := g.wide.Get(i)
		if at >= uint64(count) || g.narrow.Get(i) != at-uint64(i) || i > 0 && g.wide.Get(i-1) >= at {
			return wire.Damaged("a list of label numbers is out of order")
		}
	}
	return nil
}
