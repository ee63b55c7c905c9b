package edgelist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// planByOrder gives the roles that the options leave open to the free columns, in order.
func (in *input) planByOrder(o *Options, p preamble) error {
	filled := 0
	for _, row := range in.sample {
		in.widest, filled = max(in.widest, len(row.Cells)), max(filled, row.Width())
	}
	if err := in.takeGiven(o); err != nil {
		return err
	}
	if err := in.planKept(o); err != nil {
		return err
	}
	needed := []role{source, target, start}
	if o.Want == Edges {
		needed = needed[:2]
	}
	needed = slices.DeleteFunc(needed, in.at.has)
	guessTime := slices.Contains(needed, start)
	free := in.freeColumns(filled, len(needed), p)
	for _, r := range needed {
		if len(free) == 0 {
			return in.tooFewColumns(r)
		}
		in.at[r], free = free[0], free[1:]
	}
	if guessTime && p.konect == "" {
		if len(free) == 1 && !in.at.has(end) && !in.at.has(duration) && !in.at.has(op) {
			in.at[end], free = free[0], nil
			in.trailing = in.at[end] == in.width-1 && filled < in.width
		}
		in.strict, in.evidence = true, newEvidence(in.at, o.Want)
		if len(free) > 0 {
			return in.tooManyColumns()
		}
		in.evidence.relationSecond = relationIsSecond(in.sample, in.at[source], in.at[target], in.at[start])
		in.evidence.clockFourth = in.holdsClocks(in.at[end])
	}
	guessed := o.Source == "" && o.Start == "" && o.Op == ""
	in.konectEvents = guessed && p.events && o.Want != Weights
	if guessed && o.Want == Edges && p.konect == "" && o.Target == "" && o.Weight == "" && len(free) > 0 {
		in.hint = newEvidence(columns{0, 1, 2, absent}, Edges)
		if holdsRemovals(in.sample, 2) {
			in.notes = append(in.notes, "column 3 looks like additions and removals, and every row was taken as an addition; --op 3 reads them")
		}
	}
	in.timeset = o.Want == Contacts && !in.at.has(end) && !in.at.has(duration) && !in.at.has(op) && in.holdsTimesets(in.at[start])
	in.dropUnwanted(o)
	return nil
}

// freeColumns returns those that no flag has taken. A kept column is taken too, if enough are left.
func (in *input) freeColumns(filled, needed int, p preamble) []int {
	without := func(taken []int) (free []int) {
		for position := range min(in.width, max(filled, 4)) {
			if !slices.Contains(taken, position) && (p.konect == "" || position != 2) {
				free = append(free, position)
			}
		}
		return free
	}
	free := without(in.used())
	if len(free) < needed {
		free = without(in.cellsOf(in.at[:]...))
	}
	return free
}

func (in *input) tooFewColumns(missing role) error {
	first := in.sample[0]
	if missing == start {
		return fmt.Errorf("line %d, %s, has no column for a time: contacts need a source, a target and a time; if the cells are cut wrongly give --delimiter, and for a graph without times use live or archive%s",
			first.Line, rowreader.Quote(string(first.Raw)), in.adviseFileColumn())
	}
	return fmt.Errorf("line %d, %s, has no column for the %s: name the character between cells with --delimiter", first.Line, rowreader.Quote(string(first.Raw)), missing)
}

func (in *input) tooManyColumns() error {
	return headerOf(in.sample[0]).ask("there are %d columns and no header to say what they are: give their positions, such as %s", in.width, in.likelyFlags())
}

// likelyFlags is the best guess at wide rows, from the first of them. It is only ever advice.
func (in *input) likelyFlags() string {
	var varied []int
	time, operation := absent, ""
	for position := range in.width {
		first := in.sample[0].Text(position)
		varies := slices.ContainsFunc(in.sample, func(row *rowreader.Record) bool { return row.Text(position) != first })
		switch {
		case operation == "" && holdsOperations(in.sample, position):
			operation = fmt.Sprintf(" --op %d", position+1)
		case time == absent && timetext.IsDate(first):
			time = position
		case varies || isValue([]byte(first)) && len(in.sample) < 10:
			varied = append(varied, position)
		}
	}
	if time == absent && len(varied) >= 3 {
		place := in.likelyTime(varied, operation != "")
		time = varied[place]
		varied = slices.Delete(varied, place, place+1)
	}
	if time == absent || len(varied) < 2 {
		return "--source 1 --target 2 --time 3"
	}
	if len(varied) > 2 && relationIsSecond(in.sample, varied[0], varied[1], varied[2]) {
		varied = slices.Delete(varied, 1, 2)
	}
	pair, when := fmt.Sprintf("--source %d --target %d", varied[0]+1, varied[1]+1), fmt.Sprintf("--time %d", time+1)
	if in.holdsClocks(time + 1) {
		when += fmt.Sprintf("+%d", time+2)
	}
	if time < varied[0] {
		return when + " " + pair + operation
	}
	return pair + " " + when + operation
}

// likelyTime returns the place among some columns of the one that most looks like the time.
func (in *input) likelyTime(positions []int, events bool) int {
	e := newEvidence(columns{positions[0], positions[1], positions[2], absent}, Contacts)
	for _, row := range in.sample {
		e.addRecord(row)
	}
	first, third := &e.columns[0], &e.columns[2]
	switch {
	case e.timeIsFirst(), events && e.most(first.numbers) && !first.fell && (third.fell || positions[1] > positions[0]+1):
		return 0
	case len(positions) > 3 && (e.most(third.words) || relationIsSecond(in.sample, positions[0], positions[1], positions[2])):
		return 3
	}
	return 2
}

// holdsOperations is like holdsRemovals, but also takes words that only add.
func holdsOperations(rows []*rowreader.Record, position int) bool {
	other := func(row *rowreader.Record) bool {
		_, isOp := parseOp(row.Text(position))
		return !isOp || hasDigit(row.Cell(position))
	}
	adds := func(row *rowreader.Record) bool { return !strings.HasPrefix(row.Text(position), "-") }
	return slices.ContainsFunc(rows, adds) && (holdsRemovals(rows, position) || !slices.ContainsFunc(rows, other))
}

// relationIsSecond reports whether three columns look like subject, relation and object:
// the first shares labels with the third, and none with the second.
func relationIsSecond(rows []*rowreader.Record, first, second, third int) bool {
	subjects := map[string]bool{}
	for _, row := range rows {
		subjects[row.Text(first)] = true
	}
	shares := func(position int) bool {
		return slices.ContainsFunc(rows, func(row *rowreader.Record) bool { return subjects[row.Text(position)] })
	}
	return shares(third) && !shares(second)
}
