package bitmap

import (
	"math/bits"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Plain is an uncompressed bitmap of up to 2⁴⁰ bits, read in place.
//
// Rank reads two counters and two words, and does not branch. Select starts
// from a sample of every 4,096th one or zero and bisects the counters up to the
// next sample: about five steps where bits are mixed, and never more than 33.
// The directories add under 7.2% to the bits, and 128 bytes.
type Plain struct {
	words   []uint64    // whole blocks, with room for position n
	middles []uint16    // ones from the start of a block's group to the block's middle
	groups  []uint64    // ones before each group
	samples [2][]uint32 // for zeros and ones: the block of every sampled one, then the last block
	n, ones int
}

const (
	maxBits = 1 << 40

	blockShift  = 8
	blockWords  = 1 << blockShift / 64
	halfBlock   = 1 << blockShift / 2
	groupShift  = 16
	groupBlocks = 1 << (groupShift - blockShift)
	sampleShift = 12
)

// AppendPlain appends the encoding of a bitmap of bits.Len() bits to dst.
func AppendPlain(dst []byte, bits *bitset.BitSet) []byte {
	n := int(bits.Len())
	blocks := n>>blockShift + 1
	p := Plain{n: n, words: paddedWords(bits, blocks*blockWords), middles: make([]uint16, blocks), groups: make([]uint64, n>>groupShift+1)}
	p.survey(
		func(block int, group uint64, middle uint16) {
			p.groups[block/groupBlocks], p.middles[block] = group, middle
		},
		func(bit int, block uint32) { p.samples[bit] = append(p.samples[bit], block) })
	dst = wire.AppendArray(wire.AppendInts(dst, n), p.words)
	dst = wire.AppendArray(wire.AppendArray(dst, p.middles), p.groups)
	return wire.AppendArray(wire.AppendArray(dst, p.samples[0]), p.samples[1])
}

// paddedWords copies a set into that many words, with zeros past its length.
func paddedWords(set *bitset.BitSet, count int) []uint64 {
	words, last := make([]uint64, count), set.Len()/64
	copy(words[:last+1], set.Words())
	words[last] &= 1<<(set.Len()%64) - 1
	return words
}

// survey works out the directories from the words, entry by entry, and returns
// the number of ones.
func (p *Plain) survey(counters func(block int, group uint64, middle uint16), sample func(bit int, block uint32)) (ones int) {
	var group int
	var next [2]int
	for block := range p.middles {
		if block%groupBlocks == 0 {
			group = ones
		}
		w := p.words[block*blockWords:][:blockWords]
		ones += bits.OnesCount64(w[0]) + bits.OnesCount64(w[1])
		counters(block, uint64(group), uint16(ones-group))
		ones += bits.OnesCount64(w[2]) + bits.OnesCount64(w[3])
		for bit, count := range [2]int{min((block+1)<<blockShift, p.n) - ones, ones} {
			if count > next[bit] {
				sample(bit, uint32(block))
				next[bit] += 1 << sampleShift
			}
		}
	}
	sample(0, uint32(len(p.middles)-1))
	sample(1, uint32(len(p.middles)-1))
	return ones
}

// OpenPlain reads what [AppendPlain] wrote, and keeps data. It checks the
// directories against the bits in one pass, so an opened bitmap is consistent.
func OpenPlain(data []byte) (*Plain, error) { return verified(ViewPlain(data)) }

// ViewPlain is [OpenPlain] without the pass of [Plain.Verify]: it reads only
// headers and the last block. Keep a checksum, as bad bytes may then cause a wrong
// answer or an index-out-of-range panic.
func ViewPlain(data []byte) (*Plain, error) {
	r := wire.NewReader("bitmap", data)
	p := &Plain{n: r.Int(maxBits - 1), words: wire.Array[uint64](r), middles: wire.Array[uint16](r), groups: wire.Array[uint64](r)}
	p.samples = [2][]uint32{wire.Array[uint32](r), wire.Array[uint32](r)}
	blocks := p.n>>blockShift + 1
	if r.Check(len(p.words) == blocks*blockWords && len(p.middles) == blocks && len(p.groups) == p.n>>groupShift+1, "an array has the wrong length") {
		p.ones = p.Rank1(p.n)
		r.Check(0 <= p.ones && p.ones <= p.n, "it has more ones than bits")
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return p, nil
}

// Verify checks the directories against the bits, in one pass.
func (p *Plain) Verify() error {
	if !p.sound() {
		return wire.Damaged("bitmap: its directories and bits differ")
	}
	return nil
}

func (p *Plain) sound() bool {
	wrong := p.words[p.n/64] >> (p.n % 64)
	for _, padding := range p.words[p.n/64+1:] {
		wrong |= padding
	}
	var seen [2]int
	p.survey(
		func(block int, group uint64, middle uint16) {
			wrong |= (p.groups[block/groupBlocks] ^ group) | uint64(p.middles[block]^middle)
		},
		func(bit int, block uint32) {
			if seen[bit] < len(p.samples[bit]) {
				wrong |= uint64(p.samples[bit][seen[bit]] ^ block)
			}
			seen[bit]++
		})
	return wrong == 0 && seen == [2]int{len(p.samples[0]), len(p.samples[1])}
}

// Len is the number of bits.
func (p *Plain) Len() int { return p.n }

// Ones is the number of bits that are set.
func (p *Plain) Ones() int { return p.ones }

// Words returns the bits, 64 to a word from its lowest up, with zeros after the
// last. They are the stored bytes and must not be changed.
func (p *Plain) Words() []uint64 {
	count := (p.n + 63) / 64
	return p.words[:count:count]
}

// Get returns bit i, for i in [0, Len).
func (p *Plain) Get(i int) bool { return p.words[i>>6]>>(i&63)&1 != 0 }

// Rank1 returns the number of ones before position i, for i in [0, Len].
func (p *Plain) Rank1(i int) int {
	// Count from the block's middle, backwards in its first half. The outer
	// words of a block have their neighbour between them and the middle.
	at := i >> 6
	backwards := at>>1&1 - 1
	outer := (at^at>>1)&1 - 1
	between := bits.OnesCount64(p.words[at]&(1<<(i&63)-1^uint64(backwards))) + bits.OnesCount64(p.words[at^1]&uint64(outer))
	return p.beforeMiddle(i>>blockShift) + (between ^ backwards) - backwards
}

// RoughRank1 is within 128 of Rank1(i). It reads only the counters, which are
// likelier to be cached than the bits, so it can tell early what to fetch next.
func (p *Plain) RoughRank1(i int) int { return p.beforeMiddle(i >> blockShift) }

func (p *Plain) beforeMiddle(block int) int {
	return int(p.groups[block>>(groupShift-blockShift)]) + int(p.middles[block])
}

// Rank0 returns the number of zeros before position i, for i in [0, Len].
func (p *Plain) Rank0(i int) int { return i - p.Rank1(i) }

// Select1 returns the position of the one that has k ones before it, for k in [0, Ones).
func (p *Plain) Select1(k int) int { return p.find(p.samples[1], k, 0) }

// Select0 returns the position of the zero that has k zeros before it, for k in [0, Len-Ones).
func (p *Plain) Select0(k int) int { return p.find(p.samples[0], k, -1) }

// find selects among the bits XORed with flip, which is 0 or all ones.
func (p *Plain) find(samples []uint32, k, flip int) int {
	before := func(block int) int { return flipped(p.beforeMiddle(block), block<<blockShift+halfBlock, flip) }
	// Look for the first middle that lies past the wanted bit.
	block := int(samples[k>>sampleShift])
	for n := int(samples[k>>sampleShift+1]) - block + 1; n > 0; n >>= 1 {
		block += (n - n>>1) & ((before(block+n>>1) - k - 1) >> 63)
	}
	at := 0
	if block > 0 {
		at, k = block*blockWords-blockWords/2, k-before(block-1)
	}
	for ; ; at++ {
		word := p.words[at] ^ uint64(flip)
		count := bits.OnesCount64(word)
		if k < count {
			return at<<6 + packed.Select(word, k)
		}
		k -= count
	}
}

// flipped returns how many of length bits are set after XOR with flip, given how many were before.
func flipped(ones, length, flip int) int { return length&flip + (ones ^ flip) - flip }
