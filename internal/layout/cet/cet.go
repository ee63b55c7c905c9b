// Package cet is the layout that is both small and indexed for every query. It
// keeps one symbol for each contact, in time order, in an interleaved wavelet
// matrix, after Caro, Rodríguez and Brisaboa, "Data Structures for Temporal Graphs
// Based on Compact Sequence Representations". The paper has a second symbol for
// each end; here ends are stored apart, which halves the matrix and allows overlaps.
//
//	contacts   ab [1,3)   ac [1,900)   ab [2,4)   bc [5,∞)   ab [5,6)
//
//	place        0    1    2    3    4      by start, end, source and target
//	start        1    1    2    5    5      a cohort is the places of one start
//	brief tier   ab        ab   ab          durations 2 2 1
//	long tier         ac                    ends 900
//	open tier                        bc     ends ∞
//
// The contacts are dealt into at most four tiers by how they end, so that a few
// long ones do not make a query look far back through many brief ones. A tier has
// its own matrix of edges, and an index into that is called a position.
//
// Every query is a box: vertices, starts and ends. In each tier it takes two steps.
// Search.go finds the ranges of positions whose times fit. The matrix then reports
// the edges in those ranges that fit the vertices, at one rank for each level and
// edge, and about √m more to pick one vertex out of m positions.
package cet

import (
	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/wavelet"
)

// Codec is the layout "cet".
var Codec = layout.Codec{Encode: encode, Open: open, InTimeOrder: true}

const maxTiers = 4

type segment struct {
	timeline
	tiers []tier
	// nested says that some contact ends before an earlier one of its edge does.
	nested bool
	shape  layout.Shape
	parts  []layout.Part
}

var _ layout.TimeOrdered = (*segment)(nil)

// workspace is the working memory of a query.
type workspace struct {
	matrix wavelet.Scratch
	cohorts
	ranges     []wavelet.Range
	candidates []uint32
	symbols    []uint64
	reading
	listing
}

// The parts of a segment, as Parts names them.
const (
	startsPart = iota
	tiersPart
	edgesPart
	endsPart
)

func open(data []byte, shape layout.Shape) (layout.Segment, error) {
	r := wire.NewReader("cet segment", data)
	g := &segment{nested: r.Bool(), tiers: make([]tier, r.Int(maxTiers)), shape: shape}
	g.parts = []layout.Part{startsPart: {Name: "starts"}, tiersPart: {Name: "tiers"}, edgesPart: {Name: "edges"}, endsPart: {Name: "ends"}}
	unread := r.Remaining()
	endPart := func(part int) {
		g.parts[part].Bytes += unread - r.Remaining()
		unread = r.Remaining()
	}
	g.starts, g.firsts = readTimes(r), wire.Nested(r, bitmap.ViewEliasFano)
	endPart(startsPart)
	for i := range g.tiers {
		t := &g.tiers[i]
		t.earlier = g.tiers[:i]
		t.durations = interval{r.Uint64(), r.Uint64()}
		t.endings = interval{r.Uint64(), r.Uint64()}
		if i+1 < len(g.tiers) {
			t.passed = wire.Nested(r, bitmap.ViewPlain)
		}
		endPart(tiersPart)
		t.edges = wire.Nested(r, wavelet.ViewPairs)
		endPart(edgesPart)
		if r.Bool() {
			t.ends, t.endRanks = readTimes(r), wire.Nested(r, wavelet.ViewMatrix)
		} else {
			t.extras = packed.ReadArray(r)
		}
		endPart(endsPart)
	}
	if err := r.Done(); err != nil {
		return nil, err
	}
	if !g.sized() {
		return nil, wire.Damaged("cet segment: its lengths do not fit the number of contacts")
	}
	return g, nil
}

// sized reports whether the lengths in the headers agree.
func (g *segment) sized() bool {
	left := g.shape.Contacts
	if g.starts.len() > left || g.firsts.Len() != g.starts.len()+1 {
		return false
	}
	for i := range g.tiers {
		t := &g.tiers[i]
		held, ends := t.edges.Len(), t.extras.Len()
		if !t.brief() {
			ends = t.endRanks.Len()
		}
		if ends != held || !t.brief() && t.ends.len() > held {
			return false
		}
		if t.passed != nil && (t.passed.Len() != left || t.passed.Ones() != left-held) {
			return false
		}
		left -= held
	}
	return left == 0
}

func (g *segment) Parts() []layout.Part { return g.parts }
