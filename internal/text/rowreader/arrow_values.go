package rowreader

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
)

// arrowRenderer appends value i of an array as text.
type arrowRenderer func(dst []byte, i int) []byte

func arrowValueType(t arrow.DataType) valueType {
	switch t.ID() {
	case arrow.TIMESTAMP, arrow.DATE32, arrow.DATE64:
		return dateType
	case arrow.DURATION, arrow.INTERVAL_DAY_TIME, arrow.INTERVAL_MONTH_DAY_NANO:
		return spanType
	}
	return plainType
}

func signed[T int8 | int16 | int32 | int64](values []T) arrowRenderer {
	return func(dst []byte, i int) []byte { return strconv.AppendInt(dst, int64(values[i]), 10) }
}

func unsigned[T uint8 | uint16 | uint32 | uint64](values []T) arrowRenderer {
	return func(dst []byte, i int) []byte { return strconv.AppendUint(dst, uint64(values[i]), 10) }
}

// arrowRendererOf returns the renderer of an array that is not nested.
func arrowRendererOf(values arrow.Array, field arrow.Field) (arrowRenderer, error) {
	extension, _ := field.Metadata.GetValue(ipc.ExtensionTypeKeyName)
	if extension == "pandas.period" {
		return nil, errors.New("it holds periods of pandas, which are not read: convert them with to_timestamp")
	}
	switch a := values.(type) {
	case *array.Null:
		return func(dst []byte, _ int) []byte { return dst }, nil
	case *array.Boolean:
		return func(dst []byte, i int) []byte { return strconv.AppendBool(dst, a.Value(i)) }, nil
	case *array.FixedSizeBinary:
		if extension == "arrow.uuid" {
			return func(dst []byte, i int) []byte { return appendUUID(dst, a.Value(i)) }, nil
		}
		return func(dst []byte, i int) []byte { return append(dst, a.Value(i)...) }, nil
	case interface{ Value(int) string }:
		return func(dst []byte, i int) []byte { return append(dst, a.Value(i)...) }, nil
	case interface{ Value(int) []byte }:
		return func(dst []byte, i int) []byte { return append(dst, a.Value(i)...) }, nil
	}
	if render := arrowNumbers(values); render != nil {
		return render, nil
	}
	if render := arrowTimes(values); render != nil {
		return render, nil
	}
	return nil, fmt.Errorf("its type, %s, is not read: cast it to strings or numbers", values.DataType().Name())
}

func arrowNumbers(values arrow.Array) arrowRenderer {
	scale := 0
	if decimal, ok := values.DataType().(arrow.DecimalType); ok {
		scale = int(decimal.GetScale())
	}
	switch a := values.(type) {
	case *array.Int8:
		return signed(a.Values())
	case *array.Int16:
		return signed(a.Values())
	case *array.Int32:
		return signed(a.Values())
	case *array.Int64:
		return signed(a.Values())
	case *array.Uint8:
		return unsigned(a.Values())
	case *array.Uint16:
		return unsigned(a.Values())
	case *array.Uint32:
		return unsigned(a.Values())
	case *array.Uint64:
		return unsigned(a.Values())
	case *array.Float16:
		return func(dst []byte, i int) []byte { return appendFloat(dst, float64(a.Value(i).Float32()), 32) }
	case *array.Float32:
		return func(dst []byte, i int) []byte { return appendFloat(dst, float64(a.Value(i)), 32) }
	case *array.Float64:
		return func(dst []byte, i int) []byte { return appendFloat(dst, a.Value(i), 64) }
	case *array.Decimal32:
		return func(dst []byte, i int) []byte { return appendScaled(dst, int64(a.Value(i)), scale) }
	case *array.Decimal64:
		return func(dst []byte, i int) []byte { return appendScaled(dst, int64(a.Value(i)), scale) }
	case *array.Decimal128:
		return func(dst []byte, i int) []byte {
			n := a.Value(i)
			if low := int64(n.LowBits()); n.HighBits() == low>>63 {
				return appendScaled(dst, low, scale)
			}
			return appendBigScaled(dst, n.BigInt(), scale)
		}
	case *array.Decimal256:
		return func(dst []byte, i int) []byte { return appendBigScaled(dst, a.Value(i).BigInt(), scale) }
	}
	return nil
}

func arrowTimes(values arrow.Array) arrowRenderer {
	const millisecondsPerDay = secondsPerDay * 1000
	var unit time.Duration
	if temporal, ok := values.DataType().(arrow.TemporalWithUnit); ok {
		unit = temporal.TimeUnit().Multiplier()
	}
	switch a := values.(type) {
	case *array.Timestamp:
		zoned := a.DataType().(*arrow.TimestampType).TimeZone != ""
		return func(dst []byte, i int) []byte { return appendTimestamp(dst, int64(a.Value(i)), unit, zoned) }
	case *array.Date32:
		return func(dst []byte, i int) []byte { return appendDate(dst, int64(a.Value(i))) }
	case *array.Date64:
		return func(dst []byte, i int) []byte {
			milliseconds := int64(a.Value(i))
			if milliseconds%millisecondsPerDay != 0 {
				return appendTimestamp(dst, milliseconds, time.Millisecond, false)
			}
			return appendDate(dst, milliseconds/millisecondsPerDay)
		}
	case *array.Time32:
		return func(dst []byte, i int) []byte { return appendClock(dst, int64(a.Value(i)), unit) }
	case *array.Time64:
		return func(dst []byte, i int) []byte { return appendClock(dst, int64(a.Value(i)), unit) }
	case *array.Duration:
		return func(dst []byte, i int) []byte { return appendSeconds(dst, int64(a.Value(i)), unit) }
	case *array.DayTimeInterval:
		return func(dst []byte, i int) []byte {
			span := a.Value(i)
			return appendSeconds(dst, int64(span.Days)*millisecondsPerDay+int64(span.Milliseconds), time.Millisecond)
		}
	case *array.MonthDayNanoInterval:
		return func(dst []byte, i int) []byte {
			const mostDays = 100_000 // that fit in nanoseconds
			span := a.Value(i)
			if span.Days > mostDays || span.Days < -mostDays {
				return appendMonthsAndTime(dst, int64(span.Months), int64(span.Days)*millisecondsPerDay+span.Nanoseconds/1e6, time.Millisecond)
			}
			return appendMonthsAndTime(dst, int64(span.Months), int64(span.Days)*secondsPerDay*1e9+span.Nanoseconds, time.Nanosecond)
		}
	}
	return nil
}
