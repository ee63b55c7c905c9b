package edgelist

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// firstDerived is the position of a file's first derived column, past any cell.
const firstDerived = 1 << 20

// derived is a column that has no cell of its own: a constant from the file's
// path, or a day joined to a time of day.
type derived struct {
	name  string // for messages
	value []byte // the constant, or the last join
	dated bool   // the constant is a date in RFC 3339

	joined     bool
	day, clock int
	ifNeeded   bool // the clock's column may hold whole times
}

func (in *input) derive(d derived) (position int) {
	in.derived = append(in.derived, d)
	return firstDerived + len(in.derived) - 1
}

func (in *input) join(day, clock int, ifNeeded bool) (position int) {
	name := in.describe(day) + " + " + in.describe(clock)
	if ifNeeded && in.sample == nil {
		name = fmt.Sprintf("%s (after %s, if it is a time of day)", in.describe(clock), in.describe(day))
	}
	return in.derive(derived{name: name, joined: true, day: day, clock: clock, ifNeeded: ifNeeded})
}

// cell returns a column of a record. It is valid as long as the record.
func (in *input) cell(record *rowreader.Record, position int) []byte {
	if position < firstDerived {
		return in.unlessUnset(record.Cell(position))
	}
	d := &in.derived[position-firstDerived]
	if !d.joined {
		return d.value
	}
	day, clock := in.cell(record, d.day), in.cell(record, d.clock)
	switch {
	case d.ifNeeded && !timetext.IsTimeOfDay(rowreader.View(clock)):
		return clock
	case timetext.IsOpen(rowreader.View(clock)) && (d.day == in.startDay() || timetext.IsOpen(rowreader.View(day))):
		return clock
	}
	// A day that had a type comes with its midnight.
	for _, midnight := range [...]string{"T00:00:00Z", "T00:00:00", " 00:00:00"} {
		day = bytes.TrimSuffix(day, []byte(midnight))
	}
	d.value = append(d.value[:0], day...)
	if len(day) == len("20240115") && !in.patterned && len(bytes.Trim(day, "0123456789")) == 0 {
		d.value = slices.Insert(slices.Insert(d.value, 6, '-'), 4, '-')
	}
	d.value = append(append(d.value, ' '), clock...)
	return d.value
}

// doubtJoin explains an unreadable start, if its second column is no time of day.
func (in *input) doubtJoin(record *rowreader.Record) error {
	if in.startDay() == absent {
		return nil
	}
	d := in.derived[in.at[start]-firstDerived]
	if d.ifNeeded || timetext.IsTimeOfDay(rowreader.View(in.cell(record, d.clock))) {
		return nil
	}
	return fmt.Errorf("%s is no time of day such as 10:15; name one column with --time, or describe both with --time-format", in.describe(d.clock))
}

// noteTypes marks the derived times that no pattern applies to.
func (in *input) noteTypes() {
	named, isNamed := in.Table.(rowreader.Named)
	for r, position := range in.at {
		if position >= firstDerived {
			d := in.derived[position-firstDerived]
			in.typed[r] = d.dated || d.ifNeeded && isNamed && named.Dated(d.clock)
		}
	}
}

// unlessUnset empties a cell that a Zeek log marks as having no value.
func (in *input) unlessUnset(cell []byte) []byte {
	if in.zeek && (string(cell) == "-" || string(cell) == "(empty)") {
		return nil
	}
	return cell
}

// textOf returns the cell of a role.
func (in *input) textOf(record *rowreader.Record, r role) string {
	return rowreader.View(in.cell(record, in.at[r]))
}

// startDay returns the column of days that the start is joined to, if it is.
func (in *input) startDay() int {
	if in.at[start] >= firstDerived && in.derived[in.at[start]-firstDerived].joined {
		return in.derived[in.at[start]-firstDerived].day
	}
	return absent
}

// describe names a column in a message.
func (in *input) describe(position int) string {
	if position >= firstDerived {
		return in.derived[position-firstDerived].name
	}
	return in.header.describe(position)
}

