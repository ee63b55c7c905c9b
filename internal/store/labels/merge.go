package labels

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// MergeSpace is OpenSpace for format 1, in which each append has a whole dictionary
// of its own. Their union is worked out in memory.
func MergeSpace(dictionaries []*Dictionary) (*Space, error) {
	union, ranks, err := Merge(dictionaries)
	if err != nil {
		return nil, err
	}
	s := &Space{chain: []*Numbering{{count: union.n}}, dictionaries: []*Dictionary{union}, merged: dictionaries}
	for i, vertices := range ranks {
		s.Numberings = append(s.Numberings, &Numbering{count: dictionaries[i].n, list: newListed(vertices)})
	}
	return s, nil
}

// listed is a numbering that is given by its vertices.
type listed struct {
	vertices []uint32 // for each number
	sorted   []uint32 // the same, ascending
	ranks    []uint32 // for each of sorted; nil if the two orders agree
}

func newListed(vertices []uint32) *listed {
	if vertices == nil {
		return nil
	}
	l := &listed{vertices: vertices, sorted: vertices}
	if !slices.IsSorted(vertices) {
		// Numbers, now sorted as text because an append brought a name.
		l.sorted, l.ranks = slices.Clone(vertices), make([]uint32, len(vertices))
		for rank := range l.ranks {
			l.ranks[rank] = uint32(rank)
		}
		radix.SortWith(l.sorted, l.ranks)
	}
	return l
}

func (l *listed) find(v uint32) (uint32, bool) {
	at, found := slices.BinarySearch(l.sorted, v)
	if found && l.ranks != nil {
		return l.ranks[at], true
	}
	return uint32(at), found
}

// Merge returns the union of dictionaries, and for each the union's rank of
// each of its labels. Those ranks are nil for a dictionary that is the union.
// They ascend, except for a numeric dictionary in a union that is not.
func Merge(dictionaries []*Dictionary) (union *Dictionary, ranks [][]uint32, err error) {
	largest := slices.MaxFunc(dictionaries, func(a, b *Dictionary) int { return a.n - b.n })
	// Appends often bring no new label, and then the largest serves as it is.
	if ranks, ok := ranksIn(largest, dictionaries); ok {
		return largest, ranks, nil
	}
	var set Set
	var label []byte
	ranks = make([][]uint32, len(dictionaries))
	for i, d := range dictionaries {
		ranks[i] = make([]uint32, d.n)
		for rank := range ranks[i] {
			label = d.AppendLabel(label[:0], uint32(rank))
			ranks[i][rank], err = set.Add(string(label))
			if err != nil {
				return nil, nil, wire.Damaged("%v", err)
			}
		}
	}
	encoded, rankOfID := set.Sort()
	for _, ids := range ranks {
		for i, id := range ids {
			ids[i] = rankOfID[id]
		}
	}
	union, err = Open(encoded)
	return union, ranks, err
}

func ranksIn(union *Dictionary, dictionaries []*Dictionary) (ranks [][]uint32, all bool) {
	ranks = make([][]uint32, len(dictionaries))
	var label []byte
	for i, d := range dictionaries {
		if d == union {
			continue
		}
		for rank := range uint32(d.n) {
			label = d.AppendLabel(label[:0], rank)
			at, found := union.Find(string(label))
			if !found {
				return nil, false
			}
			ranks[i] = append(ranks[i], at)
		}
	}
	return ranks, true
}
