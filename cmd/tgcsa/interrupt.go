package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
)

// gracePeriod is how long an interrupted command gets to stop by itself. It may
// be waiting for a pipe, or deep in a sort. A command that needs longer raises it.
var gracePeriod atomic.Int64

// interruptible returns a context that a signal cancels. If the command does not
// return soon after, or a second signal comes, the process removes its temporary
// files and exits, which every writer's order of steps makes safe.
func interruptible(parent context.Context) (context.Context, func()) {
	gracePeriod.Store(int64(500 * time.Millisecond))
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 2)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if s != syscall.SIGHUP || !signal.Ignored(s) { // as it is under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		<-signals
		cancel()
		select {
		case <-signals:
		case <-time.After(time.Duration(gracePeriod.Load())):
		}
		atomicfile.RemoveUnpublished()
		fmt.Fprintln(os.Stderr, "tgcsa: interrupted")
		os.Exit(1)
	}()
	return ctx, cancel
}
