package sequence

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Append appends the values as wire fields. The same values give the same bytes.
func Append(dst []byte, values []int64) []byte {
	encoded := encodeItems(values, nil)
	starts, items := findRuns(values)
	if starts != nil {
		encoded = shorter(encoded, encodeItems(items, starts))
	}
	return append(dst, encoded...)
}

// shorter prefers the first of two encodings, which is faster to read.
func shorter(fast, slow []byte) []byte {
	if len(slow) < len(fast)-len(fast)/64 {
		return slow
	}
	return fast
}

// findRuns returns nothing unless runs are long enough to beat a code's phrases.
func findRuns(values []int64) (starts []uint32, items []int64) {
	const shortestMean = 24
	for place, value := range values {
		if place > 0 && value == values[place-1] {
			continue
		}
		if len(starts) >= len(values)/shortestMean {
			return nil, nil
		}
		starts = append(starts, uint32(place))
		items = append(items, value)
	}
	return starts, items
}

const fewestWorthAChoice = 64

// draft is a sequence whose stages are chosen, up to its residues.
type draft struct {
	stages       int
	factor, base int64
	runStarts    []uint32
	trend        *trend
}

func encodeItems(items []int64, runStarts []uint32) []byte {
	d := draft{factor: commonFactor(items), runStarts: runStarts}
	if runStarts != nil {
		d.stages |= hasRuns
	}
	if d.factor > 1 {
		items = slices.Clone(items)
		for i, item := range items {
			if item != Missing {
				items[i] = item / d.factor
			}
		}
	}
	encoded := d.encode(items)
	d.trend = findTrend(items)
	if d.trend == nil {
		return encoded
	}
	d.stages |= hasTrend
	return shorter(encoded, d.encode(d.trend.subtractFrom(items)))
}

func commonFactor(items []int64) int64 {
	factor := int64(0)
	for _, item := range items {
		if item == Missing {
			continue
		}
		for rest := max(item, -item); rest != 0; {
			factor, rest = rest, factor%rest
		}
		if factor == 1 {
			break
		}
	}
	return max(factor, 1)
}

// encode shifts the items to start at 0, and finishes the draft.
func (d draft) encode(items []int64) []byte {
	least := int64(math.MaxInt64)
	for _, item := range items {
		if item == Missing {
			d.stages |= hasMissing
		} else {
			least = min(least, item)
		}
	}
	d.base = least
	if d.stages&hasMissing != 0 {
		d.base--
	}
	residues := make([]uint64, len(items))
	for i, item := range items {
		if item != Missing {
			residues[i] = uint64(item - d.base)
		}
	}
	if d.trend != nil {
		d.base += d.trend.lowest
	}
	if len(items) < fewestWorthAChoice {
		return finish(d, nil, plan{}, residues)
	}
	h := newHistogram(residues)
	plan := planResidues(h)
	var table []uint64
	if d.trend == nil && len(h.values) <= h.n/2 && h.greatest() >= uint64(len(h.values)) {
		ranked := planResidues(h.ofRanks())
		// A table costs a further cache miss, so it has to save a good deal.
		if ranked.bits+len(h.values)*bits.Len64(h.greatest()) < plan.bits-plan.bits/16 {
			d.stages |= hasTable
			table, plan = h.values, ranked
			locate(residues, residues, table, h.greatest())
		}
	}
	return finish(d, table, plan, residues)
}

// AppendLetters is Append for bytes, in far less memory. They take at least one
// bit for every MaxLettersPerBit.
func AppendLetters(dst, letters []byte) []byte {
	d := draft{factor: 1, base: -1}
	residues := make([]uint16, len(letters))
	for i, letter := range letters {
		residues[i] = uint16(letter) + 1
	}
	var p plan
	if len(letters) >= fewestWorthAChoice {
		p = planResidues(newHistogram(residues))
	}
	return append(dst, finish(d, nil, p, residues)...)
}

// MaxLettersPerBit lets a reader check a count of letters before it allocates.
const MaxLettersPerBit = maxPhrase

// finish writes a sequence, whose residues are packed unless a code is smaller.
func finish[R unsigned](d draft, table []uint64, p plan, residues []R) []byte {
	var body []byte
	if len(p.bins) > 1 {
		body = encodeCoded(p, residues)
	}
	packedBytes := p.packedBits / 8
	if body == nil || len(body) >= packedBytes-packedBytes/64 {
		body = packed.AppendArray(nil, residues)
	} else {
		d.stages |= isCoded
	}
	dst := wire.AppendInts(nil, int64(d.stages), d.factor, d.base)
	if d.runStarts != nil {
		dst = packed.AppendArray(dst, d.runStarts)
	}
	if d.trend != nil {
		dst = packed.AppendArray(wire.AppendInts(dst, d.trend.slope), d.trend.levels)
	}
	if table != nil {
		dst = packed.AppendArray(dst, table)
	}
	return append(dst, body...)
}
