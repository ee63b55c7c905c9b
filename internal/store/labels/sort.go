package labels

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
)

// Sort returns the stored form of the labels, for Open, and each id's rank in it.
func (s *Set) Sort() (dictionary []byte, ranks []uint32) { return s.sort(s.Numeric()) }

func (s *Set) sort(byValue bool) (dictionary []byte, ranks []uint32) {
	ids := make([]uint32, len(s.keys))
	for i := range ids {
		ids[i] = uint32(i)
	}
	if byValue {
		numbers := slices.Clone(s.keys)
		radix.SortWith(numbers, ids)
		dictionary = encodeNumbers(numbers)
	} else {
		sorter := textSorter{set: s}
		sorter.sort(ids, make([]uint64, len(ids)), 0)
		dictionary = encodeText(len(ids), func(rank int) []byte { return sorter.spell(0, ids[rank]) })
	}
	ranks = make([]uint32, len(ids))
	for rank, id := range ids {
		ranks[id] = uint32(rank)
	}
	return dictionary, ranks
}

// textSorter orders labels eight bytes at a time, so that each is read about once
// and not at every comparison.
type textSorter struct {
	set     *Set
	words   radix.Sorter[uint64, uint32]
	numbers [2][20]byte
}

func (t *textSorter) spell(buffer int, id uint32) []byte {
	key := t.set.keys[id]
	if key >= textKey {
		return t.set.textOf(key)
	}
	return t.set.AppendLabel(t.numbers[buffer][:0], id)
}

// sort orders labels that agree before the given depth. Words is as long as ids.
func (t *textSorter) sort(ids []uint32, words []uint64, depth int) {
	const fewLabels, deepest = 24, 256
	if len(ids) <= fewLabels || depth >= deepest {
		slices.SortFunc(ids, func(a, b uint32) int { return bytes.Compare(t.spell(0, a), t.spell(1, b)) })
		return
	}
	for i, id := range ids {
		var word [8]byte
		label := t.spell(0, id)
		copy(word[:], label[min(depth, len(label)):])
		words[i] = binary.BigEndian.Uint64(word[:])
	}
	t.words.Sort(words, ids)
	for from, to := 0, 1; from < len(ids); from, to = to, to+1 {
		for to < len(ids) && words[to] == words[from] {
			to++
		}
		if to-from > 1 {
			t.sort(ids[from:to], words[from:to], depth+8)
		}
	}
}
