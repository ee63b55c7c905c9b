package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"iter"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/testkit/generate"
)

// usage is what one run of the command took.
type usage struct {
	elapsed, cpu time.Duration
	peak         int64 // bytes resident, or 0 where the system does not say
}

// command runs the real tgcsa, which it builds first if need be.
func (r *run) command(ctx context.Context, args ...string) (usage, error) {
	binary := filepath.Join(r.dir, "tgcsa.exe")
	if _, err := os.Stat(binary); err != nil {
		compile := exec.CommandContext(ctx, "go", "build", "-C", "..", "-o", binary, "./cmd/tgcsa")
		if output, err := compile.CombinedOutput(); err != nil {
			return usage{}, fmt.Errorf("cannot build tgcsa; run this from the bench folder: %w: %s", err, output)
		}
	}
	return runCommand(ctx, binary, args...)
}

func runCommand(ctx context.Context, binary string, args ...string) (usage, error) {
	var output bytes.Buffer
	cmd := exec.CommandContext(ctx, binary, args...)
	cmd.Stderr = &output
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return usage{}, err
	}
	done, peak := make(chan struct{}), make(chan int64)
	go func() { peak <- watchPeak(cmd.Process.Pid, done) }()
	err := cmd.Wait()
	elapsed := time.Since(began)
	close(done)
	if err != nil {
		err = fmt.Errorf("tgcsa %s: %w: %s", args[0], err, output.Bytes())
	}
	return usage{elapsed, cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), <-peak}, err
}

// watchPeak follows a process's high-water mark on Linux. The figure from wait
// would not do: a child starts with its parent's.
func watchPeak(pid int, done <-chan struct{}) (peak int64) {
	// A quick command needs quick looks, which would slow a long one.
	for wait := 100 * time.Microsecond; ; wait = min(wait+wait/32, 5*time.Millisecond) {
		select {
		case <-done:
			return peak
		case <-time.After(wait):
		}
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		if _, rest, found := bytes.Cut(status, []byte("VmHWM:")); found {
			var kibibytes int64
			if _, err := fmt.Sscan(string(rest), &kibibytes); err == nil {
				peak = kibibytes << 10
			}
		}
	}
}

// writeText stores contacts as a text file, and returns its path.
func (r *run) writeText(name string, contacts iter.Seq[layout.Contact]) (string, error) {
	f, err := os.Create(filepath.Join(r.dir, name))
	if err != nil {
		return "", err
	}
	// Syncing keeps the write-back out of the timings that follow.
	return f.Name(), errors.Join(generate.WriteText(f, contacts), f.Sync(), f.Close())
}
