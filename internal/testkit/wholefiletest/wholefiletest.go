// Package wholefiletest holds what the tests of live graphs, archives and
// weights share.
package wholefiletest

import (
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
	"github.com/tgcsa/tgcsa/internal/testkit/faults"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Label names vertex i in one of three styles: small numbers, numbers far
// apart, or numbers among text.
func Label(style, i int) string {
	switch {
	case style%3 == 1:
		return strconv.Itoa(i * 1_000_000_007)
	case style%3 == 2 && i%5 == 3:
		return "0" + strconv.Itoa(i)
	}
	return strconv.Itoa(i)
}

// Order returns the comparison by which a graph with these labels sorts them.
func Order(all []string) func(a, b string) int {
	if slices.ContainsFunc(all, func(label string) bool { _, plain := labels.Number(label); return !plain }) {
		return strings.Compare
	}
	return func(a, b string) int {
		x, _ := labels.Number(a)
		y, _ := labels.Number(b)
		return cmp.Compare(x, y)
	}
}

// Picker turns a fuzzer's bytes into choices below n, and then into zeros.
func Picker(choices []byte) func(n int) int {
	return func(n int) (choice int) {
		if len(choices) > 0 {
			choice, choices = int(choices[0])%n, choices[1:]
		}
		return choice
	}
}

// Rows returns the fields of each line of a public data set, or skips the test.
// The caller is a package two folders below the project's root.
func Rows(t testing.TB, name string) (rows [][]string) {
	f, err := os.Open(filepath.Join("..", "..", "..", "shared", "data", name))
	if err != nil {
		t.Skip(err)
	}
	defer f.Close()
	var r io.Reader = f
	if strings.HasSuffix(name, ".gz") {
		r, err = gzip.NewReader(f)
		require.NoError(t, err)
	}
	text, err := io.ReadAll(r)
	require.NoError(t, err)
	for line := range strings.Lines(strings.ReplaceAll(string(text), ",", " ")) {
		rows = append(rows, strings.Fields(line))
	}
	return rows
}

// Saved returns the file that holds value.
func Saved[T any](t testing.TB, format wholefile.Format[T], value T) []byte {
	path := filepath.Join(t.TempDir(), "saved")
	require.NoError(t, format.Save(path, value, false))
	return contents(t, path)
}

func contents(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

// CheckFiles holds a format to the rules for bad files and failed writes.
// Replace must store something other than value at the path, where value is.
func CheckFiles[T any](t *testing.T, format wholefile.Format[T], value T, replace func(path string) error) {
	dir := t.TempDir()
	path := filepath.Join(dir, "file")
	_, err := format.Open(path)
	require.ErrorIs(t, err, fs.ErrNotExist)
	require.NoError(t, format.Save(path, value, false))
	require.ErrorIs(t, format.Save(path, value, false), fs.ErrExist)
	good := contents(t, path)
	require.EqualValues(t, len(good), wholefile.Size(format.Encode(value)))

	refused := errors.New("refused")
	require.ErrorIs(t, format.Update(path, value, func(T) error {
		require.ErrorIs(t, replace(path), tgcsa.ErrLocked)
		return refused
	}), refused)

	for step := 1; ; step++ {
		require.Equal(t, good, contents(t, path))
		faults.FailAt(step, func() { err = replace(path) })
		entries, _ := os.ReadDir(dir)
		require.Len(t, entries, 1, "no temporary file stays")
		if err == nil || errors.Is(err, tgcsa.ErrNotDurable) {
			require.Greater(t, step, 4)
			require.NotEqual(t, good, contents(t, path))
			break
		}
		require.ErrorIs(t, err, faults.ErrInjected)
	}

	refuses := func(data []byte, want error) {
		require.NoError(t, os.WriteFile(path, data, 0o600))
		require.ErrorIs(t, format.Update(path, value, func(T) error { return nil }), want)
		require.Equal(t, data, contents(t, path))
	}
	refuses([]byte("source,target\n"), tgcsa.ErrNotIndex)
	other := format
	other.Kind = container.Index
	refuses(Saved(t, other, value), tgcsa.ErrWrongKind)
	for at := 544; at < len(good); at += 7 {
		changed := slices.Clone(good)
		changed[at] ^= 0x10
		refuses(changed, tgcsa.ErrDamaged)
		refuses(good[:at], tgcsa.ErrDamaged)
	}
}

// FuzzDecoder feeds a format changed parts, as if their checksums held. It must
// call them damaged, or give a value whose contents survive being stored again.
// With no fuzzing it still tries a change in each byte of the seeds.
func FuzzDecoder[T any](f *testing.F, format wholefile.Format[T], contentsOf func(T) any, seeds ...T) {
	check := func(t testing.TB, dictionary, body []byte) {
		value, err := format.Parse(dictionary, body)
		if err != nil {
			require.ErrorIs(t, err, tgcsa.ErrDamaged)
			return
		}
		again, err := format.Parse(format.Encode(value))
		require.NoError(t, err)
		require.Equal(t, contentsOf(value), contentsOf(again))
	}
	for _, seed := range seeds {
		dictionary, body := format.Encode(seed)
		f.Add(slices.Clone(dictionary), slices.Clone(body))
		for _, part := range [][]byte{dictionary, body} {
			for bit := 0; bit < 8*len(part); bit += 3 {
				part[bit/8] ^= 1 << (bit % 8)
				check(f, dictionary, body)
				part[bit/8] ^= 1 << (bit % 8)
			}
		}
	}
	f.Fuzz(func(t *testing.T, dictionary, body []byte) { check(t, dictionary, body) })
}
