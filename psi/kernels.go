//go:build (amd64 || arm64) && !purego

package psi

import "math/bits"

// getKernel returns Ψ[min(row, last row)].
//
//go:noescape
func getKernel(q *vb, row uint32) uint32

// mapKernel does the same in place for 1 to mapBatch rows.
//
//go:noescape
func mapKernel(q *vb, rows *uint32, n int)

// mapSymbolsKernel replaces one or more rows, clamped likewise, by their symbols.
//
//go:noescape
func mapSymbolsKernel(q *vb, rows *uint32, n int)

// decodeGroupKernel decodes the group whose bytes start at data.
//
//go:noescape
func decodeGroupKernel(out *[groupRows]uint32, data *byte, samples, format, rowWidth, carry uint32)

// decodeGroupsKernel decodes n groups, at least one, from the given one on.
//
//go:noescape
func decodeGroupsKernel(q *vb, out *uint32, first uint32, n int)

// On amd64 a group's samples are unpacked as vectors if they are this many, and fit
// 32 bits at any position in a byte.
//
//nolint:unused // the assembly reads them
const fewestUnpacked, widestUnpacked = 6, 25

// kernelTables are the kernels' constants, together so that one register reaches all.
type kernelTables struct {
	// From offset n, 32 bytes of which the last n are set.
	lastBytes [64]byte
	// For each pair of plane counts: a byte shuffle that puts the stored masks in
	// their planes' lanes, and the lanes of the dense planes.
	planes [16]struct{ sparse, dense [16]byte }
	// The rest serve only amd64. First, 1 to 32.
	rowNumbers [groupRows]uint32
	// For each plane, a byte shuffle that gives each row its byte of the plane's mask;
	// and each row's bit in that byte.
	maskBytes [maxPlanes][groupRows]byte
	laneBits  [8]byte
	// For each mask of 8 rows and each row, how many of the rows from the second
	// through it are set.
	ranks [256][8]byte
	// A shuffle that fills each 32-bit lane with its low byte, and each byte's place in its lane.
	lowBytes, byteNumbers [32]byte
	// For encoding: a shuffle of the bytes of four gaps by plane; one of the words of
	// two such halves; and for each mask of 8 rows, one that puts their bytes first.
	byPlane  [16]byte
	byHalf   [8]byte
	squeezed [256][8]byte
	// For AVX-512: a shuffle that gathers each row's bytes from the four planes, and for
	// each row the mask of the rows through it, after a zero.
	byRow   [groupRows][maxPlanes]byte
	_       uint32
	through [groupRows]uint32
}

var tables kernelTables

func init() {
	const zero = 0x80 // what a byte shuffle reads as no byte
	for i := range groupRows {
		tables.lastBytes[32+i], tables.rowNumbers[i] = 0xff, uint32(i+1)
	}
	for counts := range tables.planes {
		f, entry := format(counts<<5), &tables.planes[counts]
		for i := range uint(16) {
			entry.sparse[i] = zero
			if i/4 < f.dense() {
				entry.dense[i] = 0xff
			} else if i/4 < f.dense()+f.sparse() {
				entry.sparse[i] = byte(i - 4*f.dense())
			}
		}
	}
	for row := range groupRows {
		tables.laneBits[row%8] = 1 << (row % 8)
		tables.lowBytes[row], tables.byteNumbers[row] = byte(row%16&^3), byte(row%4)
		for plane := range maxPlanes {
			tables.maskBytes[plane][row], tables.byRow[row][plane] = byte(4*plane+row/8), byte(groupRows*plane+row)
		}
		tables.through[row] = 2<<row - 1
	}
	for i := range byte(16) {
		tables.byPlane[i], tables.byHalf[i%8] = i%4*4+i/4, i%2*4+i%8/2
	}
	for mask := range 256 {
		for row := range 8 {
			tables.squeezed[mask][bits.OnesCount(uint(mask)&(1<<row-1))] = byte(row)
			tables.ranks[mask][row] = byte(bits.OnesCount(uint(mask) & (2<<row - 2)))
		}
	}
}
