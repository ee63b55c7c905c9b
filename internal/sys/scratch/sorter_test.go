package scratch

import (
	"io"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestSorterAgainstSort(t *testing.T) {
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		records := rapid.SliceOf(rapid.String()).Draw(t, "records")
		s := Sorter{Dir: dir, Memory: rapid.IntRange(0, 500).Draw(t, "memory")}
		for _, record := range records {
			require.NoError(t, s.Add([]byte(record)))
		}
		for _, want := range slices.Sorted(slices.Values(records)) {
			got, err := s.Next()
			require.NoError(t, err)
			require.Equal(t, want, string(got))
		}
		_, err := s.Next()
		require.ErrorIs(t, err, io.EOF)
		require.NoError(t, s.Close())
	})
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Empty(t, left)
}
