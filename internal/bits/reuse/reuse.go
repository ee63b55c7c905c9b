// Package reuse refills slices that are kept from one query to the next, so that a
// query allocates only until they have grown large enough.
package reuse

import "slices"

// Resized returns a slice of length n, which holds whatever the memory of s did.
func Resized[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return slices.Grow(s[:cap(s)], n-cap(s))[:n]
}

// CountFrom fills dst with consecutive numbers.
func CountFrom(dst []uint32, first uint32) {
	for i := range dst {
		dst[i] = first + uint32(i)
	}
}

// UpTo replaces s by the numbers below n.
func UpTo(s []uint32, n int) []uint32 {
	s = Resized(s, n)
	CountFrom(s, 0)
	return s
}

// AppendAt appends the items at some positions. If those ascend, dst may be from[:0].
func AppendAt[T any](dst, from []T, positions []uint32) []T {
	dst = slices.Grow(dst, len(positions))
	added := dst[len(dst):][:len(positions)]
	for i, position := range positions {
		added[i] = from[position]
	}
	return dst[:len(dst)+len(added)]
}
