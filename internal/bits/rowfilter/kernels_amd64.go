//go:build !purego

package rowfilter

// In these, n is positive and a range is [lo, lo+span].

//go:noescape
func keepAVX2(values *uint32, n int, lo, span uint32) int

//go:noescape
func keepTriplesAVX2(keys, a, b *uint32, n int, lo, span uint32) int

//go:noescape
func lookupAVX2(indexes *uint32, n int, table *byte, width, last uint32)

//go:noescape
func judgeAVX2(rows, unsure *uint32, n int, leaves *byte, limits *[6]uint32) int

//go:noescape
func overlappingAVX2(s *Stretches, maxFirst, minLast int64) uint16

//go:noescape
func keepTaggedAVX2(values, rows *uint32, nibbles *byte, lo, hi uint32, live uint16) int

// prefetchAVX2 hints at one or more cache lines. It reads nothing, so it needs no twin.
//
//go:noescape
func prefetchAVX2(data *byte, lines int)

// setLanes lists, for each mask of 8 lanes, the lanes that are set.
//
//nolint:unused // the assembly reads it
var setLanes = func() (table [256][8]byte) {
	for mask := range table {
		for lane, taken := 0, 0; lane < 8; lane++ {
			if mask>>lane&1 != 0 {
				table[mask][taken], taken = byte(lane), taken+1
			}
		}
	}
	return table
}()
