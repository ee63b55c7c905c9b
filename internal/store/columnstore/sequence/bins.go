package sequence

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
)

const (
	maxBins       = 256
	maxOffsetBits = 56
	// Wider residues could need more than maxBins.
	maxCodedBits = 62
)

// histogram lists the distinct residues in order, and how often each occurs.
type histogram struct {
	values []uint64
	counts []uint32
	n      int
}

// fitsTable reports whether n residues repay an array with an entry for each up to greatest.
func fitsTable(greatest uint64, n int) bool { return greatest < uint64(2*n+256) }

// unsigned is the type of a residue: narrow for letters, of which there may be very many.
type unsigned interface{ uint16 | uint64 }

func newHistogram[R unsigned](residues []R) *histogram {
	h := &histogram{n: len(residues)}
	greatest := uint64(slices.Max(residues))
	if fitsTable(greatest, h.n) {
		counts := make([]uint32, greatest+1)
		for _, residue := range residues {
			counts[residue]++
		}
		for residue, count := range counts {
			if count > 0 {
				h.values = append(h.values, uint64(residue))
				h.counts = append(h.counts, count)
			}
		}
		return h
	}
	sorted := make([]uint64, len(residues))
	for i, residue := range residues {
		sorted[i] = uint64(residue)
	}
	radix.Sort(sorted, nil)
	h.values = sorted[:0]
	for _, residue := range sorted {
		if len(h.values) == 0 || residue != h.greatest() {
			h.values = append(h.values, residue)
			h.counts = append(h.counts, 0)
		}
		h.counts[len(h.counts)-1]++
	}
	return h
}

func (h *histogram) greatest() uint64 { return h.values[len(h.values)-1] }

// ofRanks returns the histogram of the residues' ranks.
func (h *histogram) ofRanks() *histogram {
	ranks := make([]uint64, len(h.values))
	for i := range ranks {
		ranks[i] = uint64(i)
	}
	return &histogram{ranks, h.counts, h.n}
}

// bin holds count residues from first through last.
type bin struct {
	first, last uint64
	count       int
}

func (b bin) width() int { return bits.Len64(b.last - b.first) }

// grains cuts the histogram into the few hundred pieces that bins are made of. A
// frequent residue is a piece by itself.
func (h *histogram) grains() []bin {
	most := min(2*maxBins, 1<<(bits.Len(uint(h.n))/2+1))
	full := h.n/most*2 + 1
	if len(h.values) <= most {
		full = 1
	}
	var grains []bin
	for i, value := range h.values {
		count := int(h.counts[i])
		if len(grains) > 0 {
			open := &grains[len(grains)-1]
			// An outlier would widen the offsets of all the others.
			isOutlier := open.count > full/8 && bits.Len64(value-open.first) > open.width()+3
			if open.count < full && count < full && !isOutlier && value-open.first < 1<<maxOffsetBits {
				open.last = value
				open.count += count
				continue
			}
		}
		grains = append(grains, bin{value, value, count})
	}
	return grains
}

// chooseBins returns the bins that take the fewest bits, and that number.
func (h *histogram) chooseBins() (bins []bin, total int) {
	grains := h.grains()
	// A bin must be stored, and however rare it is, it takes a share of the codes.
	for binBits := 32 + h.n>>(maxCodeLen+1); ; binBits *= 2 {
		bins, total = joinGrains(grains, h.n, binBits)
		if len(bins) <= maxBins {
			return bins, total
		}
	}
}

// joinGrains finds the cheapest bins by dynamic programming.
func joinGrains(grains []bin, n, binBits int) (bins []bin, total int) {
	costs := make([]int, len(grains)+1) // of the first i grains
	firsts := make([]int, len(grains)+1)
	logN := fixedLog2(n)
	for end := 1; end <= len(grains); end++ {
		costs[end] = math.MaxInt
		joined := bin{last: grains[end-1].last}
		for first := end - 1; first >= 0; first-- {
			joined.first = grains[first].first
			joined.count += grains[first].count
			if joined.width() > maxOffsetBits {
				break
			}
			cost := costs[first] + binBits + joined.count*(joined.width()<<fractionBits+logN-fixedLog2(joined.count))>>fractionBits
			if cost < costs[end] {
				costs[end], firsts[end] = cost, first
			}
		}
	}
	for end := len(grains); end > 0; end = firsts[end] {
		joined := bin{first: grains[firsts[end]].first, last: grains[end-1].last}
		for _, grain := range grains[firsts[end]:end] {
			joined.count += grain.count
		}
		bins = append(bins, joined)
	}
	slices.Reverse(bins)
	return bins, costs[len(grains)]
}

const fractionBits = 10

// fixedLog2 is a logarithm with fractionBits after the point. It uses no floats,
// so that every machine makes the same choices and writes the same bytes.
func fixedLog2(x int) int {
	whole := bits.Len(uint(x)) - 1
	return whole<<fractionBits + int(logFractions[x<<fractionBits>>whole&(1<<fractionBits-1)])
}

var logFractions = func() (table [1 << fractionBits]uint16) {
	const point = 30
	for i := range table {
		// Squaring doubles the logarithm, which moves its next bit before the point.
		x := uint64(len(table)+i) << (point - fractionBits)
		for range fractionBits {
			x = x * x >> point
			carry := x >> (point + 1)
			table[i] = table[i]<<1 | uint16(carry)
			x >>= carry
		}
	}
	return table
}()

// locate replaces each residue by the position of the last of the firsts that is
// not above it. No residue is above greatest.
func locate[T byte | uint64, R unsigned](dst []T, residues []R, firsts []uint64, greatest uint64) {
	if fitsTable(greatest, len(residues)) {
		table := make([]uint32, greatest+1)
		at := 0
		for residue := range table {
			if at+1 < len(firsts) && firsts[at+1] == uint64(residue) {
				at++
			}
			table[residue] = uint32(at)
		}
		for i, residue := range residues {
			dst[i] = T(table[residue])
		}
		return
	}
	for i, residue := range residues {
		at := 0
		for n := len(firsts); n > 1; n -= n / 2 {
			// Arithmetic, because a branch here is mispredicted half the time.
			_, below := bits.Sub64(uint64(residue), firsts[at+n/2], 0)
			at += n / 2 & (int(below) - 1)
		}
		dst[i] = T(at)
	}
}
