package edgelist

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/tgcsa/tgcsa/internal/store/labels"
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

// nextIntegers fills the row if the next line is a good row of plain integers.
func (r *Reader) nextIntegers() bool {
	in, line, row := r.in, &r.integers, &r.row
	if !in.text.NextIntegers(in.width, line) {
		return false
	}
	if in.at.has(start) {
		from := line.Values[in.at[start]]
		to := from
		if in.at.has(end) {
			to = line.Values[in.at[end]]
		} else if in.at.has(duration) {
			to = from + line.Values[in.at[duration]]
		}
		row.Start, row.End = tgcsa.Time{Whole: from}, tgcsa.Time{Whole: to}
		if to < from || r.times.unit != "" && !r.scaleToSeconds() {
			in.text.Unread(line)
			return false
		}
		row.Point, row.Open = !in.at.has(end) && !in.at.has(duration), false
	}
	row.Source, row.Target = line.Cell(in.at[source]), line.Cell(in.at[target])
	if in.at.has(weight) {
		row.Weight = line.Values[in.at[weight]]
	}
	if in.evidence != nil {
		in.evidence.addIntegers(line)
	} else if in.hint != nil && in.hint.rows < rowsToExplain {
		in.hint.addIntegers(line)
	}
	r.line = in.text.Line()
	return true
}

// scaleToSeconds turns the row's integers into Unix times, if they are plausible ones.
func (r *Reader) scaleToSeconds() bool {
	perSecond := [...]int64{1, 1e3, 1e6, 1e9}[-r.times.shift/3]
	for _, t := range [...]*tgcsa.Time{&r.row.Start, &r.row.End} {
		*t = tgcsa.Time{Whole: t.Whole / perSecond, Nanos: int32(t.Whole % perSecond * (1e9 / perSecond))}
	}
	if !plausibleDate(r.row.End) {
		return false
	}
	r.times.refine(r.row.Start)
	r.times.refine(r.row.End)
	return true
}

// convert fills the row from a record, and reports whether its times are dates.
func (r *Reader) convert(record *rowreader.Record) (dated bool, bad fault) {
	in, row := r.in, &r.row
	*row = Row{Weight: 1}
	switch {
	case record.Fault != "":
		return false, fault{record.Fault, roles, nil}
	case in.strict && record.Width() > in.width:
		return false, fault{causeWide, roles, fmt.Errorf("%d instead of %d; put quotes around a cell that holds the delimiter, or give --delimiter", record.Width(), in.width)}
	}
	for side, label := range [...]*[]byte{&row.Source, &row.Target} {
		if *label = in.Label(record.Cell(in.at[side])); len(*label) == 0 {
			return false, fault{causeVertex, role(side), nil}
		} else if len(*label) > labels.MaxLength {
			return false, fault{causeLabel, role(side), nil}
		}
		if cell := record.Cell(in.at[side]); len(cell) != len(*label) && in.escapedLabel == "" {
			in.escapedLabel = string(cell)
		}
		if text := rowreader.View(*label); strings.HasSuffix(text, ".0") && in.floatLabel == "" && len(text) < 20 && isValue(*label) {
			in.floatLabel = string(*label)
		}
	}
	if in.at.has(op) {
		var known bool
		if row.Remove, known = parseOp(rowreader.View(in.Label(record.Cell(in.at[op])))); !known {
			return false, fault{causeOp, op, errors.New("write +, +1, 1, add or up, and -, -1, remove, delete or down")}
		}
	}
	if in.at.has(weight) {
		n, err := timetext.ParseNumber(record.Text(in.at[weight]), 0)
		// 1,000 may be a thousand.
		if text := record.Text(in.at[weight]); err != nil || n.Whole < 0 || n.Nanos != 0 || n.Rounded || n.Mark == ',' && strings.HasSuffix(text, ",000") {
			return false, fault{causeWeight, weight, errors.New("it must be a whole number, 0 or more")}
		}
		row.Weight = n.Whole
	}
	if !in.at.has(start) {
		return false, fault{}
	}
	return r.convertTimes(record)
}

func (r *Reader) convertTimes(record *rowreader.Record) (dated bool, bad fault) {
	in, row, t := r.in, &r.row, &r.times
	text := record.Text(in.at[start])
	var err error
	if row.Start, dated, err = t.parse(text, in.typed[start]); text == "" {
		err = errors.New("the cell is empty")
	} else if err == nil && t.started && dated != t.clock.Dates {
		err = mismatch(dated)
	}
	if err != nil {
		return dated, fault{causeTime, start, err}
	}
	closing := end
	if in.at.has(duration) {
		closing = duration
	}
	if row.Point = !in.at.has(closing); row.Point {
		return dated, fault{}
	}
	if in.text != nil && in.text.Delimiter() == rowreader.Blanks && len(record.Cells) < in.width && (in.at[closing] != in.width-1 || len(record.Cells) < in.width-1) {
		return dated, fault{causeShort, roles, errors.New("between blanks, there is no telling which is missing")}
	}
	text = record.Text(in.at[closing])
	if row.Open = timetext.IsOpen(text); row.Open {
		if in.text != nil && in.at[closing] >= len(record.Cells) && !record.Comment {
			in.shortRows++
		}
		return dated, fault{}
	}
	if closing == end {
		var endDated bool
		if row.End, endDated, err = t.parse(text, in.typed[end]); err == nil && endDated != dated {
			err = mismatch(endDated)
		}
		if err != nil {
			return dated, fault{causeTime, end, err}
		} else if timetext.Before(row.End, row.Start) {
			return dated, fault{causeBackwards, end, fmt.Errorf("the start is %s", rowreader.Quote(record.Text(in.at[start])))}
		}
		return dated, fault{}
	}
	span, err := t.span(text, dated)
	if err == nil && span.Whole < 0 {
		return dated, fault{causeBackwards, duration, errors.New("the duration is negative")}
	} else if err == nil {
		row.End, err = timetext.Add(row.Start, span)
	}
	if err != nil {
		return dated, fault{causeDuration, duration, err}
	}
	return dated, fault{}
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
