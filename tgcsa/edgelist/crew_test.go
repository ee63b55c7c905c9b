package edgelist

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// outcome is all that a build shows.
type outcome struct {
	err, report, rejects string
	file                 []byte
}

// buildText builds with blocks of that size, or by the careful path alone if it is 0.
func buildText(t *testing.T, dir, text string, options Options, blockSize int) (o outcome) {
	saved := tuning
	defer func() { tuning = saved }()
	tuning.blockSize, tuning.surveyRows, tuning.careful, tuning.eager = blockSize, 16, blockSize == 0, true
	var rejects bytes.Buffer
	options.Stdin, options.Rejects = strings.NewReader(text), &rejects
	path := filepath.Join(dir, "index.tg")
	b, err := tgcsa.Create(path, tgcsa.Options{Overwrite: true, Layout: "chrono", NumberRows: true, Keep: options.KeptNames(), Zone: options.IndexZone})
	require.NoError(t, err)
	defer b.Close()
	report, err := Load(t.Context(), b, []string{"-"}, options)
	if err == nil {
		o.report = fmt.Sprint(report, report.Rows)
		_, err = b.Commit(t.Context())
	}
	o.rejects = rejects.String()
	if err != nil {
		o.err = err.Error()
		return o
	}
	o.file, err = os.ReadFile(path)
	require.NoError(t, err)
	return o
}

// randomTable returns a table of some common kind, with a few lines spoilt, and options that suit it.
func randomTable(random *rand.Rand) (string, Options) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	o := Options{SkipBad: random.IntN(4) > 0, Zone: pick("", "", "America/New_York"), IndexZone: pick("", "", "Europe/Madrid"), MissingEnd: pick("", "", "point"), IntegerIDs: random.IntN(8) == 0}
	delimiter, lineEnd := pick(",", ",", " ", "\t", ";", "::"), pick("\n", "\n", "\n", "\r\n", "\r", "\n\n")
	label := pick("%d", "%d", "+99%09d", `"n%d"`, "Zoë%d", "u%d@example.org", "%d.0", "10.0.0.%d")
	layout := pick("", "", "", ".", time.RFC3339, time.RFC3339Nano, time.DateTime, time.DateOnly, "2006-01-02 15:04:05.000-07", "02/01/2006 15:04")
	if len(layout) < 2 {
		o.TimeUnit = pick("", "", "s", "ms", "auto")
	}
	spell := func(unix int64) string {
		switch layout {
		case "":
			return fmt.Sprint(unix)
		case ".":
			return fmt.Sprintf("%d.%d", unix, unix%7)
		}
		return time.Unix(unix, unix%3*1e6).UTC().Format(layout)
	}
	var lines []string
	header := pick("", "", "src dst start end", "src dst start duration", "user_id item_id time", "src dst start end duration")
	if header != "" {
		lines = append(lines, strings.ReplaceAll(header+" cost", " ", delimiter))
		o.Source, o.Target = "1", "2"
		if random.IntN(2) == 0 {
			o.Keep = []string{"cost"}
		}
	}
	oddities := []string{
		"", " ", "NA", "-Inf", "inf", "x", "0.25", "1,5", "007", "1e+05", "'=A1", `"a` + delimiter + `b"`, "\"two\nlines\"", `"say ""hi"""`, `["a" "b"]`, "[]", `"a@x;b@y"`, "\u00a0é", "\xe9",
		"#tag", "9999-12-31 23:59:59", "2024-03-10 02:30:00", "2024-11-03 01:10:00", "1" + delimiter + "2", "\x1a", "253402300799", strings.Repeat("9", 19), strings.Repeat("w", 5000),
	}
	spoil, points := 1+random.IntN(3)*random.IntN(400), header == "" && random.IntN(2) == 0
	for i := range 150 + random.IntN(300) {
		at, length := 1730500000+int64(i)*600, random.Int64N(4000)
		cells := []string{fmt.Sprintf(label, random.IntN(40)), fmt.Sprintf(label, random.IntN(40)), spell(at)}
		if strings.Contains(header, "end") || header == "" && !points {
			cells = append(cells, spell(at+length))
		}
		if strings.Contains(header, "duration") {
			cells = append(cells, fmt.Sprint(length))
		}
		if header != "" {
			cells = append(cells, pick("1", "-2.5", "", "17"))
		}
		if i > 100 && random.IntN(spoil+20) == 0 {
			cells[random.IntN(len(cells))] = pick(oddities...)
		}
		lines = append(lines, strings.Join(cells, delimiter))
		if i > 100 && random.IntN(spoil+100) == 0 {
			lines = append(lines, pick("# a note", lines[0], "", "\uFEFF"+lines[len(lines)-1]))
		}
	}
	return strings.Join(lines, lineEnd) + pick(lineEnd, ""), o
}

func TestWorkersGiveWhatReadingRowByRowDoes(t *testing.T) {
	dir, built := t.TempDir(), 0
	const tables = 80
	for seed := range uint64(tables) {
		random := rand.New(rand.NewPCG(seed, 9))
		text, options := randomTable(random)
		want := buildText(t, dir, text, options, 0)
		require.Equal(t, want, buildText(t, dir, text, options, 40+random.IntN(1500)), "seed %d", seed)
		if want.err == "" {
			built++
		}
	}
	assert.Greater(t, built, tables/2)
}

