package starzip

import (
	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
)

func pairKey(u, v uint32) uint64 { return uint64(u)<<32 | uint64(v) }

func ends(key uint64) (u, v uint32) { return uint32(key >> 32), uint32(key) }

// counted is a list of pairs with their counts.
type counted struct{ keys, counts []uint64 }

// append adds a pair at the end, or adds to the last one if that is the same.
func (c *counted) append(key, count uint64) {
	if last := len(c.keys) - 1; last >= 0 && c.keys[last] == key {
		c.counts[last] += count
		return
	}
	c.keys, c.counts = append(c.keys, key), append(c.counts, count)
}

// merged returns the union of two sorted lists, which is c itself if other is empty.
func (c counted) merged(other counted) counted {
	if len(other.keys) == 0 {
		return c
	}
	most := len(c.keys) + len(other.keys)
	union, i := counted{heaptune.Large[uint64](most)[:0], heaptune.Large[uint64](most)[:0]}, 0
	for j, key := range other.keys {
		for ; i < len(c.keys) && c.keys[i] <= key; i++ {
			union.append(c.keys[i], c.counts[i])
		}
		union.append(key, other.counts[j])
	}
	return counted{append(union.keys, c.keys[i:]...), append(union.counts, c.counts[i:]...)}
}

// foldAfter is the fewest pairs that a counter lets pile up. Tests lower it.
var foldAfter = 1 << 24

// counter adds up a batch by sorting. It folds new pairs into the distinct ones
// whenever they outnumber them, so memory follows the distinct pairs and the
// time stays linear.
type counter struct {
	once     []uint64 // pairs that came with a count of 1
	repeated counted  // the others
	folded   counted  // sorted and distinct
}

func (c *counter) add(key, count uint64) {
	if count > 1 {
		c.repeated.append(key, count)
	} else {
		if len(c.once) == cap(c.once) {
			c.once = append(heaptune.Large[uint64](2*len(c.once) + 1)[:0], c.once...) // append alone copies five times as much
		}
		c.once = append(c.once, key)
	}
	if len(c.once)+len(c.repeated.keys) >= max(foldAfter, 2*len(c.folded.keys)) {
		c.fold()
	}
}

func (c *counter) fold() {
	// The distinct keys stay where they were sorted, and their counts take the sort's spare room.
	single := counted{c.once[:0], radix.Sort(c.once, heaptune.Large[uint64](len(c.once)))[:0]}
	for _, key := range c.once {
		single.append(key, 1)
	}
	radix.SortWith(c.repeated.keys, c.repeated.counts)
	*c = counter{folded: single.merged(c.folded).merged(c.repeated)}
}

// take returns the batch and starts a new one.
func (c *counter) take() counted {
	c.fold()
	batch := c.folded
	*c = counter{}
	return batch
}
