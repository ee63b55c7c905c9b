package tgcsa

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// bounds are all the tests on one number.
type bounds struct {
	layout.Ticks
	list *numberList // nil if Ticks says it all
}

// numberList is the only numbers that pass, or else the only ones that fail.
type numberList struct {
	ascending []int64
	passes    bool
}

var unbounded = bounds{Ticks: layout.AllTicks}

func (b *bounds) holds(x int64) bool {
	if !b.Holds(x) || b.list == nil {
		return b.Holds(x)
	}
	_, listed := slices.BinarySearch(b.list.ascending, x)
	return listed == b.list.passes
}

func (b *bounds) isRange() bool { return b.list == nil }

func (b *bounds) isFree() bool { return *b == unbounded }

// candidates returns the numbers that the bounds allow, if they name them.
func (b *bounds) candidates(one *[1]int64) []int64 {
	switch {
	case b.First == b.Last:
		one[0] = b.First
		return one[:]
	case b.list != nil && b.list.passes:
		return b.list.ascending
	}
	return nil
}

// isExact reports whether every one of the candidates passes.
func (b *bounds) isExact() bool { return b.list == nil || b.list.passes }

// pin allows one number at most.
func (b *bounds) pin(x int64) {
	if !b.holds(x) {
		b.First, b.Last = 0, -1
		return
	}
	*b = bounds{Ticks: layout.Ticks{First: x, Last: x}}
}

// draftBounds gathers the tests on one number.
type draftBounds struct {
	layout.Ticks
	named  bool // some = restricts it
	equals int  // how many = it can meet
	first  int64
	others []int64 // apart from the first, so that the usual single = needs no list
	not    []int64
}

var noTests = draftBounds{Ticks: layout.AllTicks}

// add takes a test against x or, unless exact, against a number just above it.
func (d *draftBounds) add(op string, x int64, exact bool) {
	switch {
	case op == "=":
		d.named = true
		if exact {
			d.addEqual(x)
		}
	case op == "!=" && exact:
		d.not = append(d.not, x)
	case op == "!=":
	case op == "<" && exact && x == math.MinInt64, op == ">" && x == math.MaxInt64:
		d.First, d.Last = max(d.First, 0), min(d.Last, -1)
	case op == "<" && exact:
		d.Last = min(d.Last, x-1)
	case op == "<" || op == "<=":
		d.Last = min(d.Last, x)
	case op == ">=" && exact:
		d.First = max(d.First, x)
	default:
		d.First = max(d.First, x+1)
	}
}

func (d *draftBounds) addEqual(x int64) {
	d.equals++
	if d.equals == 1 {
		d.first = x
	} else {
		d.others = append(d.others, x)
	}
}

func (d *draftBounds) settle() bounds {
	b := bounds{Ticks: d.Ticks}
	if d.not != nil {
		slices.Sort(d.not)
		b.list = &numberList{ascending: d.not}
	}
	switch {
	case d.equals > 1:
		return b.among(append(d.others, d.first))
	case d.equals == 1:
		b.pin(d.first)
	case d.named:
		b.First, b.Last = 0, -1
	}
	return b
}

// among returns the bounds of those of some numbers that pass.
func (b bounds) among(numbers []int64) bounds {
	slices.Sort(numbers)
	numbers = slices.DeleteFunc(slices.Compact(numbers), func(x int64) bool { return !b.holds(x) })
	if len(numbers) == 0 {
		return bounds{Ticks: layout.Ticks{First: 0, Last: -1}}
	}
	b = bounds{Ticks: layout.Ticks{First: numbers[0], Last: numbers[len(numbers)-1]}}
	if len(numbers) > 1 {
		b.list = &numberList{numbers, true}
	}
	return b
}
