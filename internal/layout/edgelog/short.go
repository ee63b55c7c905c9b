package edgelog

import (
	"encoding/binary"
	"math/bits"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
)

const (
	// maxShort is the most contacts in a short time list.
	maxShort = 16
	maxRows  = blockLen * maxShort

	rowCountBits   = 9
	timeHeaderBits = rowCountBits + widthBits + 1
	longNumberBits = 28
)

// startBits is the width of a row's start: a key, and a zero above it that
// absorbs the borrow when a start and an end are compared in one subtraction.
func startBits(t *lists.Timeline) uint { return uint(bits.Len64(uint64(t.Open))) + 1 }

// blockTimes locates the time lists of one block's edges. The short ones are
// rows of one width, each a start, a duration and a slot from the low bits up.
// Rows take whole bytes, which spares a scan a third of its instructions.
type blockTimes struct {
	at, rows, width      uint // in bytes, but for rows
	startBits, slotShift uint
	long                 uint16 // the slots with long lists
	firstLong            int    // the number of the first of them
}

func (s *store) readTimes(t *blockTimes, pos uint) {
	header := uint(packed.Read(s.forward.data, pos, timeHeaderBits))
	pos, t.rows, t.long = pos+timeHeaderBits, min(header%(1<<rowCountBits), maxRows), 0
	t.startBits, t.slotShift = s.startBits, s.startBits+header>>rowCountBits%(1<<widthBits)
	if header>>(timeHeaderBits-1) != 0 {
		long := packed.Read(s.forward.data, pos, blockLen+longNumberBits)
		t.long, t.firstLong = uint16(long), int(long>>blockLen)
		pos += blockLen + longNumberBits
	}
	t.at, t.width = (pos+7)/8, rowBytes(t.slotShift)
}

func rowBytes(slotShift uint) uint { return (slotShift + slotBits + 7) / 8 }

// row returns row i. Like the rows from filter, it has stray bits above its width.
func (t *blockTimes) row(data []byte, i uint) uint64 {
	at := t.at + i*t.width
	return binary.LittleEndian.Uint64(data[at : at+8])
}

func (t *blockTimes) slot(row uint64) uint { return uint(row>>(t.slotShift&63)) % blockLen }

func (t *blockTimes) hit(row uint64, target uint32) lists.Hit {
	start := int64(row & (1<<(t.startBits&63) - 1))
	return lists.Hit{Target: target, Start: start, End: start + int64(row&(1<<(t.slotShift&63)-1)>>(t.startBits&63))}
}

// longList returns the number of the long list in a slot.
func (t *blockTimes) longList(slot uint) int {
	return t.firstLong + bits.OnesCount16(t.long&(1<<slot-1))
}

// matchSlot appends the matching contacts of one short list.
func (t *blockTimes) matchSlot(q *lists.Query, data []byte, slot uint, target uint32) {
	i := uint(0)
	for n := t.rows; n > 0; n >>= 1 {
		_, below := bits.Sub(t.slot(t.row(data, i+n>>1)), slot, 0)
		i += (n - n>>1) & -below
	}
	for ; i < t.rows; i++ {
		row := t.row(data, i)
		if t.slot(row) != slot || !q.Spend(1) {
			return
		}
		if hit := t.hit(row, target); q.Holds(hit.Start, hit.End) {
			q.Hits = append(q.Hits, hit)
			if !q.Every {
				return
			}
		}
	}
}

// rowFilter tests a row against a window without a branch. It puts the start
// and the end side by side in one word, and subtracts both bounds at once.
type rowFilter struct {
	startMask, lift uint64 // lift moves a start up to where the duration is
	low, extent     uint64
	signs           uint64
	kept            [maxRows]uint64
}

func (f *rowFilter) set(w *lists.Window, startBits uint) {
	f.lift = 1 << startBits
	f.startMask, f.signs = f.lift-1, f.lift>>1|1<<63
	f.low = uint64(w.MinStart) + uint64(w.MinEnd)*f.lift
	f.extent = uint64(w.MaxStart) + uint64(w.MaxEnd)*f.lift - f.low
}

// filter returns the matching rows of a block.
func (f *rowFilter) filter(data []byte, t *blockTimes) []uint64 {
	n, width, timeMask := uint(0), t.width, uint64(1)<<(t.slotShift&63)-1
	startMask := f.startMask
	// The slice ends with the last row's load, so the loop's test serves as a bounds check.
	end := t.at + t.rows*width + 8 - width
	data = data[t.at:end:end]
	for at := uint(0); at+8 <= uint(len(data)); at += width {
		row := binary.LittleEndian.Uint64(data[at : at+8])
		f.kept[n%maxRows] = row
		above := row&timeMask + row&startMask*f.lift - f.low
		var matches uint
		if (above|(f.extent-above))&f.signs == 0 {
			matches = 1
		}
		n += matches
	}
	return f.kept[:n]
}
