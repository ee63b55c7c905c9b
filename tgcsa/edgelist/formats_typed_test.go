package edgelist

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/apache/arrow-go/v18/arrow/memory"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestParquetInstantsIgnoreTheZone(t *testing.T) {
	type row struct {
		U, V  int32
		Old   deprecated.Int96
		Start int64 `parquet:"start,timestamp(microsecond:local)"`
		End   int64 `parquet:"end,timestamp(microsecond:local)"`
	}
	file := parquetOf(t, row{1, 2, deprecated.Int96{1e9, 0, 2440589}, 1e6, math.MaxInt64})
	requireRows(t, file, Options{Zone: "+02:00", Start: "Old"}, "1>2 1970-01-02T00:00:01Z..")
	requireRows(t, file, Options{Zone: "+02:00"}, "1>2 1969-12-31T22:00:01Z..")
}

func TestParquetValuesAsLabels(t *testing.T) {
	type row struct {
		V, T    int32
		Whole   int64    `parquet:"whole,decimal(2:10)"`
		Small   int32    `parquet:"small,decimal(4:9)"`
		Wide    [16]byte `parquet:"wide,decimal(1:38)"`
		Clock   int64    `parquet:"clock,time(microsecond)"`
		ID      [16]byte `parquet:"id,uuid"`
		Float   float64
		Escaped string
	}
	file := parquetOf(t, row{2, 3, 100000, -50, [16]byte(bytes.Repeat([]byte{0xff}, 16)), 36_905_500_000, [16]byte{15: 1}, 7, `$'a\xff'`})
	for column, want := range map[string]string{
		"whole": "1000", "small": "-0.005", "wide": "-0.1", "clock": "10:15:05.5", "id": "00000000-0000-0000-0000-000000000001", "Float": "7", "Escaped": "a\xff",
	} {
		requireRows(t, file, Options{Source: column, Target: "V", Start: "T"}, want+">2 3")
	}
}

func TestParquetDurationsOfPandas(t *testing.T) {
	type row struct {
		U, V     int32
		Start    int64 `parquet:"start,timestamp(millisecond)"`
		Duration int64 `parquet:"duration"`
	}
	schema := arrowOf(t, []arrow.Field{{Name: "duration", Type: arrow.FixedWidthTypes.Duration_ns}}, false)
	var file bytes.Buffer
	require.NoError(t, parquet.Write(&file, []row{{1, 2, 0, 90e9}}, parquet.KeyValueMetadata("ARROW:schema", base64.StdEncoding.EncodeToString([]byte(schema)))))
	for _, unit := range []string{"", "ms"} {
		requireRows(t, file.String(), Options{TimeUnit: unit}, "1>2 1970-01-01T00:00:00Z..1970-01-01T00:01:30Z")
	}
}

func TestParquetGroupsAndLists(t *testing.T) {
	type sender struct {
		Age int32  `parquet:"age"`
		ID  string `parquet:"id"`
	}
	type recipient struct {
		ID string `parquet:"id"`
	}
	type mail struct {
		From sender      `parquet:"from"`
		To   []recipient `parquet:"to,list"`
		CC   []string    `parquet:"cc"` // repeated, with no list around it
		Time int32       `parquet:"time"`
	}
	checkMail(t, parquetOf(t,
		mail{sender{30, "a"}, []recipient{{"b"}, {"c\"\n"}}, []string{"x", "y"}, 1},
		mail{sender{40, "b"}, nil, []string{"z"}, 2},
		mail{sender{50, "c"}, []recipient{{"d"}}, nil, 3}))

	// Lists that cross batches of values, pages and row groups.
	var mails []mail
	var want []string
	for i := range 700 {
		m := mail{From: sender{ID: "a"}, Time: int32(i)}
		for j := range i % 7 {
			m.CC, want = append(m.CC, fmt.Sprint(j)), append(want, fmt.Sprintf("a>%d %d", j, i))
		}
		mails = append(mails, m)
	}
	for _, pageSize := range []int{100, 1 << 20} {
		var file bytes.Buffer
		require.NoError(t, parquet.Write(&file, mails, parquet.PageBufferSize(pageSize), parquet.MaxRowsPerRowGroup(500)))
		requireRows(t, file.String(), Options{Source: "from.id", Target: "cc"}, want...)
	}
}

// arrowOf writes a stream or a file, with a record batch for each JSON array.
func arrowOf(t testing.TB, fields []arrow.Field, asFile bool, batches ...string) string {
	schema := arrow.NewSchema(fields, nil)
	var out bytes.Buffer
	var w interface {
		Write(arrow.RecordBatch) error
		Close() error
	} = ipc.NewWriter(&out, ipc.WithSchema(schema))
	if asFile {
		file, err := ipc.NewFileWriter(&out, ipc.WithSchema(schema), ipc.WithLZ4())
		require.NoError(t, err)
		w = file
	}
	for _, rows := range batches {
		batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader(rows))
		require.NoError(t, err)
		require.NoError(t, w.Write(batch))
	}
	require.NoError(t, w.Close())
	return out.String()
}

