package edgelog

import (
	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
)

const (
	chunkLen      = codes.PForLen
	chunkSizeBits = 5
)

// longLists is the time lists of busy edges, in PForDelta chunks. A skip entry
// for each chunk lets a search decode only those that can match.
type longLists struct {
	firstChunk packed.Array // of each list, and the number of chunks
	starts     packed.Array // each chunk's first start
	reaches    packed.Array // the latest end in the list up to and in each chunk
	longest    packed.Array // each chunk's longest duration
	offsets    packed.Array // each chunk's bit position in data
	data       []byte
}

type longWriter struct {
	packed.Writer
	firstChunk, starts, reaches, longest []uint32
	offsets                              []uint64
}

func (w *longWriter) writeList(in *lists.Input, from, to int) {
	w.firstChunk = append(w.firstChunk, uint32(len(w.starts)))
	var gaps, durations [chunkLen]uint32
	for reach := int64(0); from < to; from += chunkLen {
		n, longest := min(chunkLen, to-from), int64(0)
		previous, _ := in.Keys(from)
		w.starts, w.offsets = append(w.starts, uint32(previous)), append(w.offsets, uint64(w.Len()))
		for i := range n {
			start, end := in.Keys(from + i)
			gaps[i], durations[i] = uint32(start-previous), uint32(end-start)
			previous, reach, longest = start, max(reach, end), max(longest, end-start)
		}
		w.reaches, w.longest = append(w.reaches, uint32(reach)), append(w.longest, uint32(longest))
		w.Write(uint64(n-1), chunkSizeBits)
		codes.AppendPFor(&w.Writer, gaps[1:n])
		if longest > 0 {
			codes.AppendPFor(&w.Writer, durations[:n])
		}
	}
}

func (w *longWriter) finish() (fields []byte) {
	for _, table := range [][]uint32{append(w.firstChunk, uint32(len(w.starts))), w.starts, w.reaches, w.longest} {
		fields = packed.AppendArray(fields, table)
	}
	return wire.AppendBytes(packed.AppendArray(fields, w.offsets), w.Finish())
}

func readLongLists(r *wire.Reader, contacts int) longLists {
	l := longLists{packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), packed.ReadArray(r), r.Bytes()}
	n := l.starts.Len()
	r.Check(n <= contacts && l.firstChunk.Len() <= n+1 && l.reaches.Len() == n && l.longest.Len() == n && l.offsets.Len() == n, "the chunks are miscounted")
	return l
}

// readStarts decodes a chunk's starts, and returns their number and where its durations are.
func (l *longLists) readStarts(starts *[chunkLen]uint32, chunk int) (n int, pos uint) {
	pos = uint(l.offsets.Get(chunk))
	n = int(packed.Read(l.data, pos, chunkSizeBits)) + 1
	pos = codes.ReadPFor(starts, n-1, l.data, pos+chunkSizeBits)
	start := uint32(l.starts.Get(chunk))
	for i, gap := range starts[:n] {
		starts[i], start = start, start+gap
	}
	return n, pos
}

func (l *longLists) match(q *lists.Query, list int, target uint32) {
	var starts, durations [chunkLen]uint32
	from, to := extent(&l.firstChunk, list, l.starts.Len())
	for chunk := l.reaches.Search(from, to, uint64(q.MinEnd)); chunk < to && int64(l.starts.Get(chunk)) <= q.MaxStart && q.Spend(1); chunk++ {
		longest := int64(l.longest.Get(chunk))
		earliest := max(q.MinStart, q.MinEnd-longest)
		if chunk+1 < to && int64(l.starts.Get(chunk+1)) < earliest {
			continue
		}
		n, pos := l.readStarts(&starts, chunk)
		i := 0
		for i < n && int64(starts[i]) < earliest {
			i++
		}
		if !q.Spend(uint64(n-1)) || i == n || int64(starts[i]) > q.MaxStart {
			continue
		}
		if longest > 0 {
			codes.ReadPFor(&durations, n, l.data, pos)
		}
		for ; i < n && int64(starts[i]) <= q.MaxStart; i++ {
			if start, end := int64(starts[i]), int64(starts[i])+int64(durations[i]); q.Holds(start, end) {
				q.Hits = append(q.Hits, lists.Hit{Target: target, Start: start, End: end})
				if !q.Every {
					return
				}
			}
		}
	}
}

// verify checks the skip entries against the chunks.
func (l *longLists) verify() error {
	var starts, durations [chunkLen]uint32
	for list, next := 0, 0; list < l.firstChunk.Len()-1; list++ {
		from, to := extent(&l.firstChunk, list, l.starts.Len())
		if from != next || to <= from {
			return wire.Damaged("edgelog: long list %d is out of place", list)
		}
		for reach := uint32(0); next < to; next++ {
			n, pos := l.readStarts(&starts, next)
			if l.longest.Get(next) > 0 {
				codes.ReadPFor(&durations, n, l.data, pos)
			}
			longest := uint32(0)
			for i, duration := range durations[:n] {
				reach, longest = max(reach, starts[i]+duration), max(longest, duration)
			}
			if l.reaches.Get(next) != uint64(reach) || l.longest.Get(next) != uint64(longest) {
				return wire.Damaged("edgelog: the skip entry of chunk %d is wrong", next)
			}
		}
	}
	return nil
}
