package indexfile

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/placing"
	"github.com/tgcsa/tgcsa/internal/store/columnstore"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// Summary is what is known of a segment without touching it.
type Summary struct {
	Contacts, Edges       int
	FirstStart, LastStart int64
	LastClosedEnd         int64  // FirstStart if every contact is open
	Open                  bool   // some contact is
	Longest               uint64 // no contact lasts longer
}

// LastEnd is the largest end, open ones included.
func (s *Summary) LastEnd() int64 {
	if s.Open {
		return layout.Forever
	}
	return s.LastClosedEnd
}

// AllOpen reports whether no contact has an end.
func (s *Summary) AllOpen() bool { return s.LastClosedEnd == s.FirstStart }

func (s *Summary) encode(numbering int) []byte {
	meta := wire.AppendInts(nil, int64(s.Contacts), int64(s.Edges), s.FirstStart, s.LastStart, s.LastClosedEnd)
	return wire.AppendInts(wire.AppendUint64(wire.AppendBool(meta, s.Open), s.Longest), numbering)
}

func readSummary(r *wire.Reader, version int) Summary {
	s := Summary{r.Int(layout.MaxContacts), r.Int(layout.MaxContacts), r.Int64(), r.Int64(), r.Int64(), r.Bool(), layout.Unbounded}
	if version > 1 {
		s.Longest = r.Uint64()
	}
	r.Check(0 < s.Edges && s.Edges <= s.Contacts && s.FirstStart <= s.LastStart && s.LastStart < s.LastEnd() && s.LastClosedEnd < layout.Forever,
		"a segment's summary makes no sense")
	return s
}

func summarize(t *layout.Table) Summary {
	s := Summary{Contacts: t.Len(), Edges: t.CountEdges(), FirstStart: t.Starts[0], LastStart: t.Starts[len(t.Starts)-1], LastClosedEnd: t.Starts[0], Longest: t.Longest}
	lastEnds := t.Ends[max(len(t.Ends)-2, 0):]
	if duration, uniform := t.Duration(); uniform {
		lastEnds = []int64{layout.EndAfter(s.LastStart, duration)}
	}
	for _, end := range lastEnds {
		s.Open = end == layout.Forever
		if !s.Open {
			s.LastClosedEnd = end
		}
	}
	return s
}

// Encoded is a segment that is ready to be written.
type Encoded struct {
	Summary
	Pieces  [][]byte // of the layout, one after another
	Places  []byte   // nil unless the columns need that table
	Columns [][]byte
}

// EncodeSegment stores a table, which it may overwrite, as the settings say.
func EncodeSegment(t *spool.Table, settings Settings) (*Encoded, error) {
	codec, err := Codec(settings.Layout, container.Version)
	if err != nil {
		return nil, err
	}
	e := &Encoded{Summary: summarize(t.Table)}
	if len(settings.Columns) > 0 {
		var order []uint32
		if codec.InTimeOrder {
			order = placing.InTimeOrder(t.Table)
		} else {
			e.Places = placing.EncodeFirsts(t.Table)
		}
		e.Columns = encodeColumns(t, order, settings.Columns)
		heaptune.Reclaim(e.Contacts)
	}
	e.Pieces, err = codec.Encode(t.Table, layout.Options{Psi: settings.Psi, Sample: settings.Sample})
	return e, err
}

// columnsAtOnce are encoded in parallel. More would add to a build's peak of memory.
const columnsAtOnce = 2

func encodeColumns(t *spool.Table, order []uint32, columns []Column) [][]byte {
	cells, starts := t.Cells(order)
	encoded := make([][]byte, len(columns))
	for first := 0; first < len(columns); first += columnsAtOnce {
		count := min(columnsAtOnce, len(columns)-first)
		parallel.Shares(count, count, func(k, _, _ int) {
			encoded[first+k] = columnstore.Encode(columns[first+k].Kind, len(starts), func(place int) []byte {
				text, rest := spool.CutCell(cells[starts[place]:])
				for range k {
					text, rest = spool.CutCell(rest)
				}
				return text
			})
		})
		for place := 0; place < len(starts) && first+count < len(columns); place++ {
			rest := cells[starts[place]:]
			for range count {
				_, rest = spool.CutCell(rest)
			}
			starts[place] = uint64(len(cells) - len(rest))
		}
	}
	return encoded
}

// Write adds the segment, whose vertices are in the given numbering.
func (e *Encoded) Write(w *container.Writer, numbering int) error {
	err := w.Add(segmentPart, e.encode(numbering), e.Pieces...)
	if err == nil && e.Places != nil {
		err = w.Add(placesPart, nil, e.Places)
	}
	for i := 0; i < len(e.Columns) && err == nil; i++ {
		err = w.Add(columnPart, nil, e.Columns[i])
	}
	return err
}

// Segment is a stored segment.
type Segment struct {
	Summary
	Part      container.Part
	Numbering int              // a position in Labels.Parts
	Places    []container.Part // at most one
	Columns   []container.Part
}

// Parts lists all that belong to the segment.
func (s *Segment) Parts() []container.Part {
	return slices.Concat([]container.Part{s.Part}, s.Places, s.Columns)
}

// Keep carries the segment over into a commit, where its numbering has a new position.
func (s *Segment) Keep(w *container.Writer, from *container.File, numbering int) error {
	parts := s.Parts()
	parts[0].Meta = s.encode(numbering)
	for _, part := range parts {
		if err := w.Keep(from, part); err != nil {
			return err
		}
	}
	return nil
}

// OpenLayout reads the segment in place, under the terms of container.File.View.
func (s *Segment) OpenLayout(f *container.File, codec *layout.Codec, vertices int) (*placing.Segment, error) {
	data, err := f.View(s.Part)
	if err != nil {
		return nil, err
	}
	shape := layout.Shape{Contacts: s.Contacts, Vertices: vertices}
	opened, err := codec.Open(data, shape)
	if err != nil {
		return nil, f.Wrap(err)
	}
	var firsts []byte
	if len(s.Places) > 0 {
		firsts, err = f.View(s.Places[0])
	}
	if err != nil {
		return nil, err
	}
	if len(s.Columns) > 0 && !codec.InTimeOrder && len(firsts) == 0 {
		return nil, f.Wrap(wire.Damaged("a segment's table of places is missing"))
	}
	placed, err := placing.New(opened, shape, firsts)
	return placed, f.Wrap(err)
}

// OpenColumn does the same for one of its columns.
func (s *Segment) OpenColumn(f *container.File, i int, want Column) (*columnstore.Column, error) {
	data, err := f.View(s.Columns[i])
	if err != nil {
		return nil, err
	}
	opened, err := columnstore.Open(data, s.Contacts)
	if err == nil && opened.Kind() != want.Kind {
		err = wire.Damaged("the column %q holds the wrong kind of values", want.Name)
	}
	return opened, f.Wrap(err)
}
