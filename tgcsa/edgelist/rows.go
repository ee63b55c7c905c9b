package edgelist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// The causes of bad rows.
const (
	causeVertex    = "missing vertex"
	causeLabel     = "label longer than the limit of 64 KiB"
	causeTime      = "unreadable time"
	causeDuration  = "unreadable duration"
	causeBackwards = "end before start"
	causeWeight    = "bad weight"
	causeOp        = "unknown operation"
	causeRemoval   = "removal with nothing open"
	causeWide      = "too many cells"
	causeShort     = "too few cells"
	causeMany      = "more than the limit of 1,048,576 contacts in one row"
)

// fault is what makes a row bad.
type fault struct {
	cause  string
	role   role // or roles, if the whole row is at fault
	detail error
}

func parseOp(text string) (remove, ok bool) {
	switch strings.ToLower(text) {
	case "+", "+1", "1", "1.0", "add", "up":
		return false, true
	case "-", "-1", "-1.0", "remove", "delete", "down":
		return true, true
	}
	return false, false
}

// convert fills the row from a record, and the expansion if it gives several.
func (r *Reader) convert(record *rowreader.Record) fault {
	in, row, x := r.in, &r.row, &r.expansion
	*row = Row{Weight: 1, Values: r.values, EndIsLast: record.EndIsLast || in.timeset && !in.instants}
	r.held, r.dated, x.spells, x.listed = r.held[:0], r.times.clock.Dates, x.spells[:0], false
	bad := in.checkShape(record)
	if bad.cause == "" {
		bad = r.convertVertex(source, record)
	}
	if bad.cause == "" {
		bad = r.convertVertex(target, record)
	}
	if bad.cause == "" {
		bad = r.convertOthers(record)
	}
	if bad.cause == "" && in.timeset {
		bad = r.convertTimeset(record)
	} else if bad.cause == "" && in.at.has(start) {
		bad = r.convertTimes(record)
	}
	if bad.cause == "" && x.size() > maxContactsOfRow {
		bad = fault{causeMany, roles, nil}
	}
	return bad
}

func (in *input) checkShape(record *rowreader.Record) fault {
	switch {
	case record.Fault != "":
		return fault{record.Fault, roles, nil}
	case in.strict && record.Width() > in.width:
		return fault{causeWide, roles, fmt.Errorf("%d instead of %d; put quotes around a cell that holds the delimiter, or give --delimiter", record.Width(), in.width)}
	case in.exact && len(record.Cells) < in.width:
		return fault{causeShort, roles, fmt.Errorf("%d, where the first rows have %d and the header %d", len(record.Cells), in.width, len(in.header.names))}
	}
	return fault{}
}

// convertVertex fills one side of the expansion, with a single label unless the cell is a list.
func (r *Reader) convertVertex(side role, record *rowreader.Record) fault {
	x, cell := &r.expansion, r.in.cell(record, r.in.at[side])
	items, isList := r.listItems(x.sides[side][:0], side, cell)
	if !isList {
		items = append(items[:0], cell)
	}
	x.sides[side], x.listed = items, x.listed || isList
	for i, item := range items {
		label, cause := r.label(side, item)
		if cause != "" {
			return fault{cause, side, nil}
		}
		items[i] = label
	}
	return fault{}
}

// convertOthers reads the operation, the weight and the kept columns.
func (r *Reader) convertOthers(record *rowreader.Record) fault {
	in, row := r.in, &r.row
	if in.at.has(op) {
		var known bool
		row.Remove, known = parseOp(rowreader.View(in.Label(in.cell(record, in.at[op]))))
		if !known {
			return fault{causeOp, op, errors.New("write +, +1, 1, add or up, and -, -1, remove, delete or down")}
		}
	}
	if in.at.has(weight) {
		text := in.textOf(record, weight)
		n, err := timetext.ParseNumber(text, 0)
		// 1,000 may be a thousand.
		if err != nil || n.Whole < 0 || n.Nanos != 0 || n.Rounded || n.Mark == ',' && strings.HasSuffix(text, ",000") {
			return fault{causeWeight, weight, errors.New("it must be a whole number, 0 or more")}
		}
		row.Weight = n.Whole
	}
	for i := range in.kept {
		row.Values[i] = r.value(&in.kept[i], in.cell(record, in.kept[i].position))
	}
	return fault{}
}

func (r *Reader) convertTimes(record *rowreader.Record) fault {
	in, row := r.in, &r.row
	startText := in.textOf(record, start)
	bad := r.convertStart(startText)
	closing := end
	if in.at.has(duration) {
		closing = duration
	}
	row.Point = !in.at.has(closing)
	if errors.Is(bad.detail, errUnknownTime) {
		bad.detail = cmp.Or(in.doubtJoin(record), bad.detail)
	}
	if bad.cause != "" || row.Point {
		return bad
	}
	cells := len(record.Cells)
	if in.text != nil && in.text.Delimiter() == rowreader.Blanks && cells < in.width && (in.at[closing] != in.width-1 || cells < in.width-1) {
		return fault{causeShort, roles, errors.New("between blanks, there is no telling which is missing")}
	}
	text := in.textOf(record, closing)
	if !timetext.IsMissing(text) {
		if closing == end {
			return r.convertEnd(text, startText)
		}
		return r.convertDuration(text, duration)
	}
	spare := rowreader.View(in.cell(record, in.spareDuration))
	switch {
	case !timetext.IsMissing(spare):
		in.found.fromDurations++
		return r.convertDuration(spare, roles)
	case in.pointIfMissing:
		row.Point = true
		return fault{}
	case r.options.MissingEnd != "":
	case in.text != nil && in.at[closing] >= cells && in.at[closing] < firstDerived:
		in.found.shortRows++
	case closing == duration:
		in.found.openDurations++
	}
	row.Open = true
	return fault{}
}

