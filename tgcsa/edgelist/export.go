package edgelist

import (
	"context"
	"io"

	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Format is a kind of file that [Export] writes.
type Format string

// The formats. All but GEXF build again to the same contacts.
const (
	CSV     Format = rowtext.CSV
	TSV     Format = rowtext.TSV
	JSON    Format = rowtext.JSON // one object a line
	Parquet Format = rowtext.Parquet
	GEXF    Format = rowtext.GEXF // a dynamic graph for Gephi
)

// Export writes the contacts that match the window, with the columns source,
// target and time if they are points, and otherwise source, target, start and end.
func Export(ctx context.Context, w io.Writer, ix *tgcsa.Index, window tgcsa.Window, format Format) error {
	columns := []rowtext.Column{{Name: "source"}, {Name: "target"}, {Name: "start", Kind: rowtext.Time}, {Name: "end", Kind: rowtext.Time}}
	if ix.Points() {
		columns = append(columns[:2], rowtext.Column{Name: "time", Kind: rowtext.Time})
	}
	out, err := rowtext.NewWriter(w, string(format), columns, rowtext.Options{Clock: ix.Clock(), Undirected: ix.Undirected()})
	if err != nil {
		return err
	}
	defer out.Discard()
	var labels [2][]byte
	labelled := [2]tgcsa.Vertex{tgcsa.AnyVertex, tgcsa.AnyVertex}
	for c, err := range ix.Contacts(window) {
		if err != nil {
			return err
		}
		for i, v := range [2]tgcsa.Vertex{c.Source, c.Target} {
			if v != labelled[i] {
				if labels[i], err = ix.AppendLabel(labels[i][:0], v); err != nil {
					return err
				}
				labelled[i] = v
			}
		}
		cells := [...]rowtext.Cell{rowtext.Bytes(labels[0]), rowtext.Bytes(labels[1]), rowtext.Int(c.Start), rowtext.Int(c.End)}
		if err := out.Write(cells[:len(columns)]...); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return out.Close()
}
