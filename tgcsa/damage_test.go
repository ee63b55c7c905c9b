package tgcsa

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// smallFile has two commits, so that it holds every kind of byte.
func smallFile(t testing.TB, options Options, contacts int) []byte {
	path := create(t, options, busyRows(contacts))
	require.NoError(t, appendRows(t, path, []row{{"alice", "1", 5, 9}, {"alice", "bob", 7, Forever}}))
	return read(t, path)
}

// askEverything returns each query's answer, or nil where it failed, and the failures.
func askEverything(ix *Index) (answers []any, failures []error) {
	note := func(answer any, err error) {
		if err != nil {
			answer, failures = nil, append(failures, err)
		}
		answers = append(answers, answer)
	}
	note(ix.Lookup("alice"))
	note(ix.Label(1))
	for _, w := range []Window{At(8), At(1000), During(500, 1500), Always()} {
		note(ix.HasEdge(0, 1, w))
		note(ix.AppendOut(nil, 1, w))
		note(ix.AppendIn(nil, 1, w))
		note(ix.AppendSnapshot(nil, w))
		note(ix.AppendActivated(nil, w))
		note(ix.AppendDeactivated(nil, w))
		note(ix.AppendContacts(nil, AnyVertex, 2, w))
	}
	var all []Contact
	var failure error
	for c, err := range ix.Contacts(Always()) {
		all, failure = append(all, c), err
	}
	note(all, failure)
	return answers, failures
}

func TestEveryChangedByteIsNoticed(t *testing.T) {
	data := smallFile(t, Options{}, 20)
	ix, err := OpenBytes(data)
	require.NoError(t, err)
	want, failures := askEverything(ix)
	require.Empty(t, failures)
	for at := range data {
		damaged := slices.Clone(data)
		damaged[at] ^= 1 << (at % 8)
		ix, err := OpenBytes(damaged)
		if err == nil {
			got, failures := askEverything(ix)
			for i := range got {
				if got[i] != nil {
					require.Equal(t, want[i], got[i], "byte %d", at)
				}
			}
			for _, err := range failures {
				require.ErrorIs(t, err, ErrDamaged)
			}
			err = ix.Verify()
		}
		require.ErrorIs(t, err, ErrDamaged, "byte %d", at)
	}
}

func TestAQueryChecksOnlyTheBlocksThatItReads(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var rows []row
	for i := range int64(60_000) {
		rows = append(rows, row{fmt.Sprint("user", random.IntN(20_000)), fmt.Sprint("user", random.IntN(20_000)), 7 * i, 7*i + random.Int64N(90)})
	}
	for _, layout := range indexfile.Layouts() {
		path := create(t, Options{Layout: layout}, rows)
		ask := func() (answer []Contact, err error) {
			ix := open(t, path)
			defer ix.Close()
			u, err := ix.Lookup(rows[5].source)
			if err != nil {
				return nil, err
			}
			return ix.AppendContacts(nil, u, AnyVertex, Always())
		}
		want, err := ask()
		require.NoError(t, err)
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		require.NoError(t, err)
		data, noticed, spared := read(t, path), 0, 0
		// Wiping most of a block would change any answer that rested on it.
		const block = 16 << 10
		for at := block; at+2*block < len(data); at += block {
			_, err := file.WriteAt(make([]byte, block), int64(at))
			require.NoError(t, err)
			if got, err := ask(); err == nil {
				require.Equal(t, want, got)
				spared++
			} else {
				require.ErrorIs(t, err, ErrDamaged)
				noticed++
			}
			_, err = file.WriteAt(data[at:at+block], int64(at))
			require.NoError(t, err)
		}
		require.NoError(t, file.Close())
		require.Positive(t, noticed, layout)
		require.Positive(t, spared, layout)
	}
}

func TestABugIsNotCalledDamage(t *testing.T) {
	ix := open(t, create(t, Options{}, busyRows(100)))
	err := ix.read(func(s *session) error {
		_ = s.found[:0][len(ix.segments)]
		return nil
	})
	require.ErrorIs(t, err, ErrBug)
	require.NotErrorIs(t, err, ErrDamaged)
}

