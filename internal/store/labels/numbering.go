package labels

import (
	"slices"
	"sync/atomic"
)

// Absent stands for a vertex that a numbering lacks.
const Absent = ^uint32(0)

// Numbering translates between the numbers in a segment and the current vertices.
// It is safe for concurrent use.
type Numbering struct {
	count, currentCount int
	next                *Numbering // nil if this is current, or has a list
	dropped, inserted   gaps       // on the way to next

	list *listed // only in format 1

	// Once searching the gaps has cost about as much as tables would, they take over.
	searches atomic.Int64
	tables   atomic.Pointer[tables]
}

type tables struct{ vertices, locals []uint32 }

// maxTableLen bounds the memory of a numbering's tables, at 8 bytes a label.
const maxTableLen = 1 << 24

// Len is one more than the largest number that a segment may use.
func (n *Numbering) Len() int { return n.count }

// Current reports whether the numbers are the vertices themselves.
func (n *Numbering) Current() bool { return n.next == nil && n.list == nil }

// Ordered reports whether numbers and vertices sort alike.
func (n *Numbering) Ordered() bool { return n.list == nil || n.list.ranks == nil }

// Local returns the number of a vertex, if it has one.
func (n *Numbering) Local(v uint32) (uint32, bool) {
	if n.Current() {
		return v, true
	}
	return n.findLocal(v)
}

func (n *Numbering) findLocal(v uint32) (uint32, bool) {
	if n.list != nil {
		return n.list.find(v)
	}
	if t := n.tablesAfter(1); t != nil {
		return t.locals[v], t.locals[v] != Absent
	}
	return n.search(v)
}

func (n *Numbering) search(v uint32) (local uint32, present bool) {
	if n.next == nil {
		return v, true
	}
	v, present = n.next.search(v)
	v, isNew := n.inserted.close(v)
	return n.dropped.widen(v), present && !isNew
}

// Bound returns the number that divides the others as a vertex divides the
// vertices. The numbering must be Ordered.
func (n *Numbering) Bound(v uint32) uint32 {
	if n.list != nil {
		local, _ := n.list.find(v)
		return local
	}
	local, _ := n.search(v)
	return local
}

// Lift replaces each number by its vertex.
func (n *Numbering) Lift(numbers []uint32) {
	if !n.Current() {
		n.lift(numbers)
	}
}

func (n *Numbering) lift(numbers []uint32) {
	var table []uint32
	if n.list != nil {
		table = n.list.vertices
	} else if t := n.tablesAfter(len(numbers)); t != nil {
		table = t.vertices
	}
	if table != nil {
		for i, number := range numbers {
			numbers[i] = table[number]
		}
		return
	}
	for ; n.next != nil; n = n.next {
		for i, number := range numbers {
			number, _ = n.dropped.close(number)
			numbers[i] = n.inserted.widen(number)
		}
	}
}

// tablesAfter returns the tables, if so many more searches make them worthwhile.
func (n *Numbering) tablesAfter(searches int) *tables {
	t := n.tables.Load()
	size := max(n.count, n.currentCount)
	if t != nil || size > maxTableLen || n.searches.Add(int64(searches)) < int64(size/16) {
		return t
	}
	t = &tables{n.vertices(), slices.Repeat([]uint32{Absent}, n.currentCount)}
	for number, v := range t.vertices {
		if v != Absent {
			t.locals[v] = uint32(number)
		}
	}
	n.tables.Store(t)
	return t
}

// vertices returns a new table with the vertex of each number, or Absent.
func (n *Numbering) vertices() []uint32 {
	table := make([]uint32, n.count)
	for i := range table {
		table[i] = uint32(i)
	}
	for ; n.next != nil; n = n.next {
		var dropped, inserted []uint64
		if n.dropped.len() > 0 {
			dropped = n.dropped.wide.AppendRange(nil, 0, n.dropped.len())
		}
		if n.inserted.len() > 0 {
			inserted = n.inserted.narrow.AppendRange(nil, 0, n.inserted.len())
		}
		shift(table, dropped, inserted)
	}
	return table
}

// shift renumbers a table that ascends but for Absent: the dropped numbers go, and
// then a new one comes before each of those in inserted.
func shift(table []uint32, dropped, inserted []uint64) {
	gone, come := 0, 0
	for i, v := range table {
		if v == Absent {
			continue
		}
		for gone < len(dropped) && dropped[gone] < uint64(v) {
			gone++
		}
		if gone < len(dropped) && dropped[gone] == uint64(v) {
			table[i] = Absent
			continue
		}
		v -= uint32(gone)
		for come < len(inserted) && inserted[come] <= uint64(v) {
			come++
		}
		table[i] = v + uint32(come)
	}
}

// Has reports whether a number stands for a vertex.
func (n *Numbering) Has(number uint32) bool {
	_, dropped := n.dropped.close(number)
	return int(number) < n.count && !dropped
}
