//go:build unix

package container

import "golang.org/x/sys/unix"

func protect(pages []byte, readable bool) error {
	if readable {
		return unix.Mprotect(pages, unix.PROT_READ)
	}
	return unix.Mprotect(pages, unix.PROT_NONE)
}

// evict is only advice, so a refusal changes nothing.
func evict(pages []byte) { _ = unix.Madvise(pages, unix.MADV_DONTNEED) }
