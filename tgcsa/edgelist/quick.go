package edgelist

import (
	"bytes"
	"slices"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// The quick path reads a plain line straight from the text, with no record in
// between. It gives exactly the row that [Reader.take] would, or else leaves the
// line to that, having done nothing that take would not do again.

// maxQuickCells keeps a line's cells within the text that is marked at once.
const maxQuickCells = 1024

// planQuick prepares the quick path, if the file's columns allow it.
func (in *input) planQuick(cells int) {
	positions := in.at[:]
	for _, column := range in.kept {
		positions = append(positions, column.position)
	}
	if slices.Max(positions) < cells && cells <= maxQuickCells && !in.at.has(op) && !in.timeset && (!in.exact || cells == in.width) {
		in.spans = make([]rowreader.Span, cells)
	}
}

// quick fills the row if the next line is plain and good.
func (r *Reader) quick() bool {
	in, row := r.in, &r.row
	spans := in.spans
	text, plain := in.text.Peek(spans)
	if !plain || len(spans) > in.width && in.strict && slices.ContainsFunc(spans[in.width:], isFilled) {
		return false
	}
	r.held = r.held[:0]
	from, to := spans[in.at[source]].Of(text), spans[in.at[target]].Of(text)
	if len(from) == 0 || len(to) == 0 || in.mail && (hasSeparator(from) || hasSeparator(to)) {
		return false
	}
	row.Source, row.Target = from, to
	if !in.screen.passesLabel(from) && !r.mendLabel(source, &row.Source) || !in.screen.passesLabel(to) && !r.mendLabel(target, &row.Target) {
		return false
	}
	if in.at.has(weight) {
		row.Weight, plain = timetext.Digits(spans[in.at[weight]].Of(text))
	}
	if !plain || in.konectEvents && len(spans) > 2 && string(spans[2].Of(text)) == "-1" {
		return false
	}
	if len(in.kept) > 0 && !r.quickValues(text) || in.at.has(start) && !r.quickTimes(text) {
		return false
	}
	if in.evidence != nil {
		in.evidence.addLine(text, spans, r.integers)
	}
	r.line = in.text.Take()
	r.admit()
	return true
}

func isFilled(s rowreader.Span) bool { return s.From != s.To }

// mendLabel puts a label in place of its cell, unless that is a list or a fault.
func (r *Reader) mendLabel(side role, cell *[]byte) bool {
	x := &r.expansion
	if r.in.screen.doubts(*cell) == oddNumber && bytes.Count(*cell, []byte(".")) > 1 {
		return true // a network address
	}
	if !isTrimmed(*cell) {
		return false
	}
	var isList bool
	x.sides[side], isList = r.listItems(x.sides[side][:0], side, *cell)
	if isList {
		return false
	}
	label, cause := r.label(side, r.in.unlessUnset(*cell))
	*cell = label
	return cause == ""
}

// isTrimmed reports whether a cell is the same with quotes or without.
func isTrimmed(cell []byte) bool { return len(bytes.TrimSpace(cell)) == len(cell) }

func (r *Reader) quickValues(text []byte) bool {
	in := r.in
	for i := range in.kept {
		column := &in.kept[i]
		cell := in.spans[column.position].Of(text)
		if column.decimalComma || !in.screen.passesValue(cell) {
			if !isTrimmed(cell) {
				return false
			}
			cell = r.value(column, in.unlessUnset(cell))
		}
		r.row.Values[i] = cell
	}
	return true
}

func (r *Reader) quickTimes(text []byte) bool {
	in, row, t := r.in, &r.row, &r.times
	var ok bool
	row.Start, r.integers[0], ok = t.quick(in.spans[in.at[start]].Of(text))
	row.Open = false
	switch {
	case !ok:
		return false
	case in.at.has(end):
		cell := in.spans[in.at[end]].Of(text)
		if len(cell) == 0 {
			row.End, row.Point, row.Open, r.integers[1] = tgcsa.Time{}, false, true, noInteger
			return in.spareDuration == absent && !in.pointIfMissing
		}
		row.End, r.integers[1], ok = t.quick(cell)
	case in.at.has(duration):
		row.End, ok = t.quickSum(row.Start, in.spans[in.at[duration]].Of(text))
	default:
		row.Point = true
		return true
	}
	row.Point = false
	return ok && !timetext.Before(row.End, row.Start) && row.End.Whole < t.never.Whole
}

// noInteger is what quick gives for a cell that is not just digits.
const noInteger = -1

// quick reads a time of the same kind as those before it, in a common spelling.
func (t *times) quick(cell []byte) (at tgcsa.Time, integer int64, ok bool) {
	if t.clock.Dates && t.unit == "" {
		at, ok = t.dates.ParseISO(rowreader.View(cell))
		return at, noInteger, ok
	}
	integer, ok = timetext.Digits(cell)
	switch {
	case ok && t.unit == "":
		return tgcsa.Time{Whole: integer}, integer, true
	case ok:
		if t.unit == unitAuto {
			t.shift = shiftBySize(integer)
		}
		at = t.toSeconds(integer)
	case t.mark == '.' && t.shift == 0 && t.unit != unitAuto:
		integer = noInteger
		at, ok = timetext.Decimal(cell)
	}
	return at, integer, ok && (t.unit == "" || plausibleDate(at))
}

// quickSum adds a duration that is a plain number to a start.
func (t *times) quickSum(start tgcsa.Time, cell []byte) (end tgcsa.Time, ok bool) {
	integer, ok := timetext.Digits(cell)
	span := t.toSeconds(integer)
	if !ok && t.mark == '.' && t.shift == 0 {
		span, ok = timetext.Decimal(cell)
	}
	end, err := timetext.Add(start, span)
	return end, ok && err == nil
}

// toSeconds converts a count of the unit that is not negative. Each divisor is a constant, and so cheap.
func (t *times) toSeconds(n int64) tgcsa.Time {
	switch t.shift {
	case -3:
		return tgcsa.Time{Whole: n / 1e3, Nanos: int32(n % 1e3 * 1e6)}
	case -6:
		return tgcsa.Time{Whole: n / 1e6, Nanos: int32(n % 1e6 * 1e3)}
	case -9:
		return tgcsa.Time{Whole: n / 1e9, Nanos: int32(n % 1e9)}
	}
	return tgcsa.Time{Whole: n}
}
