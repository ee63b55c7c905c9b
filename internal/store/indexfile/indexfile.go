// Package indexfile says which parts make up an index in the container:
//
//	settings   the layout, the clock and the kept columns
//	labels     a whole dictionary, any former numberings, any additions
//	segment    for each, then its table of places and its columns, if it needs them
//	overview   what takes a pass over all segments to learn; a reader may skip it
//
// In format 1 the settings come first, and each append adds a whole dictionary of
// its own and then the segments that use it.
package indexfile

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/store/labels"
)

// The types of part. A number, once used, keeps its meaning.
const (
	settingsPart = 1
	labelsPart   = 2
	segmentPart  = 3
	formerPart   = 4
	additionPart = 5
	placesPart   = 6
	columnPart   = 7
	overviewPart = 8
)

// Contents lists an index.
type Contents struct {
	Settings Settings
	Labels   Labels
	Segments []Segment
	// Edges is the number of distinct edges, or -1 if the file does not say.
	Edges int64
}

// Read lists an index from its catalog alone.
func Read(f *container.File) (Contents, error) {
	c := Contents{Edges: -1}
	for _, part := range f.Parts() {
		if err := c.readPart(part, f.Version()); err != nil {
			return Contents{}, f.Wrap(err)
		}
	}
	return c, f.Wrap(c.check(f.Version()))
}

func (c *Contents) readPart(part container.Part, version int) error {
	r, last := wire.NewReader("index", part.Meta), len(c.Segments)-1
	switch {
	case part.Type == settingsPart && c.Settings.Layout == "":
		c.Settings = readSettings(r, version)
	case part.Type == labelsPart:
		c.Labels.Whole, c.Labels.counts = append(c.Labels.Whole, part), append(c.Labels.counts, r.Int(labels.MaxCount))
	case part.Type == segmentPart && version == 1:
		c.Segments = append(c.Segments, Segment{Summary: readSummary(r, version), Part: part, Numbering: len(c.Labels.Whole) - 1})
	case part.Type == segmentPart:
		c.Segments = append(c.Segments, Segment{Summary: readSummary(r, version), Part: part, Numbering: r.Int(math.MaxInt32)})
	case version == 1:
		r.Check(false, "a part is out of place")
	case part.Type == formerPart:
		c.Labels.Formers = append(c.Labels.Formers, part)
	case part.Type == additionPart:
		c.Labels.Additions = append(c.Labels.Additions, part)
	case part.Type == placesPart && last >= 0:
		c.Segments[last].Places = append(c.Segments[last].Places, part)
	case part.Type == columnPart && last >= 0:
		c.Segments[last].Columns = append(c.Segments[last].Columns, part)
	case part.Type == overviewPart:
		c.Edges = int64(r.Int(math.MaxInt64))
	case part.Type > overviewPart:
		return part.Unknown()
	default:
		r.Check(false, "a part is out of place")
	}
	return r.Done()
}

func (c *Contents) check(version int) error {
	r := wire.NewReader("index", nil)
	r.Check(c.Settings.Layout != "", "it has no settings")
	r.Check(len(c.Labels.Whole) == 1 || version == 1 && len(c.Labels.Whole) > 1, "its labels are missing or stored twice")
	r.Check(version > 1 || len(c.Segments) > 0, "it has no segment")
	contacts := int64(0)
	for _, s := range c.Segments {
		contacts += int64(s.Contacts)
		r.Check(0 <= s.Numbering && s.Numbering < len(c.Labels.Formers)+len(c.Labels.Whole)+len(c.Labels.Additions), "a segment has no labels")
		r.Check(len(s.Columns) == len(c.Settings.Columns) && len(s.Places) <= 1, "a segment has the wrong number of columns")
	}
	c.Labels.most = 2 * contacts
	return r.Err()
}

// WriteOverview adds the number of distinct edges.
func WriteOverview(w *container.Writer, edges int64) error {
	return w.AddOptional(overviewPart, wire.AppendInts(nil, edges))
}
