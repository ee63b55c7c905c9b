package atomicfile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func systemDrive(f *os.File) drive {
	var info unix.Statfs_t
	if err := unix.Fstatfs(int(f.Fd()), &info); err != nil {
		return drive{shared: true}
	}
	return drive{shared: info.Flags&unix.MNT_LOCAL == 0, windowsRules: unix.ByteSliceToString(info.Fstypename[:]) == "smbfs"}
}

// lockOneByte leaves SMB shares to the marker: macOS locks only whole files there.
func lockOneByte(*os.File) error { return errors.ErrUnsupported }
