// Package atomicfile makes a file appear whole or not at all: it is written
// under a temporary name in its own folder, synced, and then renamed. It
// also keeps a file to one writer at a time, on network drives too.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// File is a file that is being written and is not yet at its path.
type File struct {
	*os.File
	path  string
	drive drive
}

const tempSuffix = ".tgcsa-tmp"

func tempName(dir string) string { return filepath.Join(dir, "."+rand.Text()[:12]+tempSuffix) }

// ErrNotDurable means that a change is in the file, where readers see it, but
// that a power cut could still undo it.
var ErrNotDurable = errors.New("the change is stored, but not known to be on disk")

// Step is a part of publishing that can fail.
type Step int

// The steps, in their order.
const (
	Rename Step = iota
	SyncFolder
)

// Intercept is asked before each step. Tests replace it to make one fail.
var Intercept = func(Step) error { return nil }

// Create starts a file for path. If path is a symbolic link, its target is what
// will be replaced, and an existing file passes its permissions on.
func Create(path string) (*File, error) {
	path = followLinks(path)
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
	temp, err := os.OpenFile(tempName(dir), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, fmt.Errorf("cannot write %s: %w", path, Cause(err))
	}
	unpublished.Store(temp.Name(), temp)
	// Neither failure matters: not every file system has locks or permissions.
	f := &File{File: temp, path: path, drive: driveOf(temp)}
	_ = tryLock(temp, f.drive)
	if exists {
		_ = temp.Chmod(mode)
	}
	return f, nil
}

func followLinks(path string) string {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return target
}

// removeAbandoned removes the temporary files of writers that were killed. A
// live writer holds a lock on its file, from just after it made it. Where that
// lock has gaps, or while the file is still empty, it is left for a minute.
func removeAbandoned(dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") || !strings.HasSuffix(entry.Name(), tempSuffix) {
			continue
		}
		info, err := entry.Info()
		if err != nil || !info.Mode().IsRegular() {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		f, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			continue
		}
		d := driveOf(f)
		lockTells := info.Size() > 0 && d.renamesOpenFiles() || time.Since(info.ModTime()) >= time.Minute
		unowned := lockTells && tryLock(f, d) == nil
		_ = f.Close()
		if unowned {
			_ = os.Remove(path)
		}
	}
}

// Cause strips the temporary name, which means nothing to a user, from err.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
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
// replace, an existing file gives an error that wraps fs.ErrExist. After any
// error but [ErrNotDurable], nothing has changed.
func (f *File) Publish(replace bool) error {
	var err error
	if f.drive.renamesOpenFiles() {
		defer f.Close() // its lock shows that it is not abandoned
	} else {
		err = f.Close()
	}
	if err == nil {
		err = Intercept(Rename)
	}
	if err == nil {
		err = move(f.Name(), f.path, replace)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", f.path, Cause(err))
	}
	unpublished.Delete(f.Name())
	err = Intercept(SyncFolder)
	if err == nil {
		err = syncFolder(filepath.Dir(f.path))
	}
	if err != nil {
		return fmt.Errorf("%s: %w: %w", f.path, ErrNotDurable, Cause(err))
	}
	return nil
}

// Abort removes the file unless it was published. It is meant for defer.
func (f *File) Abort() {
	_, pending := unpublished.LoadAndDelete(f.Name())
	if pending {
		_ = f.Close()
		_ = os.Remove(f.Name())
	}
}
