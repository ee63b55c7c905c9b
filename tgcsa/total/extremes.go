package total

import "github.com/tgcsa/tgcsa/tgcsa/column"

// direction is what Compare gives for a value that beats another.
func direction(kind measureKind) int {
	if kind == ofMin {
		return -1
	}
	return 1
}

// better returns the least or the greatest of two values that is not missing.
func better(a, b column.Value, wanted int) column.Value {
	if a.IsMissing() || !b.IsMissing() && b.Compare(a) == wanted {
		return b
	}
	return a
}

// extremeTally keeps the greatest score, which is mantissa × wanted - NoMantissa.
// A missing value scores 0 in either direction, as a new group does.
type extremeTally struct {
	vector, wanted int
	lanes[uint64]
}

const scoreOfZero = 1 << 63

func (t *extremeTally) add(b *batch, groups []uint32, n int) error {
	sign := int64(t.wanted)
	t.feed(&b.Columns[t.vector], groups, n, func(scores []uint64, groups []uint32, mantissas []int64) {
		for i, group := range groups[:len(mantissas)] {
			scores[group] = max(scores[group], uint64(mantissas[i]*sign)+scoreOfZero)
		}
	})
	return nil
}

func (t *extremeTally) merge(other tally, groups []uint32, n int) {
	for _, theirs := range other.(*extremeTally).lanes {
		scores := t.of(theirs.scale, n)
		for i, score := range theirs.byGroup {
			scores[groups[i]] = max(scores[groups[i]], score)
		}
	}
}

func (t *extremeTally) value(_ measureKind, group uint32) (best column.Value) {
	for _, each := range t.lanes {
		score := at(each.byGroup, group)
		if score != 0 {
			best = better(best, column.Decimal(int64(score-scoreOfZero)*int64(t.wanted), each.scale), t.wanted)
		}
	}
	return best
}

// textTally keeps the first or the last text, in the order of their bytes.
type textTally struct {
	vector, wanted int
	best           []column.Value
	textBytes      int
}

func (t *textTally) offer(group uint32, v column.Value) {
	v = better(t.best[group], v, t.wanted)
	t.textBytes += len(v.String()) - len(t.best[group].String())
	t.best[group] = v
}

func (t *textTally) add(b *batch, groups []uint32, n int) error {
	t.best = extend(t.best, n)
	for i, group := range groups {
		t.offer(group, b.Columns[t.vector].Value(i))
	}
	return nil
}

func (t *textTally) merge(other tally, groups []uint32, n int) {
	t.best = extend(t.best, n)
	for i, v := range other.(*textTally).best {
		t.offer(groups[i], v)
	}
}

func (t *textTally) value(_ measureKind, group uint32) column.Value { return at(t.best, group) }

func (t *textTally) bytes() int { return 32*len(t.best) + t.textBytes }

func (t *textTally) reset() {
	clear(t.best)
	t.best, t.textBytes = t.best[:0], 0
}
