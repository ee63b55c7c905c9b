package tgcsa

import (
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// QuickDegrees returns, for each vertex, how many contacts have it as their source
// plus how many as their target, if the layout can tell without reading a contact,
// as csa can. It reports whether it could.
func (ix *Index) QuickDegrees() (degrees []int64, known bool, err error) {
	count, err := ix.VertexCount()
	if err != nil {
		return nil, false, err
	}
	degrees = make([]int64, count)
	for i := range ix.segments {
		known, err = ix.segmentDegrees(&ix.segments[i], func(vertex, contacts uint32) { degrees[vertex] += int64(contacts) })
		if !known || err != nil {
			return nil, false, err
		}
	}
	return degrees, true, nil
}

// segmentDegrees visits each source of a segment and then each target, if its layout lists them.
func (ix *Index) segmentDegrees(seg *segment, visit func(vertex, contacts uint32)) (known bool, err error) {
	opened, err := ix.openAlone(seg)
	if err != nil {
		return false, err
	}
	counter, known := opened.Segment.(layout.DegreeCounter)
	var vertices, counts []uint32
	for side := 0; side < 2 && known; side++ {
		err = ix.read(func(*session) error {
			vertices, counts = counter.Degrees(vertices, counts, side == 1)
			opened.numbering.Lift(vertices)
			return nil
		})
		if err != nil {
			return false, err
		}
		for k, vertex := range vertices {
			if int(vertex) >= ix.space.Load().Len() {
				return false, ix.file.Wrap(wire.Damaged("a segment has a vertex with no label"))
			}
			visit(vertex, counts[k])
		}
	}
	return known, nil
}
