package tgcsa

import (
	"context"
	"fmt"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

func read(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

// times lists the contacts of an index as "start end", in its own words.
func times(t testing.TB, path string) []string {
	ix := open(t, path)
	var all []string
	for c, err := range ix.Contacts(Always()) {
		require.NoError(t, err)
		end := "open"
		if c.End != Forever {
			end = ix.Clock().Format(c.End)
		}
		all = append(all, ix.Clock().Format(c.Start)+" "+end)
	}
	require.NoError(t, ix.Close())
	return all
}

func TestTheSameContactsGiveTheSameBytes(t *testing.T) {
	rows := busyRows(3000)
	shuffled := slices.Clone(rows)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	for i := range indexfile.Variants() {
		options := variant(i)
		want := read(t, create(t, options, rows))
		t.Run(options.Layout+options.Psi, func(t *testing.T) {
			lowerLimits(t, maxSegmentContacts)
			require.True(t, slices.Equal(want, read(t, create(t, options, shuffled))))

			path := create(t, options, rows[:1000])
			require.NoError(t, appendRows(t, path, rows[1000:]))
			_, _, err := Compact(t.Context(), path, Options{})
			require.NoError(t, err)
			require.True(t, slices.Equal(want, read(t, path)), "compacting a small index is one build from everything")
		})
	}
}

func TestTimeOptions(t *testing.T) {
	rows := []row{{"a", "b", -21, -1}, {"a", "b", 20, 20}, {"a", "b", 21, 40}, {"a", "b", 95, Forever}}
	for want, options := range map[string]Options{
		"-21 -1,20 21,21 40,95 open":       {},
		"-21 0,20 21,21 41,95 open":        {EndInclusive: true},
		"-21 -1,20 40,95 open":             {Merge: true},
		"-40 0,20 40,20 40,80 open":        {Granularity: "20"},
		"-40 0,20 40,20 60,80 open":        {Granularity: "20", EndInclusive: true},
		"-40 0,20 40,80 open":              {Granularity: "20", Merge: true},
		"-21 -1,20 20.5,21 40,95 open":     {Granularity: "0.5"},
		"-21 open,20 open,21 open,95 open": {Incremental: true},
	} {
		require.Equal(t, want, strings.Join(times(t, create(t, options, rows)), ","), "%+v", options)
	}
}

func TestALateFractionRefinesEarlierContacts(t *testing.T) {
	path := filepath.Join(t.TempDir(), "index.tg")
	b, err := Create(path, Options{})
	require.NoError(t, err)
	require.NoError(t, b.Add("a", "b", 1, 3))
	require.NoError(t, b.AddPoint("a", "b", 2))
	require.NoError(t, b.SetClock(Clock{Decimals: 2}))
	require.NoError(t, b.Add("a", "b", 425, 425))
	require.ErrorContains(t, b.SetClock(Clock{Dates: true}), "dates")
	require.NoError(t, b.SetClock(Clock{}))
	require.NoError(t, b.Add("a", "b", 7, 8))
	summary, err := b.Commit(t.Context())
	require.NoError(t, err)
	require.Equal(t, []string{"1 3", "2 2.01", "4.25 4.26", "7 8"}, times(t, path))
	require.Equal(t, Summary{Added: 4, Stored: 4, ZeroLength: 1, Vertices: 2, Segments: 1, Bytes: int64(len(read(t, path))), Clock: Clock{Decimals: 2, Step: 1}}, summary)
	require.ErrorIs(t, b.AddPoint("a", "b", 1), ErrClosed)
}

func TestAFailedBuildLeavesTheFolderAsItWas(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for problem, fill := range map[string]func(*Builder) context.Context{
		"no contacts": func(*Builder) context.Context { return t.Context() },
		"canceled":    func(b *Builder) context.Context { addAll(t, b, busyRows(9000)); return cancelled },
		"does not fit 64 bits": func(b *Builder) context.Context {
			require.NoError(t, b.AddPoint("a", "b", math.MaxInt64/5))
			require.NoError(t, b.SetClock(Clock{Decimals: 1}))
			return t.Context()
		},
	} {
		path := create(t, Options{}, busyRows(10))
		before := read(t, path)
		b, err := Create(path, Options{Overwrite: true, Memory: 1})
		require.NoError(t, err)
		_, err = b.Commit(fill(b))
		require.ErrorContains(t, err, problem)
		require.Equal(t, before, read(t, path))
		entries, err := os.ReadDir(filepath.Dir(path))
		require.NoError(t, err)
		require.Len(t, entries, 1)
	}
}

func TestRefusedContactsLeaveNoTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "index.tg")
	b, err := Create(path, Options{})
	require.NoError(t, err)
	require.ErrorContains(t, b.Add("x", "y", 5, 4), "before the start")
	require.ErrorContains(t, b.Add("x", "", 1, 2), "empty")
	require.ErrorContains(t, b.Add("x", strings.Repeat("y", 64<<10+1), 1, 2), "limit")
	require.ErrorContains(t, b.AddPoint("x", "y", Forever), "too late")
	require.NoError(t, b.AddPoint("a", strings.Repeat("b", 64<<10), math.MinInt64))
	summary, err := b.Commit(t.Context())
	require.NoError(t, err)
	require.Equal(t, 2, summary.Vertices)
	require.True(t, open(t, path).Points())
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{{Layout: "btree"}, {Psi: "zip"}, {Layout: "chrono", Psi: "ef"}, {Sample: -1}, {Granularity: "0"}, {Granularity: "soon"}, {Memory: -1}} {
		_, err := Create(filepath.Join(t.TempDir(), "index.tg"), options)
		require.ErrorIs(t, err, ErrOptions, "%+v", options)
	}
	path := create(t, Options{}, busyRows(3))
	_, err := Create(path, Options{})
	require.ErrorIs(t, err, fs.ErrExist)
	_, err = Append(path, Options{Undirected: true})
	require.ErrorIs(t, err, ErrOptions)
}

