//go:build (!amd64 && !arm64) || purego

package rowfilter

// Here cpu.Assembly is false, so nothing calls these.

const noAssembly = "rowfilter: this build has no assembly kernels"

func keepKernel(*uint32, int, uint32, uint32) int                          { panic(noAssembly) }
func keepTriplesKernel(*uint32, *uint32, *uint32, int, uint32, uint32) int { panic(noAssembly) }
func lookupKernel(*uint32, int, *byte, uint32, uint32)                     { panic(noAssembly) }
func judgeKernel(*uint32, *uint32, int, *byte, *[6]uint32) int             { panic(noAssembly) }
func overlappingKernel(*Stretches, int64, int64) uint16                    { panic(noAssembly) }
func keepTaggedKernel(*uint32, *uint32, *byte, uint32, uint32, uint16) int { panic(noAssembly) }
func prefetchKernel(*byte, int)                                            { panic(noAssembly) }
func stampedKernel(*Verdict, int, *byte, int, byte, byte)                  { panic(noAssembly) }
func keepWithinKernel(*uint32, *uint32, *Verdict, int, uint32) int         { panic(noAssembly) }
