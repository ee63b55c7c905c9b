package total

import (
	"math/bits"
	"math/rand/v2"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
)

// numbering gives keys the numbers 0, 1, 2, ... in the order in which they first
// come. It starts as a small hash table, and turns into an array indexed by the
// key once it has seen enough keys to pay for one.
type numbering struct {
	keys []uint64 // by number

	seen    uint64   // keys, with repeats
	keyBits uint64   // all of them ORed, which bounds the greatest
	direct  []uint32 // the number plus one, or 0; used if it is not empty
	cells   []cell   // a power of two of them
	warmth  uint32   // keeps the loads that warm the cache from being left out
}

// cell takes 12 bytes, where a key of 64 bits would make it 16.
type cell struct {
	low, high uint32
	number    uint32 // plus one, or 0
}

// A random seed keeps a file's values from being chosen to collide. No answer depends on it.
var seed = rand.Uint64()

func hash(key uint64) uint64 {
	high, low := bits.Mul64(key^seed, 0x9e3779b97f4a7c15)
	return (high ^ low) * 0xbf58476d1ce4e5b9 >> 32
}

func (n *numbering) reset() {
	*n = numbering{keys: n.keys[:0], direct: n.direct[:0], cells: n.cells[:0]}
}

func (n *numbering) bytes() int { return 8*len(n.keys) + 4*len(n.direct) + 12*len(n.cells) }

const warmedAtOnce = 256

// number sets dst[i] to the number of keys[i].
func number[K ~uint32 | ~uint64 | ~int64](n *numbering, dst []uint32, keys []K) {
	dst = dst[:len(keys)]
	keyBits := n.keyBits
	for _, key := range keys {
		keyBits |= uint64(key)
	}
	n.keyBits = keyBits
	n.seen += uint64(len(keys))
	if !n.chooseDirect() {
		// A few at a time, so that the cells are still cached when they are used.
		for first := 0; first < len(keys); first += warmedAtOnce {
			numberByHash(n, dst[first:], keys[first:min(first+warmedAtOnce, len(keys))])
		}
		return
	}
	direct := n.direct
	for i, key := range keys {
		found := direct[key]
		if found == 0 {
			n.keys = append(n.keys, uint64(key))
			found = uint32(len(n.keys))
			direct[key] = found
		}
		dst[i] = found - 1
	}
}

// chooseDirect reports whether the array is to be used, and then makes it ready.
func (n *numbering) chooseDirect() bool {
	if n.keyBits < uint64(len(n.direct)) {
		return true
	}
	// It must repay its clearing, and be no larger than a few hash tables.
	const always = 128
	size := uint64(1) << min(bits.Len64(n.keyBits), 40)
	if size > always+min(16*n.seen, 1<<12+16*uint64(len(n.keys))) {
		n.direct = n.direct[:0]
		return false
	}
	n.cells = n.cells[:0]
	n.direct = extend(n.direct[:0], int(size))
	for i, key := range n.keys {
		n.direct[key] = uint32(i + 1)
	}
	return true
}

func numberByHash[K ~uint32 | ~uint64 | ~int64](n *numbering, dst []uint32, keys []K) {
	const cached = 1 << 14
	if len(n.cells) == 0 {
		n.rehash(min(len(keys), 64))
	}
	if len(n.cells) > cached {
		// With no branch to mispredict, these cache misses overlap.
		warmth, mask := n.warmth, uint64(len(n.cells)-1)
		for _, key := range keys {
			warmth |= n.cells[hash(uint64(key))&mask].number
		}
		n.warmth = warmth
	}
	for i, key := range keys {
		c := n.find(uint64(key))
		if c.number != 0 {
			dst[i] = c.number - 1
			continue
		}
		dst[i] = uint32(len(n.keys))
		n.keys = append(n.keys, uint64(key))
		*c = cell{uint32(key), uint32(uint64(key) >> 32), uint32(len(n.keys))}
		if 8*len(n.keys) > 5*len(n.cells) {
			n.rehash(0)
		}
	}
}

// find returns the key's cell, or the empty one where it belongs.
func (n *numbering) find(key uint64) *cell {
	for at := hash(key); ; at++ {
		c := &n.cells[at&uint64(len(n.cells)-1)]
		if c.number == 0 || uint64(c.high)<<32|uint64(c.low) == key {
			return c
		}
	}
}

// rehash makes a table with room for the keys, and for so many more.
func (n *numbering) rehash(more int) {
	n.cells = extend(n.cells[:0], 1<<bits.Len(uint((len(n.keys)+more)*8/5+1)))
	for i, key := range n.keys {
		*n.find(key) = cell{uint32(key), uint32(key >> 32), uint32(i + 1)}
	}
}

// extend lengthens s to n with zeros.
func extend[T any](s []T, n int) []T {
	if n <= len(s) {
		return s
	}
	old := len(s)
	if n > cap(s) {
		return append(heaptune.Scattered[T](max(n, 3*cap(s)/2))[:0], s...)[:n]
	}
	s = s[:n]
	clear(s[old:])
	return s
}

// pairing numbers pairs of numbers.
type pairing struct {
	numbering
	pairs []uint64
}

// join sets dst[i], which may be firsts[i], to the number of the pair at i.
func join[A, B ~uint32](p *pairing, dst []uint32, firsts []A, seconds []B) {
	p.pairs = reuse.Resized(p.pairs, len(firsts))
	for i, first := range firsts {
		p.pairs[i] = uint64(first)<<32 | uint64(seconds[i])
	}
	number(&p.numbering, dst, p.pairs)
}

// split returns the two halves of every pair.
func (p *pairing) split() (firsts, seconds []uint32) {
	firsts, seconds = make([]uint32, len(p.keys)), make([]uint32, len(p.keys))
	for i, pair := range p.keys {
		firsts[i], seconds[i] = uint32(pair>>32), uint32(pair)
	}
	return firsts, seconds
}

// translate replaces each number by that entry of a table.
func translate(numbers, table []uint32) {
	for i, n := range numbers {
		numbers[i] = table[n]
	}
}
