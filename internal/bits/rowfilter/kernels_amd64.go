//go:build !purego

package rowfilter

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
