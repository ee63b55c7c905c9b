//go:build !purego

package cpu

import "golang.org/x/sys/cpu"

const kernels = "neon"

// needed says of each instruction set that the kernels use whether it is there.
// They keep to ARMv8.0, on which .ci/arm64 tests them.
func needed() map[string]bool { return map[string]bool{"ASIMD": cpu.ARM64.HasASIMD} }

func neededWide() map[string]bool { return nil }
