// Package edgelist reads contact lists as people have them, and writes them back.
//
// [Load] feeds files to a [tgcsa.Builder], a [Reader] hands out their rows, and
// [Export] writes an index out again. An ordinary file gives the right contacts,
// or an error that names the cause and the option that settles it. Errors name
// options by their command-line flags: --time-format is [Options.TimeFormat].
//
// The work is layered. Package internal/text/rowreader turns compressed, encoded and
// delimited bytes into cells, internal/text/timetext reads numbers and dates, and
// this package decides what the columns mean. Package internal/text/rowtext writes
// rows, for Export and for every command that prints a table.
package edgelist

import (
	"bytes"
	"io"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// Header says whether text files start with column names.
type Header int

// The choices of Header.
const (
	HeaderAuto Header = iota
	HeaderYes
	HeaderNo
)

// Comments says what to make of a row such as "#golang,alice,5", which may be
// a comment or a contact.
type Comments int

// The choices of Comments.
const (
	CommentsAuto Comments = iota // such a row is an error; other # and % lines are skipped
	CommentsYes                  // every line that starts with # or % is skipped
	CommentsNo                   // such a row is a contact
)

// Want says what the rows are for, and so which columns they need.
type Want int

const (
	// Contacts have a start, and may have an end or a duration. With
	// [Options.Op], additions and removals are paired into contacts.
	Contacts Want = iota
	// Edges need no time, and a file with no header starts with source and
	// target. With [Options.Op], rows add or remove their edge; they come in
	// file order, or in time order if there is a time column.
	Edges
	// Weights have a time and a weight, and no end.
	Weights
)

// Options say how to read files. The zero value works everything out from the
// files, and fails where they leave a doubt.
type Options struct {
	// Each column is a header name, or a position from 1.
	// It may also name a name=value folder, be "@file" for the date or number in
	// the file's name, or for a start or an end be "day+clock".
	Source, Target, Start, End, Duration, Weight, Op string
	// Keep lists the columns for [Row.Values], each as NAME or NAME=COLUMN, and with
	// ":text" after the name if it is text whatever it holds.
	Keep []string

	// Missing lists the labels that stand for no vertex, and so make a bad row.
	Missing []string
	// IntegerIDs reads labels such as 3.0 and 1e+05 as 3 and 100000.
	IntegerIDs bool
	// Bipartite, if set, has the words to put before sources and before targets, with a colon.
	Bipartite [2]string
	// Lists says when a source or a target is a list, with a contact for each item.
	// By default those are lists in brackets and lists of mail addresses, but not
	// under the header of an export. "auto" drops that exception, "none" makes
	// every cell one label, and a character such as ";" also divides items.
	Lists string

	// TimeUnit, one of "s", "ms", "us" and "ns", makes numbers Unix times. With
	// "auto", the size of each tells its unit.
	TimeUnit string
	// TimeFormat is "dmy" or "mdy" to settle the order of day and month, or a
	// pattern such as "%d/%m/%Y %H:%M", "DD/MM/YYYY" or a layout of package time.
	TimeFormat string
	// Zone, such as "Europe/Paris" or "+02:00", applies to dates that name none.
	// The default is IndexZone.
	Zone string
	// IndexZone is the zone of the index that the rows are for, whose days a clock
	// of days counts. The default is UTC.
	IndexZone string
	// MissingEnd is "open", the default, or "point" to make a contact with an empty
	// end or duration last one tick.
	MissingEnd string
	// OpenFrom is a time at or after which an end means never.
	OpenFrom string

	// Delimiter is one ASCII character, "::", "tab", or "space" for runs of blanks.
	Delimiter string
	// Encoding is a name such as "utf-16le", "windows-1250" or "shift_jis".
	Encoding string
	Header   Header
	Comments Comments
	// Sheet names the sheet of a workbook in which several hold data.
	Sheet string

	// SkipBad counts bad rows in the [Report] instead of failing at the first.
	SkipBad bool
	// Rejects, if set, gets each skipped row as a line.
	Rejects io.Writer

	Want Want
	// Undirected lets a removal of (u, v) close a contact of (v, u).
	Undirected bool

	// InOrder makes the contacts of an event log come in the order of their
	// additions in the files, and not edge by edge.
	InOrder bool

	// Stdin is read for the path "-". The default is os.Stdin.
	Stdin io.Reader
	// Open, if set, opens each path instead of the operating system. Folders are
	// then not expanded.
	Open func(path string) (io.ReadCloser, error)
	// TempDir is where rows wait when they cannot be handed out at once.
	TempDir string
	// Progress, if set, is called as files are read. The total is 0 if unknown.
	// The calls come one at a time, but not all from the caller's goroutine.
	Progress func(bytesRead, bytesTotal int64)

	keptBefore map[string]string // where the index's build found its kept columns
}

const missingIsPoint = "point"

// Validate reports an option that is wrong whatever the files hold.
func (o Options) Validate() error {
	_, _, err := o.compile()
	return err
}

// Row is one contact, edge or weighted edge.
type Row struct {
	Source, Target []byte
	Start, End     tgcsa.Time // End counts only if neither Point nor Open is set
	Point          bool       // the input has no end
	Open           bool       // the contact never ends
	Weight         int64      // 1 unless [Options.Weight] names a column
	Remove         bool       // for [Edges] with [Options.Op]
	Unbounded      bool       // the start was -Inf, and is now the earliest time in the files
	EndIsLast      bool       // the file's ends are the last active ticks, as in GEXF
	Values         [][]byte   // a cell for each of [Options.Keep]; an empty one is missing
}

// size is the bytes of the row's text.
func (row *Row) size() int {
	size := len(row.Source) + len(row.Target)
	for _, value := range row.Values {
		size += len(value)
	}
	return size
}

func (row *Row) clone() Row {
	copied := *row
	copied.Source, copied.Target, copied.Values = bytes.Clone(row.Source), bytes.Clone(row.Target), nil
	for _, value := range row.Values {
		copied.Values = append(copied.Values, bytes.Clone(value))
	}
	return copied
}
