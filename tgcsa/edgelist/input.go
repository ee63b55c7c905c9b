package edgelist

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// input is one file, and what its columns mean.
type input struct {
	rowreader.File
	text      *rowreader.Text     // nil unless it is delimited text
	neighbour string              // the name of the file before or after it
	header    *header             // nil if there is none
	sample    []*rowreader.Record // the first rows of text, while the columns are worked out
	unit      string              // what a record's number counts

	at            columns
	derived       []derived
	kept          []keptColumn
	keptByName    []int
	spareDuration int         // the column that stands in for an empty end
	typed         [roles]bool // the column's type is a date, so no pattern applies
	patterned     bool        // --time-format is a pattern

	width    int  // of a row of data
	widest   int  // of the first rows, if there is no header
	strict   bool // a wider row is a bad row
	exact    bool // so is a narrower one
	trailing bool // the rows end in a separator

	zeek              bool
	timeset, instants bool
	konectEvents      bool // a -1 in the third column would be a removal
	pointIfMissing    bool // an empty end or duration is one tick
	listsAreLabels    bool
	bareLists         [2]bool // [a] is a list
	mail              bool    // the labels are addresses
	undirected        bool    // the file says so

	screen   *screen
	spans    []rowreader.Span // nil unless lines may take the quick path
	held     *heldRows
	evidence *evidence // nil unless the columns were taken by their order
	// hint is evidence about a reading that stands whatever it says, and so gives only a note.
	hint   *evidence
	survey survey
	found  findings
	notes  notes
}

// errNoRows marks a file with nothing in it, which has no columns to work out.
var errNoRows = errors.New("no rows")

func (o *Options) newInput(file rowreader.File, neighbour string, patterned bool) (*input, error) {
	in := &input{File: file, neighbour: neighbour, patterned: patterned, at: noColumns(), spareDuration: absent, survey: survey{direction: absent}, unit: "line"}
	var err error
	if named, ok := file.Table.(rowreader.Named); ok {
		err = in.planNamed(o, named)
	} else {
		in.text = file.Table.(*rowreader.Text)
		err = in.planText(o)
	}
	if errors.Is(err, errNoRows) {
		in.notes = notes{"it has no rows"}
		return in, nil
	} else if err != nil {
		return in, err
	}
	in.noteTypes()
	in.pointIfMissing = o.MissingEnd == missingIsPoint || o.MissingEnd == "" && in.zeek
	in.undirected, in.screen = in.Undirected(), in.newScreen(o)
	in.planLists(o)
	in.startSurvey()
	in.sample = nil
	return in, nil
}

// outline is enough of a file to say where a row was, after the file is closed.
func (in *input) outline() *input {
	return &input{File: rowreader.File{Name: in.Name}, at: in.at, derived: in.derived, header: in.header, unit: in.unit, undirected: in.undirected}
}

func (in *input) dropUnwanted(o *Options) {
	if o.Want != Contacts {
		in.at[end], in.at[duration] = absent, absent
		return
	}
	if in.at.has(weight) {
		in.notes.add(true, "--weight stores nothing in an index; --keep weight=%s stores the column", shellWord(o.Weight))
	}
	in.at[weight] = absent
}

// finalDoubt returns what only the whole file can say against its reading.
func (in *input) finalDoubt() error {
	if err := in.formatDoubt(); err != nil {
		return err
	}
	if in.evidence != nil {
		return in.evidence.objection()
	}
	return nil
}

func (in *input) planText(o *Options) error {
	p, err := in.readPreamble(o)
	if err != nil {
		return err
	}
	in.header, in.width, in.sample = p.header, p.width, p.rows
	if len(p.rows) == 0 {
		in.text.Ahead = nil
		return errNoRows
	}
	in.notes = p.notes(o)
	if in.header == nil {
		err = in.planByOrder(o, p)
	} else {
		in.fitHeader()
		err = in.planByHeader(o)
		if err == nil {
			err = in.checkForEvents(o)
		}
	}
	in.planQuick(p.width)
	return err
}

// fitHeader settles what rows mean that are wider than the header.
func (in *input) fitHeader() {
	names := len(in.header.names)
	in.strict = true
	if in.width == names+1 && in.hasRowNames() {
		in.header = newHeader(append([]string{""}, in.header.names...))
		return
	}
	differs := func(row *rowreader.Record) bool { return len(row.Cells) != in.width }
	overflows := func(row *rowreader.Record) bool { return row.Width() > names }
	in.exact = !slices.ContainsFunc(in.sample, differs) && slices.ContainsFunc(in.sample, overflows)
	in.notes.add(in.exact, "every row has %s past the header's last name, which went unread", counted(int64(in.width-names), "cell"))
	if !in.exact {
		in.width = names
	}
}

// hasRowNames reports whether the rows start with their numbers, to which R gives no heading.
func (in *input) hasRowNames() bool {
	if strings.HasPrefix(string(in.sample[0].Raw), `"1"`) && in.sample[0].Text(0) == "1" {
		return true
	}
	for i, row := range in.sample {
		if row.Text(0) != strconv.Itoa(i+1) || row.Width() < in.width {
			return false
		}
	}
	return len(in.sample) >= 5 || in.text.Delimiter() != ','
}

// weigh takes in what a record says about the columns.
func (in *input) weigh(record *rowreader.Record) error {
	if in.evidence != nil {
		in.evidence.addRecord(record)
	}
	if in.hint != nil && in.hint.rows < rowsToExplain {
		in.hint.addRecord(record)
	}
	if in.konectEvents && record.Text(2) == "-1" {
		return in.fail(fmt.Errorf("line %d has -1 in column 3, which in this kind of KONECT file removes an edge: give --op 3\nto take every row as a contact instead, give --time 4", record.Line))
	}
	return nil
}

// place says where a value is, for a message.
func (in *input) place(line int64, r role) string {
	place := fmt.Sprintf("%s, %s %d", safeName(in.Name), in.unit, line)
	switch {
	case r == roles:
		return place
	case in.at[r] >= firstDerived || in.header == nil:
		return place + ", " + in.describe(in.at[r])
	}
	return fmt.Sprintf("%s, column %d (%s)", place, in.at[r]+1, in.describe(in.at[r]))
}
