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
	var vertices, counts []uint32
	for side := range 2 * len(ix.segments) {
		opened, err := ix.openAlone(&ix.segments[side/2])
		if err != nil {
			return nil, false, err
		}
		counter, ok := opened.Segment.(layout.DegreeCounter)
		if !ok {
			return nil, false, nil
		}
		err = ix.read(func(*session) error {
			vertices, counts = counter.Degrees(vertices, counts, side%2 == 1)
			opened.numbering.Lift(vertices)
			return nil
		})
		if err != nil {
			return nil, false, err
		}
		for k, vertex := range vertices {
			if int(vertex) >= count {
				return nil, false, ix.file.Wrap(wire.Damaged("a segment has a vertex with no label"))
			}
			degrees[vertex] += int64(counts[k])
		}
	}
	return degrees, true, nil
}
