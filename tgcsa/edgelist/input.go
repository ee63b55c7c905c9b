package edgelist

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
)

// input is one file, and what its columns mean.
type input struct {
	rowreader.File
	text     *rowreader.Text // nil for JSON Lines and Parquet
	header   *header         // nil if there is none
	unit     string          // what a record's number counts
	at       columns
	width    int         // of a row of data
	strict   bool        // a wider row is a bad row
	integers bool        // lines of plain integers can take the fast path
	typed    [roles]bool // the column's type is a date, so no pattern applies
	evidence *evidence   // nil unless the columns were taken by their order
	held     *heldRows
	notes    []string

	// hint is evidence about a reading that stands whatever it says, and so gives only a note.
	hint *evidence
	// konectEvents says that a -1 in the third column would be a removal.
	konectEvents bool

	shortRows, comments int64
	escapedLabel        string // a cell such as '=A1
	floatLabel          string // a label such as 12.0
}

// errNoRows marks a file with nothing in it, which has no columns to work out.
var errNoRows = errors.New("no rows")

func (o *Options) newInput(file rowreader.File) (*input, error) {
	in := &input{File: file, at: noColumns(), unit: "line"}
	var err error
	if named, ok := file.Table.(rowreader.Named); ok {
		err = in.planNamed(o, named)
	} else {
		in.text = file.Table.(*rowreader.Text)
		err = in.planText(o)
	}
	if errors.Is(err, errNoRows) {
		in.notes, err = []string{"it has no rows"}, nil
	}
	return in, err
}

func (in *input) planByHeader(o *Options) (err error) {
	if in.at, err = o.given(in.header, max(in.width, len(in.header.names))); err == nil {
		in.at, err = o.byName(in.header, in.at)
	}
	in.dropUnwanted(o)
	return err
}

func (in *input) dropUnwanted(o *Options) {
	if o.Want == Contacts {
		in.at[weight] = absent
	} else {
		in.at[end], in.at[duration] = absent, absent
	}
}

// finalDoubt returns what only the whole file can say against its reading.
func (in *input) finalDoubt() error {
	if err := in.missingKey(); err != nil {
		return err
	}
	if in.evidence != nil {
		return in.evidence.objection()
	}
	return nil
}

func (in *input) planText(o *Options) error {
	p := o.readPreamble(in.text)
	in.header, in.width = p.header, p.width
	if len(p.rows) == 0 {
		in.text.Ahead = nil
		return errNoRows
	}
	if p.title > 0 {
		in.notes = append(in.notes, fmt.Sprintf("passed over %s above the header", counted(int64(p.title), "row")))
	}
	var err error
	if in.header != nil {
		if in.width == len(in.header.names)+1 && p.rows[0].Text(0) == "1" && strings.HasPrefix(string(p.rows[0].Raw), `"1"`) {
			in.header = newHeader(append([]string{""}, in.header.names...)) // R gives row names no heading
		}
		in.strict, in.width = true, len(in.header.names)
		if err = in.planByHeader(o); err == nil {
			err = in.checkForEvents(o, p.rows)
		}
	} else {
		err = in.planByOrder(o, p)
	}
	in.integers = in.width <= rowreader.MaxIntegers && slices.Max(in.at[:]) < in.width && !in.at.has(op)
	return err
}

// checkForEvents stops an event log from being read as contacts that only begin.
func (in *input) checkForEvents(o *Options, rows []*rowreader.Record) error {
	if in.at.has(op) || o.Source != "" || o.Want == Weights || in.at.has(end) {
		return nil
	}
	for _, position := range in.header.find(in.at, "op", "operation", "action", "event") {
		if holdsRemovals(rows, position) {
			return fmt.Errorf("%s looks like additions and removals: give --op %d\nto take every row as a contact instead, name the columns yourself, starting with --source %d",
				in.header.describe(position), position+1, in.at[source]+1)
		}
	}
	return nil
}

