// Package edgelog is the EdgeLog layout of Caro, Rodríguez and Brisaboa, as
// Brisaboa, Caro, Fariña and Rodríguez describe it in "Using Compressed
// Suffix-Arrays for a Compact Representation of Temporal-Graphs": adjacency
// lists, a list of times for each edge, and the reverse graph.
//
//	source ─► blocks of 16 edges:  gaps between targets │ rows of the short time lists
//	                                 └─► long time lists: skip entries ─► PForDelta chunks
//	target ─► blocks of 16 edges:  gaps between sources
//
// Contacts keep their durations, so they may overlap. Queries over the whole
// graph visit every block. docs/format/edgelog.md gives the bytes.
package edgelog

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
)

// Codec is the layout.
var Codec = layout.Codec{Encode: encode, Open: open}

// keyBits lets a start and an end, each with a sign, share a word.
const keyBits = 31

type store struct {
	lists.Head
	startBits uint
	forward   adjacency
	long      longLists
	targets   *bitmap.EliasFano // the vertices that have a reverse list
	reverse   adjacency         // its neighbours are numbers of forward lists
}

func open(data []byte, shape layout.Shape) (layout.Segment, error) {
	r := wire.NewReader("edgelog", data)
	s := &store{Head: lists.ReadHead(r, shape, keyBits)}
	if r.Err() != nil {
		return nil, r.Err()
	}
	s.startBits = startBits(&s.Timeline)
	s.forward = readAdjacency(r, s.Sources.Len(), shape.Contacts)
	s.EndPart(r, "edges and short time lists")
	s.long = readLongLists(r, shape.Contacts)
	s.EndPart(r, "long time lists")
	s.targets = s.ReadSequence(r)
	if r.Check(r.Err() == nil && s.targets.Len() <= shape.Contacts, "the targets are miscounted") {
		s.reverse = readAdjacency(r, s.targets.Len(), shape.Contacts)
	}
	s.EndPart(r, "reverse graph")
	return s.Segment(r, s)
}

func (s *store) Match(q *lists.Query, list int, target uint32) {
	if target == layout.Any {
		s.matchList(q, list)
		return
	}
	slot, pos, found := s.forward.find(list, target)
	if !found {
		return
	}
	var times blockTimes
	s.readTimes(&times, pos)
	if times.long>>slot&1 != 0 {
		s.long.match(q, times.longList(slot), target)
	} else {
		times.matchSlot(q, s.forward.data, slot, target)
	}
}

func (s *store) matchList(q *lists.Query, list int) {
	filter := layout.Workspace[rowFilter](q.Scratch)
	filter.set(&q.Window, s.startBits)
	var times blockTimes
	var targets [blockLen]uint32
	for block, to := s.forward.blocks(list); block < to; block++ {
		gaps := s.forward.gaps(block)
		s.readTimes(&times, gaps.end())
		if !q.Spend(uint64(times.rows)) {
			return
		}
		rows := filter.filter(s.forward.data, &times)
		if len(rows) == 0 && times.long == 0 {
			continue
		}
		s.forward.decode(&targets, block, gaps)
		// Each round takes the short lists before the next long one, and then that.
		for long := times.long; ; long &= long - 1 {
			next := uint(bits.TrailingZeros16(long))
			for ; len(rows) > 0 && times.slot(rows[0]) < next; rows = rows[1:] {
				q.Hits = append(q.Hits, times.hit(rows[0], targets[times.slot(rows[0])]))
			}
			if long == 0 {
				break
			}
			s.long.match(q, times.longList(next), targets[next])
		}
	}
}

func (s *store) Reverse(_ *lists.Query, dst []uint32, target uint32) []uint32 {
	if list, found := s.targets.Search(uint64(target)); found {
		return s.reverse.appendList(dst, list)
	}
	return dst
}

// Verify checks the skip entries, and that the two graphs have the same edges.
func (s *store) Verify(q *lists.Query) error {
	if err := s.long.verify(); err != nil {
		return err
	}
	edges := 0
	for block := range s.forward.heads.Len() {
		edges += int(s.forward.gaps(block).count) + 1
	}
	var sources []uint32
	for list := range s.targets.Len() {
		target := s.targets.Get(list)
		sources = s.reverse.appendList(sources[:0], list)
		sound := target < uint64(s.Vertices) && (list == 0 || target > s.targets.Get(list-1)) && len(sources) > 0 && q.Spend(uint64(len(sources)))
		for i := 0; sound && i < len(sources); i++ {
			sound = int(sources[i]) < s.Sources.Len() && (i == 0 || sources[i] > sources[i-1])
			if sound {
				_, _, sound = s.forward.find(int(sources[i]), uint32(target))
			}
		}
		if !sound {
			return wire.Damaged("edgelog: reverse list %d does not match the graph", list)
		}
		edges -= len(sources)
	}
	if edges != 0 {
		return wire.Damaged("edgelog: the reverse graph has another number of edges")
	}
	return nil
}
