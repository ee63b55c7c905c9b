// Package bitmap holds static bit sequences that count and locate their bits:
// rank is the number of ones before a position, and select is the position of
// the k-th one.
//
//	Plain      the bits as they are, and 7% more; the fastest
//	RRR        near the entropy of each block; for skewed or clustered bits
//	EliasFano  a sorted sequence of integers; for very sparse bits
//
// Each has an Append function that encodes it and an Open function that reads
// the encoding in place, from a memory map for example. Open checks what it is
// given and returns an error for bytes that make no sense. An opened structure is
// safe for concurrent use, and its queries do not allocate. As with a slice, an
// argument outside the stated range is a bug in the caller and may panic.
package bitmap

// verified passes on a view of a structure, if that opened and is sound.
func verified[T interface{ Verify() error }](view T, err error) (T, error) {
	if err == nil {
		err = view.Verify()
	}
	if err != nil {
		var none T
		return none, err
	}
	return view, nil
}
