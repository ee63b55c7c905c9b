//go:build !amd64 || purego

package psi

// Here cpu.Assembly is false, so nothing calls these.

const noAssembly = "psi: this build has no assembly kernels"

func getAVX2(*vb, uint32) uint32                                                { panic(noAssembly) }
func mapAVX2(*vb, *uint32, int)                                                 { panic(noAssembly) }
func decodeGroupAVX2(*[groupRows]uint32, *byte, uint32, uint32, uint32, uint32) { panic(noAssembly) }
func mapSymbolsAVX2(*vb, *uint32, int)                                          { panic(noAssembly) }
func decodeGroupsAVX2(*vb, *uint32, uint32, int)                                { panic(noAssembly) }