func TestSegmentsCoverSpansOfStarts(t *testing.T) {
	lowerLimits(t, 100)
	rows := busyRows(3000)
	for range 1000 {
		rows = append(rows, row{"1", "2", 500, 501}) // too many copies for one segment
	}
	ix := open(t, create(t, Options{Memory: 1}, rows))
	for i := range ix.segments {
		seg := &ix.segments[i]
		require.LessOrEqual(t, seg.Contacts, 100)
		require.True(t, i == 0 || ix.segments[i-1].LastStart <= seg.FirstStart)
	}
	newModel(rows, Options{}).check(t, ix, rand.New(rand.NewPCG(1, 1)), 10)
}

func TestOnlyLogsOfBriefContactsGetSmallSegments(t *testing.T) {
	lower(t, &spool.LogSegment, 2000)
	var rows []row
	for i, r := range busyRows(9000) {
		rows = append(rows, row{r.source, r.target, int64(i), int64(i) + r.end - r.start})
	}
	path := create(t, Options{}, rows)
	log := open(t, path)
	require.GreaterOrEqual(t, len(log.segments), 5)
	newModel(rows, Options{}).check(t, log, rand.New(rand.NewPCG(1, 1)), 10)
	_, _, err := Compact(t.Context(), path, Options{Progress: func(_, _ int64) { require.Fail(t, "nothing needs encoding again") }})
	require.NoError(t, err)

	for i := range 100 {
		rows[i].source = strconv.Itoa(1000 + i)
	}
	require.Len(t, open(t, create(t, Options{}, rows)).segments, 3, "more vertices make them twice as large")
	for i := range 500 {
		rows[i*18].end += 5000
	}
	require.Len(t, open(t, create(t, Options{}, rows)).segments, 1)
}

func TestLabelsBeyondTheBudgetAreRefused(t *testing.T) {
	b, err := Create(filepath.Join(t.TempDir(), "index.tg"), Options{Memory: 1 << 20})
	require.NoError(t, err)
	defer b.Close()
	for i := 0; err == nil && i < 1000; i++ {
		err = b.AddPoint("a", strings.Repeat("x", 60000)+strconv.Itoa(i), 1)
	}
	require.ErrorContains(t, err, "--memory")
}

func TestNumbersAreTheirLabels(t *testing.T) {
	sources, targets := []int64{7, -3, 1 << 62, 0}, []int64{7, 12, -3, 5}
	starts := []int64{1, -5, 9, 9}
	for _, ends := range [][]int64{nil, {1, 40, Forever, 10}} {
		build := func(fill func(*Rows)) []byte {
			path := filepath.Join(t.TempDir(), "index.tg")
			b, err := Create(path, Options{})
			require.NoError(t, err)
			rows := b.NewRows()
			fill(rows)
			_, err = b.AddRows(rows)
			require.NoError(t, err)
			_, err = b.Commit(t.Context())
			require.NoError(t, err)
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			return data
		}
		spelt := build(func(rows *Rows) {
			for i, start := range starts {
				if source, target := fmt.Append(nil, sources[i]), fmt.Append(nil, targets[i]); ends == nil {
					rows.AddPoint(source, target, start)
				} else {
					rows.Add(source, target, start, ends[i])
				}
			}
		})
		require.Equal(t, spelt, build(func(rows *Rows) { rows.AddNumbers(sources, targets, starts, ends) }))
	}
}
