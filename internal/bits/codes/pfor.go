package codes

import (
	"math"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
)

const (
	indexBits = 5
	widthBits = 6

	// PForLen is the most values in a PFor block.
	PForLen = 1 << indexBits
)

// AppendPFor writes up to PForLen values at the width that takes the fewest
// bits, and then the high bits of those that do not fit. Over gaps, that is the
// PForDelta of Zukowski, Héman, Nes and Boncz ("Super-Scalar RAM-CPU Cache
// Compression").
func AppendPFor(w *packed.Writer, values []uint32) {
	var ofWidth [33]int
	widest := 0
	for _, x := range values {
		ofWidth[bits.Len32(x)]++
		widest = max(widest, bits.Len32(x))
	}
	width, exceptions, least := 0, 0, math.MaxInt
	for try, wider := widest, 0; try >= 0 && wider < PForLen; try, wider = try-1, wider+ofWidth[try] {
		size := len(values)*try + wider*(indexBits+widest-try) + min(wider, 1)*widthBits
		if size < least {
			width, exceptions, least = try, wider, size
		}
	}
	w.Write(uint64(width|exceptions<<widthBits), widthBits+indexBits)
	for _, x := range values {
		w.Write(uint64(x)&(1<<width-1), uint(width))
	}
	if exceptions == 0 {
		return
	}
	w.Write(uint64(widest-width), widthBits)
	for i, x := range values {
		if high := uint64(x) >> width; high != 0 {
			w.Write(uint64(i)|high<<indexBits, uint(indexBits+widest-width))
		}
	}
}

// ReadPFor reads the n values of the block at bit position pos, and returns the
// position after it.
func ReadPFor(values *[PForLen]uint32, n int, data []byte, pos uint) uint {
	header := uint(packed.Read(data, pos, widthBits+indexBits))
	width, exceptions := header%(1<<widthBits), header>>widthBits
	pos += widthBits + indexBits
	mask := uint32(1)<<width - 1
	for i := range values[:n] {
		values[i] = uint32(Load(data, pos)) & mask
		pos += width
	}
	if exceptions == 0 {
		return pos
	}
	patchBits := indexBits + uint(packed.Read(data, pos, widthBits))
	pos += widthBits
	for range exceptions {
		patch := packed.Read(data, pos, patchBits)
		values[patch%PForLen] |= uint32(patch >> indexBits << width)
		pos += patchBits
	}
	return pos
}
