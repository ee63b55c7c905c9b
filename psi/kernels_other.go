//go:build (!amd64 && !arm64) || purego

package psi

// Here cpu.Assembly is false, so nothing calls these.

const noAssembly = "psi: this build has no assembly kernels"

func getKernel(*vb, uint32) uint32                                                { panic(noAssembly) }
func mapKernel(*vb, *uint32, int)                                                 { panic(noAssembly) }
func decodeGroupKernel(*[groupRows]uint32, *byte, uint32, uint32, uint32, uint32) { panic(noAssembly) }
func mapSymbolsKernel(*vb, *uint32, int)                                          { panic(noAssembly) }
func decodeGroupsKernel(*vb, *uint32, uint32, int)                                { panic(noAssembly) }
