package abt

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
)

// vertices gives each label an id that stays while the graph changes. The ids
// below sorted are in label order, and the rest in order of arrival.
type vertices struct {
	// numbers holds the first ids if those labels are all numbers, which takes
	// next to no memory. Text is hashed, since searching for it would be slow.
	numbers *labels.Dictionary
	base    uint32 // how many ids numbers holds
	hashed  *labels.Set
	sorted  int
	removed bitset.BitSet
	live    int  // ids that are not removed
	texts   int  // live labels that are not plain numbers
	byBytes bool // the order of the sorted ids
}

func verticesOf(dictionary *labels.Dictionary) (vertices, error) {
	n := dictionary.Len()
	x := vertices{hashed: new(labels.Set), sorted: n, live: n}
	if dictionary.Numeric() {
		if n > 0 && dictionary.Number(uint32(n-1))>>63 != 0 {
			return x, errLabelRange
		}
		x.numbers, x.base = dictionary, uint32(n)
		return x, nil
	}
	var err error
	x.hashed, err = wholefile.Thaw(dictionary)
	if err != nil {
		return x, err
	}
	x.byBytes = n > 0
	for id := range uint32(n) {
		x.texts += textCount(x.label(id))
	}
	return x, nil
}

func textCount(label string) int {
	if _, plain := labels.Number(label); plain {
		return 0
	}
	return 1
}

// ids is the number of ids given out, those of removed vertices too.
func (x *vertices) ids() int { return int(x.base) + x.hashed.Len() }

// inOrder reports whether sorting by id sorts by label.
func (x *vertices) inOrder() bool { return x.sorted == x.ids() && x.byBytes == (x.texts > 0) }

// compact reports whether each id is the rank of its label.
func (x *vertices) compact() bool { return x.inOrder() && x.live == x.ids() }

func (x *vertices) everHad(label string) (uint32, bool) {
	if x.base > 0 {
		if id, found := x.numbers.Find(label); found {
			return id, true
		}
	}
	id, found := x.hashed.Find(label)
	return x.base + id, found
}

func (x *vertices) find(label string) (uint32, bool) {
	id, found := x.everHad(label)
	return id, found && !x.removed.Test(uint(id))
}

func (x *vertices) add(label string) (uint32, error) {
	id, found := x.everHad(label)
	switch {
	case found && !x.removed.Test(uint(id)):
		return id, nil
	case found:
		x.removed.Clear(uint(id))
	case x.ids() == labels.MaxCount:
		return 0, fmt.Errorf("there are more than %d vertices, which is the limit", labels.MaxCount)
	default:
		added, err := x.hashed.Add(label)
		if err != nil {
			return 0, err
		}
		id = x.base + added
	}
	x.live++
	x.texts += textCount(label)
	return id, nil
}

func (x *vertices) remove(id uint32) {
	x.removed.Set(uint(id))
	x.live--
	x.texts -= textCount(x.label(id))
}

func (x *vertices) appendLabel(dst []byte, id uint32) []byte {
	if id < x.base {
		return x.numbers.AppendLabel(dst, id)
	}
	return x.hashed.AppendLabel(dst, id-x.base)
}

func (x *vertices) label(id uint32) string {
	var buffer [32]byte
	return string(x.appendLabel(buffer[:0], id))
}

func (x *vertices) compare(a, b string) int {
	if x.texts == 0 && len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}

// sortedLabels returns the labels of ascending ids, in label order. They share
// one allocation.
func (x *vertices) sortedLabels(ids []uint32) []string {
	text, ends := make([]byte, 0, 8*len(ids)), make([]int, len(ids))
	for i, id := range ids {
		text = x.appendLabel(text, id)
		ends[i] = len(text)
	}
	all, start, result := string(text), 0, make([]string, len(ids))
	for i, end := range ends {
		result[i], start = all[start:end], end
	}
	if !x.inOrder() {
		slices.SortFunc(result, x.compare)
	}
	return result
}

// numbering relates the ids of the live vertices to the ranks of their labels.
type numbering struct {
	dictionary *labels.Dictionary
	stored     []byte
	ranks, ids []uint32
}

func (x *vertices) number() numbering {
	var set labels.Set
	live := make([]uint32, 0, x.live)
	for id := range uint32(x.ids()) {
		if !x.removed.Test(uint(id)) {
			_, _ = set.Add(x.label(id)) // it was accepted once
			live = append(live, id)
		}
	}
	dictionary, stored, ranks := wholefile.Freeze(&set)
	n := numbering{dictionary, stored, make([]uint32, x.ids()), make([]uint32, len(live))}
	for i, id := range live {
		n.ranks[id], n.ids[ranks[i]] = ranks[i], id
	}
	return n
}
