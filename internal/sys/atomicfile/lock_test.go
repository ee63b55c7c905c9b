package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// places are the kinds of drive that a writer may find itself on.
var places = map[string]func(){
	"local":      func() {},
	"network":    func() { driveOf = func(*os.File) drive { return drive{true, runtime.GOOS == "windows"} } },
	"smb":        func() { driveOf = func(*os.File) drive { return drive{true, true} } },
	"hidden smb": func() { refusesReaders = func(string) bool { return true } },
	"no locks":   func() { tryLock = func(*os.File, drive) error { return syscall.ENOLCK } },
}

func standOn(t *testing.T, place string) {
	reset := func() { driveOf, tryLock, refusesReaders = systemDrive, systemLock, firstByteIsLocked }
	reset()
	t.Cleanup(reset)
	places[place]()
}

func everywhere(t *testing.T, test func(t *testing.T, place, path string)) {
	for place := range places {
		t.Run(place, func(t *testing.T) {
			standOn(t, place)
			path := existing(t)
			test(t, place, path)
			left, err := os.ReadDir(filepath.Dir(path))
			require.NoError(t, err)
			require.Len(t, left, 1)
		})
	}
}

func existing(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "file")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func acquire(t *testing.T, path string) *Locked {
	l, err := Acquire(path)
	require.NoError(t, err)
	t.Cleanup(func() { l.Close() })
	return l
}

func requireLocked(t *testing.T, path string) {
	_, err := Acquire(path)
	require.ErrorIs(t, err, ErrLocked)
}

func TestOneWriterAndAnyReader(t *testing.T) {
	everywhere(t, func(t *testing.T, _, path string) {
		l := acquire(t, path)
		requireContent(t, "old", path)
		requireLocked(t, path) // closing the reader's descriptor has not ended the lock
		defer func(was func(Step) error) { Intercept = was }(Intercept)
		Intercept = func(step Step) error {
			if step == Rename {
				requireLocked(t, path)
			}
			return nil
		}
		require.NoError(t, l.Replace(start(t, path, "new")))
		require.NoError(t, l.Close())
		requireContent(t, "new", path)
		require.NoError(t, acquire(t, path).Close())
	})
}

func TestConcurrentWritersLoseNothing(t *testing.T) {
	everywhere(t, func(t *testing.T, _, path string) {
		var stored atomic.Int64
		var writers sync.WaitGroup
		for range 4 {
			writers.Go(func() {
				for range 100 {
					err := addByte(path)
					if err == nil {
						stored.Add(1)
					} else {
						assert.ErrorIs(t, err, ErrLocked)
					}
				}
			})
		}
		writers.Wait()
		require.Positive(t, stored.Load())
		requireContent(t, "old"+strings.Repeat("x", int(stored.Load())), path)
	})
}

func addByte(path string) error {
	l, err := Acquire(path)
	if err != nil {
		return err
	}
	size := l.size
	runtime.Gosched()
	_, err = l.WriteAt([]byte("x"), size)
	return errors.Join(err, l.Close())
}

func TestAKilledWriterHoldsNothing(t *testing.T) {
	const placeVariable, pathVariable = "TGCSA_TEST_PLACE", "TGCSA_TEST_LOCK"
	if path := os.Getenv(pathVariable); path != "" {
		standOn(t, os.Getenv(placeVariable))
		acquire(t, path)
		fmt.Println("locked")
		_, _ = io.Copy(io.Discard, os.Stdin) // until it is killed
		return
	}
	only := "-test.run=^" + t.Name() + "$"
	everywhere(t, func(t *testing.T, place, path string) {
		child := exec.Command(os.Args[0], only)
		child.Env = append(os.Environ(), placeVariable+"="+place, pathVariable+"="+path)
		_, err := child.StdinPipe()
		require.NoError(t, err)
		out, err := child.StdoutPipe()
		require.NoError(t, err)
		require.NoError(t, child.Start())
		line, _ := bufio.NewReader(out).ReadString('\n')
		_, whileAlive := Acquire(path)
		require.NoError(t, child.Process.Kill())
		require.Error(t, child.Wait())
		require.Equal(t, "locked\n", line)
		require.ErrorIs(t, whileAlive, ErrLocked)
		require.NoError(t, acquire(t, path).Close())
	})
}

func TestMachinesWithAndWithoutLocksKeepEachOtherOut(t *testing.T) {
	for _, order := range [][2]string{{"network", "no locks"}, {"smb", "no locks"}, {"no locks", "network"}, {"no locks", "local"}} {
		path := existing(t)
		standOn(t, order[0])
		acquire(t, path)
		standOn(t, order[1])
		requireLocked(t, path)
	}
}

func TestTheMarkerOfAnotherMachineIsNamedAndKept(t *testing.T) {
	standOn(t, "no locks")
	path := existing(t)
	far := marker{markerFolder(path), owner{1 << 30, false, "elsewhere", "nonce", "far"}}
	require.NoError(t, os.Mkdir(far.folder, 0o700))
	require.NoError(t, os.WriteFile(far.file(), nil, 0o600))
	_, err := Acquire(path)
	require.ErrorIs(t, err, ErrLocked)
	require.ErrorContains(t, err, "on far; if that has ended, remove the folder")
	require.NoError(t, far.check())
}

func TestAWriterThatWasOvertakenChangesNothing(t *testing.T) {
	// The first has no marker to see, or has had it removed by hand.
	for _, place := range []string{"local", "no locks"} {
		path := existing(t)
		standOn(t, place)
		first := acquire(t, path)
		require.NoError(t, os.RemoveAll(markerFolder(path)))
		standOn(t, "no locks")
		second := acquire(t, path)
		_, err := first.WriteAt([]byte("1"), 3)
		require.ErrorIs(t, err, ErrLocked)
		_, err = second.WriteAt([]byte("2"), 3)
		require.NoError(t, err)
		require.NoError(t, second.Close())
		require.ErrorIs(t, first.Truncate(3), ErrLocked)
		require.ErrorIs(t, first.Replace(start(t, path, "1")), ErrLocked)
		requireContent(t, "old2", path)
	}
}

func TestAForcedExitLeavesNothing(t *testing.T) {
	everywhere(t, func(t *testing.T, _, path string) {
		acquire(t, path)
		start(t, path, "unfinished")
		RemoveUnpublished()
	})
}
