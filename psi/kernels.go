//go:build (amd64 || arm64) && !purego

package psi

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

// kernelTables are the kernels' constants, together so that one register reaches all.
type kernelTables struct {
	// From offset n, 32 bytes of which the last n are set.
	lastBytes [64]byte
	// For each pair of plane counts: a byte shuffle that puts the stored masks in
	// their planes' lanes, and the lanes of the dense planes.
	planes [16]struct{ sparse, dense [16]byte }
	// The rest serve only amd64. First, 1 to 32.
	rowNumbers [groupRows]uint32
	// For each mask of 8 rows: a byte shuffle that spreads consecutive bytes over
	// those rows' lanes; and for each row, how many of the rows from the second
	// through it are set.
	spread [256][32]byte
	ranks  [256][8]byte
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
	for mask := range 256 {
		taken := byte(0)
		for row := range 8 {
			copy(tables.spread[mask][4*row:], []byte{zero, zero, zero, zero})
			if mask>>row&1 != 0 {
				tables.spread[mask][4*row] = taken
				taken++
			}
			tables.ranks[mask][row] = taken - byte(mask&1)
		}
	}
}
