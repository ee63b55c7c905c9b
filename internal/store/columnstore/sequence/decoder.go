package sequence

import (
	"math/bits"
	"slices"
)

// maxPhrase is the most symbols in a phrase: one vector move copies them.
const maxPhrase = 16

type phrase [maxPhrase]byte

// step says what some whole codes stand for: their bits, their symbols, and the bits
// of those symbols' offsets. Steps that follow each other add up.
type step uint32

const oneCodeBit, oneSymbol, oneOffsetBit step = 1, 1 << 8, 1 << 16

func (s step) codeBits() uint   { return uint(uint8(s)) }
func (s step) symbols() uint    { return uint(uint8(s / oneSymbol)) }
func (s step) offsetBits() uint { return uint(s / oneOffsetBit) }

// within is 1 if the step has at most so many symbols, and otherwise 0.
func (s step) within(symbols uint) step {
	return step((uint64(s.symbols()) - uint64(symbols) - 1) >> 63)
}

type word struct {
	step
	phrase phrase
}

// decoder holds the tables that are worked out from a stored code.
type decoder struct {
	// For each window of bits: as many whole codes as it begins with.
	steps   []step
	phrases []phrase
	// For each window, its first code alone.
	wordAt []uint16
	words  []word

	hasOffsets   bool
	bases, masks [maxBins]uint64
	widths       [maxBins]uint8
}

// newDecoder returns nil if the code is broken.
func newDecoder(c *coded) *decoder {
	d := &decoder{}
	for symbol, width := range c.widths {
		if width > maxOffsetBits {
			return nil
		}
		d.bases[symbol], d.widths[symbol], d.masks[symbol] = c.bases.Get(symbol), width, 1<<width-1
		d.hasOffsets = d.hasOffsets || width > 0
	}
	lengths, ok := d.readWords(c)
	if !ok {
		return nil
	}
	codes, complete := canonicalCodes(lengths)
	if !complete {
		return nil
	}
	// A short sequence does not repay large tables.
	windowBits := max(int(slices.Max(lengths)), min(maxCodeLen, bits.Len(uint(c.n))-5))
	d.wordAt = make([]uint16, 1<<windowBits)
	for i, code := range codes {
		for window := int(code); window < len(d.wordAt); window += 1 << lengths[i] {
			d.wordAt[window] = uint16(i)
		}
	}
	d.joinWords(windowBits)
	return d
}

// readWords lists the phrases that have a code, in the order of the tree's shape.
func (d *decoder) readWords(c *coded) (lengths []uint8, ok bool) {
	bins := len(c.widths)
	forks := []word{{}}
	for branch := range c.shape.Len() {
		if branch/bins >= len(forks) || forks[branch/bins].symbols() == maxPhrase {
			return nil, false
		}
		w, symbol := forks[branch/bins], byte(branch%bins)
		w.phrase[w.symbols()] = symbol
		w.step += oneSymbol + oneOffsetBit*step(d.widths[symbol])
		mark := c.shape.Get(branch)
		switch {
		case mark == forkMark:
			forks = append(forks, w)
		case mark > maxCodeLen:
			return nil, false
		case mark > 0:
			w.step += oneCodeBit * step(mark)
			d.words = append(d.words, w)
			lengths = append(lengths, uint8(mark))
		}
	}
	return lengths, true
}

func (d *decoder) joinWords(windowBits int) {
	d.steps = make([]step, len(d.wordAt))
	d.phrases = make([]phrase, len(d.wordAt))
	for window := range d.wordAt {
		var joined step
		var symbols [2 * maxPhrase]byte
		for {
			w := &d.words[d.wordAt[window>>joined.codeBits()]]
			if longer := joined + w.step; int(longer.codeBits()) > windowBits || longer.symbols() > maxPhrase {
				break
			}
			*(*phrase)(symbols[joined.symbols():]) = w.phrase
			joined += w.step
		}
		d.steps[window], d.phrases[window] = joined, phrase(symbols[:])
	}
}
