package tgcsa

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
)

// sparse leaves holes for writes of zeros.
type sparse struct{ container.Storage }

func (s sparse) WriteAt(data []byte, offset int64) (int, error) {
	if bytes.Count(data, []byte{0}) == len(data) {
		return len(data), nil
	}
	return s.Storage.WriteAt(data, offset)
}

// Segments of the far future, which are holes in the file, stand in for billions
// of contacts. Real ones are appended behind them.
func TestCountsAndOffsetsBeyond32Bits(t *testing.T) {
	if testing.Short() || runtime.GOOS == "windows" {
		t.Skip("needs a sparse file of over 4 GiB")
	}
	const standIns, future = 17, 1 << 50
	rows := busyRows(600)
	for i := range rows[300:] {
		rows[300+i].target = "10" + rows[300+i].target // new edges, which no stand-in is asked about
	}
	path := create(t, Options{}, rows[:300])
	defer func(was func(container.Storage) container.Storage) { container.Intercept = was }(container.Intercept)
	container.Intercept = func(s container.Storage) container.Storage { return sparse{s} }
	w, old, err := container.Extend(path, container.Index)
	require.NoError(t, err)
	summary := indexfile.Summary{Contacts: layout.MaxContacts, Edges: 1, FirstStart: future, LastStart: future, LastClosedEnd: future + 1}
	for _, part := range old.Parts() {
		if !part.Optional {
			require.NoError(t, w.Keep(old, part))
		}
	}
	require.NoError(t, indexfile.WriteOverview(w, 0))
	for range standIns {
		standIn := indexfile.Encoded{Summary: summary, Pieces: slices.Repeat([][]byte{make([]byte, 1<<20)}, 256)}
		require.NoError(t, standIn.Write(w, 0))
	}
	require.NoError(t, errors.Join(w.Commit(), w.Close(), old.Close()))
	require.NoError(t, appendRows(t, path, rows[300:]))

	ix := open(t, path)
	require.Equal(t, int64(standIns*layout.MaxContacts+600), ix.Len())
	require.Greater(t, ix.Len(), int64(1<<32))
	require.Greater(t, ix.file.Size(), int64(1<<32))
	m, random := newModel(rows, Options{}), rand.New(rand.NewPCG(1, 1))
	for range 20 {
		u, v := m.contacts.Pair(random, len(m.labels))
		m.checkVertexQueries(t, ix, m.contacts, u, v, During(0, future))
	}
}
