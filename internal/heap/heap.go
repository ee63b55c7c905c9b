// Package heap suits the Go heap to building an index. Its settings hold for the
// whole process, so only a command chooses them, never the library.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

var eager atomic.Bool

// CollectEagerly is for encoding. The heap is then a few large arrays with no
// pointers, so collecting is cheap, and lets each stage reuse the last one's memory.
func CollectEagerly() { collectAt(15) }

// CollectByStage is for encoding so few contacts that their garbage does no harm.
// It leaves collecting to Reclaim and the memory limit. The runtime then stops
// handing pages back between stages, only to fault them in again.
func CollectByStage() {
	runtime.GC()
	collectAt(-1)
}

func collectAt(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
		eager.Store(true)
	}
}

// Reclaim is for a stage that has just let go of arrays over that many contacts.
// In a command it frees them before the next stage makes its own.
func Reclaim(contacts int) {
	if contacts >= 1<<17 && eager.Load() {
		runtime.GC()
	}
}

// PreferHugePages asks for huge pages under the next bytes that the heap grows by.
// Where Linux gives them only on request, page faults otherwise take up to a third
// of a build.
func PreferHugePages(bytes int64) {
	if runtime.GOOS == "linux" && bytes >= 8<<20 {
		// The block is never touched, so it takes no memory. Once it is collected,
		// its addresses go to the allocations that follow.
		adviseHuge(make([]byte, min(bytes, 1<<30)))
		runtime.GC()
	}
}
