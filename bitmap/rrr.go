package bitmap

import (
	"math/bits"
	"sort"

	"github.com/bits-and-blooms/bitset"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// RRR is a compressed bitmap of up to 2⁴⁰ bits, read in place, after Raman,
// Raman and Rao, "Succinct Indexable Dictionaries with Applications to Encoding
// k-ary Trees and Multisets".
//
// A block of 63 bits is stored as its class, the number of its ones, and its
// offset among the blocks of that class. Get and rank add up at most 31 classes
// and decode one block; select first bisects the samples. It takes at most the
// bitmap's zero-order entropy, 0.15 bits more for each bit, and 160 bytes.
type RRR struct {
	n, ones  int
	classes  []byte       // classWidth bits a block
	ranks    packed.Array // ones before every sampled block
	pointers packed.Array // where its offset starts, in bits
	offsets  []byte
}

const (
	rrrBlock   = 63
	rrrSample  = 32 // blocks
	classWidth = 6
)

// binomial[k][n] is n choose k, and offsetWidth the bits of an offset in each class.
var binomial, offsetWidth = func() (choose [64][64]uint64, width [64]uint8) {
	for k := range choose {
		for n := range choose[k] {
			if k == 0 {
				choose[k][n] = 1
			} else if n > 0 {
				choose[k][n] = choose[k][n-1] + choose[k-1][n-1]
			}
		}
		width[k] = uint8(bits.Len64(choose[k][rrrBlock] - 1))
	}
	return choose, width
}()

// AppendRRR appends the encoding of a bitmap of bits.Len() bits to dst.
func AppendRRR(dst []byte, bits *bitset.BitSet) []byte {
	n := int(bits.Len())
	words := paddedWords(bits, n/64+2)
	var ranks, pointers []uint64
	var classes, offsets packed.Writer
	ones := uint64(0)
	for block := range n/rrrBlock + 1 {
		if block%rrrSample == 0 {
			ranks, pointers = append(ranks, ones), append(pointers, uint64(offsets.Len()))
		}
		at, shift := block*rrrBlock/64, uint(block*rrrBlock%64)
		class, offset := encodeBlock((words[at]>>shift | words[at+1]<<(64-shift)) & (1<<rrrBlock - 1))
		offsets.Write(offset, uint(offsetWidth[class]))
		classes.Write(uint64(class), classWidth)
		ones += uint64(class)
	}
	dst = wire.AppendBytes(wire.AppendInts(dst, n), classes.Finish())
	return wire.AppendBytes(packed.AppendArray(packed.AppendArray(dst, ranks), pointers), offsets.Finish())
}

// encodeBlock numbers the blocks of each class in numerical order.
func encodeBlock(block uint64) (class int, offset uint64) {
	for ; block != 0; block &= block - 1 {
		class++
		offset += binomial[class][bits.TrailingZeros64(block)]
	}
	return class, offset
}

// OpenRRR reads what [AppendRRR] wrote, and keeps data. It checks every block
// and sample in one pass, so an opened bitmap is consistent.
func OpenRRR(data []byte) (*RRR, error) {
	r := wire.NewReader("RRR bitmap", data)
	b := &RRR{n: r.Int(maxBits - 1), classes: r.Bytes(), ranks: packed.ReadArray(r), pointers: packed.ReadArray(r), offsets: r.Bytes()}
	samples := b.n/rrrBlock/rrrSample + 1
	if r.Check(len(b.classes) == (b.blocks()*classWidth+7)/8+packed.Slack && b.ranks.Len() == samples && b.pointers.Len() == samples, "an array has the wrong length") {
		r.Check(b.sound(), "its samples and blocks differ")
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return b, nil
}

func (b *RRR) sound() bool {
	room, pointer := (len(b.offsets)-packed.Slack)*8, 0
	for block := range b.blocks() {
		sample, class := block/rrrSample, b.class(block)
		if block%rrrSample == 0 && (b.ranks.Get(sample) != uint64(b.ones) || b.pointers.Get(sample) != uint64(pointer)) {
			return false
		}
		next := pointer + int(offsetWidth[class])
		if next > room || b.offset(class, pointer) >= binomial[class][min(rrrBlock, b.n-block*rrrBlock)] {
			return false
		}
		b.ones, pointer = b.ones+class, next
	}
	return room-pointer < 8
}

// blocks counts the block of position Len too.
func (b *RRR) blocks() int { return b.n/rrrBlock + 1 }

func (b *RRR) class(block int) int {
	return int(packed.Read(b.classes, uint(block)*classWidth, classWidth))
}

// offset takes two reads, because the widest has 60 bits.
func (b *RRR) offset(class, pointer int) uint64 {
	width := uint(offsetWidth[class&63])
	low := width / 2
	return packed.Read(b.offsets, uint(pointer), low) | packed.Read(b.offsets, uint(pointer)+low, width-low)<<low
}

// decode returns the bits of a block from position lowest up.
func (b *RRR) decode(class, pointer, lowest int) (block uint64) {
	if class == rrrBlock {
		return 1<<rrrBlock - 1<<lowest
	}
	offset := b.offset(class, pointer)
	for at := rrrBlock - 1; at >= lowest && class > 0; at-- {
		if without := binomial[class&63][at&63]; offset >= without {
			block, offset, class = block|1<<at, offset-without, class-1
		}
	}
	return block
}

// from returns the ones before position i, and the rest of its block from there.
func (b *RRR) from(i int) (rank int, rest uint64) {
	block := i / rrrBlock
	rank, pointer := int(b.ranks.Get(block/rrrSample)), int(b.pointers.Get(block/rrrSample))
	for earlier := block &^ (rrrSample - 1); earlier < block; earlier++ {
		class := b.class(earlier)
		rank, pointer = rank+class, pointer+int(offsetWidth[class&63])
	}
	class := b.class(block)
	rest = b.decode(class, pointer, i%rrrBlock) >> (i % rrrBlock)
	return rank + class - bits.OnesCount64(rest), rest
}

// Len is the number of bits.
func (b *RRR) Len() int { return b.n }

// Ones is the number of bits that are set.
func (b *RRR) Ones() int { return b.ones }

// Words decodes the bits into a new slice, laid out as by [Plain.Words].
func (b *RRR) Words() []uint64 {
	words, pointer := make([]uint64, b.n/64+2), 0
	for block := range b.blocks() {
		class, at, shift := b.class(block), block*rrrBlock/64, uint(block*rrrBlock%64)
		decoded := b.decode(class, pointer, 0)
		words[at] |= decoded << shift
		words[at+1] |= decoded >> (64 - shift)
		pointer += int(offsetWidth[class])
	}
	return words[:(b.n+63)/64]
}

// Get returns bit i, for i in [0, Len).
func (b *RRR) Get(i int) bool {
	_, rest := b.from(i)
	return rest&1 != 0
}

// Rank1 returns the number of ones before position i, for i in [0, Len].
func (b *RRR) Rank1(i int) int {
	rank, _ := b.from(i)
	return rank
}

// Rank0 returns the number of zeros before position i, for i in [0, Len].
func (b *RRR) Rank0(i int) int { return i - b.Rank1(i) }

// Select1 returns the position of the one that has k ones before it, for k in [0, Ones).
func (b *RRR) Select1(k int) int { return b.find(k, 0) }

// Select0 returns the position of the zero that has k zeros before it, for k in [0, Len-Ones).
func (b *RRR) Select0(k int) int { return b.find(k, -1) }

// find selects among the bits XORed with flip, which is 0 or all ones.
func (b *RRR) find(k, flip int) int {
	before := func(sample int) int { return flipped(int(b.ranks.Get(sample)), sample*rrrSample*rrrBlock, flip) }
	sample := sort.Search(b.ranks.Len(), func(sample int) bool { return before(sample) > k }) - 1
	k -= before(sample)
	for block, pointer := sample*rrrSample, int(b.pointers.Get(sample)); block < b.blocks(); block++ {
		class := b.class(block)
		count := flipped(class, rrrBlock, flip)
		if k < count {
			return block*rrrBlock + packed.Select(b.decode(class, pointer, 0)^uint64(flip), k)
		}
		k, pointer = k-count, pointer+int(offsetWidth[class&63])
	}
	return b.n
}
