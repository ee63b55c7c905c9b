package tgcsa

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/internal/testkit/faults"
)

func TestAppendsThatDoNotFitChangeNothing(t *testing.T) {
	points := filepath.Join(t.TempDir(), "points.tg")
	b, err := Create(points, Options{})
	require.NoError(t, err)
	require.NoError(t, b.AddPoint("a", "b", 1))
	_, err = b.Commit(t.Context())
	require.NoError(t, err)

	for reason, tc := range map[string]struct {
		path string
		try  func(*Builder) error
	}{
		"finer":          {points, func(b *Builder) error { return b.SetClock(Clock{Decimals: 1}) }},
		"are dates":      {points, func(b *Builder) error { return b.SetClock(Clock{Dates: true}) }},
		"they have ends": {points, func(b *Builder) error { return b.Add("a", "b", 1, 2) }},
	} {
		before := read(t, tc.path)
		b, err := Append(tc.path, Options{})
		require.NoError(t, err)
		err = tc.try(b)
		require.ErrorIs(t, err, ErrMismatch)
		require.ErrorContains(t, err, reason)
		require.NoError(t, b.Close())
		require.Equal(t, before, read(t, tc.path))
	}
}

func TestAppendTakesTheIndexsTick(t *testing.T) {
	path := create(t, Options{Granularity: "10"}, []row{{"a", "b", 1, 5}})
	b, err := Append(path, Options{})
	require.NoError(t, err)
	require.NoError(t, b.SetClock(Clock{Decimals: 1}))
	require.NoError(t, b.Add("a", "b", 199, 301))
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	require.Equal(t, []string{"0 10", "10 40"}, times(t, path))
}

func TestAnAppendOnlyAddsBytes(t *testing.T) {
	const roots = 544
	path := create(t, Options{}, busyRows(5000))
	before := read(t, path)
	require.NoError(t, appendRows(t, path, nil))
	require.Equal(t, before, read(t, path))
	require.NoError(t, appendRows(t, path, []row{{"777", "1", 3, 4}}))
	require.Equal(t, before[roots:], read(t, path)[roots:len(before)])
}

func TestOneWriterAndUndisturbedReaders(t *testing.T) {
	rows := busyRows(500)
	path := create(t, Options{}, rows)
	reader := open(t, path)

	first, err := Append(path, Options{})
	require.NoError(t, err)
	_, err = Append(path, Options{})
	require.ErrorIs(t, err, ErrLocked)
	_, err = Create(path, Options{Overwrite: true})
	require.ErrorIs(t, err, ErrLocked)
	_, _, err = Compact(t.Context(), path, Options{})
	require.ErrorIs(t, err, ErrLocked)
	addAll(t, first, []row{{"777", "1", 3, 4}})
	_, err = first.Commit(t.Context())
	require.NoError(t, err)

	before, after, err := Compact(t.Context(), path, Options{})
	require.NoError(t, err)
	require.Equal(t, []int{2, 1}, []int{before, after})
	newModel(rows, Options{}).check(t, reader, rand.New(rand.NewPCG(1, 1)), 20)
}

func TestCompactLeavesFullSegmentsAlone(t *testing.T) {
	lowerLimits(t, 1000)
	rows := busyRows(2400)
	path := create(t, Options{}, rows)
	full := open(t, path).segments
	for i := range int64(3) {
		late := []row{{"777", "1", 5000 + i, 5100}}
		require.NoError(t, appendRows(t, path, late))
		rows = append(rows, late...)
	}
	encoded := int64(0)
	before, after, err := Compact(t.Context(), path, Options{Progress: func(done, _ int64) { encoded = done }})
	require.NoError(t, err)
	require.Equal(t, []int{len(full) + 3, len(full) + 1, 3}, []int{before, after, int(encoded)})
	newModel(rows, Options{}).check(t, open(t, path), rand.New(rand.NewPCG(1, 1)), 20)
}

