// Package labels maps vertex labels to dense numbers and back.
//
// A Set collects labels while input is read and numbers them as they come.
// Sorting it gives a stored Dictionary, in which a label's number is its rank:
// by value if every label is a plain integer, and by bytes otherwise. Answers
// sorted by number are therefore sorted by label.
//
// A new label shifts the numbers after it, but segments never change. So each
// keeps the Numbering that it was written in, and a Space leads from every
// numbering to the current one:
//
//	former ─┐
//	former ─┼─► base ──► addition ──► addition      the last is current
//	former ─┘
//
// The base is a whole dictionary. An addition holds only an append's new labels and
// where they fall. A former numbering is older than the base, and lists the numbers
// that went and came since. All are searched in place, and a Revision writes them.
package labels

import "math"

// MaxLength is the most bytes in a label.
const MaxLength = 64 << 10

// MaxCount is the most labels in a file.
const MaxCount = 1<<31 - 1

// Number returns the value of a plain label: decimal digits with no sign and no
// leading zero, below 2⁶³. Each number has exactly one such spelling.
func Number(label string) (n uint64, plain bool) {
	if len(label) == 0 || len(label) > 19 || (label[0] == '0' && len(label) > 1) {
		return 0, false
	}
	for i := range len(label) {
		digit := label[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + uint64(digit)
	}
	return n, n <= math.MaxInt64
}
