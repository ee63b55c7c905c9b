// Package indexfile says which parts make up an index in the container:
//
//	settings, labels, segment, segment, ..., labels, segment, ...
//	          └────────── a build ─────────┘ └──── an append ────┘
//
// A segment's vertex numbers are ranks in the labels before it. An append
// brings its own labels, so it never reads or rewrites the old ones.
package indexfile

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

const (
	settingsPart = 1 + iota
	labelsPart
	segmentPart
)

// Settings hold for every segment of an index, and so for every append.
type Settings struct {
	Layout, Psi string
	Sample      int

	Undirected  bool
	Points      bool // the input had no ends
	Incremental bool
	Merged      bool
	Rounded     bool // the tick is a granularity, to which finer times are rounded

	Dates    bool // with Decimals and Step, the clock
	Decimals int
	Step     int64
}

func (s *Settings) flags() []*bool {
	return []*bool{&s.Undirected, &s.Points, &s.Incremental, &s.Merged, &s.Rounded, &s.Dates}
}

// WriteSettings adds the first part of an index.
func WriteSettings(w *container.Writer, s Settings) error {
	flags := 0
	for i, flag := range s.flags() {
		if *flag {
			flags |= 1 << i
		}
	}
	meta := wire.AppendBytes(wire.AppendBytes(nil, []byte(s.Layout)), []byte(s.Psi))
	return w.Add(settingsPart, wire.AppendInts(meta, int64(s.Sample), int64(flags), int64(s.Decimals), s.Step))
}

func readSettings(r *wire.Reader) Settings {
	s := Settings{Layout: string(r.Bytes()), Psi: string(r.Bytes()), Sample: r.Int(math.MaxInt32)}
	flags := r.Int(1<<len(s.flags()) - 1)
	for i, flag := range s.flags() {
		*flag = flags>>i&1 != 0
	}
	s.Decimals, s.Step = r.Int(9), r.Int64()
	r.Check(s.Step > 0, "the tick has no length")
	return s
}

// Labels is a stored dictionary.
type Labels struct {
	Part  container.Part
	Count int
}

// WriteLabels adds the dictionary of count labels for the segments that follow.
func WriteLabels(w *container.Writer, dictionary []byte, count int) error {
	return w.Add(labelsPart, wire.AppendInts(nil, count), dictionary)
}

// Summary is what is known of a segment without touching it.
type Summary struct {
	Contacts, Edges       int
	FirstStart, LastStart int64
	LastClosedEnd         int64 // FirstStart if every contact is open
	Open                  bool  // some contact is
}

// LastEnd is the largest end, open ones included.
func (s Summary) LastEnd() int64 {
	if s.Open {
		return layout.Forever
	}
	return s.LastClosedEnd
}

func (s Summary) encode() []byte {
	return wire.AppendBool(wire.AppendInts(nil, int64(s.Contacts), int64(s.Edges), s.FirstStart, s.LastStart, s.LastClosedEnd), s.Open)
}

func readSummary(r *wire.Reader) Summary {
	s := Summary{r.Int(layout.MaxContacts), r.Int(layout.MaxContacts), r.Int64(), r.Int64(), r.Int64(), r.Bool()}
	r.Check(0 < s.Edges && s.Edges <= s.Contacts && s.FirstStart <= s.LastStart && s.LastStart < s.LastEnd() && s.LastClosedEnd < layout.Forever,
		"a segment's summary makes no sense")
	return s
}

// EncodeSegment stores a table, which it may overwrite, in the layout of the settings.
func EncodeSegment(t *layout.Table, settings Settings) (Summary, [][]byte, error) {
	codec, err := Codec(settings.Layout)
	if err != nil {
		return Summary{}, nil, err
	}
	s := Summary{Contacts: t.Len(), Edges: t.CountEdges(), FirstStart: t.Starts[0], LastStart: t.Starts[len(t.Starts)-1], LastClosedEnd: t.Starts[0]}
	lastEnds := t.Ends[max(len(t.Ends)-2, 0):]
	if duration, uniform := t.Duration(); uniform {
		lastEnds = []int64{layout.EndAfter(s.LastStart, duration)}
	}
	for _, end := range lastEnds {
		if s.Open = end == layout.Forever; !s.Open {
			s.LastClosedEnd = end
		}
	}
	pieces, err := codec.Encode(t, layout.Options{Psi: settings.Psi, Sample: settings.Sample})
	return s, pieces, err
}

// WriteSegment adds a segment, whose bytes are the pieces one after another.
func WriteSegment(w *container.Writer, summary Summary, pieces ...[]byte) error {
	return w.Add(segmentPart, summary.encode(), pieces...)
}

// Segment is a stored segment.
type Segment struct {
	Summary
	Part   container.Part
	Labels int // a position in Contents.Labels
}

// Contents lists an index, in file order.
type Contents struct {
	Settings Settings
	Labels   []Labels
	Segments []Segment
}

// Read lists an index from its catalog alone.
func Read(f *container.File) (Contents, error) {
	c := Contents{Segments: make([]Segment, 0, len(f.Parts()))}
	for i, part := range f.Parts() {
		r := wire.NewReader("index", part.Meta)
		switch {
		case i == 0 && part.Type == settingsPart:
			c.Settings = readSettings(r)
		case i > 0 && part.Type == labelsPart:
			count := r.Int(labels.MaxCount)
			r.Check(count > 0, "a dictionary is empty")
			c.Labels = append(c.Labels, Labels{part, count})
		case len(c.Labels) > 0 && part.Type == segmentPart:
			c.Segments = append(c.Segments, Segment{readSummary(r), part, len(c.Labels) - 1})
		default:
			r.Check(false, "a part is out of place")
		}
		if err := r.Done(); err != nil {
			return Contents{}, f.Wrap(err)
		}
	}
	if len(c.Segments) == 0 {
		return Contents{}, f.Wrap(wire.Damaged("the index has no segment"))
	}
	return c, nil
}
