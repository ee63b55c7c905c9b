// Package chrono is the smallest layout, after Liakos, Papakonstantinopoulou,
// Stefou and Delis, "On Compressing Temporal Graphs". Each source has a record
// in three bit streams, found through Elias-Fano offsets:
//
//	structure   degree │ targets copied from a nearby list │ intervals │ residuals │ repeats
//	starts      for each edge, its first start and then the gaps to the others
//	durations   one for each contact, unless all are equal
//
// Every field has a code of its own, chosen from the data. There is no other
// index: a query without a source scans. docs/format/chrono.md gives the bytes.
package chrono

import (
	"math/bits"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
)

// Codec is the layout.
var Codec = layout.Codec{Encode: encode, Open: open}

const (
	keyBits = codes.ValueBits - 2 // a folded difference of keys must have a code

	referenceWindow = 7 // how many lists back a reference may go
	maxChain        = 3 // how many references a reader may have to follow
	minInterval     = 4

	contexts = 12
)

// A field is a kind of number, with its own code.
type field int

const (
	degreeField field = iota
	referenceField
	runCountField
	runField
	intervalCountField
	intervalGapField
	intervalLengthField
	firstResidualField
	repeatCountField
	repeatGapField
	repeatField
	durationField

	// Gaps shrink as lists grow, so these fields have a code for each magnitude of length.
	residualFields
	firstStartFields = residualFields + contexts
	startGapFields   = firstStartFields + contexts
	fields           = startGapFields + contexts
)

// in returns the one of a group of fields that serves lists of n values, n ≥ 1.
func (f field) in(n int) field { return f + field(min(bits.Len(uint(n)>>1), contexts-1)) }

const (
	structureStream = iota
	startStream
	durationStream
	streams
)

var streamNames = [streams]string{"structure", "starts", "durations"}

type stream struct {
	offsets *bitmap.EliasFano // the bit position of each list's record
	data    []byte
}

func (s *stream) offset(list int) uint { return uint(s.offsets.Get(list)) }

type store struct {
	lists.Head
	relative bool // an edge's first start counts from the previous edge's
	codes    [fields]*codes.Code
	streams  [streams]stream
}

// storedStreams leaves out the durations when they are all equal.
func storedStreams(t *lists.Timeline) int {
	if t.Uniform() {
		return durationStream
	}
	return streams
}

func open(data []byte, shape layout.Shape) (layout.Segment, error) {
	r := wire.NewReader("chrono", data)
	s := &store{Head: lists.ReadHead(r, shape, keyBits), relative: r.Bool()}
	descriptions, sound := r.Bytes(), true
	for f := 0; f < len(s.codes) && sound; f++ {
		s.codes[f], descriptions, sound = codes.Parse(descriptions)
	}
	r.Check(sound && len(descriptions) == 0, "a code is broken")
	s.EndPart(r, "codes")
	for i := range storedStreams(&s.Timeline) {
		s.streams[i].offsets = s.ReadSequence(r)
		r.Check(r.Err() == nil && s.streams[i].offsets.Len() == s.Sources.Len(), "the offsets are miscounted")
		s.EndPart(r, "offsets of "+streamNames[i])
		s.streams[i].data = r.Bytes()
		s.EndPart(r, streamNames[i])
	}
	return s.Segment(r, s)
}

// Verify has nothing to add to reading every list, as nothing is stored twice.
func (s *store) Verify(*lists.Query) error { return nil }
