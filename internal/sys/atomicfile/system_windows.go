package atomicfile

import (
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

func systemDrive(f *os.File) drive {
	path, _ := filepath.Abs(f.Name())
	root, err := windows.UTF16PtrFromString(filepath.VolumeName(path) + `\`)
	return drive{shared: err != nil || windows.GetDriveType(root) != windows.DRIVE_FIXED, windowsRules: true}
}

func systemLock(f *os.File, _ drive) error {
	at := &windows.Overlapped{OffsetHigh: lockedByte >> 32}
	err := windows.LockFileEx(windows.Handle(f.Fd()), windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, at)
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return ErrLocked
	}
	return err
}

func running(pid int) bool {
	process, err := windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(pid))
	if err != nil {
		return !errors.Is(err, windows.ERROR_INVALID_PARAMETER) // which means no such process
	}
	state, _ := windows.WaitForSingleObject(process, 0)
	_ = windows.CloseHandle(process)
	return state != windows.WAIT_OBJECT_0
}

// move returns only when the new name is on disk, which os.Rename does not wait for.
func move(from, to string, replace bool) error {
	source, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	target, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	flags := uint32(windows.MOVEFILE_WRITE_THROUGH)
	if replace {
		flags |= windows.MOVEFILE_REPLACE_EXISTING
	}
	return windows.MoveFileEx(source, target, flags)
}

// syncFolder has nothing to add to move.
func syncFolder(string) error { return nil }
