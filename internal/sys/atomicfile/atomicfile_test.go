package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func start(t *testing.T, path, content string) *File {
	f, err := Create(path)
	require.NoError(t, err)
	t.Cleanup(f.Abort)
	_, err = f.WriteString(content)
	require.NoError(t, err)
	return f
}

func requireContent(t *testing.T, want, path string) {
	got, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Equal(t, want, string(got))
}

func TestTheSecondOfTwoNewFilesDoesNotReplaceTheFirst(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	first, second := start(t, path, "first"), start(t, path, "second")
	require.NoFileExists(t, path)
	require.NoError(t, first.Commit(false))
	require.ErrorIs(t, second.Commit(false), fs.ErrExist)
	requireContent(t, "first", path)
}

func TestReplacingKeepsLinksAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and modes")
	}
	path, link := filepath.Join(t.TempDir(), "file"), filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	require.NoError(t, os.Symlink(path, link))
	require.NoError(t, start(t, link, "new").Commit(true))
	requireContent(t, "new", path)
	info, err := os.Stat(path)
	require.NoError(t, err)
	require.Equal(t, fs.FileMode(0o600), info.Mode())
}

func TestOnlyAbandonedFilesAreRemoved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	killed, slow := start(t, path, "killed"), start(t, path, "slow")
	require.NoError(t, killed.Close())
	for _, f := range []*File{killed, slow} {
		require.NoError(t, os.Chtimes(f.Name(), time.Time{}, time.Now().Add(-time.Hour)))
	}
	start(t, path, "next")
	require.NoFileExists(t, killed.Name())
	require.FileExists(t, slow.Name())
}

func TestALocalDiskNeedsNoWaitToRemoveAnAbandonedFile(t *testing.T) {
	defer func(was func(Step) error) { Intercept = was }(Intercept)
	for _, shared := range []bool{false, true} {
		standOn(t, "local")
		onWindows := runtime.GOOS == "windows"
		driveOf = func(*os.File) drive { return drive{shared, onWindows} }
		path := filepath.Join(t.TempDir(), "file")
		killed, justMade, publishing := start(t, path, "secret"), start(t, path, ""), start(t, path, "new")
		require.NoError(t, errors.Join(killed.Close(), justMade.Close()))
		Intercept = func(Step) error {
			removeAbandoned(filepath.Dir(path))
			return nil
		}
		require.NoError(t, publishing.Commit(false))
		require.FileExists(t, justMade.Name())
		_, err := os.Stat(killed.Name())
		require.Equal(t, shared || onWindows, err == nil)
	}
}

func TestAFailureSaysWhetherTheFileChanged(t *testing.T) {
	defer func(was func(Step) error) { Intercept = was }(Intercept)
	for failing, content := range map[Step]string{Rename: "old", SyncFolder: "new"} {
		Intercept = func(step Step) error {
			if step == failing {
				return io.ErrShortWrite
			}
			return nil
		}
		path := existing(t)
		err := start(t, path, "new").Commit(true)
		require.ErrorIs(t, err, io.ErrShortWrite)
		require.Equal(t, content == "new", errors.Is(err, ErrNotDurable))
		requireContent(t, content, path)
	}
}