func FuzzWorkers(f *testing.F) {
	for _, test := range readings {
		f.Add(test.text, uint8(0), uint8(50))
	}
	f.Fuzz(func(t *testing.T, tail string, flags, blockSize uint8) {
		start := []string{"1 2 3\n", "a,b,1,2\n", "a\tb\t2024-01-15 10:00:00\n", "a;b;1.5;\"2\"\r\n"}[flags%4]
		options := Options{SkipBad: flags&4 == 0, Comments: Comments(flags >> 3 % 3)}
		text, dir := strings.Repeat(start, 110)+tail+"\n"+strings.Repeat(start, 20)+tail, t.TempDir()
		require.Equal(t, buildText(t, dir, text, options, 0), buildText(t, dir, text, options, 1+int(blockSize)))
	})
}

// Evidence that only the later rows hold must reach the verdict.
func TestWorkersGatherEvidence(t *testing.T) {
	text := generate(3000, func(i int) string { return fmt.Sprint(i%50, i%47, 500+i, 500+i-min(i/200, 1)*400) })
	got := buildText(t, t.TempDir(), text, Options{SkipBad: true}, 500)
	assert.Contains(t, got.err, "column 4 looks like a weight")

	whole, early, late := newEvidence(columns{0, 1, 2, 3}, Contacts), newEvidence(columns{0, 1, 2, 3}, Contacts), newEvidence(columns{0, 1, 2, 3}, Contacts)
	for i, cell := range []string{"20", "40", "x", "30", "2024-01-15", "60"} {
		whole.addCell(0, []byte(cell))
		[]*evidence{early, late}[i/2%2|i/4].addCell(0, []byte(cell))
	}
	early.absorb(late)
	assert.Equal(t, whole, early)
}

func TestWorkersReportADamagedStream(t *testing.T) {
	b, err := tgcsa.Create(filepath.Join(t.TempDir(), "index.tg"), tgcsa.Options{})
	require.NoError(t, err)
	defer b.Close()
	var calls atomic.Int64
	stream := io.MultiReader(strings.NewReader(strings.Repeat("1 2 3\n", 200_000)), iotest.ErrReader(io.ErrClosedPipe))
	_, err = Load(t.Context(), b, []string{"-"}, Options{Stdin: stream, Progress: func(int64, int64) { calls.Add(1) }})
	require.ErrorIs(t, err, io.ErrClosedPipe)
	assert.ErrorContains(t, err, "line 200001")
	assert.Positive(t, calls.Load())
}

var commonLines = []struct{ name, header, line string }{
	{"integers", "", "%[1]d %[2]d 1%09[3]d"},
	{"labels", "", "user%[1]d,user%[2]d,%[3]d"},
	{"addresses", "", "10.0.%[4]d.%[4]d,u%[2]d@example.org,%[3]d"},
	{"quoted", "", `"Zoë %[1]d","Zoë %[2]d",%[3]d.5`},
	{"calls", "caller,callee,start,end,kind,cost\n", "+999%09[1]d,+999%09[2]d,2024-01-15T10:00:%02[4]dZ,2024-01-15T10:01:%02[4]dZ,voice,0.35"},
	{"local", "src,dst,time\n", "%[1]d,%[2]d,2024-01-15 10:00:%02[4]d.250"},
}

// forkOver returns a worker's Reader and a block of many such lines.
func forkOver(t testing.TB, header, line string, rows int) (*Reader, *block, bearings) {
	random := rand.New(rand.NewPCG(7, 8))
	text := generate(rows, func(i int) string { return fmt.Sprintf(line, random.IntN(20_000), random.IntN(20_000), i, i%60) })
	r, err := NewReader(t.Context(), []string{"-"}, Options{Stdin: strings.NewReader(header + text), Zone: "Europe/Madrid"})
	require.NoError(t, err)
	t.Cleanup(func() { r.Close() })
	for !r.quickly {
		_, err = r.Next()
		require.NoError(t, err)
	}
	b, err := tgcsa.Create(filepath.Join(t.TempDir(), "index.tg"), tgcsa.Options{})
	require.NoError(t, err)
	t.Cleanup(func() { b.Close() })
	return r.fork(), &block{text: []byte(text), parcel: parcel{rows: b.NewRows()}}, r.bearings()
}

func TestCommonLinesTakeTheQuickPathAndAllocateNothing(t *testing.T) {
	for _, kind := range commonLines {
		fork, b, bearings := forkOver(t, kind.header, kind.line, 3000)
		assert.Zero(t, testing.AllocsPerRun(2, func() { require.True(t, fork.readBlock(b, bearings)) }), kind.name)
		assert.Len(t, b.parcel.lines, 3000)
		assert.Zero(t, fork.expansion.sides[source], "%s took the careful path", kind.name)
	}
}

// BenchmarkWorker is the CPU time that a worker spends on a row, with the hashing of its labels.
func BenchmarkWorker(b *testing.B) {
	const rows = 4000
	for _, kind := range commonLines {
		b.Run(kind.name, func(b *testing.B) {
			fork, block, bearings := forkOver(b, kind.header, kind.line, rows)
			for b.Loop() {
				require.True(b, fork.readBlock(block, bearings))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
		})
	}
}
