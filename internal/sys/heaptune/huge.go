package heaptune

import (
	"os"
	"runtime"
	"unsafe"
)

// leastHuge is the smallest block that holds a few whole huge pages.
const leastHuge = 8 << 20

// Large is make for an array that may be large, and will be filled. It asks for
// huge pages: where Linux gives them only on request, page faults can otherwise
// take longer than the work on the array.
func Large[T any](n int) []T {
	array := make([]T, n)
	if size := n * int(unsafe.Sizeof(array[0])); size >= leastHuge {
		start := unsafe.Pointer(&array[0])
		adviseHuge(unsafe.Slice((*byte)(start), size)[-uintptr(start)%uintptr(os.Getpagesize()):])
	}
	return array
}

// PreferHugePages asks for the same under the next bytes that the heap grows by.
func PreferHugePages(bytes int64) {
	if runtime.GOOS == "linux" && bytes >= leastHuge {
		// The block is never touched, so it takes no memory. Once it is collected,
		// its addresses go to the allocations that follow.
		Large[byte](int(min(bytes, 1<<30)))
		runtime.GC()
	}
}