func field(name string, t arrow.DataType) arrow.Field {
	return arrow.Field{Name: name, Type: t, Nullable: true}
}

var (
	arrowText  = arrow.BinaryTypes.String
	arrowInt   = arrow.PrimitiveTypes.Int64
	arrowTable = []arrow.Field{field("source", arrowText), field("target", arrow.BinaryTypes.StringView), field("start", arrowInt), field("end", arrow.PrimitiveTypes.Float64)}
)

func smallArrow(t testing.TB, asFile bool) string {
	return arrowOf(t, arrowTable, asFile, `[{"source":"Zoë","target":"b c","start":1,"end":5}]`, `[]`, `[{"source":"b c","target":"7","start":3}]`)
}

func TestArrow(t *testing.T) {
	for _, asFile := range []bool{false, true} {
		requireRows(t, smallArrow(t, asFile), Options{}, smallRows...)
		requireRows(t, gzipped(t, smallArrow(t, asFile)), Options{}, smallRows...)
		checkMail(t, arrowOf(t, []arrow.Field{
			field("from", arrow.StructOf(field("age", arrowInt), field("id", arrowText))),
			field("to", arrow.ListOf(arrow.StructOf(field("id", arrowText)))),
			field("cc", arrow.LargeListOf(arrowText)), field("time", arrowInt),
		}, asFile, mailAsJSON))
	}
	requireWholeOrRefused(t, smallArrow(t, true), 8, 7)
	oneBatch := arrowOf(t, arrowTable, false, `[{"source":"a","target":"b","start":1}]`)
	schemaLength := len(arrowOf(t, arrowTable, false)) - len("the end.")
	requireWholeOrRefused(t, oneBatch, schemaLength+1, 1)
	requireRefusal(t, oneBatch+oneBatch, Options{}, "follows the end")
}

func TestArrowValuesAsLabels(t *testing.T) {
	types := arrow.FixedWidthTypes
	for _, test := range []struct {
		of          arrow.DataType
		value, want string
	}{
		{arrow.PrimitiveTypes.Int8, "-8", "-8"},
		{arrow.PrimitiveTypes.Uint64, "18446744073709551615", "18446744073709551615"},
		{arrow.PrimitiveTypes.Float32, "0.1", "0.1"},
		{types.Float16, "2", "2"},
		{types.Boolean, "true", "true"},
		{arrow.BinaryTypes.LargeString, `"a"`, "a"},
		{arrow.BinaryTypes.Binary, `"YQ=="`, "a"},
		{&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int8, ValueType: arrowText}, `"a"`, "a"},
		{arrow.RunEndEncodedOf(arrow.PrimitiveTypes.Int32, arrowText), `"a"`, "a"},
		{&arrow.Decimal64Type{Precision: 9, Scale: 2}, `"12.50"`, "12.5"},
		{&arrow.Decimal128Type{Precision: 38, Scale: 10}, `"-1000"`, "-1000"},
		{&arrow.Decimal128Type{Precision: 38, Scale: 3}, `"123456789012345678901234.5"`, "123456789012345678901234.5"},
		{&arrow.Decimal256Type{Precision: 50, Scale: 2}, `"0"`, "0"},
		{types.Date32, `"1969-12-31"`, "1969-12-31"},
		{types.Date64, `"2024-02-29"`, "2024-02-29"},
		{types.Time32s, `"09:05:03"`, "09:05:03"},
		{types.Time64ns, `"23:59:59.25"`, "23:59:59.25"},
		{types.Float16, "-0.25", "-0.25"},
		{arrow.PrimitiveTypes.Uint16, "65535", "65535"},
		{arrow.BinaryTypes.StringView, `"longer than a view"`, "longer than a view"},
		{&arrow.FixedSizeBinaryType{ByteWidth: 2}, `"YWI="`, "ab"},
		{arrow.ListViewOf(arrowInt), "[5]", "5"},
		{arrow.LargeListViewOf(arrowInt), "[5]", "5"},
		{arrow.FixedSizeListOf(1, arrow.ListOf(arrowInt)), "[[5]]", "5"},
		{types.DayTimeInterval, `{"days":1,"milliseconds":500}`, "86400.5"},
		{types.MonthDayNanoInterval, `{"months":0,"days":1,"nanoseconds":1}`, "86400.000000001"},
		{types.Duration_ms, "1500", "1.5"},
		{&arrow.TimestampType{Unit: arrow.Second, TimeZone: "Asia/Tokyo"}, "60", "1970-01-01T00:01:00Z"},
		{&arrow.TimestampType{Unit: arrow.Nanosecond}, "-1", "1969-12-31T23:59:59.999999999"},
	} {
		fields := []arrow.Field{field("u", test.of), field("v", arrowInt), field("t", arrowInt)}
		file := arrowOf(t, fields, false, `[{"u":null,"v":1,"t":1},{"u":`+test.value+`,"v":2,"t":3}]`)
		report := requireRows(t, file, Options{SkipBad: true}, test.want+">2 3")
		assert.Equal(t, map[string]int64{"missing vertex": 1}, report.Skipped, test.of)
	}
}

