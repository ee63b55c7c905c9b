package wavelet

import "github.com/tgcsa/tgcsa/bitmap"

// level is one bit of every symbol. Queries call plain directly if it is there,
// and otherwise go through bits.
type level struct {
	plain *bitmap.Plain
	words []uint64 // of plain
	zeros int
	shift uint // which bit
	bits  interface {
		Len() int
		Ones() int
		Get(i int) bool
		Rank1(i int) int
		Select0(k int) int
		Select1(k int) int
		Words() []uint64
	}
}

func (l *level) rank(i int) int {
	if l.plain != nil {
		return l.plain.Rank1(i)
	}
	return l.bits.Rank1(i)
}

// below is where position i goes on the next level, given its rank and the bit to follow.
func (l *level) below(i, rank, bit int) int {
	return (i-rank)&(bit-1) | (l.zeros+rank)&-bit
}

// follow returns the bit at position i, and where that position goes.
func (l *level) follow(i int) (bit, next int) {
	if l.plain != nil {
		bit = number(l.plain.Get(i))
		return bit, l.below(i, l.plain.Rank1(i), bit)
	}
	bit = number(l.bits.Get(i))
	return bit, l.below(i, l.bits.Rank1(i), bit)
}

// above is the position that goes to i on the next level.
func (l *level) above(i int) int {
	switch {
	case l.plain != nil && i < l.zeros:
		return l.plain.Select0(i)
	case l.plain != nil:
		return l.plain.Select1(i - l.zeros)
	case i < l.zeros:
		return l.bits.Select0(i)
	}
	return l.bits.Select1(i - l.zeros)
}

func (l *level) bitOf(symbol uint64) int { return int(symbol >> (l.shift & 63) & 1) }

// number compiles to no branch.
func number(b bool) int {
	if b {
		return 1
	}
	return 0
}
