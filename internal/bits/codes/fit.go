package codes

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// Histogram counts the values of a stream by magnitude.
type Histogram [classes]int

// Add counts x.
func (h *Histogram) Add(x uint64) { h[classOf(x)]++ }

// Choice is the code that suits a stream best.
type Choice struct {
	*Encoder
	Description []byte // what Parse reads
	Bits        int    // of the stream and the description
}

// fittedTag starts the description of a Huffman code; that of ζₖ is the byte k.
const fittedTag = 0

var zetaEncoders = sync.OnceValue(func() (all [maxZeta]*Encoder) {
	for i := range all {
		all[i] = newEncoder(&zetaCodes()[i])
	}
	return all
})

// Choose returns the shortest of the ζ codes and a code fitted to the counts.
func (h *Histogram) Choose() Choice {
	best := Choice{Bits: math.MaxInt}
	consider := func(e *Encoder, description []byte) {
		size := 8 * len(description)
		for class, count := range h {
			word := e.words[class]
			if count > 0 && !word.defined {
				return
			}
			size += count * int(word.length+word.low)
		}
		if size < best.Bits {
			best = Choice{e, description, size}
		}
	}
	for i, e := range zetaEncoders() {
		consider(e, []byte{byte(i + 1)})
	}
	if description := h.describeFitted(); 8*len(description) < best.Bits {
		code, _, _ := Parse(description)
		consider(newEncoder(code), description)
	}
	return best
}

// describeFitted returns the tag, a count of bytes, and four bits a class: its
// prefix length plus one, or zero if it is unused.
func (h *Histogram) describeFitted() []byte {
	lengths := h.prefixLengths()
	description := make([]byte, 2+(classes+1)/2)
	description[0] = fittedTag
	for class, count := range h {
		if count > 0 {
			description[1] = byte(class/2 + 1)
			description[2+class/2] |= (lengths[class] + 1) << (class % 2 * 4)
		}
	}
	return description[:2+description[1]]
}

// prefixLengths finds the best lengths up to maxPrefix by package-merge
// (Larmore and Hirschberg). A lone class gets length zero.
func (h *Histogram) prefixLengths() (lengths [classes]uint8) {
	type bundle struct {
		weight  int
		classes []int
	}
	var leaves, level []bundle
	for class, count := range h {
		if count > 0 {
			leaves = append(leaves, bundle{count, []int{class}})
		}
	}
	for range maxPrefix {
		next := slices.Clone(leaves)
		for ; len(level) >= 2; level = level[2:] {
			next = append(next, bundle{level[0].weight + level[1].weight, slices.Concat(level[0].classes, level[1].classes)})
		}
		slices.SortStableFunc(next, func(a, b bundle) int { return cmp.Compare(a.weight, b.weight) })
		level = next
	}
	for _, b := range level[:max(2*len(leaves)-2, 0)] {
		for _, class := range b.classes {
			lengths[class]++
		}
	}
	return lengths
}

// Parse reads the description at the start of data, and returns what follows it.
func Parse(data []byte) (code *Code, rest []byte, ok bool) {
	switch {
	case len(data) == 0 || data[0] > maxZeta:
		return nil, nil, false
	case data[0] != fittedTag:
		return &zetaCodes()[data[0]-1], data[1:], true
	case len(data) < 2 || len(data) < 2+int(data[1]):
		return nil, nil, false
	}
	nibbles, rest := data[2:][:data[1]], data[2+int(data[1]):]
	code = new(Code)
	taken := 0 // table entries; canonical prefixes count up, shortest first
	for length := range 15 {
		for class := range 2 * len(nibbles) {
			if int(nibbles[class/2]>>(class%2*4)&15) != length+1 {
				continue
			}
			if class >= classes || length > maxPrefix || taken == tableLen {
				return nil, nil, false
			}
			top, low := classRange(class)
			code.define(int(bits.Reverse16(uint16(taken))>>(16-maxPrefix)), length, top, low)
			taken += tableLen >> length
		}
	}
	return code, rest, taken == tableLen
}
