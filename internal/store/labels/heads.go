package labels

import (
	"encoding/binary"
	"math/bits"
	"strings"
	"sync/atomic"
)

// heads remembers eight bytes of the first label of each bucket that a search has
// passed, so that later searches compare numbers. That is half a byte a label, and a
// dictionary that is asked only a few times goes without.
type heads struct {
	searches atomic.Int32
	table    atomic.Pointer[headTable]
}

type headTable struct {
	shared string          // what all heads start with
	keys   []atomic.Uint64 // of what follows that, or 0 until it is needed
}

const searchesWithoutHeads = 16

// keyOf sorts as the text does, except that it may tie. It is never 0.
func keyOf[T string | []byte](text T) uint64 {
	var first [8]byte
	copy(first[:], text)
	return binary.BigEndian.Uint64(first[:]) | 1
}

// narrow returns a run of buckets. The heads before it sort before the label, and
// those after it sort after.
func (d *Dictionary) narrow(label string) (first, count int) {
	t := d.heads.table.Load()
	if t == nil {
		d.noteSearch()
		return 0, d.buckets.Len()
	}
	rest, ok := strings.CutPrefix(label, t.shared)
	if !ok {
		return 0, len(t.keys)
	}
	key := keyOf(rest)
	first = t.below(d, key)
	switch {
	case first == len(t.keys) || t.key(d, first) > key:
		return first, 0
	case key == ^uint64(0):
		return first, len(t.keys) - first
	}
	return first, t.below(d, key+1) - first
}

func (d *Dictionary) noteSearch() {
	if d.n == 0 || d.heads.searches.Add(1) <= searchesWithoutHeads {
		return
	}
	first, last, shared := d.head(0), d.head(d.buckets.Len()-1), 0
	for shared < min(len(first), len(last)) && first[shared] == last[shared] {
		shared++
	}
	d.heads.table.Store(&headTable{string(first[:shared]), make([]atomic.Uint64, d.buckets.Len())})
}

func (t *headTable) key(d *Dictionary, bucket int) uint64 {
	if key := t.keys[bucket].Load(); key != 0 {
		return key
	}
	return t.learn(d, bucket)
}

func (t *headTable) learn(d *Dictionary, bucket int) uint64 {
	head := d.head(bucket)
	key := keyOf(head[min(len(t.shared), len(head)):])
	t.keys[bucket].Store(key)
	return key
}

// below counts the buckets whose keys are below one.
func (t *headTable) below(d *Dictionary, key uint64) (count int) {
	for n := len(t.keys); n > 0; n /= 2 {
		// Arithmetic, because a branch here is mispredicted half the time.
		_, less := bits.Sub64(t.key(d, count+n/2), key, 0)
		count += (n - n/2) & -int(less)
	}
	return count
}
