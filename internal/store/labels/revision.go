package labels

import (
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Revision is the labels of an index after one change: some come, or some go.
// Its methods read the old Space.
type Revision struct {
	// Vertices gives each id of the set its new number, and Former its old one or Absent.
	Vertices, Former []uint32
	// Count is the number of labels.
	Count int

	old     *Space
	dropped []uint64
	// The new labels, as ranks in sorted, and how many old labels come before each.
	sorted *Dictionary
	fresh  []uint32
	before []uint64

	whole []byte   // the dictionary, if it had to be sorted anew
	table []uint32 // from old numbers to new ones
}

// First is the revision that starts an index.
func First(set *Set) *Revision {
	r := &Revision{Count: set.Len()}
	r.whole, r.Vertices = set.Sort()
	return r
}

// With adds the labels of a set. Its work follows the set, unless the first text
// among numbers changes the order of all.
func (s *Space) With(set *Set) (*Revision, error) {
	r := &Revision{old: s, Count: s.Len()}
	if s.Len() == 0 || s.numeric() && !set.Numeric() {
		return r, r.reorder(set)
	}
	encoded, ranks := set.sort(s.numeric())
	r.sorted = written(encoded)
	labels, least := cursor{Dictionary: r.sorted}, make([]uint32, len(s.dictionaries))
	vertices, former := make([]uint32, set.Len()), make([]uint32, set.Len())
	for rank := range uint32(set.Len()) {
		label, v, found := view(labels.at(rank)), uint32(0), false
		for i, d := range s.dictionaries {
			var here bool
			least[i], here = d.search(label, least[i])
			v, found = v+least[i], found || here
		}
		vertices[rank], former[rank] = v+uint32(len(r.fresh)), v
		if !found {
			r.fresh, r.before, former[rank] = append(r.fresh, rank), append(r.before, uint64(v)), Absent
		}
	}
	r.Count += len(r.fresh)
	if r.Count > MaxCount {
		return nil, fmt.Errorf("there are more than %d vertices, which is the limit", MaxCount)
	}
	r.Vertices, r.Former = make([]uint32, len(ranks)), ranks
	for id, rank := range ranks {
		r.Vertices[id], r.Former[id] = vertices[rank], former[rank]
	}
	return r, nil
}

// Without drops some vertices, which ascend.
func (s *Space) Without(dropped []uint64) (*Revision, error) {
	r := &Revision{old: s, Count: s.Len() - len(dropped), dropped: dropped}
	if s.numeric() {
		return r, nil
	}
	label := s.Reader()
	for v, now := range r.Table() {
		if now == Absent {
			continue
		}
		if _, plain := Number(view(label(uint32(v)))); !plain {
			return r, nil
		}
	}
	return r, r.reorder(new(Set))
}

// reorder sorts the labels that stay together with those of a set.
func (r *Revision) reorder(set *Set) error {
	table, label := r.Table(), r.old.Reader()
	r.Former = slices.Repeat([]uint32{Absent}, set.Len())
	// The caller's set stays as it is, since an attempt may be made again.
	var all Set
	var buffer []byte
	for id := range uint32(set.Len()) {
		buffer = set.AppendLabel(buffer[:0], id)
		if _, err := all.Add(view(buffer)); err != nil {
			return err
		}
	}
	for v := range table {
		if table[v] == Absent {
			continue
		}
		id, err := all.Add(view(label(uint32(v))))
		if err != nil {
			return err
		}
		table[v] = id
		if int(id) < len(r.Former) {
			r.Former[id] = uint32(v)
		}
	}
	whole, ranks := all.Sort()
	for v, id := range table {
		if id != Absent {
			table[v] = ranks[id]
		}
	}
	r.whole, r.Vertices, r.Count = whole, ranks[:set.Len()], all.Len()
	return nil
}

// Reordered reports whether the old labels changed their order, so that no old
// segment can stay.
func (r *Revision) Reordered() bool { return r.whole != nil }

// Table gives each old vertex its new number, or Absent.
func (r *Revision) Table() []uint32 {
	if r.table == nil {
		r.table = (&Numbering{count: r.old.Len()}).vertices()
		shift(r.table, r.dropped, r.before)
	}
	return r.table
}

// Base returns the whole dictionary.
func (r *Revision) Base() []byte {
	if r.whole != nil {
		return r.whole
	}
	table, old, fresh := r.Table(), r.old.Reader(), cursor{Dictionary: r.sorted}
	v, taken := 0, 0
	return encode(r.Count, r.old.numeric(), func(rank int) []byte {
		if taken < len(r.fresh) && int(r.before[taken])+taken == rank {
			taken++
			return fresh.at(r.fresh[taken-1])
		}
		for table[v] == Absent {
			v++
		}
		v++
		return old(uint32(v - 1))
	})
}

// FormerOf returns the part that leads from an old numbering to that of Base, or
// nil if they are the same.
func (r *Revision) FormerOf(n *Numbering) []byte {
	var dropped, inserted []uint64
	table, next := r.Table(), uint64(0)
	for number, v := range n.vertices() {
		if v == Absent || table[v] == Absent {
			dropped = append(dropped, uint64(number))
			continue
		}
		for ; next < uint64(table[v]); next++ {
			inserted = append(inserted, next)
		}
		next++
	}
	for ; next < uint64(r.Count); next++ {
		inserted = append(inserted, next)
	}
	if dropped == nil && inserted == nil {
		return nil
	}
	return appendGaps(appendGaps(nil, dropped), inserted)
}

// Addition returns the part that follows so many of the old additions, and holds
// the labels of the others too. It is nil if there would be none in it.
func (r *Revision) Addition(kept int) []byte {
	var folded []uint32
	for i := kept + 1; i < len(r.old.chain); i++ {
		from, inserted := len(folded), r.old.chain[i-1].inserted
		for k := range inserted.len() {
			folded = append(folded, uint32(inserted.wide.Get(k)))
		}
		r.old.chain[i].Lift(folded[from:])
	}
	count := len(folded) + len(r.fresh)
	if count == 0 {
		return nil
	}
	slices.Sort(folded)
	old, fresh, taken := r.old.Reader(), cursor{Dictionary: r.sorted}, 0
	numbers := make([]uint64, 0, count)
	dictionary := encode(count, r.old.numeric(), func(int) []byte {
		if len(folded) == 0 || taken < len(r.fresh) && r.before[taken] <= uint64(folded[0]) {
			numbers, taken = append(numbers, r.before[taken]+uint64(taken)), taken+1
			return fresh.at(r.fresh[taken-1])
		}
		v := folded[0]
		numbers, folded = append(numbers, uint64(v)+uint64(taken)), folded[1:]
		return old(v)
	})
	return appendGaps(wire.AppendBytes(nil, dictionary), numbers)
}
