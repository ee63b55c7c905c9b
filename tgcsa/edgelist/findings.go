package edgelist

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// findings are what the rows of a file have shown that deserves a note. They
// never steer the reading, so those of blocks that were read apart just add up.
type findings struct {
	shortRows, comments          int64
	openDurations, fromDurations int64
	lists, emptyLists            int64

	escapedLabel  string // a cell such as '=A1
	floatLabel    string // a label such as 12.0
	listLabel     string // a list that stayed a label
	missingWords  uint16 // a bit for each of missingWords
	decimalCommas bool   // in a kept column
}

// add takes in the findings of later rows.
func (f *findings) add(later findings) {
	f.shortRows += later.shortRows
	f.comments += later.comments
	f.openDurations += later.openDurations
	f.fromDurations += later.fromDurations
	f.lists += later.lists
	f.emptyLists += later.emptyLists
	f.escapedLabel = cmp.Or(f.escapedLabel, later.escapedLabel)
	f.floatLabel = cmp.Or(f.floatLabel, later.floatLabel)
	f.listLabel = cmp.Or(f.listLabel, later.listLabel)
	f.missingWords |= later.missingWords
	f.decimalCommas = f.decimalCommas || later.decimalCommas
}

// notes collects sentences.
type notes []string

func (n *notes) add(when bool, format string, args ...any) {
	if when {
		*n = append(*n, fmt.Sprintf(format, args...))
	}
}

func (f *findings) notes(o *Options) (n notes) {
	var words []string
	for i, word := range missingWords {
		if f.missingWords&(1<<i) != 0 {
			words = append(words, word)
		}
	}
	whole, _ := wholeFloat(f.floatLabel)
	n.add(f.floatLabel != "", "labels are text, so %s and %d are two vertices; --integer-ids makes them one", f.floatLabel, whole)
	n.add(words != nil, "%s was taken as a vertex's label; if it means no vertex, give --missing %s with --skip-bad", strings.Join(words, ", "), shellWord(strings.Join(slices.Concat(o.Missing, words), ",")))
	n.add(f.escapedLabel != "", "labels such as %s were taken as escaped, the way that export and spreadsheets write them", rowreader.Quote(f.escapedLabel))
	n.add(f.listLabel != "", "%s was taken as one label, as in an export; if it is a list, --lists auto makes a contact for each item", rowreader.Quote(f.listLabel))
	n.add(f.lists > 0, "%s had a list of vertices, and gave a contact for each; --lists none takes a list as one label", counted(f.lists, "row"))
	n.add(f.emptyLists > 0, "%s had an empty list, and gave no contact", counted(f.emptyLists, "row"))
	n.add(f.shortRows > 0, "%s had no cell for the end, which was taken as open; --missing-end point makes it one tick", counted(f.shortRows, "row"))
	n.add(f.openDurations > 0, "%s had an empty duration, which was taken as open; --missing-end point makes it one tick", counted(f.openDurations, "row"))
	n.add(f.fromDurations > 0, "%s had an empty end, which was taken from the duration", counted(f.fromDurations, "row"))
	n.add(f.decimalCommas, "commas in kept numbers were taken as decimal marks; --keep NAME:text keeps them as written")
	n.add(f.comments > 0, "passed over %s among the rows", counted(f.comments, "comment"))
	return n
}

func (in *input) report(o *Options) FileReport {
	format := append(slices.Clone(in.Containers), in.Format())
	if in.text != nil && in.header == nil {
		format = append(format, "no header")
	}
	report := FileReport{Name: in.Name, Format: strings.Join(format, ", "), Columns: in.describeRoles(), mayKeep: o.Want == Contacts}
	width, used := in.width, in.used()
	if in.header != nil {
		width = len(in.header.names)
	}
	for position := range width {
		if !slices.Contains(used, position) && report.Columns != nil {
			report.Ignored = append(report.Ignored, in.describe(position))
		}
	}
	n := slices.Concat(in.notes, in.Notes(), in.survey.notes)
	n.add(in.text != nil && in.text.GuessedLegacy(), "the text is not UTF-8, so it was read as Windows-1252; --encoding names another")
	n.add(in.hint != nil && in.hint.timeIsFirst(), "column 1 looks like a time, and was read as the source; if it is one, give --source 2 --target 3")
	report.Notes = append(n, in.found.notes(o)...)
	return report
}

func (in *input) describeRoles() (described []string) {
	for r, position := range in.at {
		name := role(r).String()
		if role(r) == start && in.timeset {
			name = "timeset"
		} else if role(r) == start && !in.at.has(end) && !in.at.has(duration) {
			name = "time"
		}
		if position != absent {
			described = append(described, name+" = "+in.describe(position))
		}
	}
	for _, column := range in.kept {
		described = append(described, "kept "+safeName(column.name)+" = "+in.describe(column.position))
	}
	return described
}