func (r *Reader) parseTime(text string, column role) (at tgcsa.Time, dated bool, err error) {
	if r.in.patterned && r.in.IsWorkbook() { // it may mix real dates with typed ones
		return r.times.parseEither(text)
	}
	return r.times.parse(text, r.in.typed[column])
}

func (r *Reader) convertStart(text string) fault {
	t := &r.times
	if timetext.IsMinusInfinity(text) && r.options.Want == Contacts && r.options.Op == "" {
		r.row.Start = unbounded
		return fault{}
	}
	var err error
	r.row.Start, r.dated, err = r.parseTime(text, start)
	switch {
	case text == "":
		err = errors.New("the cell is empty")
	case err == nil && t.started && r.dated != t.clock.Dates:
		err = mismatch(r.dated)
	}
	if err != nil {
		return fault{causeTime, start, err}
	}
	return fault{}
}

func (r *Reader) convertEnd(text, startText string) fault {
	row, t := &r.row, &r.times
	if timetext.IsOpen(text) {
		row.Open = true
		return fault{}
	}
	t.dates.Fold = 0
	at, dated, err := r.parseTime(text, end)
	if row.Start == unbounded && !t.started {
		r.dated = dated
	}
	switch {
	case errors.Is(err, errYear) && !timetext.Before(at, t.never):
		err = nil
	case errors.Is(err, errYear) && at.Whole > 0:
		err = fmt.Errorf("%w, or if it means never give --open-from %s", err, text)
	case err == nil && dated != r.dated:
		err = mismatch(dated)
	}
	if err != nil {
		return fault{causeTime, end, err}
	}
	if timetext.Before(at, row.Start) && t.dates.Fold > 0 {
		at.Whole += t.dates.Fold
		t.dates.Repeated--
		t.seen.secondHours++
	}
	if timetext.Before(at, row.Start) {
		return fault{causeBackwards, end, fmt.Errorf("the start is %s", rowreader.Quote(startText))}
	}
	r.setEnd(at)
	return fault{}
}

func (r *Reader) convertDuration(text string, column role) fault {
	if timetext.IsOpen(text) {
		r.row.Open = true
		return fault{}
	}
	if r.row.Start == unbounded {
		return fault{causeDuration, column, errors.New("it cannot be added to a start of -Inf")}
	}
	span, err := r.times.span(text, r.dated)
	if err == nil && span.Whole < 0 {
		return fault{causeBackwards, column, errors.New("the duration is negative")}
	} else if err == nil {
		span, err = timetext.Add(r.row.Start, span)
	}
	if err != nil {
		return fault{causeDuration, column, err}
	}
	r.setEnd(span)
	return fault{}
}

func (r *Reader) setEnd(at tgcsa.Time) {
	r.row.Open = r.options.OpenFrom != "" && !timetext.Before(at, r.times.never)
	if !r.row.Open {
		r.row.End = at
	}
}

// admit lets the row's times have their say on the clock.
func (r *Reader) admit() {
	row, t := &r.row, &r.times
	if !r.in.at.has(start) {
		return
	}
	closed := !row.Point && !row.Open
	if !t.started && (row.Start != unbounded || closed) {
		t.begin(r.dated)
	}
	if row.Start != unbounded {
		t.refine(row.Start)
		t.seen.addStart(row.Start)
		if t.seen.mayBeCompact() {
			t.seen.ruleOutForms(row.Start)
		}
	} else {
		t.seen.addUnbounded(row.End, closed)
	}
	if closed {
		t.refine(row.End)
		t.seen.addEnd(row.End)
	}
}

// repeatsHeader reports whether a record is the header again, as in files that were joined.
func (in *input) repeatsHeader(record *rowreader.Record) bool {
	if in.text == nil || in.header == nil || len(record.Cells) != len(in.header.names) || !in.at.has(start) {
		return false
	}
	for i, name := range in.header.names {
		if record.Text(i) != name {
			return false
		}
	}
	return true
}

// rawText is the record as a line for the rejects.
func rawText(record *rowreader.Record) []byte {
	if record.Raw != nil {
		return record.Raw
	}
	var cells [][]byte
	for _, cell := range record.Cells {
		if bytes.ContainsAny(cell, ",\"\r\n") {
			cell = fmt.Appendf(nil, `"%s"`, bytes.ReplaceAll(cell, []byte(`"`), []byte(`""`)))
		}
		cells = append(cells, cell)
	}
	return bytes.Join(cells, []byte(","))
}
