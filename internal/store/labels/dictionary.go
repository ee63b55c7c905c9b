package labels

import (
	"bytes"
	"encoding/binary"
	"sort"
	"strconv"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// Dictionary is a sorted list of labels, read in place. Numbers are an
// Elias-Fano sequence. Text is front-coded: within a bucket, each label stores
// only what it does not share with the one before.
type Dictionary struct {
	n       int
	numbers *bitmap.EliasFano // nil for text
	buckets packed.Array      // where each bucket starts in text
	text    []byte
	heads   heads
}

const bucketLen = 16

func encodeNumbers(numbers []uint64) []byte {
	return wire.AppendBytes(wire.AppendBool(wire.AppendInts(nil, len(numbers)), true), bitmap.AppendEliasFano(nil, numbers))
}

// encode stores n labels, which it asks for in order.
func encode(n int, numeric bool, label func(rank int) []byte) []byte {
	if !numeric {
		return encodeText(n, label)
	}
	numbers := make([]uint64, n)
	for rank := range numbers {
		numbers[rank], _ = Number(view(label(rank)))
	}
	return encodeNumbers(numbers)
}

// written opens what this package has just encoded.
func written(data []byte) *Dictionary {
	d, err := View(data)
	if err != nil {
		panic(err)
	}
	return d
}

func encodeText(n int, label func(rank int) []byte) []byte {
	var text, previous []byte
	var buckets []uint64
	for rank := range n {
		if rank%bucketLen == 0 {
			buckets, previous = append(buckets, uint64(len(text))), previous[:0]
		}
		current, shared := label(rank), 0
		for shared < min(len(previous), len(current)) && previous[shared] == current[shared] {
			shared++
		}
		text = binary.AppendUvarint(binary.AppendUvarint(text, uint64(shared)), uint64(len(current)-shared))
		text, previous = append(text, current[shared:]...), append(previous[:0], current...)
	}
	return wire.AppendBytes(packed.AppendArray(wire.AppendBool(wire.AppendInts(nil, n), false), buckets), text)
}

// Open reads what Set.Sort wrote, and keeps data. No method panics afterwards,
// whatever the bytes; only Verify tells whether the labels are really in order.
func Open(data []byte) (*Dictionary, error) { return open(data, bitmap.OpenEliasFano) }

// View is Open for checksummed bytes. It reads only their headers.
func View(data []byte) (*Dictionary, error) { return open(data, bitmap.ViewEliasFano) }

func open(data []byte, openNumbers func([]byte) (*bitmap.EliasFano, error)) (*Dictionary, error) {
	r := wire.NewReader("labels", data)
	d := &Dictionary{n: r.Int(MaxCount)}
	if r.Bool() {
		d.numbers = wire.Nested(r, openNumbers)
		r.Check(r.Err() == nil && d.numbers.Len() == d.n, "their count is wrong")
	} else {
		d.buckets, d.text = packed.ReadArray(r), r.Bytes()
		r.Check(d.buckets.Len() == (d.n+bucketLen-1)/bucketLen && d.n <= len(d.text), "their count is wrong")
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return d, nil
}

// Len is the number of labels.
func (d *Dictionary) Len() int { return d.n }

// Numeric reports whether the labels are plain numbers, sorted by value.
func (d *Dictionary) Numeric() bool { return d.numbers != nil }

// Number returns the value of the label with the given rank in a numeric dictionary.
func (d *Dictionary) Number(rank uint32) uint64 { return d.numbers.Get(int(rank)) }

func (d *Dictionary) bucket(i int) []byte { return d.text[min(d.buckets.Get(i), uint64(len(d.text))):] }

// head is the first label of a bucket.
func (d *Dictionary) head(bucket int) []byte {
	_, first, _ := entry(d.bucket(bucket))
	return first
}

// entry splits off the first front-coded label. Broken bytes read as empty labels.
func entry(text []byte) (shared int, suffix, rest []byte) {
	if len(text) >= 2 && text[0]|text[1] < 0x80 && int(text[1])+2 <= len(text) {
		end := int(text[1]) + 2
		return int(text[0]), text[2:end], text[end:]
	}
	return longEntry(text)
}

func longEntry(text []byte) (shared int, suffix, rest []byte) {
	prefix, a := binary.Uvarint(text)
	length, b := binary.Uvarint(text[max(a, 0):])
	if a <= 0 || b <= 0 || prefix > MaxLength || length > uint64(len(text)-a-b) {
		return 0, nil, nil
	}
	text = text[a+b:]
	return int(prefix), text[:length], text[length:]
}

// AppendLabel appends the label with the given rank, which is below Len.
func (d *Dictionary) AppendLabel(dst []byte, rank uint32) []byte {
	if d.Numeric() {
		return strconv.AppendUint(dst, d.Number(rank), 10)
	}
	start, text := len(dst), d.bucket(int(rank/bucketLen))
	for range rank%bucketLen + 1 {
		shared, suffix, rest := entry(text)
		dst, text = append(dst[:min(start+shared, len(dst))], suffix...), rest
	}
	return dst
}

// Find returns the rank of label, if it is there.
func (d *Dictionary) Find(label string) (rank uint32, found bool) {
	rank, found = d.search(label, 0)
	if !found {
		return 0, false
	}
	return rank, true
}

// search returns how many labels come before one, and whether the next is that
// one. Unless least is 0, the answer is expected at or soon after it.
func (d *Dictionary) search(label string, least uint32) (rank uint32, found bool) {
	if d.Numeric() {
		n, plain := Number(label)
		if !plain {
			return 0, false
		}
		i, found := d.numbers.Search(n)
		return uint32(i), found && i < d.n
	}
	after := func(bucket int) bool { return string(d.head(bucket)) > label }
	lo, span := int(least/bucketLen), 0
	if least == 0 {
		lo, span = d.narrow(label)
	} else {
		for span = 1; lo+span < d.buckets.Len() && !after(lo+span); span *= 2 {
			lo += span
		}
	}
	bucket := lo + sort.Search(min(span, d.buckets.Len()-lo), func(i int) bool { return after(lo + i) }) - 1
	if bucket < int(least/bucketLen) {
		return uint32(min(lo*bucketLen, d.n)), false
	}
	return d.searchBucket(bucket, label)
}

func (d *Dictionary) searchBucket(bucket int, label string) (rank uint32, found bool) {
	// matched is how much of label the current entry starts with, which is all
	// that the search needs to know of it.
	text, matched, end := d.bucket(bucket), 0, min(d.n, (bucket+1)*bucketLen)
	for i := bucket * bucketLen; i < end; i++ {
		shared, suffix, rest := entry(text)
		text = rest
		if shared > matched {
			continue
		}
		if shared < matched {
			return uint32(i), false
		}
		for len(suffix) > 0 && matched < len(label) && suffix[0] == label[matched] {
			suffix, matched = suffix[1:], matched+1
		}
		if matched == len(label) || len(suffix) > 0 && suffix[0] > label[matched] {
			return uint32(i), matched == len(label) && len(suffix) == 0
		}
	}
	return uint32(end), false
}

// cursor reads labels, fastest in the order of their ranks.
type cursor struct {
	*Dictionary
	next  uint32 // the rank whose entry starts rest
	rest  []byte
	label []byte
}

// at returns a label that is valid until the next call.
func (c *cursor) at(rank uint32) []byte {
	if c.Numeric() {
		c.label = c.AppendLabel(c.label[:0], rank)
		return c.label
	}
	if rank < c.next || rank/bucketLen != c.next/bucketLen || c.next%bucketLen == 0 {
		c.next, c.rest = rank-rank%bucketLen, c.bucket(int(rank/bucketLen))
	}
	for ; c.next <= rank; c.next++ {
		shared, suffix, rest := entry(c.rest)
		c.label, c.rest = append(c.label[:min(shared, len(c.label))], suffix...), rest
	}
	return c.label
}

// Verify checks that the labels are in strict order.
func (d *Dictionary) Verify() error {
	if d.Numeric() {
		if err := d.numbers.Verify(); err != nil || d.numbers.Consecutive() {
			return err
		}
	}
	var previous, current []byte
	for rank := range uint32(d.n) {
		ordered := true
		if !d.Numeric() {
			previous, current = current, d.AppendLabel(previous[:0], rank)
			ordered = bytes.Compare(previous, current) < 0
		} else if rank > 0 {
			ordered = d.Number(rank-1) < d.Number(rank)
		}
		if !ordered {
			return wire.Damaged("the labels are out of order")
		}
	}
	return nil
}
