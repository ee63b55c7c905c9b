package bitmap

import (
	"encoding/binary"
	"math/bits"
	"runtime"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// EliasFano is a non-decreasing sequence of 64-bit integers, read in place.
//
// It is partitioned into chunks of 128 values, so that a few far-off values
// cost only their own chunk. A chunk takes the cheapest of three forms: nothing
// for consecutive values, a bit for each value of its range, or Elias-Fano. For
// n values below u that is at most 2 + ⌈log₂(u/n)⌉ bits a value, and about one
// more for the chunk tables.
type EliasFano struct {
	n           int
	base, last  uint64
	consecutive bool         // the whole sequence is base, base+1, ...: no tables
	firsts      packed.Array // each chunk's first value, less base
	chunks      packed.Array // byte offset << formBits | form, and one more for the end
	hints       packed.Array // chunks whose first is below i << hintShift
	hintShift   uint
	data        []byte
}

const (
	chunkShift = 7
	chunkLen   = 1 << chunkShift

	// A form up to maxLowWidth is Elias-Fano with that many low bits.
	maxLowWidth     = 56
	formBitmap      = 62
	formConsecutive = 63
	formBits        = 6
)

// AppendEliasFano appends the encoding of values to dst. It panics if they decrease.
func AppendEliasFano(dst []byte, values []uint64) []byte {
	var base, last uint64
	if len(values) > 0 {
		base, last = values[0], values[len(values)-1]
	}
	dst = wire.AppendUint64(wire.AppendUint64(wire.AppendInts(dst, len(values)), base), last)
	consecutive := len(values) == 0 || (strictlyIncreasing(values) && last-base == uint64(len(values)-1))
	dst = wire.AppendBool(dst, consecutive)
	if consecutive {
		return dst
	}
	var firsts, chunks []uint64
	var w packed.Writer
	for at := 0; at < len(values); at += chunkLen {
		offset := w.Len() / 8
		form := writeChunk(&w, values[at:min(at+chunkLen, len(values))])
		firsts, chunks = append(firsts, values[at]-base), append(chunks, uint64(offset)<<formBits|form)
	}
	chunks = append(chunks, uint64(w.Len()/8)<<formBits)

	shift := hintShiftFor(last-base, len(firsts))
	hints := make([]uint64, (last-base)>>shift+2)
	for _, first := range firsts {
		hints[first>>shift+1]++
	}
	for i := 1; i < len(hints); i++ {
		hints[i] += hints[i-1]
	}
	dst = packed.AppendArray(packed.AppendArray(packed.AppendArray(dst, firsts), chunks), hints)
	return wire.AppendBytes(dst, w.Finish())
}

// hintShiftFor gives about one hint for each chunk.
func hintShiftFor(span uint64, chunks int) uint {
	return uint(bits.Len64(span / uint64(chunks)))
}

func strictlyIncreasing(values []uint64) bool {
	strict := true
	for i := 1; i < len(values); i++ {
		if values[i] < values[i-1] {
			panic("bitmap: an Elias-Fano sequence must not decrease")
		}
		strict = strict && values[i] > values[i-1]
	}
	return strict
}

func writeChunk(w *packed.Writer, values []uint64) (form uint64) {
	n, first := uint64(len(values)), values[0]
	span := values[n-1] - first
	low := uint(min(max(bits.Len64(span/n)-1, 0), maxLowWidth))
	strict := strictlyIncreasing(values)
	switch {
	case strict && span == n-1:
		return formConsecutive
	case strict && span < n*uint64(low+1)+span>>low:
		next := first
		for _, x := range values {
			w.Unary(uint(x - next))
			next = x + 1
		}
		w.Flush()
		return formBitmap
	}
	for _, x := range values {
		w.Write((x-first)&(1<<low-1), low)
	}
	w.Flush()
	high := uint64(0)
	for _, x := range values {
		w.Unary(uint((x-first)>>low - high))
		high = (x - first) >> low
	}
	w.Flush()
	return uint64(low)
}

// OpenEliasFano reads what [AppendEliasFano] wrote, and keeps data. It checks
// the chunk tables, after which no method reads outside data.
func OpenEliasFano(data []byte) (*EliasFano, error) { return verified(ViewEliasFano(data)) }

// ViewEliasFano is [OpenEliasFano] without the pass of [EliasFano.Verify]: it
// reads only headers. Keep a checksum, as bad bytes may then cause a wrong answer
// or an index-out-of-range panic.
func ViewEliasFano(data []byte) (*EliasFano, error) {
	r := wire.NewReader("Elias-Fano sequence", data)
	e := &EliasFano{n: r.Int(1 << 48), base: r.Uint64(), last: r.Uint64(), consecutive: r.Bool()}
	r.Check(e.base <= e.last, "it decreases")
	if e.consecutive {
		r.Check(e.last-e.base == uint64(max(e.n-1, 0)), "its range and length differ")
	} else {
		e.firsts, e.chunks, e.hints, e.data = packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), r.Bytes()
		r.Check(r.Err() == nil && e.sizedTables(len(data)), "a chunk table is miscounted")
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return e, nil
}

// Verify checks the chunk tables against the chunks, in one pass.
func (e *EliasFano) Verify() error {
	if !e.consecutive && !e.soundTables() {
		return wire.Damaged("Elias-Fano sequence: a chunk table is broken")
	}
	return nil
}

func (e *EliasFano) sizedTables(size int) bool {
	chunks := (e.n + chunkLen - 1) / chunkLen
	if chunks == 0 || chunks > size*8 || e.firsts.Len() != chunks || e.chunks.Len() != chunks+1 {
		return false
	}
	e.hintShift = hintShiftFor(e.last-e.base, chunks)
	return uint64(e.hints.Len()) == (e.last-e.base)>>e.hintShift+2
}

func (e *EliasFano) soundTables() bool {
	chunks := e.firsts.Len()
	if e.firsts.Get(0) != 0 {
		return false
	}
	for i := range e.hints.Len() {
		if e.hints.Get(i) > uint64(chunks) {
			return false
		}
	}
	for c := range chunks {
		form, from, to := e.extent(c)
		if from < 0 || from > to || to > len(e.data)-packed.Slack {
			return false
		}
		switch {
		case form == formConsecutive:
			continue
		case form <= maxLowWidth:
			from += lowBytes(e.chunkLen(c), form)
		case form != formBitmap:
			return false
		}
		if from > to || packed.Count(e.data[from:], uint(to-from)*8) != e.chunkLen(c) {
			return false
		}
	}
	return true
}

func (e *EliasFano) extent(c int) (form uint, from, to int) {
	entry := e.chunks.Get(c)
	return uint(entry & (1<<formBits - 1)), int(entry >> formBits), int(e.chunks.Get(c+1) >> formBits)
}

func (e *EliasFano) chunkLen(c int) int { return min(chunkLen, e.n-c<<chunkShift) }

func lowBytes(n int, width uint) int { return (n*int(width) + 7) >> 3 }

// Len is the number of values.
func (e *EliasFano) Len() int { return e.n }

// Consecutive reports whether each value is one more than the one before.
func (e *EliasFano) Consecutive() bool { return e.consecutive }

// Get returns value i, for i in [0, Len).
func (e *EliasFano) Get(i int) uint64 {
	if e.consecutive {
		return e.base + uint64(i)
	}
	return e.getFromChunk(i>>chunkShift, i&(chunkLen-1))
}

func (e *EliasFano) getFromChunk(c, k int) uint64 {
	first, entry := e.base+e.firsts.Get(c), e.chunks.Get(c)
	form, data := uint(entry&(1<<formBits-1)), e.data[entry>>formBits:]
	switch form {
	case formConsecutive:
		return first + uint64(k)
	case formBitmap:
		return first + uint64(packed.SelectFrom(data, k))
	}
	high := packed.SelectFrom(data[lowBytes(e.chunkLen(c), form):], k) - k
	return first + (uint64(high)<<form | packed.Read(data, uint(k)*form, form))
}

// Search returns how many values are below x, and whether the next one is x.
func (e *EliasFano) Search(x uint64) (i int, found bool) {
	switch {
	case x <= e.base:
		return 0, x == e.base && e.n > 0
	case x > e.last:
		return e.n, false
	case e.consecutive:
		return int(x - e.base), true
	}
	x -= e.base
	hint := int(x >> e.hintShift)
	c := max(e.firsts.Search(int(e.hints.Get(hint)), int(e.hints.Get(hint+1)), x)-1, 0)
	n := e.chunkLen(c)
	k, found := e.searchChunk(c, n, x-e.firsts.Get(c))
	if k >= n {
		k, found = n, c+1 < e.firsts.Len() && e.firsts.Get(c+1) == x
	}
	return c<<chunkShift + k, found
}

func (e *EliasFano) searchChunk(c, n int, x uint64) (k int, found bool) {
	form, from, to := e.extent(c)
	data := e.data[from:]
	switch form {
	case formConsecutive:
		return int(min(x, uint64(n))), true
	case formBitmap:
		if x >= uint64(to-from)*8 {
			return n, false
		}
		return packed.Count(data, uint(x)), data[x>>3]>>(x&7)&1 != 0
	}
	highs := data[lowBytes(n, form):]
	length, high := (to-from-lowBytes(n, form))*8, x>>form
	if high > uint64(length-n) {
		return n, false
	}
	pos := afterZeros(highs, int(high))
	for k = pos - int(high); k < n && highs[pos>>3]>>(pos&7)&1 != 0; k, pos = k+1, pos+1 {
		if low, want := packed.Read(data, uint(k)*form, form), x&(1<<form-1); low >= want {
			return k, low == want
		}
	}
	return k, false
}

// afterZeros returns the bit position just after the first count zeros of data.
func afterZeros(data []byte, count int) int {
	for at := 0; count > 0; at += 8 {
		word := ^binary.LittleEndian.Uint64(data[at:])
		zeros := bits.OnesCount64(word)
		if count <= zeros {
			return at*8 + packed.Select(word, count-1) + 1
		}
		count -= zeros
	}
	return 0
}

// AppendRange appends values from up to, but not including, to. It is several
// times as fast as calling Get for each.
func (e *EliasFano) AppendRange(dst []uint64, from, to int) []uint64 {
	for from < to {
		c, k := from>>chunkShift, from&(chunkLen-1)
		end := min(k+to-from, e.chunkLen(c))
		from += end - k
		if e.consecutive || e.chunks.Get(c)&(1<<formBits-1) == formConsecutive {
			for first := e.Get(c << chunkShift); k < end; k++ {
				dst = append(dst, first+uint64(k))
			}
		} else {
			dst = e.appendFromChunk(dst, c, k, end)
		}
		if end <= 0 || from >= e.n {
			break
		}
	}
	return dst
}

func (e *EliasFano) appendFromChunk(dst []uint64, c, k, end int) []uint64 {
	form, from, _ := e.extent(c)
	first, lows := e.base+e.firsts.Get(c), e.data[from:]
	highs := lows
	if form != formBitmap {
		highs = lows[lowBytes(e.chunkLen(c), form):]
	}
	pos := packed.SelectFrom(highs, k)
	at := pos &^ 63
	word := binary.LittleEndian.Uint64(highs[at>>3:]) >> (pos & 63) << (pos & 63)
	for ; k < end; k, word = k+1, word&(word-1) {
		for word == 0 {
			at += 64
			word = binary.LittleEndian.Uint64(highs[at>>3:])
		}
		x := uint64(at + bits.TrailingZeros64(word))
		if form != formBitmap {
			x = (x-uint64(k))<<form | packed.Read(lows, uint(k)*form, form)
		}
		dst = append(dst, first+x)
	}
	return dst
}

// Prefetch starts to load what a [EliasFano.Search] for each of the values will
// read. It takes each step for many at a time, so that their cache misses overlap.
func (e *EliasFano) Prefetch(values []uint64) {
	if e.consecutive || e.n == 0 {
		return
	}
	for some := range slices.Chunk(values, 32) {
		var los, his [32]int
		for i, x := range some {
			hint := int((min(max(x, e.base), e.last) - e.base) >> e.hintShift)
			los[i], his[i] = int(e.hints.Get(hint)), int(e.hints.Get(hint+1))
		}
		loaded := uint64(0)
		for _, c := range los[:len(some)] {
			loaded += e.firsts.Get(max(c-1, 0)) + e.chunks.Get(c)
		}
		runtime.KeepAlive(loaded)
		for i, x := range some {
			_, from, to := e.extent(max(e.firsts.Search(los[i], his[i], max(x, e.base)-e.base)-1, 0))
			rowfilter.Prefetch(e.data, uint32(from), uint32(to))
		}
	}
}
