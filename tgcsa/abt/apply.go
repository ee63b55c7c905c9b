package abt

import (
	"iter"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
)

// Change adds an edge, or removes it.
type Change struct {
	Source, Target string
	Remove         bool
}

// Tally counts what changes did.
type Tally struct {
	Added, Removed int
	Present        int // additions of an edge that was there already
	Absent         int // removals of an edge that was not there
}

func (t *Tally) count(was, present bool) {
	switch {
	case was && present:
		t.Present++
	case was:
		t.Removed++
	case present:
		t.Added++
	default:
		t.Absent++
	}
}

// batchLen is how many changes Apply holds back. Tests lower it.
var batchLen = 1 << 18

// Apply has the effect of [Graph.Add] or [Graph.Remove] for each change in
// turn, and is the fast way to load a graph. It holds a few megabytes of changes
// at most, and builds each row's tree straight from them, so sorted input never
// becomes an adjacency list. It keeps no strings.
//
// At the first error it stops, with the earlier changes made. The sequence must
// not use the graph.
func (g *Graph) Apply(changes iter.Seq2[Change, error]) (Tally, error) {
	b := batch{graph: g}
	var failure error
	for change, err := range changes {
		if err == nil {
			err = b.hold(change)
		}
		failure = err
		if err != nil {
			break
		}
	}
	b.flush()
	g.rows.release()
	g.edges += b.tally.Added - b.tally.Removed
	return b.tally, failure
}

// batch is changes that wait to be made row by row.
type batch struct {
	graph       *Graph
	cells       []uint64 // row<<32 | column
	adds        []bool
	old, merged []uint32
	tally       Tally
}

func (b *batch) hold(change Change) (err error) {
	var u, v uint32
	found := true
	if change.Remove {
		u, v, found = b.graph.findEnds(change.Source, change.Target)
	} else if u, v, err = b.graph.addEnds(change.Source, change.Target); err != nil {
		return err
	}
	if !found {
		b.tally.Absent++
		return nil
	}
	b.cells, b.adds = append(b.cells, uint64(u)<<32|uint64(v)), append(b.adds, !change.Remove)
	if b.graph.undirected && u != v {
		b.cells, b.adds = append(b.cells, uint64(v)<<32|uint64(u)), append(b.adds, !change.Remove)
	}
	if len(b.cells) >= batchLen {
		b.flush()
	}
	return nil
}

func (b *batch) flush() {
	// The sort is stable, so the changes of one edge keep their order.
	radix.SortWith(b.cells, b.adds)
	rows := &b.graph.rows
	for from, to := 0, 0; from < len(b.cells); from = to {
		u := uint32(b.cells[from] >> 32)
		for to < len(b.cells) && uint32(b.cells[to]>>32) == u {
			to++
		}
		// One splice costs about as much as rewriting 16 bytes of a row.
		if to-from > 1+rows.size(u)/16 {
			b.rewrite(u, b.cells[from:to], b.adds[from:to])
			continue
		}
		for i := from; i < to; i++ {
			v, present := uint32(b.cells[i]), b.adds[i]
			b.count(u, v, rows.set(u, v, present) != present, present)
		}
	}
	b.cells, b.adds = b.cells[:0], b.adds[:0]
}

func (b *batch) count(u, v uint32, was, present bool) {
	if u <= v || !b.graph.undirected {
		b.tally.count(was, present)
	}
}

// rewrite merges the sorted changes of one row into it.
func (b *batch) rewrite(u uint32, cells []uint64, adds []bool) {
	b.old = b.graph.rows.appendRow(b.old[:0], u)
	old, merged := b.old, b.merged[:0]
	for i, cell := range cells {
		v := uint32(cell)
		for len(old) > 0 && old[0] <= v {
			merged, old = append(merged, old[0]), old[1:]
		}
		was := len(merged) > 0 && merged[len(merged)-1] == v
		if was {
			merged = merged[:len(merged)-1]
		}
		if adds[i] {
			merged = append(merged, v)
		}
		b.count(u, v, was, adds[i])
	}
	b.merged = append(merged, old...)
	b.graph.rows.setRow(u, b.merged)
}
