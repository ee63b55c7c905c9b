package total

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// wide is a signed number of 128 bits, which 2^63 int64s cannot overflow.
type wide struct {
	low  uint64
	high int64
}

func widen(x int64) wide { return wide{uint64(x), x >> 63} }

func (w wide) plus(x wide) wide {
	low, carry := bits.Add64(w.low, x.low, 0)
	high, _ := bits.Add64(uint64(w.high), uint64(x.high), carry)
	return wide{low, int64(high)}
}

func (w wide) big() *big.Int {
	x := big.NewInt(w.high)
	return x.Add(x.Lsh(x, 64), new(big.Int).SetUint64(w.low))
}

// times returns w × factor / 10^scale, for a positive factor.
func (w wide) times(factor int64, scale int) column.Value {
	x := int64(w.low)
	if w == widen(x) && x*factor/factor == x {
		return column.Decimal(x*factor, scale)
	}
	product := w.big()
	return column.BigDecimal(product.Mul(product, big.NewInt(factor)), scale)
}

// lanes keeps an array over the groups for each scale that a column's numbers come
// in. Nearly always there is one. No number is ever rescaled, so none is rounded.
type lanes[T any] []lane[T]

type lane[T any] struct {
	scale   int
	byGroup []T
}

// of returns the array for a scale, with room for n groups.
func (l *lanes[T]) of(scale, n int) []T {
	i := 0
	for i < len(*l) && (*l)[i].scale != scale {
		i++
	}
	if i == len(*l) {
		*l = reuse.Resized(*l, i+1)
		(*l)[i] = lane[T]{scale, (*l)[i].byGroup[:0]}
	}
	found := &(*l)[i]
	found.byGroup = extend(found.byGroup, n)
	return found.byGroup
}

// feed passes the numbers of a vector to add, with the array for their scale.
func (l *lanes[T]) feed(v *column.Vector, groups []uint32, n int, add func(byGroup []T, groups []uint32, mantissas []int64)) {
	mantissas, scale, ok := v.Mantissas()
	if ok {
		add(l.of(scale, n), groups, mantissas[:len(groups)])
		return
	}
	one := make([]int64, 1)
	for i, group := range groups {
		one[0], scale, ok = v.Value(i).Decimal()
		if ok {
			add(l.of(scale, int(group)+1), groups[i:i+1], one)
		}
	}
}

func (l *lanes[T]) bytes() (n int) {
	for _, each := range *l {
		n += len(each.byGroup) * int(unsafe.Sizeof(each.byGroup[0]))
	}
	return n
}

func (l *lanes[T]) reset() { *l = (*l)[:0] }

// sum is of n values.
type sum struct {
	wide
	n int64
}

func (s sum) plus(x sum) sum { return sum{s.wide.plus(x.wide), s.n + x.n} }

// sumOf does without a branch, since missing values may come at random.
func sumOf(mantissa int64) sum {
	n := int64(1)
	if mantissa == column.NoMantissa {
		n = 0
	}
	return sum{widen(mantissa & -n), n}
}

type sumTally struct {
	vector int
	lanes[sum]
}

func (t *sumTally) add(b *batch, groups []uint32, n int) error {
	t.feed(&b.Columns[t.vector], groups, n, addSums)
	return nil
}

func addSums(sums []sum, groups []uint32, mantissas []int64) {
	if len(sums) == 1 {
		s := sums[0]
		for _, mantissa := range mantissas {
			s = s.plus(sumOf(mantissa))
		}
		sums[0] = s
		return
	}
	for i, group := range groups[:len(mantissas)] {
		// Field by field, so that nothing waits for the cache miss before.
		s, x, n := &sums[group], mantissas[i], int64(1)
		if x == column.NoMantissa {
			x, n = 0, 0
		}
		low, carry := bits.Add64(s.low, uint64(x), 0)
		s.low, s.high, s.n = low, s.high+x>>63+int64(carry), s.n+n
	}
}

func (t *sumTally) merge(other tally, groups []uint32, n int) {
	for _, theirs := range other.(*sumTally).lanes {
		sums := t.of(theirs.scale, n)
		for i, s := range theirs.byGroup {
			sums[groups[i]] = sums[groups[i]].plus(s)
		}
	}
}

func (t *sumTally) value(kind measureKind, group uint32) column.Value {
	var total column.Value
	var n int64
	for _, each := range t.lanes {
		s := at(each.byGroup, group)
		if s.n > 0 {
			total = plus(total, s.times(1, each.scale))
			n += s.n
		}
	}
	if kind == ofSum || n == 0 {
		return total
	}
	return mean(total, n)
}

// plus adds a number to another, or to nothing.
func plus(a, b column.Value) column.Value {
	if a.IsMissing() {
		return b
	}
	_, scaleA, _ := a.Decimal()
	_, scaleB, _ := b.Decimal()
	scale := max(scaleA, scaleB)
	x, fitsA := a.Scaled(scale)
	y, fitsB := b.Scaled(scale)
	if fitsA && fitsB {
		return widen(x).plus(widen(y)).times(1, scale)
	}
	mantissa := a.BigScaled(scale)
	return column.BigDecimal(mantissa.Add(mantissa, b.BigScaled(scale)), scale)
}

// mean returns the float that is nearest to total / n.
func mean(total column.Value, n int64) column.Value {
	const exactInFloats = 1 << 53
	_, scale, _ := total.Decimal()
	scale = max(scale, 0)
	above, fitsAbove := total.Scaled(scale)
	below, fitsBelow := column.Int(n).Scaled(scale)
	if fitsAbove && fitsBelow && -exactInFloats < above && above < exactInFloats && below < exactInFloats {
		return column.Float(float64(above) / float64(below))
	}
	quotient, _ := new(big.Rat).SetFrac(total.BigScaled(scale), column.Int(n).BigScaled(scale)).Float64()
	return column.Float(quotient)
}
