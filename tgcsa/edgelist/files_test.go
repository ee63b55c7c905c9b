package edgelist

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tgcsa/tgcsa/tgcsa"
)

const (
	smallTable      = "source,target,start,end\nZoë,b c,1,5\nb c,7,3,\n"
	smallTableBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xbf\x50\x1d\x64\x00\x00\x12\xdb\x94\x00\x10\x40\x04\x2a\x80\x00\x10\x3e\x81\x9e\x00\x00\x08\x08\x00\x20\x00\x31\x46\x8c\x81\xa3\x4c\x8d\x06\xa9\xb5\x3d\x27\x89\xa8\x66\xa7\x94\xcf\xd1\xe0\x23\xb3\x15\x48\xf5\x40\x7e\x41\x17\x63\xe8\x5b\xc1\xac\xc5\x48\x75\x44\x24\xaf\xed\xb1\x77\x24\x53\x85\x09\x0b\xf5\x01\xd6\x40"
)

func packed(t *testing.T, text string, packer func(io.Writer) io.WriteCloser) string {
	var out strings.Builder
	w := packer(&out)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.String()
}

func gzipped(t *testing.T, text string) string {
	return packed(t, text, func(w io.Writer) io.WriteCloser { return gzip.NewWriter(w) })
}

func zipped(t *testing.T, namesAndTexts ...string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for i := 0; i < len(namesAndTexts); i += 2 {
		w, err := archive.Create(namesAndTexts[i])
		require.NoError(t, err)
		_, err = io.WriteString(w, namesAndTexts[i+1])
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.String()
}

func parquetOf[T any](t testing.TB, rows ...T) string {
	var out bytes.Buffer
	require.NoError(t, parquet.Write(&out, rows))
	return out.String()
}

type smallRow struct {
	Source, Target string
	Start          int32
	End            *int64
}

func TestOneTableSavedEveryWay(t *testing.T) {
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(smallTable)
		require.NoError(t, err)
		return text
	}
	ways := map[string]string{
		"plain":     smallTable,
		"gzip":      gzipped(t, smallTable[:30]) + gzipped(t, smallTable[30:]),
		"bzip2":     smallTableBzip2,
		"zip":       zipped(t, "__MACOSX/._a.csv", "\x00\x05", "README.txt", "About", "d/a.csv.gz", gzipped(t, smallTable)),
		"zstd":      packed(t, smallTable, func(w io.Writer) io.WriteCloser { z, _ := zstd.NewWriter(w); return z }),
		"mark":      "\uFEFF" + smallTable,
		"1252":      encoded(charmap.Windows1252),
		"utf-16":    encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"bare":      encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"sep":       "\uFEFFsep=:\r\n" + strings.ReplaceAll(smallTable, ",", ":"),
		"blanks":    strings.NewReplacer(",", "  ", "b c", `"b c"`).Replace(smallTable),
		"json":      `{"source":"Zoë","target":"b c","start":1,"end":5}` + "\n\n" + `{"source":"b c","target":7,"start":3,"end":null}`,
		"no header": smallTable[strings.Index(smallTable, "Z"):],
		"parquet":   parquetOf(t, smallRow{"Zoë", "b c", 1, new(int64(5))}, smallRow{"b c", "7", 3, nil}),
	}
	for _, delimiter := range []string{"\t", ";", "|", " , "} {
		ways["delimiter "+delimiter] = strings.ReplaceAll(smallTable, ",", delimiter)
	}
	for _, lineEnd := range []string{"\r\n", "\r", "\r\r\n", "\n\n# it's \"so\n% too\n,,,\n"} {
		ways["line end "+lineEnd] = strings.ReplaceAll(smallTable, "\n", lineEnd)
	}
	for name, text := range ways {
		path := filepath.Join(t.TempDir(), "table")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		trickle := Options{Stdin: iotest.OneByteReader(strings.NewReader(text))}
		callers := Options{Open: func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
		for path, options := range map[string]Options{path: {}, filepath.Dir(path): {}, "-": trickle, "elsewhere": callers} {
			rows, _, err := readAll([]string{path}, options)
			assert.NoError(t, err, name)
			assert.Equal(t, []string{"Zoë>b c 1..5", "b c>7 3.."}, rows, name)
		}
	}
}

func TestParquetTimes(t *testing.T) {
	type row struct {
		U     uint64
		V     int32
		Day   int32     `parquet:"day,date"`
		Stamp time.Time `parquet:"stamp,timestamp(microsecond)"`
		Old   deprecated.Int96
		Exact int64 `parquet:"exact,decimal(2:10)"`
	}
	file := parquetOf(t, row{1 << 63, -1, -1, time.Unix(-1, 250e6), deprecated.Int96{1e9, 0, 2440589}, -125})
	for column, want := range map[string]string{"day": "1969-12-31", "stamp": "1969-12-31T23:59:59.25Z", "old": "1970-01-02T00:00:01Z", "exact": "-1.25"} {
		rows, _, err := readText(file, Options{Start: column})
		require.NoError(t, err)
		assert.Equal(t, []string{"9223372036854775808>-1 " + want}, rows)
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	long := gzipped(t, strings.Repeat("1 2 3\n", 100_000))
	for want, text := range map[string]string{
		"as xlsx or CSV":       zipped(t, "[Content_Types].xml", "", "xl/workbook.bin", ""),
		"gzip data is damaged": long[:len(long)-9],
		"Parquet data is":      parquetOf(t, smallRow{})[:40],
		"not text":             strings.Repeat("\x00\x00\x00\x01", 50),
	} {
		_, _, err := readText(text, Options{SkipBad: true})
		requireError(t, err, want)
	}
}

type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestEndlessInputIsRefused(t *testing.T) {
	for _, start := range []string{"", "1 2 3\n", `{"u":"`} {
		_, _, err := readAll([]string{"-"}, Options{Stdin: io.MultiReader(strings.NewReader(start), endless('7'))})
		requireError(t, err, "16 MiB")
	}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := NewReader(ctx, []string{"-"}, Options{Stdin: endless('\n'), Progress: func(int64, int64) { cancel() }})
	require.NoError(t, err)
	defer r.Close()
	_, err = r.Next()
	require.ErrorIs(t, err, context.Canceled)
}

func TestRealData(t *testing.T) {
	const folder = "../../../shared/data"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the data sets are not here")
	}
	trips := Options{Source: "PULocationID", Target: "DOLocationID", Start: "lpep_pickup_datetime", End: "lpep_dropoff_datetime", SkipBad: true}
	for name, test := range map[string]struct {
		options            Options
		contacts, vertices int
	}{
		"CollegeMsg.txt.gz":          {Options{}, 59835, 1899},
		"soc-sign-bitcoinotc.csv.gz": {Options{Start: "4"}, 35592, 5881},
		"tij_InVS15.dat":             {Options{Start: "1"}, 78249, 217},
		"out.munmun_digg_reply":      {Options{}, 87627, 30398},
		"calls.csv":                  {Options{SkipBad: true}, 3234, 525},
		"lotr-with-header.csv":       {Options{}, 2649, 139},
		"green_tripdata_2020-04.csv": {trips, 35612, 250},
	} {
		ix := build(t, t.TempDir(), func(b *tgcsa.Builder) {
			_, err := Load(t.Context(), b, []string{filepath.Join(folder, name)}, test.options)
			require.NoError(t, err)
		})
		vertices, err := ix.VertexCount()
		require.NoError(t, err)
		assert.Equal(t, []int{test.contacts, test.vertices}, []int{int(ix.Len()), vertices}, name)
		require.NoError(t, ix.Close())
	}
}

func FuzzParquet(f *testing.F) {
	f.Add(parquetOf(f, smallRow{"a", "b", 1, new(int64(5))}, smallRow{"b", "c", 3, nil}))
	f.Fuzz(func(t *testing.T, file string) {
		if rows, report, err := readText(file, Options{}); err == nil {
			require.Len(t, rows, int(report.Rows))
		}
	})
}
