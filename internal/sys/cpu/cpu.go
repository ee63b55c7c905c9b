// Package cpu holds the switch between the assembly kernels and their Go twins.
package cpu

import "golang.org/x/sys/cpu"

// capable says that this build has assembly kernels and this processor runs
// them. The build tag purego, or GODEBUG=cpu.avx2=off, makes it false.
var capable = builtWithAssembly && cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 && cpu.X86.HasPOPCNT

// Assembly selects the assembly kernels. Only tests change it.
var Assembly = capable

// Kernels names the kernels in use.
func Kernels() string {
	if Assembly {
		return "avx2"
	}
	return "portable"
}

// EachPath calls test with each set of kernels that can run here selected.
func EachPath(test func(name string)) {
	defer func(was bool) { Assembly = was }(Assembly)
	Assembly = false
	test(Kernels())
	if Assembly = capable; Assembly {
		test(Kernels())
	}
}
