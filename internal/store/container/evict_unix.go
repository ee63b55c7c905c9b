//go:build unix

package container

import (
	"os"

	"golang.org/x/sys/unix"
)

// Evict says that a part that was read is not needed for now, so that one pass
// over a large file does not make all of it resident. Its bytes stay readable.
func (f *File) Evict(p Part) {
	if f.mapped != nil {
		// It is only advice, so a refusal changes nothing.
		_ = unix.Madvise(f.mapped[p.at.offset&^int64(os.Getpagesize()-1):p.at.end()], unix.MADV_DONTNEED)
	}
}
