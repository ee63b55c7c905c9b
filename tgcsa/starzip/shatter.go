package starzip

import (
	"cmp"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// noStar is the place of a vertex that is not a core. A pair always belongs to
// the vertex whose star has the earlier place, so it is never stored twice.
const noStar = math.MaxUint32

// Flush ends the current batch and compresses it into the stars. Besides its
// pairs, a batch costs a pass over the vertices and over each block it touches.
func (a *Archive) Flush() {
	a.admitWaiting()
	batch := a.batch.take()
	if len(batch.keys) == 0 {
		return
	}
	oldStars := len(a.cores)
	stars := a.shatter(batch, a.placeStars(batch))
	a.number(stars)
	stars.renumber(a.nodes)
	a.store(stars, oldStars)
}

// byDescending sorts ids by descending degree, and keeps the order of equals.
func byDescending(ids, degrees []uint32) {
	keys := make([]uint32, len(ids))
	for i, id := range ids {
		keys[i] = ^degrees[id]
	}
	radix.SortWith(keys, ids)
}

// placeStars finds the link edges of a batch, which touch no core, and gives
// each to its vertex of higher degree. Those become cores, after the old ones.
// It returns the place of each vertex's star.
func (a *Archive) placeStars(batch counted) []uint32 {
	places := slices.Repeat([]uint32{noStar}, a.labels.Len())
	for place, id := range a.cores {
		places[id] = uint32(place)
	}
	isLink := func(u, v uint32) bool { return len(a.cores) == 0 || places[u] == noStar && places[v] == noStar }
	degrees := make([]uint32, len(places))
	for _, key := range batch.keys {
		if u, v := ends(key); isLink(u, v) {
			degrees[u]++
			degrees[v]++
		}
	}
	isCore := make([]bool, len(places))
	for _, key := range batch.keys {
		if u, v := ends(key); isLink(u, v) {
			if degrees[v] >= degrees[u] {
				u = v // of equals, the later vertex is the core
			}
			isCore[u] = true
		}
	}
	var cores []uint32
	for id, core := range slices.Backward(isCore) {
		if core {
			cores = append(cores, uint32(id))
		}
	}
	byDescending(cores, degrees)
	for _, id := range cores {
		places[id], a.cores = uint32(len(a.cores)), append(a.cores, id)
	}
	return places
}

// starList is the leaves that a batch brings to each star.
type starList struct {
	starts []int // where the leaves of each place begin, and where the last end
	leaves []leaf
}

func (s starList) at(place int) []leaf { return s.leaves[s.starts[place]:s.starts[place+1]] }

// shatter deals the pairs out to their stars. The leaves hold ids for now.
func (a *Archive) shatter(batch counted, places []uint32) starList {
	parallel.Ranges(len(batch.keys), func(lo, hi int) {
		for i, key := range batch.keys[lo:hi] {
			u, v := ends(key)
			batch.keys[lo+i] = min(pairKey(places[u], v), pairKey(places[v], u))
		}
	})
	next := make([]int, len(a.cores)+2)
	for _, key := range batch.keys {
		next[key>>32+2]++
	}
	for place := 1; place < len(next); place++ {
		next[place] += next[place-1]
	}
	leaves := heaptune.Large[leaf](len(batch.keys))
	for i, key := range batch.keys {
		place, id := ends(key)
		leaves[next[place+1]] = leaf{id, batch.counts[i]}
		next[place+1]++
	}
	return starList{next[:len(a.cores)+1], leaves}
}

// number gives the new vertices their numbers. A core comes before its leaves,
// a core with more leaves before other cores, and a leaf of more stars before
// other leaves.
func (a *Archive) number(stars starList) {
	a.nodes = append(a.nodes, make([]uint32, a.labels.Len()-len(a.nodes))...)
	give := func(id uint32) {
		if a.nodes[id] == 0 {
			a.ids = append(a.ids, id)
			a.nodes[id] = uint32(len(a.ids))
		}
	}
	places, outDegrees := make([]uint32, len(a.cores)), make([]uint32, len(a.cores))
	for place := range places {
		places[place], outDegrees[place] = uint32(place), uint32(len(stars.at(place)))
	}
	byDescending(places, outDegrees)
	inDegrees := make([]uint32, len(a.nodes))
	for _, l := range stars.leaves {
		inDegrees[l.node]++
	}
	var waiting []uint32
	for _, place := range places {
		give(a.cores[place])
		if a.order == ACF {
			continue
		}
		waiting = waiting[:0]
		for _, l := range stars.at(int(place)) {
			if a.nodes[l.node] == 0 {
				waiting = append(waiting, l.node)
			}
		}
		slices.SortStableFunc(waiting, func(x, y uint32) int { return cmp.Compare(inDegrees[y], inDegrees[x]) })
		for _, id := range waiting {
			give(id)
		}
	}
	waiting = waiting[:0]
	for id, node := range a.nodes {
		if node == 0 {
			waiting = append(waiting, uint32(id))
		}
	}
	byDescending(waiting, inDegrees)
	for _, id := range waiting {
		give(id)
	}
}

// renumber turns the leaves from ids into nodes, and sorts each star by them.
func (s starList) renumber(nodes []uint32) {
	parallel.Ranges(len(s.leaves), func(lo, hi int) {
		var keys, spare []uint64
		var unsorted []leaf
		first, _ := slices.BinarySearch(s.starts, lo)
		for place := first; s.starts[place] < hi; place++ {
			leaves := s.at(place)
			keys, unsorted = keys[:0], append(unsorted[:0], leaves...)
			for i, l := range leaves {
				keys = append(keys, pairKey(nodes[l.node], uint32(i)))
			}
			spare = radix.Sort(keys, spare)
			for i, key := range keys {
				node, from := ends(key)
				leaves[i] = leaf{node, unsorted[from].count}
			}
		}
	})
}

// store merges the batch into the blocks that it touches, and appends the new stars.
func (a *Archive) store(stars starList, oldStars int) {
	var w blockWriter
	var union []leaf
	place := 0
	for i, b := range a.blocks {
		touched := stars.starts[place] < stars.starts[place+b.stars]
		// A short block takes in what is buffered before it or comes after it,
		// lest many batches leave many scraps.
		takesMore := b.size < blockSize && (w.stars > 0 || i == len(a.blocks)-1 && oldStars < len(a.cores))
		if !touched && !takesMore {
			w.flush()
			w.blocks, place = append(w.blocks, b), place+b.stars
			continue
		}
		for core, leaves := range starsOf(a.blocks[i:i+1], uint32(len(a.ids))) {
			union = appendUnion(union[:0], leaves, stars.at(place))
			a.pairs += len(union) - len(leaves)
			w.add(core, union)
			place++
		}
	}
	for ; place < len(a.cores); place++ {
		a.pairs += len(stars.at(place))
		w.add(a.nodes[a.cores[place]], stars.at(place))
	}
	w.flush()
	a.blocks = w.blocks
}

func appendUnion(dst, old, added []leaf) []leaf {
	for _, l := range added {
		for len(old) > 0 && old[0].node < l.node {
			dst, old = append(dst, old[0]), old[1:]
		}
		if len(old) > 0 && old[0].node == l.node {
			l.count, old = l.count+old[0].count, old[1:]
		}
		dst = append(dst, l)
	}
	return append(dst, old...)
}
