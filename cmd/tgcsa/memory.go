package main

import (
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// memoryFlags are the flags of every command whose work may outgrow memory.
type memoryFlags struct{ size, tempDir string }

const (
	leastHonouredMemory = 48 << 20

	heapPerContact = 48 // about what the heap grows by while contacts are encoded
	smallBuildHeap = 64 << 20
)

func (f *memoryFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.size, "memory", "", "use about this `SIZE` of memory, such as 2GiB, and the disk beyond it (default: half of the machine's or container's)")
	cmd.Flags().StringVar(&f.tempDir, "temp-dir", "", "`FOLDER` for what does not fit in memory (default: that of the index)")
}

// apply sets the budget in the options, and holds the garbage collector to it.
func (f *memoryFlags) apply(cmd *cobra.Command, options *tgcsa.Options) error {
	budget := availableMemory() / 2
	if f.size != "" {
		var err error
		budget, err = humanize.ParseBytes(f.size)
		if err != nil || budget == 0 || budget > math.MaxInt64 {
			return usagef("--memory %q is not a size such as 512MiB or 2GiB", f.size)
		}
		if budget < leastHonouredMemory {
			notef(cmd, "note: --memory %s bounds the work, but the program itself needs up to %s", f.size, humanize.IBytes(leastHonouredMemory))
		}
	}
	options.Memory, options.TempDir = int64(budget), f.tempDir
	if os.Getenv("GOMEMLIMIT") == "" && budget > 0 {
		debug.SetMemoryLimit(max(options.Memory, leastHonouredMemory) - 16<<20)
	}
	return nil
}

// bound holds an answerer's totals and motifs to the budget.
func (f *memoryFlags) bound(cmd *cobra.Command, answerer *request.Answerer) error {
	var options tgcsa.Options
	err := f.apply(cmd, &options)
	answerer.Memory, answerer.TempDir = options.Memory, options.TempDir
	return err
}

// availableMemory is 0 if it is unknown.
func availableMemory() uint64 {
	total := memory.TotalMemory()
	limit, err := memlimit.FromCgroup()
	if err == nil && limit > 0 && (total == 0 || limit < total) {
		return limit
	}
	return total
}
