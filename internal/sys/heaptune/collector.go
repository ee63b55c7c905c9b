// Package heaptune suits the Go heap to a few large arrays. The collector's settings
// hold for the whole process, so only a command chooses them, never the library.
package heaptune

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
