//go:build !amd64 || purego

package rowfilter

// Here cpu.Assembly is false, so nothing calls these.

const noAssembly = "rowfilter: this build has no assembly kernels"

func keepAVX2(*uint32, int, uint32, uint32) int                          { panic(noAssembly) }
func keepTriplesAVX2(*uint32, *uint32, *uint32, int, uint32, uint32) int { panic(noAssembly) }
func lookupAVX2(*uint32, int, *byte, uint32, uint32)                     { panic(noAssembly) }
func judgeAVX2(*uint32, *uint32, int, *byte, *[6]uint32) int             { panic(noAssembly) }
func overlappingAVX2(*Stretches, int64, int64) uint16                    { panic(noAssembly) }
func keepTaggedAVX2(*uint32, *uint32, *byte, uint32, uint32, uint16) int { panic(noAssembly) }
func prefetchAVX2(*byte, int)                                            { panic(noAssembly) }
