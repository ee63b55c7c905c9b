package atomicfile

import "golang.org/x/sys/unix"

// StartSync starts to store some of the file, and does not wait. It promises
// nothing, and leaves any error for Sync to report.
func (f *File) StartSync(offset, length int64) {
	_ = unix.SyncFileRange(int(f.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE)
}
