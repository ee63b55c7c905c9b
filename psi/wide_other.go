//go:build !amd64 || purego

package psi

// Here cpu.Wide is false, so nothing calls these.

const noWide = "psi: this build has no AVX-512 kernels"

func decodeGroupsWide(*vb, *uint32, uint32, int) { panic(noWide) }
func mapSymbolsWide(*vb, *uint32, int)           { panic(noWide) }
