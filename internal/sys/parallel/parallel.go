// Package parallel spreads the loops of a build over the cores.
package parallel

import (
	"runtime"
	"sync"
)

// MinShare is the fewest items worth a goroutine. Tests lower it, so that tiny
// inputs take the parallel paths.
var MinShare = 1 << 15

// Workers is how many goroutines n items deserve, at least one.
func Workers(n int) int { return max(1, min(runtime.GOMAXPROCS(0), n/MinShare)) }

// Shares cuts [0, n) into that many even ranges and calls work on all at once.
func Shares(n, workers int, work func(worker, lo, hi int)) {
	var group sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		group.Go(func() { work(worker, n*worker/workers, n*(worker+1)/workers) })
	}
	work(0, 0, n/workers)
	group.Wait()
}

// Ranges is Shares with as many workers as n deserves.
func Ranges(n int, work func(lo, hi int)) {
	Shares(n, Workers(n), func(_, lo, hi int) { work(lo, hi) })
}

// Do runs the tasks at once and waits for them.
func Do(tasks ...func()) {
	Shares(len(tasks), len(tasks), func(task, _, _ int) { tasks[task]() })
}

// Gather sets dst[i] to table[indexes[i]]. Dst may be indexes.
func Gather(dst, table, indexes []uint32) {
	Ranges(len(indexes), func(lo, hi int) {
		dst := dst[lo:hi]
		for i, index := range indexes[lo:hi] {
			dst[i] = table[index]
		}
	})
}
