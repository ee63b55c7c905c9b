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

// Scratch is the working memory of one query at a time. The zero Scratch is ready.
type Scratch struct {
	runs, spare []Run
	positions   []uint32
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
func (m *Matrix) report(s *Scratch, from, to int, b bounds) []Run {
	unbounded := true
	for _, mask := range b.masks {
		least, most, lowest, highest := b.least&mask, b.most&mask, m.shared&mask, (m.shared|m.varying)&mask
		if from >= to || highest < least || lowest > most {
			return nil
		}
		unbounded = unbounded && least <= lowest && highest <= most
	}
	runs, spare := append(s.runs[:0], Run{m.shared, uint32(from), uint32(to)}), s.spare
	for d := 0; d < len(m.levels) && len(runs) > 0; d++ {
		l := &m.levels[d]
		if len(runs) > 2 && l.plain != nil {
			l.load(runs)
		}
		if unbounded && len(runs) == to-from {
			l.followSingles(runs)
			continue
		}
		room := min(2*len(runs), to-from+1)
		runs, spare = l.split(slices.Grow(spare[:0], room)[:room], runs, &b, m.varying), runs
	}
	s.runs, s.spare = runs, spare
	return runs
}

// load brings what the runs will read into the cache. Its loop is so short that
// dozens of misses are in flight at once, where a loop of ranks has two or three.
func (l *level) load(runs []Run) {
	loaded := uint64(0)
	for i := range runs {
		lo := int(runs[i].Lo)
		loaded += l.words[lo>>6] + uint64(l.plain.RoughRank1(lo))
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
		lo, hi := uint32(l.rank(int(run.Lo))), uint32(l.rank(int(run.Hi)))
		halves[kept] = Run{run.Symbol, run.Lo - lo, run.Hi - hi}
		kept += number(run.Lo-lo < run.Hi-hi) & number((run.Symbol|undecided)&mask >= least)
		halves[kept] = Run{run.Symbol | bit, zeros + lo, zeros + hi}
		kept += number(lo < hi) & number((run.Symbol|bit)&mask <= most)
	}
	return halves[:kept]
}
