// Package radix sorts integers by their digits. It looks only at the bits in
// which the keys differ, so dense ids and nearby times take few passes.
package radix

import (
	"math/bits"
	"slices"
)

// Key is an integer that can be sorted.
type Key interface{ ~uint32 | ~uint64 }

const (
	maxDigitBits = 11
	fewKeys      = 40
)

// digits splits the bits in which keys differ into passes. Digits are narrower
// for short inputs, where clearing and summing the counters would dominate.
func digits[T Key](keys []T) (varying uint64, width uint) {
	for _, key := range keys {
		varying |= uint64(key ^ keys[0])
	}
	total := max(bits.OnesCount64(varying), 1)
	widest := min(maxDigitBits, max(bits.Len(uint(len(keys))), 4))
	passes := (total + widest - 1) / widest
	return varying, uint((total + passes - 1) / passes)
}

// offsets turns the counts of a digit's values into where each value's keys start.
func offsets[T Key](starts *[1 << maxDigitBits]uint32, keys []T, shift uint, mask uint64) {
	clear(starts[:mask+1])
	for _, key := range keys {
		starts[uint64(key)>>(shift&63)&mask&(1<<maxDigitBits-1)]++
	}
	sum := uint32(0)
	for digit, count := range starts[:mask+1] {
		starts[digit], sum = sum, sum+count
	}
}

// Sort sorts fewer than 2³² keys. It works in spare, which it grows to their
// length if need be and returns for the next call.
func Sort[T Key](keys, spare []T) []T {
	if len(keys) <= fewKeys {
		insertionSort(keys)
		return spare
	}
	spare = slices.Grow(spare[:0], len(keys))
	sortByDigits(keys, spare[:len(keys)])
	return spare
}

func insertionSort[T Key](keys []T) {
	for i := 1; i < len(keys); i++ {
		key, j := keys[i], i
		for ; j > 0 && keys[j-1] > key; j-- {
			keys[j] = keys[j-1]
		}
		keys[j] = key
	}
}

func sortByDigits[T Key](keys, spare []T) {
	var starts [1 << maxDigitBits]uint32
	from, to := keys, spare
	varying, width := digits(keys)
	for mask := uint64(1)<<width - 1; varying != 0; from, to = to, from {
		shift := uint(bits.TrailingZeros64(varying))
		varying &^= mask << shift
		offsets(&starts, from, shift, mask)
		for _, key := range from {
			next := &starts[uint64(key)>>(shift&63)&mask&(1<<maxDigitBits-1)]
			to[*next] = key
			*next++
		}
	}
	if &from[0] != &keys[0] {
		copy(keys, from)
	}
}

// SortWith sorts fewer than 2³² keys, stably, and moves values along with them.
func SortWith[T Key, V any](keys []T, values []V) { new(Sorter[T, V]).Sort(keys, values) }

// Sorter does what SortWith does, and keeps its working memory for the next call.
type Sorter[T Key, V any] struct {
	keys   []T
	values []V
}

// Sort sorts keys, stably, and moves values along with them.
func (s *Sorter[T, V]) Sort(keys []T, values []V) {
	if len(keys) <= fewKeys {
		for i := 1; i < len(keys); i++ {
			key, value, j := keys[i], values[i], i
			for ; j > 0 && keys[j-1] > key; j-- {
				keys[j], values[j] = keys[j-1], values[j-1]
			}
			keys[j], values[j] = key, value
		}
	} else if !slices.IsSorted(keys) {
		s.sortByDigits(keys, values)
	}
}

func (s *Sorter[T, V]) sortByDigits(keys []T, values []V) {
	s.keys, s.values = slices.Grow(s.keys[:0], len(keys)), slices.Grow(s.values[:0], len(keys))
	var starts [1 << maxDigitBits]uint32
	from, to := keys, s.keys[:len(keys)]
	fromValues, toValues := values, s.values[:len(keys)]
	varying, width := digits(keys)
	for mask := uint64(1)<<width - 1; varying != 0; from, to, fromValues, toValues = to, from, toValues, fromValues {
		shift := uint(bits.TrailingZeros64(varying))
		varying &^= mask << shift
		offsets(&starts, from, shift, mask)
		for i, key := range from {
			next := &starts[uint64(key)>>(shift&63)&mask&(1<<maxDigitBits-1)]
			to[*next], toValues[*next] = key, fromValues[i]
			*next++
		}
	}
	if &from[0] != &keys[0] {
		copy(keys, from)
		copy(values, fromValues)
	}
}
