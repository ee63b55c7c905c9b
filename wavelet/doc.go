// Package wavelet stores a sequence of integers, or of pairs, in about as many
// bits as the sequence itself, and counts, finds and lists its symbols in one
// step for each bit of a symbol. It is the structure of Claude, Navarro and
// Ordóñez, "The Wavelet Matrix".
//
// A level is a bitmap of one bit of every symbol, highest bit first. Between
// levels the symbols with a 0 move to the front, keeping their order, and a rank
// on the bitmap follows any position down:
//
//	positions  5 1 6 1 3 5    bit 2  1 0 1 0 0 1
//	           1 1 3 5 6 5    bit 1  0 0 1 0 1 0
//	           1 1 5 5 3 6    bit 0  1 1 1 1 1 0
//	places     6 1 1 5 5 3
//
// Below the last level equal symbols stand together, in the order in which they
// occur. An index into that arrangement is called a place. A bit that all
// symbols share gets no level.
//
// [Pairs] interleaves the bits of two numbers into one symbol, their Morton code,
// so that a query can restrict either number at the same cost.
//
// Both forms are written by an Append function and read in place by an Open
// or a View function. They are safe for concurrent use, with a [Scratch] for each goroutine.
// Except over [RRR] bitmaps, no query allocates once its Scratch has grown. A position
// outside the stated range may panic.
package wavelet
