package psi

import (
	"cmp"
	"math/bits"
	"slices"
)

// maxCodeLen lets one lookup in a small table decode any code.
const maxCodeLen = 12

// codeLengths returns Huffman code lengths of at most maxCodeLen, and 0 for
// unused tokens. Counts are flattened until the longest code fits.
func codeLengths(counts []int) []byte {
	type node struct{ weight, token, parent int }
	for flatten := 0; ; flatten++ {
		var nodes []node
		for token, count := range counts {
			if count > 0 {
				nodes = append(nodes, node{weight: count>>flatten + 1, token: token})
			}
		}
		slices.SortStableFunc(nodes, func(a, b node) int { return cmp.Compare(a.weight, b.weight) })
		// Leaves and joined nodes each come in rising weight, so the lightest is at
		// the front of one of the two queues.
		leaves := len(nodes)
		for leaf, joined := 0, leaves; len(nodes) < 2*leaves-1; {
			weight := 0
			for range 2 {
				queue := &joined
				if leaf < leaves && (joined == len(nodes) || nodes[leaf].weight <= nodes[joined].weight) {
					queue = &leaf
				}
				weight, nodes[*queue].parent = weight+nodes[*queue].weight, len(nodes)
				*queue++
			}
			nodes = append(nodes, node{weight: weight})
		}
		depths, lengths := make([]int, len(nodes)), make([]byte, len(counts))
		for i := len(nodes) - 2; i >= 0; i-- {
			depths[i] = depths[nodes[i].parent] + 1
		}
		for i, leaf := range nodes[:leaves] {
			lengths[leaf.token] = byte(min(max(depths[i], 1), maxCodeLen+1))
		}
		if slices.Max(lengths) <= maxCodeLen {
			return lengths
		}
	}
}

// canonicalCodes assigns codes by length and then token, with their first bit
// lowest. It reports whether the lengths allow a prefix code.
func canonicalCodes(lengths []byte) (codes []uint16, ok bool) {
	codes = make([]uint16, len(lengths))
	next := 0 // as a fraction of 2^maxCodeLen
	for length := byte(1); length <= maxCodeLen; length++ {
		for token, l := range lengths {
			if l == length {
				codes[token] = bits.Reverse16(uint16(next)) >> (16 - maxCodeLen)
				next += 1 << (maxCodeLen - length)
			}
		}
	}
	return codes, next <= 1<<maxCodeLen && slices.Max(lengths) <= maxCodeLen
}
