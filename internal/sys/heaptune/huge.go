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

// Scattered is make for an array that will be read at random. From a megabyte on it
// gets whole huge pages, as finding a small page costs more than the read itself.
func Scattered[T any](n int) []T {
	const hugePage = 2 << 20
	var one T
	size := int(unsafe.Sizeof(one))
	if runtime.GOOS != "linux" || n*size < hugePage/2 {
		return make([]T, n)
	}
	whole := (n*size + hugePage - 1) &^ (hugePage - 1)
	array := make([]T, (whole+hugePage)/size+1)
	skipped := int(-uintptr(unsafe.Pointer(&array[0])) % hugePage)
	adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&array[0])), skipped+whole)[skipped:])
	first := (skipped + size - 1) / size
	return array[first : first+n : first+max(n, whole/size-1)]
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
