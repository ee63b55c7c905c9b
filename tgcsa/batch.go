package tgcsa

import (
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Fields is a set of the things that a scan tells of each contact.
type Fields uint8

// The fields. In the default layout starts cost least to read, and targets most.
const (
	Sources   = Fields(layout.Sources)
	Targets   = Fields(layout.Targets)
	Starts    = Fields(layout.Starts)
	Ends      = Fields(layout.Ends)
	AllFields = Sources | Targets | Starts | Ends
)

// Batch is Len contacts, as columns. The fields that were not asked for are empty.
// In an undirected index, Source is the smaller vertex.
type Batch struct {
	Len            int
	Worker         int // which of [ScanOptions.Workers] it is for, from 0
	Source, Target []Vertex
	Start, End     []int64
	Columns        []column.Vector // one for each of [ScanOptions.Columns]
}

// Contact returns contact i of a batch that has all fields.
func (b *Batch) Contact(i int) Contact {
	return Contact{b.Source[i], b.Target[i], b.Start[i], b.End[i]}
}

// contactTable is contacts and their values, in working memory.
type contactTable struct {
	layout.Batch
	fields  layout.Fields
	columns []column.Vector
}

func (t *contactTable) reset(fields layout.Fields, columns int) {
	t.Reset()
	t.fields, t.columns = fields, reuse.Resized(t.columns, columns)
	for i := range t.columns {
		t.columns[i].Reset()
	}
}

// take appends the contacts of another table at some positions.
func (t *contactTable) take(from *contactTable, positions []uint32) {
	t.takeFields(from, positions)
	for i := range t.columns {
		t.columns[i].AppendFrom(&from.columns[i], positions)
	}
}

func (t *contactTable) takeFields(from *contactTable, positions []uint32) {
	t.Len += len(positions)
	if t.fields&layout.Sources != 0 {
		t.Source = reuse.AppendAt(t.Source, from.Source, positions)
	}
	if t.fields&layout.Targets != 0 {
		t.Target = reuse.AppendAt(t.Target, from.Target, positions)
	}
	if t.fields&layout.Starts != 0 {
		t.Start = reuse.AppendAt(t.Start, from.Start, positions)
	}
	if t.fields&layout.Ends != 0 {
		t.End = reuse.AppendAt(t.End, from.End, positions)
	}
	if t.fields&layout.Places != 0 {
		t.Place = reuse.AppendAt(t.Place, from.Place, positions)
	}
}

// copyOf returns the contacts at some positions of a table with all fields, in memory of their own.
func (t *contactTable) copyOf(positions []uint32) *Batch {
	n := len(positions)
	vertices, times := make([]Vertex, 2*n), make([]int64, 2*n)
	b := &Batch{Len: n, Source: vertices[:n:n], Target: vertices[n:], Start: times[:n:n], End: times[n:], Columns: make([]column.Vector, len(t.columns))}
	for i, at := range positions {
		b.Source[i], b.Target[i], b.Start[i], b.End[i] = Vertex(t.Source[at]), Vertex(t.Target[at]), t.Start[at], t.End[at]
	}
	for i := range t.columns {
		b.Columns[i].AppendFrom(&t.columns[i], positions)
	}
	return b
}

// keep drops, in place, all but the contacts at some ascending positions. Their
// values must not have been read yet.
func (t *contactTable) keep(positions []uint32) {
	if len(positions) < t.Len {
		whole := *t
		t.Reset()
		t.takeFields(&whole, positions)
	}
}

// show makes b a view of some of the table's fields.
func (t *contactTable) show(b *Batch, fields Fields) *Batch {
	*b = Batch{Len: t.Len, Worker: b.Worker, Columns: t.columns}
	if fields&Sources != 0 {
		b.Source = recast[Vertex](t.Source)
	}
	if fields&Targets != 0 {
		b.Target = recast[Vertex](t.Target)
	}
	if fields&Starts != 0 {
		b.Start = t.Start
	}
	if fields&Ends != 0 {
		b.End = t.End
	}
	return b
}
