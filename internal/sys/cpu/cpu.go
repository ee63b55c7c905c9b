// Package cpu holds the switch between the assembly kernels and their Go twins.
package cpu

// capable says that this build has assembly kernels and this processor runs them.
// The build tag purego makes it false, and so does GODEBUG=cpu.avx2=off on amd64
// or GODEBUG=cpu.asimd=off on arm64.
var capable = hasAll(needed())

func hasAll(sets map[string]bool) bool {
	for _, present := range sets {
		if !present {
			return false
		}
	}
	return len(sets) > 0
}

// wideCapable says that it also runs those for AVX-512. GODEBUG=cpu.avx512f=off
// makes it false.
var wideCapable = capable && hasAll(neededWide())

// Assembly selects the assembly kernels. Only tests change it.
var Assembly = capable

// Wide does the same for the kernels that have a version for AVX-512.
var Wide = wideCapable

// Kernels names the kernels in use.
func Kernels() string {
	switch {
	case Wide:
		return "avx512"
	case Assembly:
		return kernels
	}
	return "portable"
}

// EachPath calls test with each set of kernels that can run here selected.
func EachPath(test func(name string)) {
	defer func(assembly, wide bool) { Assembly, Wide = assembly, wide }(Assembly, Wide)
	Assembly, Wide = false, false
	test(Kernels())
	if capable {
		Assembly = true
		test(Kernels())
	}
	if wideCapable {
		Wide = true
		test(Kernels())
	}
}
