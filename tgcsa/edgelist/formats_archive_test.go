package edgelist

import (
	"archive/tar"
	"archive/zip"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

var smallRows = []string{"Zoë>b c 1..5", "b c>7 3.."}

func requireRows(t *testing.T, file string, options Options, want ...string) Report {
	t.Helper()
	rows, report, err := readText(file, options)
	require.NoError(t, err)
	require.Equal(t, want, rows)
	return report
}

func requireRefusal(t *testing.T, file string, options Options, parts ...string) (message string) {
	t.Helper()
	_, _, err := readText(file, options)
	requireError(t, err, parts...)
	return err.Error()
}

// requireWholeOrRefused cuts a file short at every length past the first, and
// checks that no part of its rows passes for all of them.
func requireWholeOrRefused(t *testing.T, file string, first, step int) {
	t.Helper()
	whole, _, err := readText(file, Options{})
	require.NoError(t, err)
	for length := first; length < len(file); length += step {
		rows, _, err := readText(file[:length], Options{SkipBad: true})
		if err == nil {
			require.Equal(t, whole, rows, "cut to %d of %d bytes", length, len(file))
		}
	}
}

func tarred(t testing.TB, namesAndTexts ...string) string {
	var out strings.Builder
	archive := tar.NewWriter(&out)
	for i := 0; i < len(namesAndTexts); i += 2 {
		require.NoError(t, archive.WriteHeader(&tar.Header{Name: namesAndTexts[i], Size: int64(len(namesAndTexts[i+1]))}))
		_, err := io.WriteString(archive, namesAndTexts[i+1])
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.String()
}

func xzPacked(t *testing.T, text string) string {
	return packed(t, text, func(w io.Writer) io.WriteCloser {
		packer, err := xz.WriterConfig{DictCap: 1 << 12}.NewWriter(w)
		require.NoError(t, err)
		return packer
	})
}

func zstdPacked(t *testing.T, text string) string {
	packer, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	require.NoError(t, err)
	return string(packer.EncodeAll([]byte(text), nil))
}

func lz4Packed(t *testing.T, text string) string {
	return packed(t, text, func(w io.Writer) io.WriteCloser {
		packer := lz4.NewWriter(w)
		require.NoError(t, packer.Apply(lz4.BlockSizeOption(lz4.Block64Kb)))
		return packer
	})
}

// zipOfMethod holds smallTable, which content is the packed form of.
func zipOfMethod(t *testing.T, method, flags uint16, content string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	w, err := archive.CreateRaw(&zip.FileHeader{
		Name: "a.csv", Method: method, Flags: flags, CRC32: crc32.ChecksumIEEE([]byte(smallTable)),
		CompressedSize64: uint64(len(content)), UncompressedSize64: uint64(len(smallTable)),
	})
	require.NoError(t, err)
	_, err = io.WriteString(w, content)
	require.NoError(t, err)
	require.NoError(t, archive.Close())
	return out.String()
}

func zipLZMA(t *testing.T, endMark bool) string {
	alone := packed(t, smallTable, func(w io.Writer) io.WriteCloser {
		packer, err := lzma.WriterConfig{DictCap: 1 << 12, EOSMarker: endMark, SizeInHeader: true, Size: int64(len(smallTable))}.NewWriter(w)
		require.NoError(t, err)
		return packer
	})
	return "\x09\x04\x05\x00" + alone[:5] + alone[13:]
}

func TestContainers(t *testing.T) {
	padding := strings.Repeat("\x00", 1000)
	first, rest := smallTable[:30], smallTable[30:]
	// A frame that names a window of 256 MiB, and has one raw block.
	longFrame, err := hex.DecodeString(fmt.Sprintf("28b52ffd0090%02x%02x00%x", (len(smallTable)<<3|1)%256, len(smallTable)>>5, smallTable))
	require.NoError(t, err)
	for name, file := range map[string]string{
		"xz":             xzPacked(t, first) + xzPacked(t, rest) + padding,
		"lz4":            lz4Packed(t, first) + lz4Packed(t, rest),
		"padded gzip":    gzipped(t, first) + padding + gzipped(t, rest) + padding,
		"padded bzip2":   smallTableBzip2 + padding,
		"padded zstd":    zstdPacked(t, smallTable) + padding,
		"long zstd":      string(longFrame),
		"skippable zstd": "\x5e\x2a\x4d\x18\x02\x00\x00\x00hi" + zstdPacked(t, smallTable),
		"zip of bzip2":   zipOfMethod(t, 12, 0, smallTableBzip2),
		"zip of lzma":    zipOfMethod(t, 14, 2, zipLZMA(t, true)),
		"zip, no mark":   zipOfMethod(t, 14, 0, zipLZMA(t, false)),
		"zip of zstd":    zipOfMethod(t, 93, 0, zstdPacked(t, smallTable)),
		"zip of xz":      zipOfMethod(t, 95, 0, xzPacked(t, smallTable)),
		"tar":            tarred(t, "./d/", "", "./d/._a.csv", "\x00\x05", "./d/a.csv", smallTable, "d/_temporary/0/a.csv", smallTable),
		"KONECT tar":     gzipped(t, tarred(t, "g/README.g", "About", "g/meta.g", "name: G", "g/out.g", smallTable, "g/ent.g.person.name", "Ana")),
		"joined tars":    tarred(t, "a", "") + padding + tarred(t, "b.gz", gzipped(t, smallTable)),
		"zip in a tar":   xzPacked(t, tarred(t, "a.zip", zipped(t, "a.csv", smallTable), "README", "About")),
		"tar in a zip":   zipped(t, "a.tar", tarred(t, "a.csv", smallTable), `docs\README.txt`, "About"),
	} {
		rows, _, err := readText(file, Options{})
		assert.NoError(t, err, name)
		assert.Equal(t, smallRows, rows, name)
	}
}

func TestTarMembersAreReadInTurn(t *testing.T) {
	file := tarred(t, "README", "About", "a.csv", "u,v,t\n1,2,3", "b.parquet", parquetOf(t, struct{ T, V, U int32 }{6, 5, 4}), "c.json", `[{"u":7,"v":8,"t":9}]`)
	report := requireRows(t, gzipped(t, file), Options{}, "1>2 3", "4>5 6", "7>8 9")
	assert.Contains(t, report.String(), "standard input:b.parquet (gzip, tar, Parquet)")
	assert.Contains(t, report.String(), "standard input:README (passed over")
}

func TestTarIsStreamed(t *testing.T) {
	var start strings.Builder
	require.NoError(t, tar.NewWriter(&start).WriteHeader(&tar.Header{Name: "a.txt", Size: 1 << 32}))
	requireFirstRow(t, start.String(), "1 2 3\n")
}

// repeating is a text without end.
type repeating struct {
	text  string
	given int
}

func (r *repeating) Read(p []byte) (int, error) {
	if r.given > 64<<20 {
		return 0, io.ErrNoProgress
	}
	n := copy(p, r.text[r.given%len(r.text):])
	r.given += n
	return n, nil
}

// requireFirstRow checks that a row comes out of a stream that never ends.
func requireFirstRow(t *testing.T, start, repeated string) {
	r, err := NewReader(t.Context(), []string{"-"}, Options{Stdin: io.MultiReader(strings.NewReader(start), &repeating{text: strings.Repeat(repeated, 100)})})
	require.NoError(t, err)
	defer r.Close()
	row, err := r.Next()
	require.NoError(t, err)
	assert.Equal(t, "1", string(row.Source))
}

func TestContainersThatAreRefused(t *testing.T) {
	var linked strings.Builder
	archive := tar.NewWriter(&linked)
	require.NoError(t, archive.WriteHeader(&tar.Header{Name: "b.csv", Typeflag: tar.TypeLink, Linkname: "a.csv"}))
	require.NoError(t, archive.Close())
	wrongSum := []byte(gzipped(t, tarred(t, "a.csv", smallTable)+strings.Repeat("\x00", 200_000)))
	wrongSum[len(wrongSum)-8]++
	for want, file := range map[string]string{
		"gzip: invalid header":   gzipped(t, smallTable) + "\x00\x00and more than a header",
		"invalid checksum":       string(wrongSum),
		"zstd data is damaged":   zstdPacked(t, smallTable) + "\x00\x00\x00\x00more",
		"compression method 9":   zipOfMethod(t, 9, 0, "?"),
		"has a password":         zipOfMethod(t, 0, 1, smallTable),
		`holds "a.csv" twice`:    tarred(t, "a.csv", smallTable, "./a.csv", smallTable),
		"is a link":              linked.String(),
		"tar has no files":       tarred(t, "README", ""),
		"holds a Delta table":    tarred(t, "t/a.csv", smallTable, "t/_delta_log/00000000000000000000.json", "{}"),
		"files are replaced":     tarred(t, "a.csv", smallTable, "_committed_2", `{"removed":["a.csv"]}`),
		"Hudi":                   tarred(t, "t/.hoodie/hoodie.properties", ""),
		"more than 4 times over": gzipped(t, gzipped(t, gzipped(t, gzipped(t, gzipped(t, smallTable))))),
		"7z":                     "7z\xbc\xaf\x27\x1c",
		"ORC file":               "ORC\x11\x00\x00\x0a",
		"Avro":                   "Obj\x01\x04",
		"with a password":        "\xd0\xcf\x11\xe0\xa1\xb1",
	} {
		requireRefusal(t, file, Options{SkipBad: true}, want)
	}
}

func TestContainersThatAreCutShort(t *testing.T) {
	const magic = 10
	for _, file := range []string{gzipped(t, smallTable), xzPacked(t, smallTable), zstdPacked(t, smallTable), lz4Packed(t, smallTable), smallTableBzip2} {
		requireWholeOrRefused(t, file, magic, 1)
	}
	requireWholeOrRefused(t, tarred(t, "a.csv", smallTable, "b.csv", smallTable), 512, 16)
}

func FuzzTar(f *testing.F) {
	f.Add(tarred(f, "day=1/a.csv", smallTable, "README", ""))
	f.Fuzz(fuzzFile)
}

// fuzzFile checks that any bytes give rows or an error, and that the report agrees.
func fuzzFile(t *testing.T, file string) {
	rows, report, err := readText(file, Options{SkipBad: true})
	if err == nil {
		require.Len(t, rows, int(report.Rows))
	}
}
