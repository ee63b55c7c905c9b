package labels

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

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
			if ranks[i][rank], err = set.Add(string(label)); err != nil {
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
