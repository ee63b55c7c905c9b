package edgelist

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// role is what a column is for.
type role int

const (
	source role = iota
	target
	start
	end
	duration
	weight
	op
	roles
)

// String is the name of the role's flag.
func (r role) String() string {
	return [roles]string{"source", "target", "start", "end", "duration", "weight", "op"}[r]
}

const absent = -1

// columns gives the position of each role, from 0.
type columns [roles]int

func noColumns() columns { return columns{absent, absent, absent, absent, absent, absent, absent} }

func (c *columns) has(r role) bool { return c[r] != absent }

func (c *columns) uses(position int) bool { return slices.Contains(c[:], position) }

// The usual names, as normalName gives them.
var (
	pairNames = [][2]string{
		{"origh", "resph"}, // Zeek's, which no other pair can rival
		{"source", "target"}, {"src", "dst"}, {"from", "to"}, {"u", "v"}, {"i", "j"}, {"u", "i"}, {"caller", "callee"},
		{"sender", "recipient"}, {"origin", "dest"}, {"origin", "destination"}, {"source", "destination"}, {"source", "dest"},
		{"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"sender", "receiver"}, {"fromnode", "tonode"}, {"sourcenode", "targetnode"},
		{"node1", "node2"},
	}
	startNames = []string{
		"start", "time", "timestamp", "ts", "t", "begin", "onset", "startedat",
		"starttime", "startdate", "startdatetime", "starttimestamp", "startts", "begintime", "tstart", "timestart", "date", "datetime", "unixts", "unixtime",
	}
	endNames = []string{
		"end", "te", "stop", "terminus", "endedat",
		"endtime", "enddate", "enddatetime", "endtimestamp", "endts", "stoptime", "tend", "timeend", "finish", "finishtime",
	}
	durationNames = []string{"duration"}
	dayNames      = []string{"date", "day", "dt"}
	timesetNames  = []string{"timeset", "timeinterval"}
)

const zeekSource = "id.orig_h"

// normalName drops case, spacing and punctuation.
func normalName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// header is a row of column names.
type header struct{ names, normal []string }

func newHeader(names []string) *header {
	h := &header{names: slices.Clone(names)}
	for _, name := range names {
		h.normal = append(h.normal, normalName(name))
	}
	return h
}

func headerOf(record *rowreader.Record) *header {
	names := make([]string, len(record.Cells))
	for i, cell := range record.Cells {
		names[i] = string(cell)
	}
	return newHeader(names)
}

func isCalled(normal string, usual ...string) bool {
	return slices.Contains(usual, normal) || slices.Contains(usual, strings.TrimSuffix(normal, "id")) && len(normal) > len("id") ||
		slices.Contains(usual, strings.TrimPrefix(normal, "id"))
}

// find returns the free columns that have one of the usual names.
func (h *header) find(taken columns, usual ...string) (found []int) {
	for i, name := range h.normal {
		if !taken.uses(i) && isCalled(name, usual...) {
			found = append(found, i)
		}
	}
	return found
}

// named returns the columns that the user means by name.
func (h *header) named(name string) (found []int) {
	for i := range h.names {
		if h.names[i] == name {
			found = append(found, i)
		}
	}
	normal := normalName(name)
	if found == nil && normal != "" {
		for i := range h.normal {
			if h.normal[i] == normal {
				found = append(found, i)
			}
		}
	}
	return found
}

// pairs returns the ways to complete the source and the target of c.
func (h *header) pairs(c columns) (found [][2]int) {
	const mostPairs = 16
	for _, pair := range pairNames {
		sides := [2][]int{{c[source]}, {c[target]}}
		for side := range sides {
			if !c.has(role(side)) {
				sides[side] = h.find(c, pair[side])
			}
		}
		for _, from := range sides[0] {
			for _, to := range sides[1] {
				if !slices.Contains(found, [2]int{from, to}) && len(found) < mostPairs {
					found = append(found, [2]int{from, to})
				}
			}
		}
	}
	return found
}

// describe names a column in a message. A nil header has no names.
func (h *header) describe(position int) string {
	if h == nil || position >= len(h.names) || h.names[position] == "" {
		return fmt.Sprintf("column %d", position+1)
	}
	return rowreader.Quote(h.names[position])
}

// ask returns an error that lists the columns.
func (h *header) ask(format string, args ...any) error {
	const most = 60
	var list []string
	for i, name := range h.names[:min(len(h.names), most)] {
		list = append(list, fmt.Sprintf("%d %s", i+1, rowreader.Quote(name)))
	}
	return fmt.Errorf("%s\nthe columns are: %s", fmt.Sprintf(format, args...), strings.Join(list, ", "))
}
