package container

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func protect(pages []byte, readable bool) error {
	access, was := uint32(windows.PAGE_NOACCESS), uint32(0)
	if readable {
		access = windows.PAGE_READONLY
	}
	return windows.VirtualProtect(uintptr(unsafe.Pointer(&pages[0])), uintptr(len(pages)), access, &was)
}

// evict does nothing on Windows, which trims mapped pages by itself.
func evict([]byte) {}
