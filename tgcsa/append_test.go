package tgcsa

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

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
		"[4, 9) and [1, 5)": {create(t, Options{Layout: "cet"}, []row{{"a", "b", 1, 5}}), func(b *Builder) error {
			addAll(t, b, []row{{"a", "b", 0, 1}, {"a", "b", 4, 9}})
			_, err := b.Commit(t.Context())
			return err
		}},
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
	require.NoError(t, appendRows(t, path, []row{{"new", "1", 3, 4}}))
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
	addAll(t, first, []row{{"new", "1", 3, 4}})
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
	for i := range int64(5) {
		late := []row{{"late", "1", 5000 + i, 5100}}
		require.NoError(t, appendRows(t, path, late))
		rows = append(rows, late...)
	}
	encoded := int64(0)
	before, after, err := Compact(t.Context(), path, Options{Progress: func(done, _ int64) { encoded = done }})
	require.NoError(t, err)
	require.Equal(t, []int{len(full) + 5, len(full) + 1, 5}, []int{before, after, int(encoded)})
	newModel(rows, Options{}).check(t, open(t, path), rand.New(rand.NewPCG(1, 1)), 20)
}

// Every way to change a file is stopped at each of its writes and syncs in turn,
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
		"compact": func(path string) error { _, _, err := Compact(t.Context(), path, Options{}); return err },
	} {
		t.Run(name, func(t *testing.T) {
			path := create(t, Options{}, rows[:30])
			require.NoError(t, appendRows(t, path, rows[30:50]))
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
				isOldOrNew(read(t, path), err == nil)
				switch {
				case name == "append":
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
