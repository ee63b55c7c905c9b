package rowreader

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
	"time"
)

// arrowRenderer appends value i of an array as text.
type arrowRenderer func(dst []byte, i int) []byte

func (f *arrowField) valueType() valueType {
	switch f.kind {
	case arrowTimestamp, arrowDate:
		return dateType
	case arrowDuration, arrowInterval:
		return spanType
	}
	return plainType
}

func bitAt(bits []byte, i int) bool { return bits[i>>3]>>(i&7)&1 != 0 }

func integersOf(data []byte, bits int32, signed bool) func(i int) int64 {
	mask := int64(-1)
	if !signed && bits < 64 {
		mask = 1<<bits - 1
	}
	switch bits {
	case 8:
		return func(i int) int64 { return int64(int8(data[i])) & mask }
	case 16:
		return func(i int) int64 { return int64(int16(binary.LittleEndian.Uint16(data[2*i:]))) & mask }
	case 32:
		return func(i int) int64 { return int32At(data, i) & mask }
	case 64:
		return func(i int) int64 { return int64At(data, i) }
	}
	panic("an integer has a wrong width")
}

// integers reads the values of a field of integers.
func (f *arrowField) integers(data []byte) func(i int) int64 {
	if f.details.Bytes == nil { // as the indices of a dictionary may be
		return integersOf(data, 32, true)
	}
	return integersOf(data, f.details.GetInt32Slot(slot(0), 0), f.details.GetBoolSlot(slot(1), false))
}

// listBounds finds the items of a list, or the bytes of a text.
func (f *arrowField) listBounds(buffers [][]byte) func(i int) (from, to int64) {
	switch f.kind {
	case arrowFixedList, arrowFixedBinary:
		size := int64(f.details.GetInt32Slot(slot(0), 0))
		return func(i int) (from, to int64) { return int64(i) * size, int64(i+1) * size }
	case arrowListView:
		return func(i int) (from, to int64) {
			return int32At(buffers[1], i), int32At(buffers[1], i) + int32At(buffers[2], i)
		}
	case arrowLargeListView:
		return func(i int) (from, to int64) {
			return int64At(buffers[1], i), int64At(buffers[1], i) + int64At(buffers[2], i)
		}
	case arrowLargeList, arrowLargeText, arrowLargeBinary:
		return func(i int) (from, to int64) { return int64At(buffers[1], i), int64At(buffers[1], i+1) }
	}
	return func(i int) (from, to int64) { return int32At(buffers[1], i), int32At(buffers[1], i+1) }
}

// renderer takes the buffers of a field that is not nested. The first is that of the nulls.
func (f *arrowField) renderer(buffers [][]byte) (arrowRenderer, error) {
	if f.extension == "pandas.period" {
		return nil, errors.New("periods of pandas are not read: convert them with to_timestamp")
	}
	switch f.kind {
	case arrowNull:
		return func(dst []byte, _ int) []byte { return dst }, nil
	case arrowBool:
		return func(dst []byte, i int) []byte { return strconv.AppendBool(dst, bitAt(buffers[1], i)) }, nil
	case arrowText, arrowBinary, arrowLargeText, arrowLargeBinary, arrowFixedBinary:
		bounds, data := f.listBounds(buffers), buffers[len(buffers)-1]
		isUUID := f.extension == "arrow.uuid"
		return func(dst []byte, i int) []byte {
			from, to := bounds(i)
			if isUUID {
				return appendUUID(dst, data[from:to])
			}
			return append(dst, data[from:to]...)
		}, nil
	case arrowTextView, arrowBinaryView:
		return func(dst []byte, i int) []byte { return append(dst, viewed(buffers[1][16*i:][:16], buffers[2:])...) }, nil
	case arrowInt, arrowFloat, arrowDecimal:
		return f.numberRenderer(buffers[1]), nil
	case arrowDate, arrowTime, arrowTimestamp, arrowDuration, arrowInterval:
		return f.timeRenderer(buffers[1]), nil
	}
	return nil, errors.New("unions are not read: cast it to strings or numbers")
}

// viewed returns the text of a view, which holds a short one itself.
func viewed(view []byte, data [][]byte) []byte {
	const longestInside = 12
	length := int32At(view, 0)
	if length <= longestInside {
		return view[4 : 4+length]
	}
	return data[int32At(view, 2)][int32At(view, 3):][:length]
}

func (f *arrowField) numberRenderer(data []byte) arrowRenderer {
	const half, single = 0, 1
	switch {
	case f.kind == arrowDecimal:
		scale, size := int(f.details.GetInt32Slot(slot(1), 0)), int(f.details.GetInt32Slot(slot(2), 128)/8)
		var digits [32]byte
		var wide wideDecimal
		return func(dst []byte, i int) []byte {
			copy(digits[:size], data[size*i:][:size])
			slices.Reverse(digits[:size])
			return wide.appendScaled(dst, digits[:size], scale)
		}
	case f.kind == arrowInt && f.details.GetBoolSlot(slot(1), false):
		value := f.integers(data)
		return func(dst []byte, i int) []byte { return strconv.AppendInt(dst, value(i), 10) }
	case f.kind == arrowInt:
		value := f.integers(data)
		return func(dst []byte, i int) []byte { return strconv.AppendUint(dst, uint64(value(i)), 10) }
	case f.details.GetInt16Slot(slot(0), half) == half:
		return func(dst []byte, i int) []byte { return appendHalfFloat(dst, data[2*i:]) }
	case f.details.GetInt16Slot(slot(0), half) == single:
		return func(dst []byte, i int) []byte {
			return appendFloat(dst, float64(math.Float32frombits(uint32(int32At(data, i)))), 32)
		}
	}
	return func(dst []byte, i int) []byte {
		return appendFloat(dst, math.Float64frombits(uint64(int64At(data, i))), 64)
	}
}

func (f *arrowField) timeRenderer(data []byte) arrowRenderer {
	const inDays, inMilliseconds = 0, 1
	switch {
	case f.kind == arrowInterval:
		return intervalRenderer(data, f.details.GetInt16Slot(slot(0), 0))
	case f.kind == arrowDate && f.details.GetInt16Slot(slot(0), inMilliseconds) == inDays:
		return func(dst []byte, i int) []byte { return appendDate(dst, int32At(data, i)) }
	case f.kind == arrowDate:
		return func(dst []byte, i int) []byte { return appendDayOrTime(dst, int64At(data, i)) }
	}
	unit := f.unit()
	switch f.kind {
	case arrowTime:
		value := integersOf(data, f.details.GetInt32Slot(slot(1), 32), true)
		return func(dst []byte, i int) []byte { return appendClock(dst, value(i), unit) }
	case arrowTimestamp:
		zoned := len(f.details.vector(1, 1)) > 0
		return func(dst []byte, i int) []byte { return appendTimestamp(dst, int64At(data, i), unit, zoned) }
	}
	return func(dst []byte, i int) []byte { return appendSeconds(dst, int64At(data, i), unit) }
}

func intervalRenderer(data []byte, form int16) arrowRenderer {
	const months, daysAndMilliseconds = 0, 1
	switch form {
	case months:
		return func(dst []byte, i int) []byte { return appendInterval(dst, int32At(data, i), 0, 0) }
	case daysAndMilliseconds:
		return func(dst []byte, i int) []byte {
			return appendInterval(dst, 0, int32At(data, 2*i), time.Duration(int32At(data, 2*i+1))*time.Millisecond)
		}
	}
	return func(dst []byte, i int) []byte {
		return appendInterval(dst, int32At(data, 4*i), int32At(data, 4*i+1), time.Duration(int64At(data, 2*i+1)))
	}
}
