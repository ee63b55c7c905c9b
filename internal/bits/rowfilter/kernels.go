//go:build (amd64 || arm64) && !purego

package rowfilter

// In these, n is positive and a range is [lo, lo+span].

//go:noescape
func keepKernel(values *uint32, n int, lo, span uint32) int

//go:noescape
func keepTriplesKernel(keys, a, b *uint32, n int, lo, span uint32) int

//go:noescape
func lookupKernel(indexes *uint32, n int, table *byte, width, last uint32)

//go:noescape
func judgeKernel(rows, unsure *uint32, n int, leaves *byte, limits *[6]uint32) int

//go:noescape
func overlappingKernel(s *Stretches, maxFirst, minLast int64) uint16

//go:noescape
func keepTaggedKernel(values, rows *uint32, nibbles *byte, lo, hi uint32, live uint16) int

// prefetchKernel hints at one or more cache lines. It reads nothing, so it needs no twin.
//
//go:noescape
func prefetchKernel(data *byte, lines int)

//go:noescape
func stampedKernel(verdicts *Verdict, n int, stamps *byte, stride int, first, second byte)

//go:noescape
func keepWithinKernel(values, rows *uint32, verdicts *Verdict, n int, first uint32) int
