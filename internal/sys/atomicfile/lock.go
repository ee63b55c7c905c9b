package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// ErrLocked means that another writer holds the file.
var ErrLocked = errors.New("another writer is changing the file; try again when it has finished")

// drive is what a file's place means for locking it.
type drive struct {
	// shared: other machines may write the file, and their locks may not work
	// even though ours does.
	shared bool
	// windowsRules: a lock keeps readers out of the bytes that it covers, and an
	// open file cannot be replaced. So it is on Windows, and on SMB from anywhere.
	windowsRules bool
}

// renamesOpenFiles is true on a local Unix disk, where a file is published with its lock held.
func (d drive) renamesOpenFiles() bool { return !d.shared && !d.windowsRules }

// lockedByte lies far past the end of any file, so locking it holds up no reader.
// Every system locks the same byte of a file on an SMB share.
const lockedByte = 1 << 62

// Tests replace these to stand on another kind of drive.
var (
	driveOf = systemDrive
	// tryLock takes the system's lock on f, which closing f or the end of the
	// process releases. An error other than ErrLocked means that there is none.
	tryLock = systemLock
	// refusesReaders reports whether the file cannot be read through a new descriptor.
	refusesReaders = firstByteIsLocked
)

// Locked is a file that is open for its only writer. Readers are not held up.
//
// The system's lock keeps other writers out. Where it does not work, or might not
// on another machine, a [marker] does. As a last defence, such as when someone
// removes a live marker, each change first checks that no other writer has been.
type Locked struct {
	file   *os.File // nil once closed
	path   string
	drive  drive
	marker *marker
	size   int64 // as this writer left it
}

// Acquire opens the file at path as its only writer, or returns [ErrLocked].
func Acquire(path string) (*Locked, error) {
	mandatory := false
	for {
		file, err := os.OpenFile(path, os.O_RDWR, 0)
		if err != nil {
			return nil, err
		}
		l := &Locked{file: file, path: followLinks(path), drive: driveOf(file)}
		if mandatory {
			l.drive = drive{shared: true, windowsRules: true}
		}
		lockErr := tryLock(file, l.drive)
		// SMB may hide behind FUSE or a virtual machine's shared folder.
		if lockErr == nil && !l.drive.windowsRules && refusesReaders(path) {
			mandatory = true
			_ = l.Close()
			continue
		}
		if err := l.exclude(lockErr); err != nil {
			return nil, errors.Join(fmt.Errorf("%s: %w", path, err), l.Close())
		}
		// The last writer may have renamed a new file over the one just locked.
		size, current, err := l.stat()
		if current {
			l.size = size
			return l, nil
		}
		if err := errors.Join(err, l.Close()); err != nil {
			return nil, err
		}
	}
}

func firstByteIsLocked(path string) bool {
	reader, err := os.Open(path)
	if err == nil {
		_, err = reader.Read(make([]byte, 1))
		_ = reader.Close()
	}
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EAGAIN)
}

// exclude adds what the system's lock, whose result was lockErr, leaves to a marker.
func (l *Locked) exclude(lockErr error) (err error) {
	if errors.Is(lockErr, ErrLocked) {
		return lockErr
	}
	systemLocked := lockErr == nil
	if systemLocked && !l.drive.shared {
		return clearMarker(l.path, true)
	}
	l.marker, err = placeMarker(l.path, systemLocked)
	if systemLocked && errors.Is(err, fs.ErrPermission) {
		return nil // appending needs no right to write in the folder
	}
	return err
}

// stat returns the file's size, and whether it is still the one at its path.
func (l *Locked) stat() (size int64, current bool, err error) {
	held, err := l.file.Stat()
	if err != nil {
		return 0, false, err
	}
	named, err := os.Stat(l.path)
	if err != nil {
		return 0, false, err
	}
	return held.Size(), os.SameFile(held, named), nil
}

// check returns ErrLocked if another writer has got in after all.
func (l *Locked) check() error {
	size, current, err := l.stat()
	switch {
	case err != nil:
		return err
	case !current || size != l.size:
		return ErrLocked
	case l.marker != nil:
		return l.marker.check()
	}
	return clearMarker(l.path, true)
}

// Stat describes the file.
func (l *Locked) Stat() (fs.FileInfo, error) { return l.file.Stat() }

// WriteAt writes in place.
func (l *Locked) WriteAt(p []byte, offset int64) (int, error) {
	if err := l.check(); err != nil {
		return 0, err
	}
	n, err := l.file.WriteAt(p, offset)
	if err != nil {
		l.size, _, _ = l.stat() // n leaves out the part of a write that fitted
	} else if n > 0 {
		l.size = max(l.size, offset+int64(n))
	}
	return n, err
}

// Truncate changes the size of the file.
func (l *Locked) Truncate(size int64) error {
	if err := l.check(); err != nil {
		return err
	}
	if err := l.file.Truncate(size); err != nil {
		return err
	}
	l.size = size
	return nil
}

// Sync waits until what was written is on disk.
func (l *Locked) Sync() error { return l.file.Sync() }

// Replace publishes f, which the caller has synced, over the locked file, with
// the errors of [File.Publish]. Only Close may follow.
func (l *Locked) Replace(f *File) error {
	err := l.check()
	if err == nil && l.drive.windowsRules {
		err = l.tradeFileForMarker()
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", l.path, Cause(err))
	}
	return f.Publish(true)
}

// tradeFileForMarker closes the file, and with it the system's lock, without
// letting another writer in.
func (l *Locked) tradeFileForMarker() (err error) {
	if l.marker == nil {
		l.marker, err = placeMarker(l.path, true)
	}
	if err == nil {
		err = l.marker.standAlone()
	}
	if err != nil {
		return err
	}
	file := l.file
	l.file = nil
	return file.Close()
}

// Close lets the next writer in. A second call does nothing.
func (l *Locked) Close() error {
	file, marker := l.file, l.marker
	l.file, l.marker = nil, nil
	if marker != nil {
		marker.release()
	}
	if file == nil {
		return nil
	}
	return file.Close()
}
