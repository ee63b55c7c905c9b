package rowreader

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"strconv"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// parquetRenderer appends a value as text.
type parquetRenderer func(dst []byte, v parquet.Value) []byte

// arrowSpans returns the unit of each column of durations. Parquet has no such
// type, so pandas and Polars write plain integers, and the unit in an Arrow schema.
func arrowSpans(file *parquet.File) map[string]time.Duration {
	encoded, _ := file.Lookup("ARROW:schema")
	message, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return nil
	}
	schema, err := readArrowStreamSchema(bytes.NewReader(message))
	if err != nil {
		return nil // the Parquet types stand, as they do for other programs
	}
	spans := map[string]time.Duration{}
	for _, leaf := range schema.leaves() {
		if leaf.kind == arrowDuration {
			spans[leaf.path] = leaf.unit()
		}
	}
	return spans
}

// rendererOf takes the unit of a column of durations, or else 0.
func rendererOf(t parquet.Type, span time.Duration) (parquetRenderer, valueType) {
	if span != 0 && t.Kind() == parquet.Int64 {
		return func(dst []byte, v parquet.Value) []byte { return appendSeconds(dst, v.Int64(), span) }, spanType
	}
	converted := t.ConvertedType()
	if converted != nil && *converted == deprecated.Interval {
		return appendParquetInterval, spanType
	}
	var logical format.LogicalTypeValue
	if t.LogicalType() != nil {
		logical = t.LogicalType().Value
	}
	switch logical := logical.(type) {
	case *format.DateType:
		return func(dst []byte, v parquet.Value) []byte { return appendDate(dst, int64(v.Int32())) }, dateType
	case *format.TimestampType:
		unit := logical.Unit.Value.Duration()
		return func(dst []byte, v parquet.Value) []byte {
			return appendTimestamp(dst, v.Int64(), unit, logical.IsAdjustedToUTC)
		}, dateType
	case *format.TimeType:
		unit := logical.Unit.Value.Duration()
		return func(dst []byte, v parquet.Value) []byte { return appendClock(dst, integerOf(v), unit) }, plainType
	case *format.DecimalType:
		return decimalRenderer(int(logical.Scale)), plainType
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte { return appendUUID(dst, v.ByteArray()) }, plainType
	case *format.Float16Type:
		return func(dst []byte, v parquet.Value) []byte { return appendHalfFloat(dst, v.ByteArray()) }, plainType
	case *format.IntType:
		if !logical.IsSigned {
			mask := ^uint64(0) >> (64 - max(uint(logical.BitWidth), 32))
			return func(dst []byte, v parquet.Value) []byte { return strconv.AppendUint(dst, v.Uint64()&mask, 10) }, plainType
		}
	}
	if t.Kind() == parquet.Int96 {
		return appendInt96, dateType
	}
	return appendPhysical, plainType
}

func integerOf(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

func appendPhysical(dst []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(dst, v.Boolean())
	case parquet.Int32, parquet.Int64:
		return strconv.AppendInt(dst, integerOf(v), 10)
	case parquet.Float:
		return appendFloat(dst, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(dst, v.Double(), 64)
	default:
		return append(dst, v.ByteArray()...)
	}
}

// appendInt96 writes an instant, as Spark and Hive convert to UTC before they store one.
func appendInt96(dst []byte, v parquet.Value) []byte {
	const julianDayOf1970 = 2440588
	words := v.Int96()
	return appendInstant(dst, time.Unix((int64(words[2])-julianDayOf1970)*secondsPerDay, int64(words[1])<<32|int64(words[0])), true)
}

func appendParquetInterval(dst []byte, v parquet.Value) []byte {
	word := func(i int) int64 { return int64(binary.LittleEndian.Uint32(v.ByteArray()[4*i:])) }
	return appendInterval(dst, word(0), word(1), time.Duration(word(2))*time.Millisecond)
}

func decimalRenderer(scale int) parquetRenderer {
	var wide wideDecimal
	return func(dst []byte, v parquet.Value) []byte {
		if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
			return appendScaled(dst, integerOf(v), scale)
		}
		return wide.appendScaled(dst, v.ByteArray(), scale)
	}
}
