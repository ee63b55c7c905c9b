package tgcsa

import (
	"math"
	"unsafe"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// Vertex is the position of a label among an index's labels, counted from 0.
// They are sorted by value if all are plain non-negative integers below 2⁶³,
// and by bytes otherwise. A Vertex belongs to the open [Index] that gave it:
// after an append, the same label may have another position.
type Vertex uint32

// AnyVertex stands for every vertex in [Index.AppendContacts].
const AnyVertex Vertex = math.MaxUint32

// Forever is the end of a contact that is still open.
const Forever = math.MaxInt64

// Edge is a pair of vertices. In an undirected index, Source is the smaller.
type Edge struct{ Source, Target Vertex }

// Contact is an edge that is active on the ticks [Start, End).
type Contact struct {
	Source, Target Vertex
	Start, End     int64
}

// Layouts append straight into the caller's buffer, which needs their types to
// have the same shape as ours.
var (
	_ [unsafe.Sizeof(Edge{})]byte    = [unsafe.Sizeof(layout.Edge{})]byte{}
	_ [unsafe.Sizeof(Contact{})]byte = [unsafe.Sizeof(layout.Contact{})]byte{}
)

type sameShape interface {
	Vertex | uint32 | Edge | layout.Edge | Contact | layout.Contact
}

// recast views a slice as one of the matching type in the other package.
func recast[To, From sameShape](s []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(s))), cap(s))[:len(s)]
}

// endsOf views edges as their sources and targets in turn.
func endsOf(edges []layout.Edge) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(edges))), 2*len(edges))
}

// ordered puts the ends of an undirected edge in the order in which they are stored.
func ordered(source, target uint32, undirected bool) (uint32, uint32) {
	if undirected && source > target {
		return target, source
	}
	return source, target
}
