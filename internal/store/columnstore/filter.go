package columnstore

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Test compares a column's values with one value.
type Test struct {
	op    string
	value column.Value
}

var operators = []string{"=", "!=", "<", "<=", ">", ">="}

// NewTest makes a test for a column of a kind. The value is a string, an int, an
// int64, a float64 or a column.Value. The caller adds the column's name to an error.
func NewTest(kind column.Kind, op string, value any) (Test, error) {
	if !slices.Contains(operators, op) {
		return Test{}, fmt.Errorf("%q is no comparison: use %s", op, strings.Join(operators, " "))
	}
	var cell string
	switch value := value.(type) {
	case string, int, int64, column.Value:
		cell = fmt.Sprint(value)
	case float64:
		cell = column.Float(value).String()
	default:
		return Test{}, fmt.Errorf("a value of type %T is neither a number nor a text", value)
	}
	parsed, ok := column.Parse(kind, []byte(cell))
	if !ok {
		return Test{}, fmt.Errorf("the column holds numbers, and %q is not one", cell)
	}
	if parsed.IsMissing() && kind == column.Numbers {
		return Test{}, fmt.Errorf("the column holds numbers, and %q is not one: a missing value matches no test", fmt.Sprint(value))
	}
	return Test{op: op, value: parsed}, nil
}

// Filter holds all the tests on one column. They must all hold, but several = are
// alternatives, and a missing value matches none. The zero Filter has no tests.
// Once filled, it is safe for concurrent use.
type Filter struct {
	bounds         []Test
	equal, unequal []column.Value // sorted
}

// Add adds a test.
func (f *Filter) Add(t Test) {
	switch t.op {
	case "=":
		f.equal = insertSorted(f.equal, t.value)
	case "!=":
		f.unequal = insertSorted(f.unequal, t.value)
	default:
		f.bounds = append(f.bounds, t)
	}
}

func insertSorted(values []column.Value, v column.Value) []column.Value {
	at, _ := slices.BinarySearchFunc(values, v, column.Value.Compare)
	return slices.Insert(values, at, v)
}

func containsSorted(values []column.Value, v column.Value) bool {
	_, found := slices.BinarySearchFunc(values, v, column.Value.Compare)
	return found
}

func (t *Test) isLowerBound() bool { return t.op[0] == '>' }

// admits reports whether v is on the right side of a bound.
func (t *Test) admits(v column.Value) bool {
	order := v.Compare(t.value)
	if order == 0 {
		return len(t.op) == 2
	}
	return order > 0 == t.isLowerBound()
}

// Matches reports whether a value passes.
func (f *Filter) Matches(v column.Value) bool {
	for i := range f.bounds {
		if !f.bounds[i].admits(v) {
			return false
		}
	}
	return !v.IsMissing() && !containsSorted(f.unequal, v) && (f.equal == nil || containsSorted(f.equal, v))
}

// MayMatch is false if the column's least and greatest values show that none passes.
func (f *Filter) MayMatch(c *Column) bool {
	least, greatest := c.extremes()
	if least == greatest {
		return f.Matches(least)
	}
	for i := range f.bounds {
		if !f.bounds[i].admits(least) && !f.bounds[i].admits(greatest) {
			return false
		}
	}
	at, _ := slices.BinarySearchFunc(f.equal, least, column.Value.Compare)
	return f.equal == nil || at < len(f.equal) && f.equal[at].Compare(greatest) <= 0
}

// Passing returns the positions among the places whose values pass, in the memory
// of positions. It overwrites scratch. Unlike Read and Narrow, it need not spell
// out the words of a large dictionary.
func (f *Filter) Passing(c *Column, places []uint32, scratch *column.Vector, positions []uint32) []uint32 {
	positions = slices.Grow(positions[:0], len(places))[:len(places)]
	for i := range positions {
		positions[i] = uint32(i)
	}
	const wordsInASearch = 16
	tests := len(f.bounds) + len(f.equal) + len(f.unequal)
	if c.form != words || len(places) < wordsInASearch*tests || c.dictionary.isTiny() {
		c.Read(scratch, places)
		return f.Narrow(scratch, positions)
	}
	codes := scratch.ResetMantissas(len(places), 0)
	c.integers.Gather(codes, places)
	return narrow(f, codes, positions, 1, c.dictionary.search)
}

