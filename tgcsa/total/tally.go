package total

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// tally keeps one measure for every group of a table.
type tally interface {
	// add counts contact i of b in groups[i]. All groups are below n.
	add(b *batch, groups []uint32, n int) error
	// merge adds a tally of the same type, whose group i is groups[i] here.
	merge(other tally, groups []uint32, n int)
	value(kind measureKind, group uint32) column.Value
	bytes() int
	reset()
}

func (p *Plan) newTally(n need) tally {
	switch {
	case n.kind == ofContacts:
		return &contactTally{}
	case n.kind == ofEdges:
		return &edgeTally{bySource: slices.Contains(p.keys, key{kind: bySource}), byTarget: slices.Contains(p.keys, key{kind: byTarget})}
	case n.kind == ofDuration:
		return &durationTally{clock: p.clock}
	case n.kind == ofSum:
		return &sumTally{vector: n.vector}
	case n.isText:
		return &textTally{vector: n.vector, wanted: direction(n.kind)}
	}
	return &extremeTally{vector: n.vector, wanted: direction(n.kind)}
}

// at returns s[i], or zero for a group that s has not met.
func at[T any](s []T, i uint32) (x T) {
	if int(i) < len(s) {
		return s[i]
	}
	return x
}

type contactTally struct{ counts []int64 }

func (t *contactTally) add(_ *batch, groups []uint32, n int) error {
	t.counts = extend(t.counts, n)
	counts := t.counts
	if n == 1 {
		counts[0] += int64(len(groups))
		return nil
	}
	for _, group := range groups {
		counts[group]++
	}
	return nil
}

func (t *contactTally) merge(other tally, groups []uint32, n int) {
	t.counts = extend(t.counts, n)
	for i, count := range other.(*contactTally).counts {
		t.counts[groups[i]] += count
	}
}

func (t *contactTally) value(_ measureKind, group uint32) column.Value {
	return column.Int(at(t.counts, group))
}

func (t *contactTally) bytes() int { return 8 * len(t.counts) }
func (t *contactTally) reset()     { t.counts = t.counts[:0] }

// edgeTally counts a contact only if its edge is new to its group.
type edgeTally struct {
	contactTally
	// Where one end is a key, the other tells a group's edges apart, and they need no numbers.
	bySource, byTarget bool
	edges, members     pairing // source and target; group and edge
	numbers            []uint32
}

func (t *edgeTally) add(b *batch, groups []uint32, n int) error {
	t.numbers = reuse.Resized(t.numbers, len(groups))
	switch {
	case t.bySource:
		copyVertices(t.numbers, b.Target)
	case t.byTarget:
		copyVertices(t.numbers, b.Source)
	default:
		join(&t.edges, t.numbers, b.Source[:len(groups)], b.Target)
	}
	t.addMembers(groups, t.numbers, n)
	return nil
}

func (t *edgeTally) addMembers(groups, edges []uint32, n int) {
	known := len(t.members.keys)
	join(&t.members, edges, groups, edges)
	t.counts = extend(t.counts, n)
	for _, member := range t.members.keys[known:] {
		t.counts[member>>32]++
	}
}

func (t *edgeTally) merge(other tally, groups []uint32, n int) {
	o := other.(*edgeTally)
	memberGroups, memberEdges := o.members.split()
	translate(memberGroups, groups)
	if !t.bySource && !t.byTarget {
		edges := make([]uint32, len(o.edges.keys))
		number(&t.edges.numbering, edges, o.edges.keys)
		translate(memberEdges, edges)
	}
	t.addMembers(memberGroups, memberEdges, n)
}

func (t *edgeTally) bytes() int { return t.contactTally.bytes() + t.edges.bytes() + t.members.bytes() }

func (t *edgeTally) reset() {
	t.contactTally.reset()
	t.edges.reset()
	t.members.reset()
}

type durationTally struct {
	clock tgcsa.Clock
	ticks []wide
}

func (t *durationTally) add(b *batch, groups []uint32, n int) error {
	t.ticks = extend(t.ticks, n)
	ticks, starts, ends := t.ticks, b.Start[:len(groups)], b.End[:len(groups)]
	from, to := b.from, b.to
	for i, group := range groups {
		start, end := max(starts[i], from), min(ends[i], to)
		if end == tgcsa.Forever {
			return ErrOpen
		}
		ticks[group] = ticks[group].plus(wide{low: uint64(max(end, start) - start)})
	}
	return nil
}

func (t *durationTally) merge(other tally, groups []uint32, n int) {
	t.ticks = extend(t.ticks, n)
	for i, ticks := range other.(*durationTally).ticks {
		t.ticks[groups[i]] = t.ticks[groups[i]].plus(ticks)
	}
}

func (t *durationTally) value(_ measureKind, group uint32) column.Value {
	return at(t.ticks, group).times(max(t.clock.Step, 1), t.clock.Decimals)
}

func (t *durationTally) bytes() int { return 16 * len(t.ticks) }
func (t *durationTally) reset()     { t.ticks = t.ticks[:0] }
