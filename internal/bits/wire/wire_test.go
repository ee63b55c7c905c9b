package wire

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestStoredBytes(t *testing.T) {
	require.Equal(t, "\xfe\xff\xff\xff\xff\xff\xff\xff", string(AppendInts(nil, -2)))
	require.Equal(t, "\x03\x00\x00\x00\x00\x00\x00\x00abc\x00\x00\x00\x00\x00", string(AppendBytes(nil, []byte("abc"))))
	require.Equal(t, AppendBytes(nil, []byte{2, 1, 4, 3}), AppendArray(nil, []uint16{0x0102, 0x0304}))
}

type record struct {
	signed int64
	small  int
	flag   bool
	text   string
	shorts []uint16
	ints   []uint32
	longs  []uint64
}

var sample = record{math.MinInt64, 9, true, "hello", []uint16{1, 2, 65535}, []uint32{1 << 31}, []uint64{0, math.MaxUint64}}

func (x record) append(dst []byte) []byte {
	dst = AppendBytes(AppendBool(AppendInts(dst, x.signed, int64(x.small)), x.flag), []byte(x.text))
	return AppendArray(AppendArray(AppendArray(dst, x.shorts), x.ints), x.longs)
}

func openRecord(data []byte) (record, error) {
	r := NewReader("record", data)
	x := record{r.Int64(), r.Int(9), r.Bool(), string(r.Bytes()), Array[uint16](r), Array[uint32](r), Array[uint64](r)}
	return x, r.Done()
}

func TestRoundTripAtEveryAlignment(t *testing.T) {
	for offset := range 8 {
		got, err := openRecord(sample.append(make([]byte, offset))[offset:])
		require.NoError(t, err)
		require.Equal(t, sample, got)
	}
}

func TestAlignedArraysAreReadInPlace(t *testing.T) {
	data := AppendArray(nil, []uint32{0})
	array := Array[uint32](NewReader("array", data))
	data[8] = 7
	require.Equal(t, littleEndianHost, array[0] == 7)
}

func TestFaults(t *testing.T) {
	data := sample.append(nil)
	for cut := range data {
		_, err := openRecord(data[:cut])
		require.ErrorIs(t, err, ErrDamaged)
	}
	_, err := openRecord(append(data, 0))
	require.ErrorContains(t, err, "record: bytes are left over")
	_, err = openRecord(record{small: 10}.append(nil))
	require.ErrorContains(t, err, "out of range")

	r := NewReader("array", AppendBytes(nil, []byte{1, 2, 3}))
	require.Nil(t, Array[uint16](r))
	require.ErrorContains(t, r.Err(), "broken length")
}

func TestTheFirstFaultStays(t *testing.T) {
	first := errors.New("first")
	r := NewReader("outer", AppendInts(AppendBytes(nil, nil), 5))
	Nested(r, func([]byte) (int, error) { return 0, first })
	require.Zero(t, r.Uint64())
	require.Zero(t, Nested(r, func([]byte) (int, error) { return 1, nil }))
	require.Equal(t, first, r.Done())
}

func FuzzReader(f *testing.F) {
	f.Add(sample.append(nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		if x, err := openRecord(data); err != nil {
			require.ErrorIs(t, err, ErrDamaged)
		} else {
			require.Len(t, x.append(nil), len(data))
		}
	})
}
