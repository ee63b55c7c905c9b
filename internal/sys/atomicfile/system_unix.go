//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

func systemLock(f *os.File, d drive) error {
	if d.windowsRules {
		// Here flock would lock every byte against every other descriptor.
		return lockOneByte(f)
	}
	err := unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if errors.Is(err, unix.EWOULDBLOCK) {
		return ErrLocked
	}
	return err
}

func running(pid int) bool { return !errors.Is(unix.Kill(pid, 0), unix.ESRCH) }

func move(from, to string, replace bool) error {
	if replace {
		return os.Rename(from, to)
	}
	// A link fails if the name is taken, which a rename does not.
	if err := os.Link(from, to); err == nil {
		_ = os.Remove(from) // the file is in place, and a later writer removes the spare name
		return nil
	}
	if _, err := os.Lstat(to); err == nil {
		return fs.ErrExist
	}
	return os.Rename(from, to)
}

// syncFolder makes a rename durable. A folder that may not be read, or a file
// system that does not sync folders, is no failure: nothing more can be done there.
func syncFolder(dir string) error {
	folder, err := os.Open(dir)
	if err == nil {
		err = folder.Sync()
		_ = folder.Close()
	}
	for _, refusal := range []error{fs.ErrPermission, errors.ErrUnsupported, unix.EINVAL, unix.EBADF, unix.ENOTTY} {
		if errors.Is(err, refusal) {
			return nil
		}
	}
	return err
}
