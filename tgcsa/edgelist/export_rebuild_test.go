package edgelist

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func indexOfText(dir, text string, building tgcsa.Options, reading Options) (*tgcsa.Index, error) {
	path := filepath.Join(dir, "index.tg")
	building.Overwrite, reading.Stdin = true, strings.NewReader(text)
	b, err := tgcsa.Create(path, building)
	if err != nil {
		return nil, err
	}
	_, err = Load(context.Background(), b, []string{"-"}, reading)
	if err == nil {
		_, err = b.Commit(context.Background())
	}
	if err := errors.Join(err, b.Close()); err != nil {
		return nil, err
	}
	return tgcsa.Open(path)
}

func exported(t require.TestingT, ix *tgcsa.Index, window tgcsa.Window, format Format) (*bytes.Buffer, ExportReport) {
	s, err := ix.Select(window)
	require.NoError(t, err)
	var out bytes.Buffer
	report, err := ExportSelection(context.Background(), &out, s, ExportOptions{Format: format})
	require.NoError(t, err)
	return &out, report
}

// meaning lists contacts by their labels, instants and values, whatever the tick.
func meaning(t require.TestingT, ix *tgcsa.Index, window tgcsa.Window) (texts []string) {
	s, err := ix.Select(window)
	require.NoError(t, err)
	all, err := s.First(context.Background(), int(ix.Len()))
	require.NoError(t, err)
	for i := range all.Len {
		source, sourceErr := ix.Label(all.Source[i])
		target, targetErr := ix.Label(all.Target[i])
		require.NoError(t, errors.Join(sourceErr, targetErr))
		text := fmt.Sprintf("%q %q %v", source, target, ix.Clock().Time(all.Start[i]))
		if all.End[i] != tgcsa.Forever {
			text += fmt.Sprint(ix.Clock().Time(all.End[i]))
		}
		for c := range all.Columns {
			text += fmt.Sprintf(" %q/%t", all.Columns[c].Value(i), all.Columns[c].Value(i).IsText())
		}
		texts = append(texts, text)
	}
	slices.Sort(texts)
	return texts
}

// requireBuildsAgain builds from an export with the same kept columns and the report's flags.
func requireBuildsAgain(t *rapid.T, dir string, ix *tgcsa.Index, window tgcsa.Window, keep []string) {
	want := meaning(t, ix, window)
	format := rapid.SampledFrom([]Format{CSV, TSV, JSON, Parquet}).Draw(t, "format")
	out, report := exported(t, ix, window, format)
	options := tgcsa.Options{Keep: keep}
	for i, word := range report.Flags {
		switch word {
		case "--undirected":
			options.Undirected = true
		case "--granularity":
			options.Granularity = report.Flags[i+1]
		case "--zone":
			options.Zone = report.Flags[i+1]
		case "--keep":
			options.Keep = strings.Split(report.Flags[i+1], ",")
		}
	}
	again, err := indexOfText(dir, out.String(), options, Options{})
	require.NoError(t, err, "%q %v", out, report.Flags)
	require.Equal(t, want, meaning(t, again, tgcsa.Always()), "%q %v", out, report.Flags)
	require.NoError(t, again.Close())
}

// aroundFirst draws the whole index, or a window that holds its first start.
func aroundFirst(t *rapid.T, ix *tgcsa.Index) tgcsa.Window {
	first, _ := ix.Lifetime()
	return rapid.SampledFrom([]tgcsa.Window{tgcsa.Always(), tgcsa.At(first)}).Draw(t, "window")
}

func TestExportsKeepEveryLengthUnderAllTimeFlags(t *testing.T) {
	// The clocks of Madrid went forward on the second day.
	date := func(layout string, unit time.Duration) func(int) string {
		return func(n int) string {
			return time.Date(2024, 3, 30, 4, 0, 0, 0, time.UTC).Add(time.Duration(n) * unit).Format(layout)
		}
	}
	plain, dated := []string{"", "1", "0.1", "0.25", "20"}, []string{"", "1ms", "1s", "90s", "1h", "1d", "1w"}
	kinds := []struct {
		time          func(n int) string
		reading       Options
		granularities []string
	}{
		{func(n int) string { return fmt.Sprint(n*10 - 30) }, Options{}, plain},
		{func(n int) string { return fmt.Sprint(float64(n-3) / 4) }, Options{}, plain},
		{func(n int) string { return fmt.Sprint(1711756800 + n*43200) }, Options{TimeUnit: "s"}, dated},
		{func(n int) string { return fmt.Sprint(1711756800000 + n*500) }, Options{TimeUnit: "ms"}, dated},
		{date(time.DateOnly, 24*time.Hour), Options{}, dated},
		{date("02/01/2006", 24*time.Hour), Options{TimeFormat: "dmy"}, dated},
		{date(time.DateTime, 4*time.Hour), Options{}, dated},
		{date(time.RFC3339Nano, 250*time.Microsecond), Options{}, dated},
	}
	first, second := t.TempDir(), t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		kind := rapid.SampledFrom(kinds).Draw(t, "kind")
		sometimes := func(name string) bool { return rapid.IntRange(0, 4).Draw(t, name) == 4 }
		building := tgcsa.Options{
			Granularity: rapid.SampledFrom(kind.granularities).Draw(t, "granularity"), EndInclusive: rapid.Bool().Draw(t, "inclusive"),
			Incremental: sometimes("incremental"), Merge: sometimes("merge"), Undirected: sometimes("undirected"),
		}
		if slices.Equal(kind.granularities, dated) {
			zone := rapid.SampledFrom([]string{"", "Europe/Madrid", "Asia/Kathmandu"}).Draw(t, "zone")
			if rapid.Bool().Draw(t, "stored") {
				building.Zone = zone
			} else {
				kind.reading.Zone = zone
			}
		}
		last := rapid.SampledFrom([]string{"", ",end", ",duration"}).Draw(t, "last column")
		text := "source,target,start" + last + "\n"
		for range rapid.IntRange(1, 4).Draw(t, "rows") {
			start, length := rapid.IntRange(0, 12).Draw(t, "start"), rapid.IntRange(-1, 5).Draw(t, "length")
			text += rapid.SampledFrom([]string{"a,b,", "b,a,", "b,c,"}).Draw(t, "edge") + kind.time(start)
			switch {
			case last == "":
			case length < 0:
				text += ","
			case last == ",end":
				text += "," + kind.time(start+length)
			default:
				text += fmt.Sprint(",", length)
			}
			text += "\n"
		}
		ix, err := indexOfText(first, text, building, kind.reading)
		require.NoError(t, err, text)
		defer ix.Close()
		requireBuildsAgain(t, second, ix, aroundFirst(t, ix), nil)
	})
}

func TestADayInAnIndexOfHoursIsNoPoint(t *testing.T) {
	ix, err := indexOfText(t.TempDir(), "a,b,2024-01-01\n", tgcsa.Options{EndInclusive: true, Granularity: "1h"}, Options{})
	require.NoError(t, err)
	defer ix.Close()
	out, report := exported(t, ix, tgcsa.Always(), CSV)
	require.Equal(t, "source,target,start,end\na,b,2024-01-01T00:00:00Z,2024-01-02T00:00:00Z\n", out.String())
	require.Empty(t, report.Flags)
}
