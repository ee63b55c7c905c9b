package tgcsa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// Rows is contacts on their way to [Builder.AddRows]. Any one goroutine at a time
// may fill it while the builder works on others, which is how a reader uses all
// cores. Its methods copy their arguments, and leave errors to AddRows.
type Rows struct {
	rows   []pendingRow
	labels labels.Batch // two for each row that is not a removal
	cells  []byte
	closes []removal
}

type pendingRow struct {
	start, end       int64
	cellsEnd         int
	shortest, widest uint32 // of its labels
	values           uint16
	kind             rowKind
}

type rowKind uint8

const (
	intervalRow rowKind = iota
	pointRow
	removalRow
)

type removal struct{ source, target string }

// NewRows returns an empty Rows for this builder. Any goroutine may call it.
func (b *Builder) NewRows() *Rows { return &Rows{} }

// Add is [Builder.Add], with a cell of text for each of [Options.Keep].
func (r *Rows) Add(source, target []byte, start, end int64, values ...[]byte) {
	r.add(source, target, start, end, intervalRow, values)
}

// AddPoint is [Builder.AddPoint], with a cell of text for each of [Options.Keep].
func (r *Rows) AddPoint(source, target []byte, t int64, values ...[]byte) {
	r.add(source, target, t, t, pointRow, values)
}

func (r *Rows) add(source, target []byte, start, end int64, kind rowKind, values [][]byte) {
	r.labels.Add(source)
	r.labels.Add(target)
	for _, value := range values {
		r.cells = spool.AppendCell(r.cells, value)
	}
	shortest, widest := min(len(source), len(target), 1), min(max(len(source), len(target)), labels.MaxLength+1)
	r.rows = append(r.rows, pendingRow{start, end, len(r.cells), uint32(shortest), uint32(widest), uint16(len(values)), kind})
}

// Close is [Builder.CloseContact].
func (r *Rows) Close(source, target []byte, t int64) {
	r.closes = append(r.closes, removal{string(source), string(target)})
	r.rows = append(r.rows, pendingRow{end: t, cellsEnd: len(r.cells), kind: removalRow})
}

// Len is the number of rows.
func (r *Rows) Len() int { return len(r.rows) }

// Reset empties r and keeps its memory.
func (r *Rows) Reset() {
	r.rows, r.cells, r.closes = r.rows[:0], r.cells[:0], r.closes[:0]
	r.labels.Reset()
}

// AddRows adds the rows in order, with times in the clock that was set last, and
// returns how many it added. After an error the next one is the row at fault.
func (b *Builder) AddRows(r *Rows) (added int, err error) {
	for removals := 0; added < len(r.rows) && err == nil; {
		row := &r.rows[added]
		if row.kind == removalRow {
			err = b.CloseContact(r.closes[removals].source, r.closes[removals].target, row.end)
			if err == nil {
				added, removals = added+1, removals+1
			}
			continue
		}
		var run int
		run, err = b.addRun(r, added, 2*(added-removals))
		added += run
	}
	return added, err
}

// addRun adds the contacts from a row on, up to a removal or one that is refused.
func (b *Builder) addRun(r *Rows, first, firstLabel int) (added int, refusal error) {
	rows := r.rows[first:]
	for added < len(rows) && rows[added].kind != removalRow {
		refusal = b.refuse(&rows[added])
		if refusal != nil {
			break
		}
		added++
	}
	if added == 0 {
		return 0, refusal
	}
	b.ids = slices.Grow(b.ids[:0], 2*added)[:2*added]
	known, err := b.labels.AddBatch(b.ids, &r.labels, firstLabel)
	if err == nil {
		err = b.checkLabelMemory()
	}
	if err != nil {
		b.err = err
		return min(known/2, added-1), err
	}
	for i := range rows[:added] {
		row := &rows[i]
		b.count(row)
		b.err = b.added.Add(layout.Contact{Source: b.ids[2*i], Target: b.ids[2*i+1], Start: row.start, End: row.end})
		if b.err != nil {
			return i, b.err
		}
	}
	return added, refusal
}
