package wavelet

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

// OpenPairs reads what [AppendPairs] wrote, and keeps data.
func OpenPairs(data []byte) (*Pairs, error) {
	codes, err := OpenMatrix(data)
	if err != nil {
		return nil, err
	}
	return &Pairs{*codes}, nil
}

// Len is the number of pairs.
func (p *Pairs) Len() int { return p.codes.n }

// Access returns the pair at position i, for i in [0, Len).
func (p *Pairs) Access(i int) Pair { return pairOf(p.codes.Access(i)) }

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
	return p.codes.report(s, from, to, bounds{least.code(), most.code(), [2]uint64{evenBits, evenBits << 1}})
}
