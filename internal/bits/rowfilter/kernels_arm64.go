//go:build !purego

package rowfilter

// laneShuffles has, for each mask of 4 lanes, the bytes of the lanes that are set.
//
//nolint:unused // the assembly reads it
var laneShuffles = func() (table [16][16]byte) {
	for mask := range table {
		for at, taken := 0, 0; at < 16; at++ {
			if mask>>(at/4)&1 != 0 {
				table[mask][taken], taken = byte(at), taken+1
			}
		}
	}
	return table
}()