// Every way to change a file is stopped at each of its writes, syncs and renames in turn,
// both by a failure that the program sees and by a power cut that it does not.
func TestEveryFailureLeavesTheOldStateOrTheNew(t *testing.T) {
	lowerLimits(t, 40)
	rows := busyRows(100)
	commit := func(b *Builder, err error) error {
		if err != nil {
			return err
		}
		addAll(t, b, rows[50:])
		_, err = b.Commit(t.Context())
		return err
	}
	for name, change := range map[string]func(path string) error{
		"append":  func(path string) error { return commit(Append(path, Options{})) },
		"replace": func(path string) error { return commit(Create(path, Options{Overwrite: true})) },
		"delete": func(path string) error {
			_, err := Delete(t.Context(), path, Options{}, func(ix *Index) (*Selection, error) { return ix.Select(During(0, 700)) })
			return err
		},
		"close": func(path string) error {
			b, err := Append(path, Options{})
			require.NoError(t, err)
			require.NoError(t, b.CloseContact("777", "1", 9))
			_, err = b.Commit(t.Context())
			return err
		},
		"compact": func(path string) error { _, _, err := Compact(t.Context(), path, Options{}); return err },
	} {
		t.Run(name, func(t *testing.T) {
			path := create(t, Options{}, rows[:30])
			require.NoError(t, appendRows(t, path, append(rows[30:50:50], row{"777", "1", 5, Forever})))
			original, old := read(t, path), times(t, path)
			require.NoError(t, change(path))
			changed := times(t, path)
			isOldOrNew := func(data []byte, mustBeNew bool) {
				require.NoError(t, os.WriteFile(path, data, 0o600))
				got := times(t, path)
				require.True(t, slices.Equal(got, changed) || !mustBeNew && slices.Equal(got, old))
				require.NoError(t, appendRows(t, path, rows[:1]), "the next writer must cope")
				ix := open(t, path)
				require.NoError(t, errors.Join(ix.Verify(), ix.Close()))
				require.Len(t, times(t, path), len(got)+1)
			}
			for step, err := 1, faults.ErrInjected; err != nil; step++ {
				require.NoError(t, os.WriteFile(path, original, 0o600))
				disk := faults.FailAt(step, func() { err = change(path) })
				if err != nil {
					require.ErrorIs(t, err, faults.ErrInjected)
				} else {
					require.Greater(t, step, 5)
				}
				entries, _ := os.ReadDir(filepath.Dir(path))
				require.Len(t, entries, 1, "no temporary file may stay")
				if err != nil && !errors.Is(err, ErrNotDurable) {
					require.Equal(t, old, times(t, path), "step %d says that nothing changed", step)
				}
				isOldOrNew(read(t, path), err == nil || errors.Is(err, ErrNotDurable))
				switch {
				case name == "append" || name == "close":
					for _, image := range disk.AfterPowerCut(original) {
						isOldOrNew(image, err == nil)
					}
				case err == nil:
					require.Len(t, disk.AfterPowerCut(nil), 1, "all must be synced before the rename")
				}
			}
		})
	}
}

func TestAppendsDoNotPileUp(t *testing.T) {
	rows := busyRows(20_000)
	path, encoded := create(t, Options{}, rows[:10_000]), int64(0)
	for day := range slices.Chunk(rows[10_000:], 100) {
		day[0].source = strconv.Itoa(int(1000 + encoded))
		b, err := Append(path, Options{Progress: func(done, _ int64) { encoded += done }})
		require.NoError(t, err)
		addAll(t, b, day)
		_, err = b.Commit(t.Context())
		require.NoError(t, err)
		ix := open(t, path)
		require.LessOrEqual(t, len(ix.segments), 10)
		require.LessOrEqual(t, len(ix.labels.Additions), 10)
		require.LessOrEqual(t, ix.file.Unused(), ix.file.Size()/2)
		require.NoError(t, ix.Close())
	}
	require.Less(t, encoded, int64(5*10_000), "a contact is encoded again only a few times")
	newModel(rows, Options{}).check(t, open(t, path), rand.New(rand.NewPCG(1, 1)), 10)
}

func TestClosingRebuildsOnlyTheOpenContacts(t *testing.T) {
	lower(t, &spool.ApartFrom, 100)
	path := create(t, Options{}, append(busyRows(3000), row{"a", "b", 7, Forever}, row{"a", "b", 3, Forever}))
	encoded := int64(0)
	b, err := Append(path, Options{Progress: func(done, _ int64) { encoded = done }})
	require.NoError(t, err)
	require.ErrorContains(t, b.CloseContact("a", "b", 2), "after its end")
	require.ErrorIs(t, b.CloseContact("b", "a", 9), ErrMismatch)
	require.ErrorIs(t, b.CloseContact("nobody", "a", 9), ErrMismatch)
	require.NoError(t, b.CloseContact("a", "b", 3))
	starts, err := b.OpenContacts("a", "b")
	same(t, []int64{7}, starts, err)
	summary, err := b.Commit(t.Context())
	require.NoError(t, err)
	require.Equal(t, []int64{1, 2}, []int64{summary.Closed, encoded})
	require.Equal(t, []string{"3 4", "7 open"}, times(t, path)[3000:])
}
