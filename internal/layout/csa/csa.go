// Package csa is the default layout: a segment as the compressed suffix array of
// package psi, with query plans whose work follows the answer.
//
// Each quarter's order makes one thing a range of rows:
//
//	sources  (u,v,s,e)  the contacts of a vertex, and of an edge in start order
//	targets  (v,s,e,u)  the contacts to a vertex, in start order
//	starts   (s,e,u,v)  the contacts that start within a span
//	ends     (e,u,v,s)  the contacts that end within a span
//
// A window is thus a box: a range of start rows and a range of end rows. A query
// picks the quarter in which it has the fewest rows to look at, and walks Ψ from
// there, a batch at a time, to test the rest and to reach the terms it reports.
// When all contacts last equally long or are open, ends say nothing and their
// quarter is left out (TGCSA-3R).
//
// Two side structures prune the walks. Small trees of maxima skip the blocks of
// rows in which no contact is still active, however long a few others last. And
// where many contacts are active at once, a four-bit tag on each source row rules
// most of them out with no walk at all; where a large share is, a stamp of one or
// two bytes settles nearly all.
//
// A segment that is asked often also makes a few tables in memory; see shortcuts.go.
package csa

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/psi"
)

// Codec is the layout.
var Codec = layout.Codec{Encode: encode, Open: open, InTimeOrder: true, DistinctEdges: true}

// The quarters, in the order of the cycle.
const (
	sources = iota
	targets
	starts
	ends
)

var quarterNames = [...]string{"sources", "targets", "starts", "ends"}

// facts are what the plans know about a segment's contacts as a whole.
type facts struct {
	edges   int
	busiest int // the most contacts on one edge
	// duration is the one duration of all contacts, which may be Forever, or 0 if
	// they differ and there are four quarters.
	duration int64
	// longest is the longest duration, or Unbounded.
	longest uint64
	// nested says that on some edge a contact ends before one that started earlier.
	nested bool
}

type quarter struct {
	psi.Quarter
	alphabet alphabet
	// For each block of rows, the last end row of its contacts; in the quarter of
	// ends, the first start row, counted from the last. Absent with three
	// quarters, and for sources unless contacts are nested.
	tree tree

	// In the quarters of vertices.
	firstRows, symbolVertices shortcut
	groupValues               shortcut
	tabled                    int // vertices in firstRows; 0 if they outnumber the rows
}

type segment struct {
	facts
	n        uint32
	quarters [4]quarter
	tags     tags
	stamps   stamps
	// crowdedStarts says that a typical start has several blocks of rows.
	crowdedStarts bool
	// sparse says that a typical instant has only a handful of contacts.
	sparse bool
	parts  []layout.Part
}

// terms is the number of quarters.
func (f facts) terms() int {
	if f.duration != 0 {
		return 3
	}
	return 4
}

func (f facts) hasTree(quarter int) bool { return f.duration == 0 && (quarter != sources || f.nested) }

func open(data []byte, shape layout.Shape) (layout.Segment, error) {
	r := wire.NewReader("csa segment", data)
	s := &segment{n: uint32(shape.Contacts)}
	s.facts = facts{edges: r.Int(shape.Contacts), busiest: r.Int(shape.Contacts), duration: int64(r.Int(math.MaxInt64)), longest: r.Uint64(), nested: r.Bool()}
	left := r.Remaining()
	account := func(name string) {
		s.parts = append(s.parts, layout.Part{Name: name, Bytes: left - r.Remaining()})
		left = r.Remaining()
	}
	for k := range s.terms() {
		q := &s.quarters[k]
		q.alphabet = readAlphabet(r)
		account("alphabets")
		q.Quarter = wire.Nested(r, psi.Open)
		account("psi " + quarterNames[k])
		if !r.Check(r.Err() == nil && q.Len() == shape.Contacts && q.Symbols() == q.alphabet.terms.Len(), "a quarter is miscounted") {
			return nil, r.Err()
		}
		if k < starts && shape.Vertices <= shape.Contacts {
			q.tabled = shape.Vertices
		}
		if s.hasTree(k) {
			q.tree = readTree(r, s.n)
			account("block trees")
		}
	}
	s.crowdedStarts = s.duration == 0 && s.quarters[starts].Symbols() <= shape.Contacts>>(s.quarters[starts].tree.blockShift+1)
	s.sparse = s.duration != 0 && s.duration <= handful && s.quarters[starts].Symbols() > shape.Contacts/handful
	if r.Remaining() > 0 {
		if first := r.Int(stampsMark); first == stampsMark {
			s.stamps = readStamps(r, s.n, stampStride(s.duration))
		} else {
			s.tags = readTags(r, s.n, first)
		}
		account("time tags")
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	return s, nil
}

func (s *segment) Parts() []layout.Part { return s.parts }
