package starzip

import (
	"math"
	"math/bits"
)

// The 0x1 code writes a star as its core and then the differences between its
// sorted leaves, a leaf being repeated once for each occurrence:
//
//	0 m cccccc   the core; m says that another such byte follows
//	10 m xxxxx   a difference of 2 or more; m likewise
//	110 nnnnn    n differences of 0
//	111 nnnnn    n differences of 1
//
// Long numbers go highest digit first. A run is always as long as it can be, so
// neighbouring run bytes of one kind are the digits of one length. Differences
// start from the core, which makes a self-loop a run of zeros; if the first leaf
// is below the core, the otherwise unused difference 10000000 comes first and
// makes them start from 0. Nodes are numbered from 1.
const (
	coreMore  = 0x40
	gapMark   = 0x80
	gapMore   = 0x20
	zerosMark = 0xc0
	onesMark  = 0xe0
	kindMask  = 0xe0
	fromZero  = gapMark

	coreDigitBits = 6
	leafDigitBits = 5
)

// A leaf is a neighbour of a core, and how often the two met.
type leaf struct {
	node  uint32
	count uint64
}

func appendDigits(dst []byte, x uint64, width int, mark, more byte) []byte {
	mask := uint64(1)<<width - 1
	if x > mask {
		for shift := (bits.Len64(x) - 1) / width * width; shift > 0; shift -= width {
			dst = append(dst, mark|more|byte(x>>shift&mask))
		}
	}
	return append(dst, mark|byte(x&mask))
}

func appendRun(dst []byte, mark byte, length uint64) []byte {
	if length == 0 {
		return dst
	}
	return appendDigits(dst, length, leafDigitBits, mark, 0)
}

// appendStar appends a core and its leaves, which are sorted, distinct and not none.
func appendStar(dst []byte, core uint32, leaves []leaf) []byte {
	dst = appendDigits(dst, uint64(core), coreDigitBits, 0, coreMore)
	previous, ones := core, uint64(0)
	if leaves[0].node < core {
		dst, previous = append(dst, fromZero), 0
	}
	for _, l := range leaves {
		zeros := l.count - 1
		switch gap := l.node - previous; gap {
		case 0:
			zeros++
		case 1:
			ones++
		default:
			dst = appendDigits(appendRun(dst, onesMark, ones), uint64(gap), leafDigitBits, gapMark, gapMore)
			ones = 0
		}
		previous = l.node
		if zeros > 0 {
			dst, ones = appendRun(appendRun(dst, onesMark, ones), zerosMark, zeros), 0
		}
	}
	return appendRun(dst, onesMark, ones)
}

// readFlagged reads digits up to one without the more bit. Each must have the
// mark in the bits above that one. It returns a size of 0 for bad bytes.
func readFlagged(data []byte, width int, mark byte) (x uint64, size int) {
	for i, b := range data {
		if b>>(width+1) != mark>>(width+1) || x > math.MaxUint32 {
			break
		}
		x = x<<width | uint64(b&(1<<width-1))
		if b>>width&1 == 0 {
			return x, i + 1
		}
	}
	return 0, 0
}

// readRun reads the length of a run. It returns 0 for one of 2⁶³ or more.
func readRun(data []byte) (length uint64, size int) {
	for ; size < len(data) && data[size]&kindMask == data[0]&kindMask; size++ {
		if length > math.MaxInt64>>leafDigitBits {
			return 0, 0
		}
		length = length<<leafDigitBits | uint64(data[size]&^kindMask)
	}
	return length, size
}

// readStar reads the star at the start of data into leaves[:0]. It returns a
// size of 0 unless the star is well formed, with nodes from 1 to lastNode.
func readStar(data []byte, lastNode uint32, leaves []leaf) (core uint32, _ []leaf, size int) {
	node, size := readFlagged(data, coreDigitBits, 0)
	if node == 0 || node > uint64(lastNode) {
		return 0, leaves, 0
	}
	core, leaves = uint32(node), leaves[:0]
	if size < len(data) && data[size] == fromZero {
		node, size = 0, size+1
	}
	for size < len(data) && data[size] >= gapMark {
		var x uint64
		var n int
		kind := data[size] & kindMask
		if kind < zerosMark {
			x, n = readFlagged(data[size:], leafDigitBits, gapMark)
		} else {
			x, n = readRun(data[size:])
		}
		switch size += n; {
		case x == 0 || kind == zerosMark && node == 0 || kind != zerosMark && node+x > uint64(lastNode):
			return 0, leaves, 0
		case kind == onesMark:
			for range x {
				node++
				leaves = append(leaves, leaf{uint32(node), 1})
			}
		case kind != zerosMark:
			node += x
			leaves = append(leaves, leaf{uint32(node), 1})
		case len(leaves) == 0:
			leaves = append(leaves, leaf{core, x})
		default:
			leaves[len(leaves)-1].count += x
		}
	}
	if len(leaves) == 0 {
		return 0, leaves, 0
	}
	return core, leaves, size
}
