//go:build !purego

package psi

// decodeGroupsWide is decodeGroupsKernel for AVX-512.
//
//go:noescape
func decodeGroupsWide(q *vb, out *uint32, first uint32, n int)

// mapSymbolsWide is mapSymbolsKernel for AVX-512, and a positive multiple of wideRows.
//
//go:noescape
func mapSymbolsWide(q *vb, rows *uint32, n int)
