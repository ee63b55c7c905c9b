package edgelist

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Format is a kind of file that [Export] writes.
type Format string

// The formats. All but the two kinds of GEXF build again to the same contacts.
const (
	CSV      Format = rowtext.CSV
	TSV      Format = rowtext.TSV
	JSON     Format = rowtext.JSON // one object a line
	Parquet  Format = rowtext.Parquet
	GEXF     Format = rowtext.GEXF     // a dynamic graph for Gephi
	NetworkX Format = rowtext.NetworkX // GEXF whose times are numbers
)

// ExportOptions say how to write an export.
type ExportOptions struct {
	Format Format // the default is CSV
	Zone   string // in which dates are written; the default is the index's
}

// ExportReport says what the file cannot.
type ExportReport struct {
	// JoinedSpells counts the contacts that GEXF made part of an earlier spell of
	// their edge, as Gephi drops a spell that overlaps another.
	JoinedSpells int64
	// Flags are the words that a build needs, beside the same --keep, to give the
	// same contacts and values, such as "--granularity", "20".
	Flags []string
}

// Export writes the contacts that match the window, as [ExportSelection] does.
func Export(ctx context.Context, w io.Writer, ix *tgcsa.Index, window tgcsa.Window, format Format) error {
	s, err := ix.Select(window)
	if err != nil {
		return err
	}
	_, err = ExportSelection(ctx, w, s, ExportOptions{Format: format})
	return err
}

// ExportSelection writes the selected contacts in order of source, target, start
// and end. The columns are source, target and time if the contacts are points, and
// otherwise source, target, start and end; the kept columns follow.
func ExportSelection(ctx context.Context, w io.Writer, s *tgcsa.Selection, options ExportOptions) (ExportReport, error) {
	if err := tgcsa.CheckZone(options.Zone); err != nil {
		return ExportReport{}, err
	}
	ix, format := s.Index(), cmp.Or(options.Format, CSV)
	e := &exporter{ix: ix, labelled: [2]tgcsa.Vertex{tgcsa.AnyVertex, tgcsa.AnyVertex}, rebuild: newRebuild(ix)}
	columns, err := e.chooseColumns(ctx, s, format)
	if err != nil {
		return ExportReport{}, err
	}
	clock := ix.Clock()
	clock.Zone = cmp.Or(options.Zone, clock.Zone)
	e.out, err = rowtext.NewWriter(w, string(format), columns, rowtext.Options{Clock: clock, Undirected: ix.Undirected()})
	if err != nil {
		return ExportReport{}, err
	}
	defer e.out.Discard()
	scan := tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets | tgcsa.Starts | tgcsa.Ends, Order: tgcsa.ByEdge}
	for i := range ix.Columns() {
		scan.Columns = append(scan.Columns, i)
	}
	if err := s.Scan(ctx, scan, e.write); err != nil {
		return ExportReport{}, err
	}
	err = e.out.Close()
	return ExportReport{JoinedSpells: e.out.Joined(), Flags: e.rebuild.flags(e.points)}, err
}

type exporter struct {
	ix       *tgcsa.Index
	out      *rowtext.Writer
	points   bool
	labels   [2][]byte
	labelled [2]tgcsa.Vertex // whose labels those are
	cells    []rowtext.Cell
	rebuild  *rebuild
}

// chooseColumns looks at the contacts once before they are written, if it must:
// for their lengths, and for the types of a format that names them in advance.
func (e *exporter) chooseColumns(ctx context.Context, s *tgcsa.Selection, format Format) ([]rowtext.Column, error) {
	var kept []rowtext.Column
	var scan tgcsa.ScanOptions
	for i, c := range e.ix.Columns() {
		kept = append(kept, rowtext.Kept(c.Name, c.Kind))
		if c.Kind == column.Numbers && (format == Parquet || format == GEXF || format == NetworkX) {
			kept[i].Digits, scan.Columns = &rowtext.Digits{}, append(scan.Columns, i)
		}
	}
	// A row with no end may still last many ticks: a day, with an inclusive end,
	// in an index of hours. Written as a point it would lose its length.
	// And a build would take a kept column such as "stop" for the missing end.
	e.points = e.ix.Points() && !keeps(kept, slices.Concat(endNames, durationNames)...)
	if e.points {
		scan.Fields = tgcsa.Starts | tgcsa.Ends
	}
	var err error
	if e.points || scan.Columns != nil {
		err = s.Scan(ctx, scan, func(b *tgcsa.Batch) error {
			for i := 0; i < b.Len && e.points; i++ {
				e.points = b.End[i] == b.Start[i]+1
			}
			for i, position := range scan.Columns {
				kept[position].Digits.Add(&b.Columns[i])
			}
			return nil
		})
	}
	columns := []rowtext.Column{{Name: "source"}, {Name: "target"}, {Name: "start", Kind: rowtext.Time}}
	if !e.points {
		columns = append(columns, rowtext.Column{Name: "end", Kind: rowtext.Time})
	} else if !keeps(kept, "time") {
		columns[2].Name = "time"
	}
	return append(columns, kept...), err
}

func keeps(kept []rowtext.Column, names ...string) bool {
	return slices.ContainsFunc(kept, func(c rowtext.Column) bool { return slices.Contains(names, normalName(c.Name)) })
}

func (e *exporter) write(b *tgcsa.Batch) error {
	e.rebuild.see(b)
	for i := range b.Len {
		if err := e.label(0, b.Source[i]); err != nil {
			return err
		}
		if err := e.label(1, b.Target[i]); err != nil {
			return err
		}
		e.cells = append(e.cells[:0], rowtext.Bytes(e.labels[0]), rowtext.Bytes(e.labels[1]), rowtext.Int(b.Start[i]))
		if !e.points {
			e.cells = append(e.cells, rowtext.Int(b.End[i]))
		}
		for c := range b.Columns {
			e.cells = append(e.cells, rowtext.Value(b.Columns[c].Value(i)))
		}
		if err := e.out.Write(e.cells...); err != nil {
			return err
		}
	}
	return nil
}

func (e *exporter) label(end int, v tgcsa.Vertex) (err error) {
	if v != e.labelled[end] {
		e.labelled[end] = v
		e.labels[end], err = e.ix.AppendLabel(e.labels[end][:0], v)
	}
	return err
}