func TestArrowDictionariesThatChange(t *testing.T) {
	kind := &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Uint8, ValueType: arrowText}
	// The columns that are not read must still be stepped over.
	either := []arrow.Field{field("n", arrowInt), field("s", arrowText)}
	schema := arrow.NewSchema([]arrow.Field{
		field("dense", arrow.DenseUnionOf(either, []arrow.UnionTypeCode{0, 1})), field("sparse", arrow.SparseUnionOf(either, []arrow.UnionTypeCode{0, 1})),
		field("map", arrow.MapOf(arrowText, arrowInt)), field("none", arrow.Null),
		field("u", kind), field("v", arrowInt), field("t", arrowInt),
	}, nil)
	for _, deltas := range []bool{false, true} {
		var file bytes.Buffer
		w := ipc.NewWriter(&file, ipc.WithSchema(schema), ipc.WithDictionaryDeltas(deltas), ipc.WithZstd())
		var want []string
		for _, labels := range []string{"a", "abc", "abcd", "x"} {
			var rows []string
			for _, label := range labels {
				rows = append(rows, fmt.Sprintf(`{"dense":[0,1],"sparse":[1,"s"],"map":[{"key":"k","value":1}],"u":"%c","v":2,"t":3}`, label))
				want = append(want, fmt.Sprintf("%c>2 3", label))
			}
			batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader("["+strings.Join(rows, ",")+"]"))
			require.NoError(t, err)
			require.NoError(t, w.Write(batch))
		}
		require.NoError(t, w.Close())
		requireRows(t, file.String(), Options{}, want...)
		requireRefusal(t, file.String(), Options{Source: "dense"}, "unions are not read")
	}
}

func TestArrowNullListIsAMissingVertex(t *testing.T) {
	fields := []arrow.Field{field("u", arrowInt), field("v", arrow.ListOf(arrowInt)), field("t", arrowInt)}
	requireRefusal(t, arrowOf(t, fields, false, `[{"u":1,"v":null,"t":1}]`), Options{}, "row 1", "missing vertex")
}

// typedFiles returns one table in each typed format.
func typedFiles(t testing.TB, rows int) map[string]string {
	objects := strings.Repeat(`{"source":"a","target":"b","start":1,"end":5},`, rows)
	array := "[" + strings.TrimSuffix(objects, ",") + "]"
	table := slices.Repeat([]smallRow{{"a", "b", 1, new(int64(5))}}, rows)
	return map[string]string{"JSON": array, "Arrow": arrowOf(t, arrowTable, false, array), "Parquet": parquetOf(t, table...)}
}

func countRows(t testing.TB, file string) int64 {
	r, err := NewReader(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(file)})
	require.NoError(t, err)
	defer r.Close()
	for err == nil {
		_, err = r.Next()
	}
	require.ErrorIs(t, err, io.EOF)
	return r.Report().Rows
}

func TestTypedFormatsDoNotAllocateForEachRow(t *testing.T) {
	const rows = 20_000
	for name, file := range typedFiles(t, rows) {
		allocations := testing.AllocsPerRun(1, func() { require.EqualValues(t, rows, countRows(t, file)) })
		assert.Less(t, allocations, float64(rows/2), name)
	}
}

func BenchmarkTypedFormats(b *testing.B) {
	const rows = 200_000
	for name, file := range typedFiles(b, rows) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				countRows(b, file)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*rows), "ns/row")
		})
	}
}

// TestDamagedArrowIsSurvived makes each number in turn huge, as a wrong length must not take the memory.
func TestDamagedArrowIsSurvived(t *testing.T) {
	for _, asFile := range []bool{false, true} {
		file := smallArrow(t, asFile)
		for i := 11; i < len(file); i += 4 {
			fuzzFile(t, file[:i]+"\x7f"+file[i+1:])
		}
	}
}

func FuzzArrow(f *testing.F) {
	f.Add(smallArrow(f, false))
	f.Add(smallArrow(f, true))
	f.Fuzz(fuzzFile)
}
