package journey

import (
	"context"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"
	"weak"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// block is a stretch of time, as a search sees it, that a sweep decodes at once.
type block struct {
	first, last int64
	contacts    int                       // that start in it
	kept        atomic.Pointer[[]passage] // those that open in it, in order
}

// stock is what is kept for one index. It must not point to the index.
type stock struct {
	mutex   sync.Mutex
	brief   bool            // every contact lasts one tick
	blocks  [2][]*block     // that cover the lifetime, forward and backward
	bytes   [2]atomic.Int64 // likewise
	sweeper atomic.Pointer[searchID]
}

type searchID struct{ _ byte }

// shelf is one call's access to the stock of its index.
type shelf struct {
	*stock
	id       *searchID
	contacts int64 // in the index
}

const (
	passageBytes = int64(unsafe.Sizeof(passage{}))
	mostKept     = 1 << 30
	mostBlocks   = 256
)

// Tests lower these.
var (
	smallestBlock int64 = 1 << 15
	// Some layouts read a whole segment for any stretch of time.
	smallestScannedBlock int64 = 1 << 21
	// A command makes one search, and should not fill memory for a second.
	mostKeptAtFirst int64 = 32 << 20
)

var (
	stocks    sync.Map // *stock by weak.Pointer[tgcsa.Index]
	keptBytes atomic.Int64
)

func shelfOf(ix *tgcsa.Index) *shelf {
	key := weak.Make(ix)
	found, known := stocks.Load(key)
	if !known {
		found, known = stocks.LoadOrStore(key, new(stock))
	}
	if !known {
		runtime.AddCleanup(ix, dropStock, key)
	}
	return &shelf{found.(*stock), new(searchID), ix.Len()}
}

func dropStock(key weak.Pointer[tgcsa.Index]) {
	found, _ := stocks.LoadAndDelete(key)
	keptBytes.Add(-found.(*stock).size())
}

func (s *stock) size() int64 { return s.bytes[0].Load() + s.bytes[1].Load() }

// stocked reports whether most contacts are kept for one direction.
func (s *shelf) stocked(backward bool) bool {
	return s.bytes[oneIf(backward)].Load() > s.contacts*passageBytes/2
}

// hasRoom reports whether a block of about so many contacts is worth decoding whole.
func (s *shelf) hasRoom(contacts int) bool {
	bytes := int64(contacts) * passageBytes
	if s.sweeper.Load() == s.id && s.size()+bytes > mostKeptAtFirst {
		return false
	}
	return keptBytes.Load()+bytes <= roomToKeep()
}

func roomToKeep() int64 { return min(mostKept, debug.SetMemoryLimit(-1)/4) }

// keep stores a block's passages, unless other goroutines have done so or taken the room.
func (s *shelf) keep(b *block, passages []passage, backward bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if b.kept.Load() != nil || !s.hasRoom(cap(passages)) {
		return
	}
	bytes := int64(cap(passages)) * passageBytes
	if keptBytes.Add(bytes) > roomToKeep() {
		keptBytes.Add(-bytes)
		return
	}
	s.bytes[oneIf(backward)].Add(bytes)
	b.kept.Store(&passages)
}

// survey sets blocks and brief, once for an index.
func (s *shelf) survey(ctx context.Context, ix *tgcsa.Index) error {
	s.sweeper.CompareAndSwap(nil, s.id)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.blocks[0] != nil {
		return nil
	}
	brief, err := allBrief(ctx, ix)
	if err != nil {
		return err
	}
	forward, err := cutLifetime(ctx, ix)
	if err != nil {
		return err
	}
	s.blocks[0], s.brief = forward, brief
	for _, b := range slices.Backward(forward) {
		s.blocks[1] = append(s.blocks[1], &block{first: ^b.last, last: ^b.first, contacts: b.contacts})
	}
	return nil
}

// allBrief reports whether the index has points of one tick. Points last longer,
// all alike, if they are dates with inclusive ends in an index of hours.
func allBrief(ctx context.Context, ix *tgcsa.Index) (bool, error) {
	from, to := ix.Lifetime()
	if !ix.Points() || from+1 == to {
		return ix.Points(), nil
	}
	long, err := ix.Select(tgcsa.Throughout(to-2, to))
	if err != nil {
		return false, err
	}
	count, err := long.Count(ctx)
	return count == 0, err
}

// cutLifetime halves the lifetime until each piece has few enough starts, or one tick.
func cutLifetime(ctx context.Context, ix *tgcsa.Index) ([]*block, error) {
	all, err := ix.Select(tgcsa.Always())
	if err != nil {
		return nil, err
	}
	largest := max(smallestBlock, ix.Len()/mostBlocks)
	if ix.Layout() == "chrono" || ix.Layout() == "edgelog" {
		largest = max(largest, smallestScannedBlock)
	}
	var blocks []*block
	var cut func(from, to, contacts int64) error
	cut = func(from, to, contacts int64) error {
		if contacts <= largest || between(from, to) == 1 {
			blocks = append(blocks, &block{first: from, last: to - 1, contacts: int(contacts)})
			return nil
		}
		middle := (between(from, to) / 2).after(from)
		before, err := all.Starting(from, middle).Count(ctx)
		if err != nil {
			return err
		}
		if err := cut(from, middle, before); err != nil {
			return err
		}
		return cut(middle, to, contacts-before)
	}
	from, to := ix.Lifetime()
	err = cut(from, to, ix.Len())
	return blocks, err
}
