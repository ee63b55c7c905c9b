package sais

import "github.com/tgcsa/tgcsa/internal/sys/parallel"

// Induce is the induced-sorting step alone. Given some suffixes in sorted order,
// it sorts the suffixes that start one position earlier, in one bucket pass on
// all cores.
//
// Preceding[j] is the symbol before the j-th sorted suffix, and is below
// alphabet. Induce sets psi[i] to j if the i-th of the longer suffixes extends the
// j-th of the given ones, which is the Ψ of a compressed suffix array. The two
// slices have the same length and do not overlap. It returns, for each symbol,
// where its bucket ends in psi.
func Induce(psi, preceding []uint32, alphabet int) (bucketEnds []uint32) {
	// Each worker needs counters of its own, which must stay small beside the text.
	workers := min(parallel.Workers(len(preceding)), 1+len(preceding)/(2*alphabet+1))
	next := make([][]uint32, workers)
	parallel.Shares(len(preceding), workers, func(worker, lo, hi int) {
		counts := make([]uint32, alphabet)
		for _, symbol := range preceding[lo:hi] {
			counts[symbol]++
		}
		next[worker] = counts
	})
	position := uint32(0)
	for symbol := range alphabet {
		for _, counts := range next {
			counts[symbol], position = position, position+counts[symbol]
		}
	}
	parallel.Shares(len(preceding), workers, func(worker, lo, hi int) {
		heads := next[worker]
		for j, symbol := range preceding[lo:hi] {
			psi[heads[symbol]] = uint32(lo + j)
			heads[symbol]++
		}
	})
	return next[workers-1]
}