func TestUnknownPartsAreSkippedOrRefused(t *testing.T) {
	for optional, want := range map[bool]error{true: nil, false: ErrTooNew} {
		path := create(t, Options{}, busyRows(10))
		w, old, err := container.Extend(path, container.Index)
		require.NoError(t, err)
		for _, part := range old.Parts() {
			require.NoError(t, w.Keep(old, part))
		}
		add := w.Add
		if optional {
			add = w.AddOptional
		}
		require.NoError(t, errors.Join(add(999, nil, []byte("from a later release")), w.Commit(), w.Close(), old.Close()))
		ix, err := Open(path)
		require.ErrorIs(t, err, want)
		if optional {
			require.NoError(t, errors.Join(ix.Verify(), ix.Close(), appendRows(t, path, busyRows(1))))
		}
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	data := smallFile(t, Options{}, 20)
	for size := 1; size < len(data); size++ {
		_, err := OpenBytes(data[:size])
		require.ErrorIs(t, err, ErrDamaged, "at %d bytes", size)
		require.ErrorContains(t, err, "cut short")
	}
}

func TestForeignAndTooNewFiles(t *testing.T) {
	newer := smallFile(t, Options{}, 3)
	newer[8]++
	binary.LittleEndian.PutUint32(newer[16:], crc32.Checksum(newer[:16], crc32.MakeTable(crc32.Castagnoli)))
	path := filepath.Join(t.TempDir(), "file")
	for content, want := range map[string]error{"": ErrNotIndex, "source,target,time\n1,2,3\n": ErrNotIndex, string(newer): ErrTooNew} {
		require.NoError(t, os.WriteFile(path, []byte(content), 0o600))
		_, err := Open(path)
		require.ErrorIs(t, err, want)
		require.ErrorContains(t, err, path)
		require.NotErrorIs(t, err, ErrDamaged)
	}
	_, err := Open(t.TempDir())
	require.ErrorIs(t, err, ErrNotIndex)

	w, err := container.Create(path, container.Live, container.Replace)
	require.NoError(t, err)
	require.NoError(t, errors.Join(w.Commit(), w.Close()))
	_, err = Open(path)
	require.ErrorIs(t, err, ErrWrongKind)
}

func TestAFileCutWhileOpenIsAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows refuses to cut a mapped file")
	}
	path := create(t, Options{}, busyRows(20000))
	ix := open(t, path)
	require.NoError(t, ix.Verify())
	require.NoError(t, os.Truncate(path, 0))
	cpu.EachPath(func(string) {
		_, failures := askEverything(ix)
		require.NotEmpty(t, failures)
		require.ErrorIs(t, errors.Join(failures...), ErrDamaged)
	})
}

// reseal applies edits, three bytes each, to the parts of a file and their
// descriptions, and stores the result with fresh checksums.
func reseal(t testing.TB, data, edits []byte, path string) {
	file, err := container.OpenBytes(data, container.Index)
	require.NoError(t, err)
	var all []byte
	for _, part := range file.Parts() {
		content, err := file.Read(part)
		require.NoError(t, err)
		all = append(append(all, part.Meta...), content...)
	}
	for ; len(edits) >= 3; edits = edits[3:] {
		all[int(binary.LittleEndian.Uint16(edits))%len(all)] ^= edits[2]
	}
	w, err := container.Create(path, container.Index, container.Replace)
	require.NoError(t, err)
	defer w.Close()
	for _, part := range file.Parts() {
		require.NoError(t, w.Add(part.Type, all[:len(part.Meta)], all[len(part.Meta):][:part.Size()]))
		all = all[len(part.Meta)+int(part.Size()):]
	}
	require.NoError(t, w.Commit())
}

// Checksums hide the parsers from a fuzzer, so this recomputes them.
func FuzzOpenResealed(f *testing.F) {
	var files [][]byte
	for i := range indexfile.Variants() {
		files = append(files, smallFile(f, variant(i), 150))
		for at := 0; at < 2500; at += 211 {
			f.Add(uint8(i), []byte{byte(at), byte(at >> 8), 0x11})
		}
	}
	files = append(files, smallFile(f, Options{Sample: 128}, 300))
	f.Fuzz(func(t *testing.T, which uint8, edits []byte) {
		path := filepath.Join(t.TempDir(), "index.tg")
		reseal(t, files[int(which)%len(files)], edits, path)
		ix, err := Open(path)
		failures := []error{err}
		if err == nil {
			defer ix.Close()
			cpu.EachPath(func(string) {
				_, more := askEverything(ix)
				failures = append(append(failures, more...), ix.Verify())
			})
		}
		for _, err := range failures {
			known := err == nil || errors.Is(err, ErrDamaged) || errors.Is(err, ErrTooNew) || errors.Is(err, ErrUnknownVertex)
			require.True(t, known, fmt.Sprint(err))
		}
	})
}

func FuzzOpenBytes(f *testing.F) {
	f.Add(smallFile(f, Options{}, 3))
	f.Fuzz(func(t *testing.T, data []byte) {
		ix, err := OpenBytes(data)
		if err == nil {
			err = ix.Verify()
		}
		known := err == nil || errors.Is(err, ErrDamaged) || errors.Is(err, ErrNotIndex) || errors.Is(err, ErrTooNew) || errors.Is(err, ErrWrongKind)
		require.True(t, known, fmt.Sprint(err))
	})
}
