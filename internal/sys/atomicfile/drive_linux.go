package atomicfile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

func systemDrive(f *os.File) drive {
	const lustreMagic, gpfsMagic = 0x0BD00BD0, 0x47504653
	var info unix.Statfs_t
	if err := unix.Fstatfs(int(f.Fd()), &info); err != nil {
		return drive{shared: true}
	}
	switch uint32(info.Type) {
	case unix.CIFS_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.SMB_SUPER_MAGIC:
		return drive{shared: true, windowsRules: true}
	case unix.NFS_SUPER_MAGIC, unix.FUSE_SUPER_MAGIC, unix.V9FS_MAGIC, unix.CEPH_SUPER_MAGIC, unix.AFS_FS_MAGIC, lustreMagic, gpfsMagic:
		return drive{shared: true}
	}
	return drive{}
}

// lockOneByte takes a lock that belongs to f. A plain fcntl lock belongs to the
// process, and would end when any other descriptor of the file is closed.
func lockOneByte(f *os.File) error {
	err := unix.FcntlFlock(f.Fd(), unix.F_OFD_SETLK, &unix.Flock_t{Type: unix.F_WRLCK, Start: lockedByte, Len: 1})
	if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) {
		return ErrLocked
	}
	return err
}
