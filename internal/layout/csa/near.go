package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
)

// Contacts that start together mostly end together, so a batch in time order asks
// for a short stretch of rows or symbols, and a few far from it. Decoding the
// stretch costs a fraction of reading each.

// stretchOf returns the stretch that is worth decoding for some numbers, which may
// be empty.
func stretchOf(numbers []uint32, limit uint32) rows {
	const fewNumbers = 32
	if len(numbers) < fewNumbers {
		return rows{}
	}
	// The least comes early and the greatest late, or else they count as far.
	lo, hi := slices.Min(numbers[:fewNumbers]), slices.Max(numbers[len(numbers)-fewNumbers:])
	stretch := rows{lo, min(hi+1, lo+uint32(3*len(numbers)/2), limit)}
	if !stretch.contains(numbers[len(numbers)/4]) && !stretch.contains(numbers[len(numbers)/2]) {
		return rows{}
	}
	return stretch
}

// mapNear is Map for such rows.
func (q *quarter) mapNear(w *workspace, batch []uint32) {
	stretch := stretchOf(batch, uint32(q.Len()))
	if stretch.empty() {
		q.Map(batch)
		return
	}
	w.near, w.far, w.unsure = roomy(w.near, int(stretch.len())), w.far[:0], w.unsure[:0]
	near := w.near
	q.Decode(near, stretch.lo)
	for i, row := range batch {
		if at := row - stretch.lo; at < uint32(len(near)) {
			batch[i] = near[at]
		} else {
			w.far, w.unsure = append(w.far, row), append(w.unsure, uint32(i))
		}
	}
	q.Map(w.far)
	for k, i := range w.unsure {
		batch[i] = w.far[k]
	}
}

// times replaces dst by the times of some rows, which it overwrites.
func (q *quarter) times(w *workspace, dst []int64, batch []uint32) []int64 {
	q.MapSymbols(batch)
	stretch := stretchOf(batch, uint32(q.Symbols()))
	w.terms = q.alphabet.terms.AppendRange(w.terms[:0], int(stretch.lo), int(stretch.hi))
	dst = reuse.Resized(dst, len(batch))
	terms := w.terms
	for i, symbol := range batch {
		if at := symbol - stretch.lo; at < uint32(len(terms)) {
			dst[i] = termTime(terms[at])
		} else {
			dst[i] = q.time(symbol)
		}
	}
	return dst
}
