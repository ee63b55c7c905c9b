package wavelet

import (
	"runtime"
	"slices"
)

// Run is the occurrences of one symbol within a range of positions. They have
// the places in [Lo, Hi), so there are Hi-Lo of them.
type Run struct {
	Symbol uint64
	Lo, Hi uint32
}

// Range is the positions in [From, To).
type Range struct{ From, To uint32 }

// whole is a list of one range, or of an empty one if from is not below to.
func whole(from, to int) []Range { return []Range{{uint32(from), uint32(max(from, to))}} }

// Scratch is the working memory of one query at a time. The zero Scratch is ready.
type Scratch struct {
	runs, spare []Run
	positions   []uint32
	codes       []uint64
}

// bounds are inclusive limits on one or two numbers within a symbol. Masks has
// the bits of the number that the even bits belong to, then the same for the odd.
type bounds struct {
	least, most uint64
	masks       [2]uint64
}

// report goes down a whole level at a time, not a branch at a time, so that the
// cache misses of different runs overlap. Above the last level a run stands for
// all symbols that begin alike, and its Symbol is the least that they can be.
// It gives up as soon as it follows more than limit runs.
func (m *Matrix) report(s *Scratch, ranges []Range, b bounds, limit int) (runs []Run, complete bool) {
	unbounded := true
	for _, mask := range b.masks {
		least, most, lowest, highest := b.least&mask, b.most&mask, m.shared&mask, (m.shared|m.varying)&mask
		if highest < least || lowest > most {
			return nil, true
		}
		unbounded = unbounded && least <= lowest && highest <= most
	}
	runs, spare, symbols := s.runs[:0], s.spare, 0
	for _, r := range ranges {
		if r.From < r.To {
			runs, symbols = append(runs, Run{m.shared, r.From, r.To}), symbols+int(r.To-r.From)
		}
	}
	symbols = min(symbols, m.n) // a damaged range must not size an allocation
	for d := 0; d < len(m.levels) && len(runs) > 0 && len(runs) <= limit; d++ {
		l := &m.levels[d]
		if len(runs) > 2 && l.plain != nil {
			l.load(runs)
		}
		if unbounded && len(runs) == symbols {
			l.followSingles(runs)
			continue
		}
		room := min(2*len(runs), symbols+1)
		runs, spare = l.split(slices.Grow(spare[:0], room)[:room], runs, &b, m.varying), runs
	}
	s.runs, s.spare = runs, spare
	if len(runs) > limit {
		return nil, false
	}
	return runs, true
}

// load brings what the runs will read into the cache. Its loop is so short that
// dozens of misses are in flight at once, where a loop of ranks has two or three.
func (l *level) load(runs []Run) {
	loaded := uint64(0)
	for i := range runs {
		lo := int(runs[i].Lo)
		loaded += l.words[lo>>6] + uint64(l.roughRank(lo))
	}
	runtime.KeepAlive(loaded)
}

// followSingles moves runs of one symbol down in place, with one rank each.
func (l *level) followSingles(runs []Run) {
	for i := range runs {
		run := &runs[i]
		bit, next := l.follow(int(run.Lo))
		run.Symbol |= uint64(bit) << (l.shift & 63)
		run.Lo, run.Hi = uint32(next), uint32(next+1)
	}
}

// split writes the halves of each run that are neither empty nor out of bounds.
// It writes all and keeps some, because a branch here is a coin toss.
func (l *level) split(halves, runs []Run, b *bounds, varying uint64) []Run {
	bit, mask := uint64(1)<<l.shift, b.masks[l.shift&1]
	least, most, undecided := b.least&mask, b.most&mask, varying&(bit-1)
	zeros, kept := uint32(l.zeros), 0
	for _, run := range runs {
		before, through := l.ranks(int(run.Lo), int(run.Hi))
		lo, hi := uint32(before), uint32(through)
		halves[kept] = Run{run.Symbol, run.Lo - lo, run.Hi - hi}
		kept += number(run.Lo-lo < run.Hi-hi) & number((run.Symbol|undecided)&mask >= least)
		halves[kept] = Run{run.Symbol | bit, zeros + lo, zeros + hi}
		kept += number(lo < hi) & number((run.Symbol|bit)&mask <= most)
	}
	return halves[:kept]
}
