package sequence

// Reaching a residue takes a chain of lookups through the codes before it. Each waits
// for the last, so the chains of several residues advance in turn.

// cursor is on the way to the residue that has skip others before it.
type cursor struct {
	pos, end uint // of the codes and the offsets that are left
	skip     uint
}

// seekers is as many cursors as keep the processor busy.
const seekers = 16

// gather reads the residues of some items.
func (c *coded) gather(dst []int64, items []uint32) {
	d := c.loadDecoder()
	var room [seekers]cursor
	for len(items) > 0 {
		cursors := room[:min(len(items), seekers)]
		for i := range cursors {
			cursors[i].pos, cursors[i].end = c.starts.bounds(int(items[i] >> c.blockShift))
			cursors[i].skip = uint(items[i]) & (1<<c.blockShift - 1)
		}
		d.approach(&room, len(cursors), c.bits)
		for i := range cursors {
			dst[i] = d.arrive(c.bits, cursors[i])
		}
		dst, items = dst[len(cursors):], items[len(cursors):]
	}
}

// approach brings the first n cursors to within one load of their residues. It has
// arithmetic in place of branches, which would be mispredicted once for each.
func (d *decoder) approach(cursors *[seekers]cursor, n int, data []byte) {
	steps, mask := d.steps, uint64(len(d.steps)-1)
	moving := [seekers]uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	for n > 0 {
		still := uint(0)
		for _, i := range moving[:n] {
			c := &cursors[i%seekers]
			window := load(data, c.pos)
			passed := steps[window&mask]
			for range codesPerLoad - 1 {
				passed += steps[window>>(passed&63)&mask]
			}
			fits := passed.within(c.skip)
			passed &= -fits
			c.pos, c.end, c.skip = c.pos+passed.codeBits(), c.end-passed.offsetBits(), c.skip-passed.symbols()
			moving[still%seekers] = i
			still += uint(fits)
		}
		n = int(still)
	}
}

// arrive returns the residue of a cursor that has approached it.
func (d *decoder) arrive(data []byte, c cursor) int64 {
	steps, mask := d.steps, uint64(len(d.steps)-1)
	window := load(data, c.pos)
	for range codesPerLoad - 1 {
		step := steps[window&mask]
		step &= -step.within(c.skip)
		c.skip, c.end, window = c.skip-step.symbols(), c.end-step.offsetBits(), window>>(step&63)
	}
	symbols := d.phrases[window&mask][:c.skip+1]
	symbol := symbols[c.skip]
	if steps[window&mask].offsetBits() == 0 {
		return int64(d.bases[symbol])
	}
	return int64(d.bases[symbol] + load(data, c.end-d.offsetBits(symbols))&d.masks[symbol])
}
