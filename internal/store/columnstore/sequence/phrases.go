package sequence

import "slices"

// tree cuts symbols into phrases, as a Tunstall code does. A fork has a branch for
// each symbol, and a branch either ends a phrase or leads to another fork.
type tree struct {
	bins int
	// For each branch, the first branch of the fork that it leads to. That is 0,
	// the root's, after a phrase.
	next  []uint16
	depth []uint8
}

const (
	maxBranches = 2048
	// In a stored shape a branch is this, or the length of its phrase's code.
	forkMark = 15

	branchBits  = 4       // what a branch takes in a stored shape
	sampleLen   = 1 << 17 // symbols that a tree is grown on
	growRounds  = 32
	worthAShare = 400 // a larger tree must save one part in so many
)

func newTree(bins int) *tree {
	t := &tree{bins: bins}
	t.addFork(1)
	return t
}

func (t *tree) addFork(depth uint8) {
	for range t.bins {
		t.next = append(t.next, 0)
		t.depth = append(t.depth, depth)
	}
}

func (t *tree) extend(branch int) {
	t.next[branch] = uint16(len(t.next))
	t.addFork(t.depth[branch] + 1)
}

// cut appends the branches that end the phrases of symbols. It finishes the last
// phrase with the filler.
func (t *tree) cut(dst []uint16, symbols []byte, filler byte) []uint16 {
	n := len(dst)
	dst = slices.Grow(dst, len(symbols)+1)[:n+len(symbols)+1]
	fork := uint16(0)
	for _, symbol := range symbols {
		dst[n] = fork + uint16(symbol)
		fork = t.next[dst[n]]
		if fork == 0 {
			n++
		}
	}
	if fork == 0 {
		return dst[:n]
	}
	for fork != 0 {
		dst[n] = fork + uint16(filler)
		fork = t.next[dst[n]]
	}
	return dst[:n+1]
}

// count says how often each branch ends a phrase. A code needs two phrases, so it
// may make one up.
func (t *tree) count(phrases []uint16) []int {
	counts := make([]int, len(t.next))
	for _, branch := range phrases {
		counts[branch]++
	}
	for branch := 0; counts[phrases[0]] == len(phrases); branch++ {
		if t.next[branch] == 0 && counts[branch] == 0 {
			counts[branch] = 1
			break
		}
	}
	return counts
}

// growTree extends the most frequent phrases, round by round, and returns the
// tree that did best on a sample, with the bits that it expects for all symbols.
func growTree(symbols []byte, bins int, filler byte) (best *tree, bestBits int) {
	sample := sampleOf(symbols)
	t := newTree(bins)
	var phrases []uint16
	for range growRounds {
		phrases = t.cut(phrases[:0], sample, filler)
		counts := t.count(phrases)
		bits := 0
		for branch, length := range codeLengths(counts) {
			bits += counts[branch] * int(length)
			if length > 0 && len(sample) < len(symbols) {
				bits++ // a code fits its sample better than it will fit the rest
			}
		}
		bits = bits*len(symbols)/len(sample) + branchBits*len(t.next)
		if best == nil || bits < bestBits-bestBits/worthAShare {
			best = &tree{bins, slices.Clone(t.next), slices.Clone(t.depth)}
			bestBits = bits
		}
		if !t.extendFrequent(counts) {
			break
		}
	}
	return best.inLevelOrder(), bestBits
}

// sampleOf takes stretches from all over.
func sampleOf(symbols []byte) []byte {
	const stretch = 512
	stride := max(len(symbols)/sampleLen, min(4, len(symbols)/(16*stretch)))
	if stride <= 1 {
		return symbols
	}
	var sample []byte
	for at := 0; at < len(symbols); at += stride * stretch {
		sample = append(sample, symbols[at:min(at+stretch, len(symbols))]...)
	}
	return sample
}

// extendFrequent reports whether it found a phrase to extend.
func (t *tree) extendFrequent(counts []int) bool {
	most := 0
	for branch, count := range counts {
		if t.depth[branch] < maxPhrase {
			most = max(most, count)
		}
	}
	// A fork that is passed less often than it has branches cannot pay.
	least := max(most/2, 2*t.bins)
	for branch, count := range counts {
		if count >= least && t.depth[branch] < maxPhrase && len(t.next)+t.bins <= maxBranches {
			t.extend(branch)
		}
	}
	return len(t.next) > len(counts)
}

// inLevelOrder numbers the forks in the order of the branches that lead to them,
// so that a shape need not say where a branch leads.
func (t *tree) inLevelOrder() *tree {
	ordered := newTree(t.bins)
	forks := []uint16{0}
	for branch := 0; branch < len(ordered.next); branch++ {
		next := t.next[int(forks[branch/t.bins])+branch%t.bins]
		if next != 0 {
			forks = append(forks, next)
			ordered.extend(branch)
		}
	}
	return ordered
}