// Narrow keeps, in place and in order, the positions of v whose values pass.
func (f *Filter) Narrow(v *column.Vector, positions []uint32) []uint32 {
	mantissas, scale, isScaled := v.Mantissas()
	codes, dictionary, isCoded := v.Codes()
	if isScaled {
		return narrow(f, mantissas, positions, column.NoMantissa+1, func(x column.Value) (int64, bool) { return ceiling(x, scale) })
	}
	if isCoded {
		return narrow(f, codes, positions, 1, func(x column.Value) (int64, bool) {
			at, found := slices.BinarySearch(dictionary.Words, x.String())
			return int64(at), found
		})
	}
	return slices.DeleteFunc(positions, func(at uint32) bool { return !f.Matches(v.Value(int(at))) })
}

// narrow restates the tests for integers that are in the order of the values they
// stand for. Those below lo are missing. Locate gives the least integer that
// stands for x or more, and whether it stands for x.
func narrow[T int64 | uint32](f *Filter, integers []T, positions []uint32, lo int64, locate func(x column.Value) (int64, bool)) []uint32 {
	hi := int64(math.MaxInt64) // excluded, and no mantissa is so large
	for _, bound := range f.bounds {
		at, exact := locate(bound.value)
		if exact && at < math.MaxInt64 && (bound.op == ">" || bound.op == "<=") {
			at++
		}
		if bound.isLowerBound() {
			lo = max(lo, at)
		} else {
			hi = min(hi, at)
		}
	}
	var room [2][8]int64
	equal := appendLocated(room[0][:0], f.equal, locate)
	unequal := appendLocated(room[1][:0], f.unequal, locate)
	if len(equal) > 0 && lo < hi {
		lo = max(lo, equal[0])
		hi = min(hi-1, equal[len(equal)-1]) + 1
	}
	if lo >= hi || f.equal != nil && len(equal) == 0 {
		return positions[:0]
	}
	kept := 0
	for _, at := range positions {
		positions[kept] = at
		if uint64(int64(integers[at])-lo) < uint64(hi-lo) {
			kept++
		}
	}
	positions = positions[:kept]
	if len(equal) > 1 {
		positions = keepListed(integers, positions, equal, true)
	}
	if len(unequal) > 0 {
		positions = keepListed(integers, positions, unequal, false)
	}
	return positions
}

func appendLocated(dst []int64, values []column.Value, locate func(column.Value) (int64, bool)) []int64 {
	for _, v := range values {
		at, exact := locate(v)
		if exact {
			dst = append(dst, at)
		}
	}
	return dst
}

// keepListed keeps the positions whose integers are in a sorted list, or are not.
func keepListed[T int64 | uint32](integers []T, positions []uint32, list []int64, wanted bool) []uint32 {
	kept := 0
	for _, at := range positions {
		x, first := int64(integers[at]), 0
		for n := len(list); n > 1; n -= n / 2 {
			if list[first+n/2] <= x {
				first += n / 2
			}
		}
		positions[kept] = at
		if (list[first] == x) == wanted {
			kept++
		}
	}
	return positions[:kept]
}

// ceiling rounds x × 10^scale up, within the range of an int64.
func ceiling(x column.Value, scale int) (rounded int64, exact bool) {
	rounded, exact = x.Scaled(scale)
	if exact {
		return rounded, true
	}
	mantissa, own, _ := x.Decimal()
	divisor, small := column.Int(1).Scaled(own - scale)
	if small && divisor > 1 {
		// Division rounds towards zero, and a mantissa ends in no zero.
		return mantissa/divisor + min(max(mantissa, 0), 1), false
	}
	product := x.Rat()
	product.Mul(product, column.Decimal(1, -scale).Rat())
	floor := new(big.Int).Div(product.Num(), product.Denom())
	switch {
	case floor.IsInt64() && floor.Int64() < math.MaxInt64:
		return floor.Int64() + 1, false
	case floor.Sign() < 0:
		return math.MinInt64, false
	}
	return math.MaxInt64, false
}
