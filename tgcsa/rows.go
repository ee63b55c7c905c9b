package tgcsa

import (
	"fmt"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/columnstore"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Rows is contacts on their way to [Builder.AddRows]. Any one goroutine at a time
// may fill it while the builder works on others, which is how a reader uses all
// cores. Its methods copy their arguments, and leave errors to AddRows.
type Rows struct {
	rows   []pendingRow
	labels labels.Batch // two for each row that is not a removal
	cells  []byte
	closes []removal
	// firstText is, for each kept column, the first row whose cell is not a number, or noRow.
	firstText []int
	refusal   *refusedRow // the first that is not sound
}

const noRow = math.MaxInt

type pendingRow struct {
	start, end int64
	cellsEnd   int
	kind       rowKind
	sound      bool // nothing in the row itself is wrong
}

// refusedRow is the sizes that say what is wrong with a row.
type refusedRow struct{ source, target, values int }

type rowKind uint8

const (
	intervalRow rowKind = iota
	pointRow
	removalRow
)

type removal struct{ source, target string }

// NewRows returns an empty Rows for this builder. Any goroutine may call it.
func (b *Builder) NewRows() *Rows {
	return &Rows{firstText: slices.Repeat([]int{noRow}, len(b.options.Keep))}
}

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
	for i, value := range values {
		r.cells = spool.AppendCell(r.cells, value)
		if i < len(r.firstText) && r.firstText[i] == noRow && !columnstore.SuitsNumbers(value) {
			r.firstText[i] = len(r.rows)
		}
	}
	sound := labelsFit(len(source), len(target)) && len(values) == len(r.firstText) && start <= end && start < Forever-1
	r.rows = append(r.rows, pendingRow{})
	row := &r.rows[len(r.rows)-1] // set in place, as copying what was just built stalls
	row.start, row.end, row.cellsEnd, row.kind, row.sound = start, end, len(r.cells), kind, sound
	if !sound && r.refusal == nil {
		r.refusal = &refusedRow{len(source), len(target), len(values)}
	}
}

// AddNumbers adds a contact for each of the sources, between vertices whose labels
// are those numbers in decimal. With no ends, they are points. It is several times as
// fast as adding each, and takes no values.
func (r *Rows) AddNumbers(sources, targets, starts, ends []int64) {
	kind, first := intervalRow, len(r.rows)
	if ends == nil {
		kind, ends = pointRow, starts
	}
	r.labels.AddPairs(sources, targets)
	r.rows = slices.Grow(r.rows, len(sources))[:first+len(sources)]
	for i := range r.rows[first:] {
		row, start, end := &r.rows[first+i], starts[i], ends[i]
		row.start, row.end, row.cellsEnd, row.kind = start, end, len(r.cells), kind
		row.sound = len(r.firstText) == 0 && start <= end && start < Forever-1
		if !row.sound && r.refusal == nil {
			r.refusal = &refusedRow{source: 1, target: 1}
		}
	}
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
	r.refusal = nil
	for i := range r.firstText {
		r.firstText[i] = noRow
	}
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
	end, refusal := b.acceptable(r, first)
	if end == first {
		return 0, refusal
	}
	rows := r.rows[first:end]
	b.ids = slices.Grow(b.ids[:0], 2*len(rows))[:2*len(rows)]
	known, err := b.labels.AddBatch(b.ids, &r.labels, firstLabel)
	if err == nil {
		err = b.checkLabelMemory()
	}
	if err != nil {
		b.err = err
		return min(known/2, len(rows)-1), err
	}
	for i, row := range r.firstText {
		if row < end {
			b.settings.Columns[i].Kind = column.Text
		}
	}
	if len(b.settings.Columns) == 0 {
		b.err = b.spoolBare(rows)
		if b.err != nil {
			return 0, b.err
		}
		return len(rows), refusal
	}
	for i := range rows {
		row := &rows[i]
		b.err = b.spool(layout.Contact{Source: b.ids[2*i], Target: b.ids[2*i+1], Start: row.start, End: row.end}, row.kind, r.cellsOf(first+i))
		if b.err != nil {
			return i, b.err
		}
	}
	return len(rows), refusal
}

// spoolBare is spool for rows with no cells, whose vertices are in b.ids.
func (b *Builder) spoolBare(rows []pendingRow) error {
	b.settings.NextRow += int64(len(rows))
	for ids := b.ids; len(rows) > 0; {
		contacts, err := b.added.Extend(len(rows))
		if err != nil {
			return err
		}
		for i := range contacts {
			c, row := &contacts[i], &rows[i]
			c.Source, c.Target, c.Start, c.End = ids[2*i], ids[2*i+1], row.start, row.end
			b.noteTimes(row.start, row.end, row.kind)
		}
		rows, ids = rows[len(contacts):], ids[2*len(contacts):]
	}
	return nil
}

func (r *Rows) cellsOf(row int) []byte {
	if row == 0 {
		return r.cells[:r.rows[0].cellsEnd]
	}
	return r.cells[r.rows[row-1].cellsEnd:r.rows[row].cellsEnd]
}

// acceptable returns where the run of good contacts from a row on ends, and why the
// row there is refused if it is.
func (b *Builder) acceptable(r *Rows, first int) (end int, refusal error) {
	if b.err != nil {
		return first, b.err
	}
	if len(r.firstText) != len(b.options.Keep) {
		return first, fmt.Errorf("%w: the rows were made by another builder", ErrOptions)
	}
	limit, textColumn := len(r.rows), 0
	for i, row := range r.firstText {
		if b.old != nil && b.settings.Columns[i].Kind == column.Numbers && row < limit {
			limit, textColumn = row, i
		}
	}
	takesEnds := b.takesEnds()
	for end = first; end < limit && r.rows[end].kind != removalRow; end++ {
		row := &r.rows[end]
		if !row.sound || row.kind == intervalRow && !takesEnds {
			return end, b.refuse(row.start, row.end, row.kind, row.sound, r.refusal)
		}
	}
	if end == len(r.rows) || r.rows[end].kind == removalRow {
		return end, nil
	}
	text, rest := spool.CutCell(r.cellsOf(end))
	for range textColumn {
		text, rest = spool.CutCell(rest)
	}
	return end, fmt.Errorf("%w: the column %q holds numbers, and %.80q is text; build anew from all the files, with --keep %[2]s:text",
		ErrMismatch, b.options.Keep[textColumn], text)
}
