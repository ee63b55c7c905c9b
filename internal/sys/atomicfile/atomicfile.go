// Package atomicfile makes a file appear whole or not at all: it is written
// under a temporary name in its own folder, synced, and then renamed.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

// File is a file that is being written and is not yet at its path.
type File struct {
	*os.File
	path string
}

const tempSuffix = ".tgcsa-tmp"

// unpublished holds the temporary names of this process, as keys.
var unpublished sync.Map

// RemoveUnpublished removes every file that is still being written. It is for a
// process that is about to exit without running its deferred calls.
func RemoveUnpublished() {
	for name := range unpublished.Range {
		_ = os.RemoveAll(name.(string))
	}
}

// TempDir makes a folder within parent, or the system's temporary folder, that
// RemoveUnpublished removes too.
func TempDir(parent string) (dir string, remove func(), err error) {
	if dir, err = os.MkdirTemp(parent, "tgcsa-"); err != nil {
		return "", nil, err
	}
	unpublished.Store(dir, nil)
	return dir, func() {
		unpublished.Delete(dir)
		_ = os.RemoveAll(dir)
	}, nil
}

// Create starts a file for path. If path is a symbolic link, its target is what
// will be replaced, and an existing file passes its permissions on.
func Create(path string) (*File, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot write %s: it is not a regular file", path)
	}
	dir := filepath.Dir(path)
	removeAbandoned(dir)
	mode := fs.FileMode(0o666)
	if exists {
		mode = old.Mode().Perm()
	}
	temp, err := os.OpenFile(filepath.Join(dir, "."+rand.Text()[:12]+tempSuffix), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, Cause(err))
	}
	unpublished.Store(temp.Name(), nil)
	// Neither failure matters: not every file system has locks or permissions.
	_ = tryLock(temp)
	if exists {
		_ = temp.Chmod(mode)
	}
	return &File{File: temp, path: path}, nil
}

// removeAbandoned removes the temporary files of writers that were killed. A
// live writer holds a lock on its file, from just after it made it.
func removeAbandoned(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") || !strings.HasSuffix(entry.Name(), tempSuffix) {
			continue
		}
		if info, err := entry.Info(); err != nil || !info.Mode().IsRegular() || time.Since(info.ModTime()) < time.Minute {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		if f, err := os.OpenFile(path, os.O_RDWR, 0); err == nil {
			unowned := tryLock(f) == nil
			if f.Close() == nil && unowned {
				_ = os.Remove(path)
			}
		}
	}
}

// Cause strips the temporary name, which means nothing to a user, from err.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// Commit syncs the file and publishes it.
func (f *File) Commit(replace bool) error {
	if err := f.Sync(); err != nil {
		return fmt.Errorf("cannot write %s: %w", f.path, Cause(err))
	}
	return f.Publish(replace)
}

// Publish moves the file, which the caller has synced, to its path. Without
// replace, an existing file gives an error that wraps fs.ErrExist.
func (f *File) Publish(replace bool) error {
	err := f.Close()
	if err == nil {
		err = move(f.Name(), f.path, replace)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", f.path, Cause(err))
	}
	unpublished.Delete(f.Name())
	syncFolder(filepath.Dir(f.path))
	return nil
}

func move(from, to string, replace bool) error {
	if replace {
		return os.Rename(from, to)
	}
	// A link fails if the name is taken, which a rename does not.
	if err := os.Link(from, to); err == nil {
		return os.Remove(from)
	}
	if _, err := os.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return os.Rename(from, to)
}

// syncFolder makes a rename durable where the system can: Windows and some
// network file systems refuse, and by now the file is in place either way.
func syncFolder(dir string) {
	if runtime.GOOS == "windows" {
		return
	}
	if folder, err := os.Open(dir); err == nil {
		_ = folder.Sync()
		_ = folder.Close()
	}
}

// Abort removes the file unless it was published. It is meant for defer.
func (f *File) Abort() {
	if _, pending := unpublished.LoadAndDelete(f.Name()); pending {
		_ = f.Close()
		_ = os.Remove(f.Name())
	}
}

// ErrLocked means that another writer holds the file.
var ErrLocked = errors.New("another writer is changing the file; try again when it has finished")

// Lock opens the file at path as its only writer, until the result is closed.
// Readers are not held up.
func Lock(path string, flag int) (*os.File, error) {
	for {
		f, err := os.OpenFile(path, flag, 0)
		if err != nil {
			return nil, err
		}
		if err := tryLock(f); err != nil {
			return nil, errors.Join(fmt.Errorf("%s: %w", path, err), f.Close())
		}
		// The last writer may have renamed a new file over the one just locked.
		held, heldErr := f.Stat()
		named, namedErr := os.Stat(path)
		if heldErr == nil && namedErr == nil && os.SameFile(held, named) {
			return f, nil
		}
		if err := errors.Join(heldErr, namedErr, f.Close()); err != nil {
			return nil, err
		}
	}
}
