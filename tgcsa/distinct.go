package tgcsa

import (
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// distinctVertices sorts vertices below the given count and drops repeats, in place.
func (s *session) distinctVertices(vertices []uint32, count int) []uint32 {
	ascending := 1
	for ascending < len(vertices) && vertices[ascending-1] < vertices[ascending] {
		ascending++
	}
	if ascending >= len(vertices) {
		return vertices
	}
	if slices.IsSorted(vertices) {
		return slices.Compact(vertices)
	}
	words := count/64 + 1
	if words > 4*len(vertices) {
		s.spareVertices = radix.Sort(vertices, s.spareVertices)
		return slices.Compact(vertices)
	}
	s.marks = reuse.Resized(s.marks, words)
	clear(s.marks)
	for _, v := range vertices {
		s.marks[v/64] |= 1 << (v % 64)
	}
	vertices = vertices[:0]
	for i, word := range s.marks {
		for ; word != 0; word &= word - 1 {
			vertices = append(vertices, uint32(i*64+bits.TrailingZeros64(word)))
		}
	}
	return vertices
}

func edgeKey(e layout.Edge) uint64 { return uint64(e.Source)<<32 | uint64(e.Target) }

// distinctEdges sorts edges and drops repeats, in place.
func (s *session) distinctEdges(edges []layout.Edge) []layout.Edge {
	ascending := 1
	for ascending < len(edges) && edgeKey(edges[ascending-1]) < edgeKey(edges[ascending]) {
		ascending++
	}
	if ascending >= len(edges) {
		return edges
	}
	s.keys = reuse.Resized(s.keys, len(edges))
	for i, e := range edges {
		s.keys[i] = edgeKey(e)
	}
	if !slices.IsSorted(s.keys) {
		s.spare = radix.Sort(s.keys, s.spare)
	}
	edges = edges[:0]
	for _, key := range slices.Compact(s.keys) {
		edges = append(edges, layout.Edge{Source: uint32(key >> 32), Target: uint32(key)})
	}
	return edges
}
