package sequence

import (
	"cmp"
	"math/bits"
	"slices"
)

// maxCodeLen keeps a decoder's steps within the first cache.
const maxCodeLen = 12

// codeLengths returns the best lengths of at most maxCodeLen, by package-merge
// (Larmore and Hirschberg), and 0 for a count of 0. Two counts at least are not 0.
func codeLengths(counts []int) []uint8 {
	var used []int
	for i, count := range counts {
		if count > 0 {
			used = append(used, i)
		}
	}
	slices.SortFunc(used, func(a, b int) int { return cmp.Or(cmp.Compare(counts[a], counts[b]), cmp.Compare(a, b)) })

	// Each level merges the counts with the pairs of the level before. An item is
	// twice its weight, plus one for a pair.
	var levels [maxCodeLen][]int
	var below []int
	for i := range levels {
		level := make([]int, 0, len(used)+len(below)/2)
		for singles := used; len(singles) > 0 || len(below) >= 2; {
			if len(below) < 2 || len(singles) > 0 && counts[singles[0]] <= below[0]/2+below[1]/2 {
				level = append(level, 2*counts[singles[0]])
				singles = singles[1:]
			} else {
				level = append(level, 2*(below[0]/2+below[1]/2)+1)
				below = below[2:]
			}
		}
		levels[i], below = level, level
	}

	lengths := make([]uint8, len(counts))
	taken := 2*len(used) - 2
	for _, level := range slices.Backward(levels[:]) {
		pairs := 0
		for _, item := range level[:taken] {
			pairs += item & 1
		}
		for _, i := range used[:taken-pairs] {
			lengths[i]++
		}
		taken = 2 * pairs
	}
	return lengths
}

// canonicalCodes numbers codes by length and then position, with their first bit
// lowest. It reports whether every string of bits begins with exactly one.
func canonicalCodes(lengths []uint8) (codes []uint16, complete bool) {
	var next [maxCodeLen + 2]int // for each length, as a fraction of 2^maxCodeLen
	for _, length := range lengths {
		if length > 0 {
			next[length+1] += 1 << (maxCodeLen - length)
		}
	}
	for length := 2; length < len(next); length++ {
		next[length] += next[length-1]
	}
	codes = make([]uint16, len(lengths))
	for i, length := range lengths {
		if length > 0 {
			codes[i] = bits.Reverse16(uint16(next[length] << (16 - maxCodeLen)))
			next[length] += 1 << (maxCodeLen - length)
		}
	}
	return codes, next[maxCodeLen+1] == 1<<maxCodeLen
}
