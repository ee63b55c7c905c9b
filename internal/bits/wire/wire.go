// Package wire writes and reads the fields that every stored structure is made
// of: 64-bit little-endian numbers, and byte strings that carry their length and
// are padded to a multiple of 8. Every field therefore starts 8-aligned, and
// arrays are read in place.
package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
	"unsafe"
)

// ErrDamaged marks stored bytes that are not what was written.
var ErrDamaged = errors.New("the file is damaged")

// Damaged returns an error that wraps ErrDamaged and says what is wrong.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

// Unsigned is an element of an array that can be read in place.
type Unsigned interface{ ~uint16 | ~uint32 | ~uint64 }

var littleEndianHost = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// AppendUint64 appends a number.
func AppendUint64(dst []byte, x uint64) []byte { return binary.LittleEndian.AppendUint64(dst, x) }

// AppendInts appends each number in two's complement.
func AppendInts[T ~int | ~int64](dst []byte, xs ...T) []byte {
	for _, x := range xs {
		dst = AppendUint64(dst, uint64(x))
	}
	return dst
}

// AppendBool appends 1 or 0 as a number.
func AppendBool(dst []byte, b bool) []byte {
	if b {
		return AppendUint64(dst, 1)
	}
	return AppendUint64(dst, 0)
}

// Padding is the number of zero bytes that follow a byte string of length n.
func Padding(n int) int { return -n & 7 }

// AppendBytes appends a byte string.
func AppendBytes(dst, b []byte) []byte {
	dst = append(AppendInts(dst, len(b)), b...)
	return append(dst, make([]byte, Padding(len(b)))...)
}

// AppendArray appends xs as a byte string of little-endian numbers.
func AppendArray[T Unsigned](dst []byte, xs []T) []byte {
	size := int(unsafe.Sizeof(T(0)))
	dst = AppendInts(dst, len(xs)*size)
	for _, x := range xs {
		dst = AppendUint64(dst, uint64(x))[:len(dst)+size]
	}
	return append(dst, make([]byte, Padding(len(xs)*size))...)
}

// Reader reads fields in order. After the first fault it returns zero values,
// so a caller reads everything and then asks Done or Err once.
type Reader struct {
	what string
	rest []byte
	err  error
}

// NewReader reads data; what names the structure in errors.
func NewReader(what string, data []byte) *Reader { return &Reader{what: what, rest: data} }

// Check records a fault unless ok. It reports whether the reader is still sound.
func (r *Reader) Check(ok bool, problem string) bool {
	if !ok {
		r.Fail(Damaged("%s: %s", r.what, problem))
	}
	return r.err == nil
}

// Fail records err, which may be nil, unless there is an earlier fault.
func (r *Reader) Fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// Err returns the first fault.
func (r *Reader) Err() error { return r.err }

// Remaining is the number of unread bytes.
func (r *Reader) Remaining() int { return len(r.rest) }

// Done returns the first fault, and counts unread bytes as one.
func (r *Reader) Done() error {
	r.Check(len(r.rest) == 0, "bytes are left over")
	return r.err
}

// Uint64 reads a number.
func (r *Reader) Uint64() uint64 {
	if !r.Check(len(r.rest) >= 8, "it ends too early") {
		return 0
	}
	x := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[8:]
	return x
}

// Int64 reads a signed number.
func (r *Reader) Int64() int64 { return int64(r.Uint64()) }

// Int reads a number that must lie in [0, limit].
func (r *Reader) Int(limit int) int {
	x := r.Uint64()
	if !r.Check(limit >= 0 && x <= uint64(limit), "a number is out of range") {
		return 0
	}
	return int(x)
}

// Bool reads a number that must be 0 or 1.
func (r *Reader) Bool() bool { return r.Int(1) == 1 }

// Bytes reads a byte string in place.
func (r *Reader) Bytes() []byte {
	n := r.Int(len(r.rest))
	if !r.Check(n+Padding(n) <= len(r.rest), "it ends too early") {
		return nil
	}
	b := r.rest[:n:n]
	r.rest = r.rest[n+Padding(n):]
	return b
}

// Nested reads a byte string and opens the structure in it.
func Nested[T any](r *Reader, open func([]byte) (T, error)) (opened T) {
	data := r.Bytes()
	if r.err == nil {
		opened, r.err = open(data)
	}
	return opened
}

// Array reads what AppendArray wrote. It copies only when the bytes are not
// aligned or the machine is big-endian.
func Array[T Unsigned](r *Reader) []T {
	b, size := r.Bytes(), int(unsafe.Sizeof(T(0)))
	if !r.Check(len(b)%size == 0, "an array has a broken length") || len(b) == 0 {
		return nil
	}
	if first := unsafe.Pointer(&b[0]); littleEndianHost && uintptr(first)%uintptr(size) == 0 {
		return unsafe.Slice((*T)(first), len(b)/size)
	}
	xs := make([]T, len(b)/size)
	for i := range xs {
		var word [8]byte
		copy(word[:], b[i*size:][:size])
		xs[i] = T(binary.LittleEndian.Uint64(word[:]))
	}
	return xs
}
