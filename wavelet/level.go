package wavelet

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

// level is one bit of every symbol. Queries call plain directly if it is there,
// and otherwise rrr.
type level struct {
	plain         *bitmap.Plain
	words         []uint64 // the level's share of plain
	start, before int      // where that share starts, and the ones before it
	zeros         int
	shift         uint // which bit
	rrr           *bitmap.RRR
}

func (l *level) rank(i int) int {
	if l.plain != nil {
		return l.plain.Rank1(l.start+i) - l.before
	}
	return l.rrr.Rank1(i)
}

// ranks returns the rank of both ends of a range that is not empty.
func (l *level) ranks(from, to int) (lo, hi int) {
	if l.plain == nil {
		return l.rrr.Rank1(from), l.rrr.Rank1(to)
	}
	lo = l.plain.Rank1(l.start+from) - l.before
	if from>>6 == (to-1)>>6 {
		return lo, lo + bits.OnesCount64(l.words[from>>6]>>(from&63)<<((from-to)&63))
	}
	return lo, l.plain.Rank1(l.start+to) - l.before
}

// roughRank is near the rank, on a plain level, and reads only counters.
func (l *level) roughRank(i int) int { return l.plain.RoughRank1(l.start+i) - l.before }

// below is where position i goes on the next level, given its rank and the bit to follow.
func (l *level) below(i, rank, bit int) int {
	return (i-rank)&(bit-1) | (l.zeros+rank)&-bit
}

// follow returns the bit at position i, and where that position goes.
func (l *level) follow(i int) (bit, next int) {
	if l.plain != nil {
		bit = int(l.words[i>>6] >> (i & 63) & 1)
		return bit, l.below(i, l.plain.Rank1(l.start+i)-l.before, bit)
	}
	bit = number(l.rrr.Get(i))
	return bit, l.below(i, l.rrr.Rank1(i), bit)
}

// above is the position that goes to i on the next level.
func (l *level) above(i int) int {
	switch {
	case l.plain != nil && i < l.zeros:
		return l.plain.Select0(l.start-l.before+i) - l.start
	case l.plain != nil:
		return l.plain.Select1(l.before+i-l.zeros) - l.start
	case i < l.zeros:
		return l.rrr.Select0(i)
	}
	return l.rrr.Select1(i - l.zeros)
}

// nearWords is how many words are quicker to count than a select is.
const nearWords = 8

// aboveNear is above(i), for one who knows that position end goes to endBelow,
// past i. If the two are close it counts back from end, through bits that the
// way down has just brought into the cache.
func (l *level) aboveNear(i, end, endBelow int) int {
	back := endBelow - i
	if l.plain == nil || back > nearWords*32 {
		return l.above(i)
	}
	flip, last := -uint64(number(i < l.zeros)), (end-1)>>6
	mask := ^uint64(0) >> (-end & 63)
	for at := last; at >= max(last-nearWords, 0); at-- {
		word := (l.words[at] ^ flip) & mask
		count := bits.OnesCount64(word)
		if back <= count {
			return at<<6 + packed.Select(word, count-back)
		}
		back, mask = back-count, ^uint64(0)
	}
	return l.above(i)
}

// allWords returns the bits, decoding them if they are compressed.
func (l *level) allWords() []uint64 {
	if l.plain == nil {
		return l.rrr.Words()
	}
	return l.words
}

func (l *level) bitOf(symbol uint64) int { return int(symbol >> (l.shift & 63) & 1) }

// number compiles to no branch.
func number(b bool) int {
	if b {
		return 1
	}
	return 0
}
