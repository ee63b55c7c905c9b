package main

import "slices"

// The index stores its number of distinct edges, which no one segment can tell.
// So each edge also goes to a shard, and the shards are counted apart.

// edgeList is the distinct edges of some rows.
type edgeList struct {
	Edges []uint64
	Rows  int64 // for the join's count
}

type edgeCount struct{ Edges, Rows int64 }

func (l *edgeList) dropRepeats() {
	slices.Sort(l.Edges)
	l.Edges = slices.Compact(l.Edges)
}

func countEdges(_ int, lists func(*[]byte) bool, emit func([]byte)) error {
	var all edgeList
	distinct := 0
	err := decodeAll(lists, func(list edgeList) error {
		all.Edges, all.Rows = append(all.Edges, list.Edges...), all.Rows+list.Rows
		if len(all.Edges) > 2*distinct+blockRows {
			all.dropRepeats()
			distinct = len(all.Edges)
		}
		return nil
	})
	if err != nil {
		return err
	}
	all.dropRepeats()
	return emitValue(edgeCount{int64(len(all.Edges)), all.Rows}, emit)
}
