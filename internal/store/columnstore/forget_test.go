package columnstore_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Letters are coded, so a search for the text itself would find nothing either way.
// The file must hold the very bytes of a column that never had it.
func TestADeletedTextLeavesNoTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "notes.tg")
	b, err := tgcsa.Create(path, tgcsa.Options{Keep: []string{"note"}})
	require.NoError(t, err)
	defer b.Close()
	var notes []string
	rows := b.NewRows()
	for i := range 200 {
		notes = append(notes, fmt.Sprint("note ", i*i))
		rows.AddPoint([]byte("a"), []byte("b"), int64(i), []byte(notes[i]))
	}
	_, err = b.AddRows(rows)
	require.NoError(t, err)
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	with, without := encode(column.Text, notes), encode(column.Text, slices.Concat(notes[:7], notes[8:]))
	holds := func(part []byte) bool {
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		return bytes.Contains(file, part)
	}
	require.True(t, holds(with))

	_, err = tgcsa.Delete(t.Context(), path, tgcsa.Options{}, func(ix *tgcsa.Index) (*tgcsa.Selection, error) {
		return ix.Select(tgcsa.Always(), tgcsa.Where("note", "=", notes[7]))
	})
	require.NoError(t, err)
	require.True(t, holds(without))
	require.False(t, holds(with[:len(with)/2]))
}
