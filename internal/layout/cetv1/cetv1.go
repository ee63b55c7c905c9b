// Package cetv1 reads the "cet" segments of format 1: a log of events in time
// order, after Caro, Rodríguez and Brisaboa, "Data Structures for Temporal Graphs
// Based on Compact Sequence Representations". An event is an edge that turns on or
// off, and the log is an interleaved wavelet matrix of those edges.
//
//	contacts  ab [1,3)   ab [3,8)   ac [3,5)
//
//	times     1    3          5    8     the distinct times
//	firsts    0    1          4    5  6  where each one's events begin
//	log       ab   ab ab ac   ac   ab
//
// No event says which way it goes. The contacts of an edge do not overlap, so its
// events alternate; and each edge has an even number of them, because an open
// contact ends at Forever. Every edge therefore begins at an even place below the
// matrix's last level: starts have even places and ends odd ones. One walk down,
// with one rank a level, tells whether an edge is on.
//
// The paper lists active edges by visiting every edge seen so far. Here each block
// of the log records how far back the contacts that reach it started, and a
// query visits only the edges since then.
//
// If all contacts last equally long (the paper's point form) or are all open (its
// incremental form), the log holds only starts, and any span is a range of it.
package cetv1

import (
	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/wavelet"
)

// Codec is the layout "cet" of format 1. It cannot encode.
var Codec = layout.Codec{Open: open}

// blockShift sets how many events share an entry of segment.oldest.
const blockShift = 8

type segment struct {
	duration int64 // of every contact, or 0 if the log holds the ends
	timeline
	oldest   packed.Array // for each block, the first start of a contact that ends in it or later
	log      *wavelet.Pairs
	vertices int
	parts    []layout.Part
}

type workspace struct {
	matrix wavelet.Scratch
	listing
}

func open(data []byte, shape layout.Shape) (layout.Segment, error) {
	r := wire.NewReader("event log", data)
	g := &segment{duration: r.Int64(), vertices: shape.Vertices}
	unread := len(data)
	endPart := func(name string) {
		g.parts = append(g.parts, layout.Part{Name: name, Bytes: unread - r.Remaining()})
		unread = r.Remaining()
	}
	g.times = wire.Nested(r, bitmap.OpenEliasFano)
	endPart("times")
	g.firsts = wire.Nested(r, bitmap.OpenEliasFano)
	endPart("time directory")
	g.oldest = packed.ReadArray(r)
	endPart("oldest starts")
	g.log = wire.Nested(r, wavelet.OpenPairs)
	endPart("events")
	if err := r.Done(); err != nil {
		return nil, err
	}
	events, blocks := shape.Contacts, 0
	if g.hasEnds() {
		events *= 2
		blocks = events>>blockShift + 1
	}
	r.Check(g.duration >= 0, "the duration is negative")
	r.Check(g.log.Len() == events && g.oldest.Len() == blocks, "its length does not fit the number of contacts")
	r.Check(g.times.Len() <= events && g.firsts.Len() == g.times.Len()+1 && g.firsts.Get(0) == 0 && g.firsts.Get(g.times.Len()) == uint64(events),
		"the time directory does not fit the events")
	if err := r.Err(); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *segment) hasEnds() bool { return g.duration == 0 }

func (g *segment) Parts() []layout.Part { return g.parts }