// holdsRemovals reports whether a column has only operations, some of which remove.
func holdsRemovals(rows []*rowreader.Record, position int) (removes bool) {
	for _, row := range rows {
		remove, ok := parseOp(row.Text(position))
		if removes = removes || remove; !ok {
			return false
		}
	}
	return removes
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

// planByOrder gives the roles that the options leave open to the free columns, in order.
func (in *input) planByOrder(o *Options, p preamble) (err error) {
	widest, filled := 0, 0
	for _, row := range p.rows {
		widest, filled = max(widest, len(row.Cells)), max(filled, row.Width())
	}
	if in.at, err = o.given(nil, widest); err != nil {
		return err
	}
	var free []int
	for position := range min(in.width, max(filled, 4)) {
		if !in.at.uses(position) && (p.konect == "" || position != 2) {
			free = append(free, position)
		}
	}
	needed := []role{source, target, start}
	if o.Want == Edges {
		needed = needed[:2]
	}
	guessTime := o.Want != Edges && !in.at.has(start)
	for _, r := range needed {
		if in.at.has(r) {
			continue
		}
		if len(free) == 0 {
			return tooFewColumns(r, p)
		}
		in.at[r], free = free[0], free[1:]
	}
	if note := map[string]string{
		"sym": "KONECT marks this graph as undirected; --undirected reads it so",
		"bip": "KONECT marks this graph as bipartite; a source and a target with the same number become one vertex",
	}[p.konect]; note != "" && !o.Undirected {
		in.notes = append(in.notes, note)
	}
	if guessTime && p.konect == "" {
		if len(free) == 1 && !in.at.has(end) && !in.at.has(duration) && !in.at.has(op) {
			in.at[end], free = free[0], nil
		}
		in.strict, in.evidence = true, newEvidence(in.at, o.Want)
		if len(free) > 0 {
			return in.tooManyColumns(p)
		}
	}
	guessed := o.Source == "" && o.Start == "" && o.Op == ""
	in.konectEvents = guessed && p.events && o.Want != Weights
	if guessed && o.Want == Edges && p.konect == "" && o.Target == "" && o.Weight == "" && len(free) > 0 {
		in.hint = newEvidence(columns{0, 1, 2, absent}, Edges)
		if holdsRemovals(p.rows, 2) {
			in.notes = append(in.notes, "column 3 looks like additions and removals, and every row was taken as an addition; --op 3 reads them")
		}
	}
	in.dropUnwanted(o)
	return nil
}

func tooFewColumns(missing role, p preamble) error {
	if missing == start {
		return fmt.Errorf("line %d, %s, has no column for a time: contacts need a source, a target and a time; if the cells are cut wrongly give --delimiter, and for a graph without times use live or archive",
			p.rows[0].Line, rowreader.Quote(string(p.rows[0].Raw)))
	}
	return fmt.Errorf("line %d, %s, has no column for the %s: name the character between cells with --delimiter", p.rows[0].Line, rowreader.Quote(string(p.rows[0].Raw)), missing)
}

func (in *input) tooManyColumns(p preamble) error {
	for _, row := range p.rows {
		in.evidence.addRecord(row)
	}
	example := "--source 1 --target 2 --time 3"
	if in.evidence.timeIsFirst() {
		example = "--time 1 --source 2 --target 3"
	}
	return headerOf(p.rows[0]).ask("there are %d columns and no header to say what they are: give their positions, such as %s", in.width, example)
}

// place says where a value is, for a message.
func (in *input) place(line int64, r role) string {
	place := fmt.Sprintf("%s, %s %d", safeName(in.Name), in.unit, line)
	if r == roles {
		return place
	}
	if place += fmt.Sprintf(", column %d", in.at[r]+1); in.header != nil {
		place += " (" + in.header.describe(in.at[r]) + ")"
	}
	return place
}

func (in *input) report() FileReport {
	format := append(slices.Clone(in.Containers), in.Format())
	if in.text != nil && in.header == nil {
		format = append(format, "no header")
	}
	report := FileReport{Name: in.Name, Format: strings.Join(format, ", "), Notes: slices.Clone(in.notes)}
	for r, position := range in.at {
		name := role(r).String()
		if role(r) == start && !in.at.has(end) && !in.at.has(duration) {
			name = "time"
		}
		if position != absent {
			report.Columns = append(report.Columns, name+" = "+in.header.describe(position))
		}
	}
	width := in.width
	if in.header != nil {
		width = len(in.header.names)
	}
	for position := range width {
		if !in.at.uses(position) && report.Columns != nil {
			report.Ignored = append(report.Ignored, in.header.describe(position))
		}
	}
	if in.text != nil && in.text.GuessedLegacy() {
		report.Notes = append(report.Notes, "the text is not UTF-8, so it was read as Windows-1252; --encoding names another")
	}
	if in.floatLabel != "" {
		report.Notes = append(report.Notes, fmt.Sprintf("labels are text, so %s and %s are two vertices", in.floatLabel, strings.TrimSuffix(in.floatLabel, ".0")))
	}
	if in.escapedLabel != "" {
		report.Notes = append(report.Notes, fmt.Sprintf("labels such as %s were taken as escaped, the way that export and spreadsheets write them", rowreader.Quote(in.escapedLabel)))
	}
	if in.hint != nil && in.hint.timeIsFirst() {
		report.Notes = append(report.Notes, "column 1 looks like a time, and was read as the source; if it is one, give --source 2 --target 3")
	}
	if in.shortRows > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("%s had no cell for the end, which was taken as open", counted(in.shortRows, "row")))
	}
	if in.comments > 0 {
		report.Notes = append(report.Notes, fmt.Sprintf("passed over %s among the rows", counted(in.comments, "comment")))
	}
	return report
}
