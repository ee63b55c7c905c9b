package wavelet

import (
	"math"
	"slices"
)

// Pair is two numbers, such as the ends of an edge.
type Pair struct{ X, Y uint32 }

// Pairs is a sequence of pairs, read in place: a [Matrix] of their Morton codes,
// with X in the odd bits and Y in the even. This is the interleaved wavelet tree of
// Caro, Rodríguez and Brisaboa, "Data Structures for Temporal Graphs Based on
// Compact Sequence Representations", laid out as a matrix.
type Pairs struct{ codes Matrix }

const evenBits = 0x5555555555555555

func (p Pair) code() uint64 { return spread(p.X)<<1 | spread(p.Y) }

func pairOf(code uint64) Pair { return Pair{gather(code >> 1), gather(code)} }

// Pair returns the symbol of a run that came from [Pairs.Report].
func (r Run) Pair() Pair { return pairOf(r.Symbol) }

// spread moves bit i to bit 2i.
func spread(half uint32) uint64 {
	x := uint64(half)
	x = (x | x<<16) & 0x0000ffff0000ffff
	x = (x | x<<8) & 0x00ff00ff00ff00ff
	x = (x | x<<4) & 0x0f0f0f0f0f0f0f0f
	x = (x | x<<2) & 0x3333333333333333
	return (x | x<<1) & evenBits
}

// gather moves bit 2i to bit i.
func gather(x uint64) uint32 {
	x &= evenBits
	x = (x | x>>1) & 0x3333333333333333
	x = (x | x>>2) & 0x0f0f0f0f0f0f0f0f
	x = (x | x>>4) & 0x00ff00ff00ff00ff
	x = (x | x>>8) & 0x0000ffff0000ffff
	return uint32(x | x>>16)
}

// AppendPairs appends the encoding of pairs to dst. It panics if there are more than [MaxLen].
func AppendPairs(dst []byte, pairs []Pair, kind Bitmaps) []byte {
	codes := make([]uint64, len(pairs))
	for i, pair := range pairs {
		codes[i] = pair.code()
	}
	return appendLevels(dst, codes, kind)
}

// Len is the number of pairs.
func (p *Pairs) Len() int { return p.codes.n }

// Access returns the pair at position i, for i in [0, Len).
func (p *Pairs) Access(i int) Pair { return pairOf(p.codes.Access(i)) }

// Gather is [Matrix.Gather], with the two numbers of each pair in xs and ys.
func (p *Pairs) Gather(s *Scratch, xs, ys, positions []uint32) {
	s.codes = slices.Grow(s.codes[:0], len(positions))[:len(positions)]
	p.codes.Gather(s, s.codes, positions)
	for i, code := range s.codes {
		xs[i], ys[i] = gather(code>>1), gather(code)
	}
}

// Last is [Matrix.Last] for a pair.
func (p *Pairs) Last(pair Pair, from, to int) (position, count int) {
	return p.codes.Last(pair.code(), from, to)
}

// Rank is [Matrix.Rank] for a pair.
func (p *Pairs) Rank(pair Pair, i int) int { return p.codes.Rank(pair.code(), i) }

// Count is [Matrix.Count] for a pair.
func (p *Pairs) Count(pair Pair, from, to int) int { return p.codes.Count(pair.code(), from, to) }

// Select is [Matrix.Select] for a pair.
func (p *Pairs) Select(pair Pair, k int) (position int, found bool) {
	return p.codes.Select(pair.code(), k)
}

// Place is [Matrix.Place] for a pair.
func (p *Pairs) Place(pair Pair, i int) int { return p.codes.Place(pair.code(), i) }

// Locate is [Matrix.Locate].
func (p *Pairs) Locate(s *Scratch, places []uint32) { p.codes.Locate(s, places) }

// Report returns a run for each distinct pair that occurs at the positions in
// [from, to) and lies in the rectangle with the corners least and most, inclusive.
// They come in Morton order, which is ascending where X or Y is fixed. The result
// lives in s until the next report.
func (p *Pairs) Report(s *Scratch, from, to int, least, most Pair) []Run {
	runs, _ := p.ReportRanges(s, whole(from, to), least, most, math.MaxInt)
	return runs
}

// ReportRanges is [Pairs.Report] for each of several ranges that do not overlap,
// one after the other. To bound its work it gives up, and returns no runs, as soon
// as it has to follow more than limit of them on one level.
func (p *Pairs) ReportRanges(s *Scratch, ranges []Range, least, most Pair, limit int) (runs []Run, complete bool) {
	return p.codes.report(s, ranges, bounds{least.code(), most.code(), [2]uint64{evenBits, evenBits << 1}}, limit)
}
