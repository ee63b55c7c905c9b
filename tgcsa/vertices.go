package tgcsa

import (
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// vertexSpace is the one numbering of vertices that callers see. A build stores
// one dictionary, which serves as it is; after appends it is their union.
type vertexSpace struct {
	*labels.Dictionary
	stored     []*labels.Dictionary
	numberings []numbering // for each stored dictionary
}

// numbering translates between a stored dictionary's ranks and vertices. The
// zero numbering changes nothing.
type numbering struct {
	vertices []uint32 // for each rank
	sorted   []uint32 // the same, ascending
	ranks    []uint32 // for each of sorted; nil if the two orders agree
}

func newNumbering(vertices []uint32) numbering {
	n := numbering{vertices: vertices, sorted: vertices}
	if !slices.IsSorted(vertices) {
		// Numbers, now sorted as text because an append brought a name.
		n.sorted, n.ranks = slices.Clone(vertices), make([]uint32, len(vertices))
		for rank := range n.ranks {
			n.ranks[rank] = uint32(rank)
		}
		radix.SortWith(n.sorted, n.ranks)
	}
	return n
}

func (n *numbering) rank(v Vertex) (uint32, bool) {
	if n.vertices == nil || v == AnyVertex {
		return uint32(v), true
	}
	return n.search(v)
}

func (n *numbering) search(v Vertex) (uint32, bool) {
	at, found := slices.BinarySearch(n.sorted, uint32(v))
	if found && n.ranks != nil {
		return n.ranks[at], true
	}
	return uint32(at), found
}

// pair returns the vertices for two ranks, the smaller first if undirected.
func (n *numbering) pair(source, target uint32, undirected bool) (uint32, uint32) {
	return ordered(n.vertices[source], n.vertices[target], undirected)
}

func ordered(source, target uint32, undirected bool) (uint32, uint32) {
	if undirected && source > target {
		return target, source
	}
	return source, target
}

func (ix *Index) loadVertices() (*vertexSpace, error) {
	space := &vertexSpace{}
	for _, stored := range ix.labels {
		data, err := ix.file.Read(stored.Part)
		if err != nil {
			return nil, err
		}
		d, err := labels.Open(data)
		// Each label is on a contact, which bounds what a merge allocates.
		if err == nil && (d.Len() != stored.Count || int64(d.Len()) > 2*ix.contacts) {
			err = wire.Damaged("a dictionary has the wrong number of labels")
		}
		if err != nil {
			return nil, ix.file.Wrap(err)
		}
		space.stored = append(space.stored, d)
	}
	union, vertices, err := labels.Merge(space.stored)
	space.Dictionary = union
	for _, v := range vertices {
		space.numberings = append(space.numberings, newNumbering(v))
	}
	return space, ix.file.Wrap(err)
}

// spaceWith returns the vertices, having checked that u and v are among them.
func (ix *Index) spaceWith(u, v Vertex) (*vertexSpace, error) {
	space, err := ix.vertices()
	if err == nil && int(max(u, v)) >= space.Len() {
		err = fmt.Errorf("%w: number %d, in an index of %d vertices", ErrUnknownVertex, max(u, v), space.Len())
	}
	return space, err
}

// VertexCount returns the number of vertices. They are 0 up to that number, in label order.
func (ix *Index) VertexCount() (n int, err error) {
	s, err := ix.begin()
	if err != nil {
		return 0, err
	}
	defer ix.end(s, &err)
	space, err := ix.vertices()
	if err != nil {
		return 0, err
	}
	return space.Len(), nil
}

// Lookup returns the vertex with the given label, or an error that names the
// label and wraps [ErrUnknownVertex].
func (ix *Index) Lookup(label string) (v Vertex, err error) {
	s, err := ix.begin()
	if err != nil {
		return 0, err
	}
	defer ix.end(s, &err)
	space, err := ix.vertices()
	if err != nil {
		return 0, err
	}
	rank, found := space.Find(label)
	if !found {
		return 0, fmt.Errorf("%w: %q", ErrUnknownVertex, label)
	}
	return Vertex(rank), nil
}

// Label returns the label of v.
func (ix *Index) Label(v Vertex) (string, error) {
	label, err := ix.AppendLabel(make([]byte, 0, 32), v)
	return string(label), err
}

// AppendLabel appends the label of v to dst.
func (ix *Index) AppendLabel(dst []byte, v Vertex) (result []byte, err error) {
	s, err := ix.begin()
	if result = dst; err != nil {
		return dst, err
	}
	defer ix.end(s, &err)
	space, err := ix.spaceWith(v, v)
	if err != nil {
		return dst, err
	}
	return space.AppendLabel(dst, uint32(v)), nil
}
