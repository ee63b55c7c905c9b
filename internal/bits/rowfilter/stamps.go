package rowfilter

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// StampRows is how many rows have their stamps together.
const StampRows = 32

// Verdict says which of StampRows rows lie within two limits, as a bit for each.
type Verdict struct {
	Within uint32 // neither stamp is above its limit
	Border uint32 // within, and one is at its limit
}

// Stamped judges a group of rows for each of the verdicts. A group takes stride
// bytes of stamps: its rows' first stamps lead, and their second stamps end it. So
// with a stride of StampRows the two are the same.
func Stamped(verdicts []Verdict, stamps []byte, stride int, first, second byte) {
	stamps = stamps[:len(verdicts)*stride]
	if cpu.Assembly && len(verdicts) > 0 && stride >= StampRows {
		stampedKernel(&verdicts[0], len(verdicts), &stamps[0], stride, first, second)
		return
	}
	for g := range verdicts {
		group, v := stamps[g*stride:][:stride], Verdict{}
		for row, a := range group[:StampRows] {
			b := group[stride-StampRows+row]
			in := uint32(within(uint32(a), 0, uint32(first)+1) & within(uint32(b), 0, uint32(second)+1))
			inside := uint32(within(uint32(a), 0, uint32(first)) & within(uint32(b), 0, uint32(second)))
			v.Within, v.Border = v.Within|in<<row, v.Border|(in^inside)<<row
		}
		verdicts[g] = v
	}
}

// KeepWithin takes the values of the verdicts' rows, of which the first has that
// number. It keeps those within, in place, writes their rows, and counts them.
func KeepWithin(values, rows []uint32, verdicts []Verdict, first uint32) (kept int) {
	values, rows = values[:len(verdicts)*StampRows], rows[:len(verdicts)*StampRows]
	if cpu.Assembly && len(verdicts) > 0 {
		return keepWithinKernel(&values[0], &rows[0], &verdicts[0], len(verdicts), first)
	}
	for g, v := range verdicts {
		for within := v.Within; within != 0; within &= within - 1 {
			at := g*StampRows + bits.TrailingZeros32(within)
			values[kept], rows[kept] = values[at], first+uint32(at)
			kept++
		}
	}
	return kept
}
