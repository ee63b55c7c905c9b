package lossy

import (
	"container/heap"
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
)

// A plan is the groups of entries to give one weight each, in the order to try
// them. Entries of weight 0 are in none.
type plan struct {
	len    int
	groups iter.Seq[[]int32]
}

func nonZero(weights []int64) (entries []int32) {
	for i, weight := range weights {
		if weight > 0 {
			entries = append(entries, int32(i))
		}
	}
	return entries
}

// roundedMean is exact, although the sum may not fit 64 bits.
func roundedMean(weights []int64, group []int32) int64 {
	n := uint64(len(group))
	high, low := uint64(0), n/2
	for _, entry := range group {
		var carry uint64
		low, carry = bits.Add64(low, uint64(weights[entry]), 0)
		high += carry
	}
	mean, _ := bits.Div64(high, low, n)
	return int64(mean)
}

// A cluster is the distinct weights from first to last, by rank.
type cluster struct {
	first, last int
	width       int64
}

// narrowest is a heap of possible merges.
type narrowest []cluster

func (h narrowest) Len() int      { return len(h) }
func (h narrowest) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *narrowest) Push(x any)   { *h = append(*h, x.(cluster)) }

// Less puts heavier weights first among equals, since they change by a smaller share.
func (h narrowest) Less(i, j int) bool {
	return h[i].width < h[j].width || h[i].width == h[j].width && h[i].first > h[j].first
}

func (h *narrowest) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// clusterTree returns the inner nodes of the complete-linkage tree over
// ascending values, by rising width. On a line only neighbours ever merge.
func clusterTree(values []int64) (nodes []cluster) {
	// lastOf is set at the first value of each current cluster, and firstOf at its last.
	lastOf, firstOf := make([]int, len(values)), make([]int, len(values))
	var candidates narrowest
	offer := func(first, last int) { heap.Push(&candidates, cluster{first, last, values[last] - values[first]}) }
	for i := range values {
		lastOf[i], firstOf[i] = i, i
		if i > 0 {
			offer(i-1, i)
		}
	}
	const inside = -1
	for len(candidates) > 0 {
		c := heap.Pop(&candidates).(cluster)
		leftEnd, rightStart := lastOf[c.first], firstOf[c.last]
		if leftEnd == inside || leftEnd+1 != rightStart {
			continue // one of its halves has merged since
		}
		lastOf[rightStart], firstOf[leftEnd] = inside, inside
		lastOf[c.first], firstOf[c.last] = c.last, c.first
		nodes = append(nodes, c)
		if c.first > 0 {
			offer(firstOf[c.first-1], c.last)
		}
		if c.last+1 < len(values) {
			offer(c.first, lastOf[c.last+1])
		}
	}
	return nodes
}

// clusterPlan is MaxErrComp's: the nodes of the cluster tree, as the cutoff rises.
func clusterPlan(weights []int64) plan {
	entries := nonZero(weights)
	keys := make([]uint64, len(entries))
	for i, entry := range entries {
		keys[i] = uint64(weights[entry])
	}
	radix.SortWith(keys, entries)
	var values []int64
	var starts []int
	for i, key := range keys {
		if i == 0 || key != keys[i-1] {
			values, starts = append(values, int64(key)), append(starts, i)
		}
	}
	starts = append(starts, len(entries))
	nodes := clusterTree(values)
	return plan{len(nodes), func(yield func([]int32) bool) {
		for _, c := range nodes {
			if !yield(entries[starts[c.first]:starts[c.last+1]]) {
				return
			}
		}
	}}
}

// randomPlan is MaxErrRandom's: every entry starts alone, and each step joins
// two groups at random.
func randomPlan(weights []int64, seed uint64) plan {
	entries := nonZero(weights)
	return plan{max(len(entries)-1, 0), func(yield func([]int32) bool) {
		random := rand.New(rand.NewPCG(seed, 0))
		groups := slices.Collect(slices.Chunk(entries, 1))
		for len(groups) > 1 {
			last, i := len(groups)-1, random.IntN(len(groups))
			taken := groups[i]
			groups[i], groups = groups[last], groups[:last]
			j := random.IntN(last)
			groups[j] = append(groups[j], taken...)
			if !yield(groups[j]) {
				return
			}
		}
	}}
}
