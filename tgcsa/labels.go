package tgcsa

import (
	"fmt"

	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// vertices returns the labels, within read.
func (ix *Index) vertices() (*labels.Space, error) {
	if space := ix.space.Load(); space != nil {
		return space, nil
	}
	return ix.loadVertices()
}

func (ix *Index) loadVertices() (*labels.Space, error) {
	ix.loading.Lock()
	defer ix.loading.Unlock()
	if space := ix.space.Load(); space != nil {
		return space, nil
	}
	space, err := ix.labels.Open(ix.file)
	if err != nil {
		return nil, err
	}
	ix.space.Store(space)
	return space, nil
}

// readLabels is read for work on the labels.
func (ix *Index) readLabels(work func(*labels.Space) error) error {
	return ix.read(func(*session) error {
		space, err := ix.vertices()
		if err != nil {
			return err
		}
		return work(space)
	})
}

// spaceWith returns the labels, having checked that u and v are among them.
func (ix *Index) spaceWith(u, v Vertex) (*labels.Space, error) {
	space, err := ix.vertices()
	if err == nil && int(max(u, v)) >= space.Len() {
		err = unknownNumber(max(u, v), space)
	}
	return space, err
}

// checkVertex is spaceWith for a caller that is not within read.
func (ix *Index) checkVertex(v Vertex) error {
	if space := ix.space.Load(); space != nil && int(v) < space.Len() && ix.users.open.Load() {
		return nil
	}
	return ix.read(func(*session) error {
		_, err := ix.spaceWith(v, v)
		return err
	})
}

// spaceWithOrAny lets AnyVertex pass too.
func (ix *Index) spaceWithOrAny(u, v Vertex) (*labels.Space, error) {
	space, err := ix.vertices()
	if largest := max(u+1, v+1); err == nil && int(largest) > space.Len() {
		err = unknownNumber(largest-1, space)
	}
	return space, err
}

func unknownNumber(v Vertex, space *labels.Space) error {
	return fmt.Errorf("%w: number %d, in an index of %d vertices", ErrUnknownVertex, v, space.Len())
}

// VertexCount returns the number of vertices. They are 0 up to that number, in label order.
func (ix *Index) VertexCount() (n int, err error) {
	err = ix.readLabels(func(space *labels.Space) error {
		n = space.Len()
		return nil
	})
	return n, err
}

// Lookup returns the vertex with the given label, or an error that names the
// label and wraps [ErrUnknownVertex].
func (ix *Index) Lookup(label string) (v Vertex, err error) {
	err = ix.readLabels(func(space *labels.Space) error {
		rank, found := space.Find(label)
		if !found {
			return fmt.Errorf("%w: %q", ErrUnknownVertex, label)
		}
		v = Vertex(rank)
		return nil
	})
	return v, err
}

// Label returns the label of v.
func (ix *Index) Label(v Vertex) (string, error) {
	label, err := ix.AppendLabel(make([]byte, 0, 32), v)
	return string(label), err
}

// AppendLabel appends the label of v to dst.
func (ix *Index) AppendLabel(dst []byte, v Vertex) ([]byte, error) {
	err := ix.read(func(*session) error {
		space, err := ix.spaceWith(v, v)
		if err == nil {
			dst = space.AppendLabel(dst, uint32(v))
		}
		return err
	})
	return dst, err
}

// EachLabel passes the vertices in [from, to) and their labels to visit, in order,
// until it returns false. It is several times as fast as asking for each. A label is
// valid during the call, and to may lie past the last vertex.
func (ix *Index) EachLabel(from, to Vertex, visit func(v Vertex, label []byte) bool) error {
	const mostLabels, mostBytes = 1024, 1 << 20
	var text []byte
	var ends []int
	for from < to {
		err := ix.readLabels(func(space *labels.Space) error {
			text, ends, to = text[:0], ends[:0], min(to, Vertex(space.Len()))
			label := space.Reader()
			for v := from; v < to && len(ends) < mostLabels && len(text) < mostBytes; v++ {
				text = append(text, label(uint32(v))...)
				ends = append(ends, len(text))
			}
			return nil
		})
		if err != nil {
			return err
		}
		start := 0
		for _, end := range ends {
			if !visit(from, text[start:end:end]) {
				return nil
			}
			from, start = from+1, end
		}
	}
	return nil
}
