package main

import (
	"cmp"
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/dustin/go-humanize"
	"github.com/pbnjay/memory"

	"github.com/tgcsa/tgcsa/internal/front/request"
)

// limits is the keywords memory and temp_dir.
type limits struct {
	memory  int64
	tempDir string
}

var halfOfMemory = sync.OnceValue(func() int64 {
	total := cmp.Or(memory.TotalMemory(), 8<<30)
	container, err := memlimit.FromCgroup()
	if err == nil && container > 0 {
		total = min(total, container)
	}
	return int64(total / 2)
})

// takeLimits removes those keywords from the call, and applies them to the given limits.
func (c *call) takeLimits(l limits) (limits, error) {
	l.tempDir = cmp.Or(c.take("temp-dir"), l.tempDir)
	size := c.take("memory")
	if size == "" {
		l.memory = cmp.Or(l.memory, halfOfMemory())
		return l, nil
	}
	bytes, err := humanize.ParseBytes(size)
	if err != nil || bytes == 0 || bytes > math.MaxInt64 {
		return l, request.Usagef("memory=%q is not a size such as 512MiB or 2GiB", size)
	}
	l.memory = int64(bytes)
	return l, nil
}