// cellsOf returns the file's own columns that some positions stand for.
func (in *input) cellsOf(positions ...int) (cells []int) {
	for _, position := range positions {
		if position >= firstDerived && in.derived[position-firstDerived].joined {
			d := in.derived[position-firstDerived]
			cells = append(cells, in.cellsOf(d.day, d.clock)...)
		} else if position != absent && position < firstDerived {
			cells = append(cells, position)
		}
	}
	return cells
}

// used returns the file's own columns that go into the rows.
func (in *input) used() []int {
	cells := in.cellsOf(append(in.at[:], in.spareDuration)...)
	for _, column := range in.kept {
		cells = append(cells, in.cellsOf(column.position)...)
	}
	return cells
}

// needed returns the file's own columns that are read, each once.
func (in *input) needed() []int {
	cells := append(in.used(), in.cellsOf(in.survey.direction)...)
	slices.Sort(cells)
	return slices.Compact(cells)
}

// folder returns the column of the innermost name=value folder with one of the names.
func (in *input) folder(names ...string) int {
	for _, p := range slices.Backward(in.Partitions) {
		if slices.Contains(names, p.Name) || slices.Contains(names, normalName(p.Name)) {
			return in.derive(derived{name: "the folder " + rowreader.Quote(p.Name+"="), value: []byte(p.Value)})
		}
	}
	return absent
}

// resolve returns the column that a flag names.
func (in *input) resolve(flag, name string) (position int, err error) {
	h, width := in.header, in.width
	var found []int
	if h != nil {
		found, width = h.named(name), max(width, len(h.names))
	}
	position, err = strconv.Atoi(name)
	day, clock, isJoin := strings.Cut(name, "+")
	switch {
	case err == nil && position <= max(width, in.widest) && position > 0:
		return position - 1, nil
	case err == nil && len(found) != 1:
		return absent, fmt.Errorf("--%s %d: the rows have only %s; if they are cut wrongly, give --delimiter", flag, position, counted(int64(max(width, in.widest)), "column"))
	case len(found) == 1 && h.names[found[0]] == name:
		return found[0], nil
	case name == fileColumn:
		return in.timeInName()
	case isJoin && day != "" && clock != "" && (flag == start.String() || flag == end.String()):
		return in.resolveJoin(flag, day, clock)
	case len(found) == 1:
		return found[0], nil
	}
	position = in.folder(name, normalName(name))
	switch {
	case position != absent && found == nil:
		return position, nil
	case h == nil:
		return absent, fmt.Errorf("--%s %q: the file has no header, so give a position from 1, or --header", flag, name)
	}
	return absent, h.ask("--%s %q: %d columns have that name; give another, or a position", flag, name, len(found))
}

func (in *input) resolveJoin(flag, dayName, clockName string) (int, error) {
	day, err := in.resolve(flag, dayName)
	if err != nil {
		return absent, err
	}
	clock, err := in.resolve(flag, clockName)
	if err != nil {
		return absent, err
	}
	return in.join(day, clock, false), nil
}

// takeGiven sets the columns that the options name.
func (in *input) takeGiven(o *Options) error {
	in.at = noColumns()
	for r, name := range o.columns() {
		if name == "" {
			continue
		}
		position, err := in.resolve(role(r).String(), name)
		if err != nil {
			return err
		}
		other := slices.Index(in.at[:], position)
		if other >= 0 {
			return fmt.Errorf("--%s and --%s both name %s", role(other), role(r), in.describe(position))
		}
		in.at[r] = position
	}
	return nil
}

// namedColumns returns every name that the options look for in a header, and those of them that are for kept columns.
func (in *input) namedColumns(o *Options, h *header) (all, kept []string) {
	for _, column := range o.columns() {
		all = append(all, in.ownNames(column, h)...)
	}
	for _, item := range o.Keep {
		k := parseKeep(item)
		if k.column == "" && h.named(k.name) == nil {
			k.column = o.keptBefore[k.name]
		}
		kept = append(kept, in.ownNames(cmp.Or(k.column, k.name), h)...)
	}
	return append(all, kept...), kept
}
