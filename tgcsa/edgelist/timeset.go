package edgelist

import (
	"errors"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Gephi writes when an edge exists as intervals, <[2000.0, 2003.0]; [2005.0, Infinity]>,
// whose ends are their last ticks, or else as instants, <[2000.0, 2001.0, 2005.0]>.

// spell is the times of one contact.
type spell struct {
	start, end  tgcsa.Time
	point, open bool
}

var errTimeset = errors.New("write a timeset as <[1, 3]; [5, 7]>, with ends that are included")

// holdsTimesets reports whether a column is Gephi's, and notes if it lists instants.
func (in *input) holdsTimesets(position int) bool {
	var name string
	if in.header != nil && position < len(in.header.names) {
		name = in.header.normal[position]
	}
	found := slices.Contains(timesetNames, name)
	for _, row := range in.sample {
		text := row.Text(position)
		if strings.HasPrefix(text, "<[") {
			found, in.instants = true, in.instants || strings.HasPrefix(name, "timestamp") || !strings.Contains(text, ";") && strings.Count(text, ",") != 1
		}
	}
	return found
}

// convertTimeset fills the expansion's spells.
func (r *Reader) convertTimeset(record *rowreader.Record) fault {
	x := &r.expansion
	text := strings.Trim(r.in.textOf(record, start), "<> ")
	if text == "" || text == "empty" { // Gephi shows such an edge at all times
		x.spells = append(x.spells, spell{start: unbounded, open: true})
		return fault{}
	}
	for part := range strings.SplitSeq(text, ";") {
		part, opened := strings.CutPrefix(strings.TrimSpace(part), "[")
		part, closed := strings.CutSuffix(part, "]")
		if !opened || !closed || !r.in.instants && strings.Count(part, ",") != 1 {
			return fault{causeTime, start, errTimeset}
		}
		bad := r.addSpells(part)
		if bad.cause != "" {
			bad.role = start
			return bad
		}
	}
	return fault{}
}

// addSpells reads what stands between a pair of brackets.
func (r *Reader) addSpells(list string) fault {
	x, row := &r.expansion, &r.row
	for more := true; more; {
		var first string
		first, list, more = strings.Cut(list, ",")
		bad := r.convertStart(strings.Trim(first, ` "`))
		row.Point, row.Open = r.in.instants, false
		if bad.cause == "" && !row.Point {
			bad, more = r.convertEnd(strings.Trim(list, ` "`), first), false
		}
		if bad.cause != "" {
			return bad
		}
		x.spells = append(x.spells, spell{row.Start, row.End, row.Point, row.Open})
	}
	return fault{}
}
