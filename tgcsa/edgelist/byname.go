package edgelist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
)

// planByHeader gives the roles that the options leave open to the columns with the usual names.
func (in *input) planByHeader(o *Options) error {
	if err := in.findRoles(o); err != nil {
		return err
	}
	in.dropUnwanted(o)
	in.planSurvey(o)
	return in.planKept(o)
}

func (in *input) findRoles(o *Options) error {
	if err := in.takeGiven(o); err != nil {
		return err
	}
	in.keptByName = in.findKeptByName(o)
	if err := in.findPair(); err != nil {
		return err
	}
	if !in.at.has(start) && (o.Want != Edges || in.at.has(op)) {
		if err := in.findStart(o); err != nil {
			return err
		}
	}
	if o.Want != Contacts || in.at.has(op) || in.at.has(duration) {
		return nil
	}
	in.timeset = !in.at.has(end) && in.holdsTimesets(in.at[start])
	if in.timeset {
		return nil
	}
	return in.findEnd()
}

// findKeptByName returns the columns that are to be kept under their own names.
// They lose a tie for a role, as when an export has both start and a kept time.
func (in *input) findKeptByName(o *Options) (positions []int) {
	for _, item := range o.Keep {
		k := parseKeep(item)
		if k.column == "" {
			positions = append(positions, in.header.named(k.name)...)
		}
	}
	return positions
}

func (in *input) isKept(position int) bool { return slices.Contains(in.keptByName, position) }

// unlessAll drops some choices, unless that leaves none.
func unlessAll[T any](choices []T, drop func(T) bool) []T {
	left := slices.DeleteFunc(slices.Clone(choices), drop)
	if len(left) == 0 {
		return choices
	}
	return left
}

// pairsWithFolders is [header.pairs] where name=value folders count as columns too.
func (in *input) pairsWithFolders() [][2]int {
	names, own := slices.Clone(in.header.names), len(in.header.names)
	for _, p := range in.Partitions {
		if in.header.named(p.Name) == nil {
			names = append(names, p.Name)
		}
	}
	pairs := newHeader(names).pairs(in.at)
	for i := range pairs {
		for side, position := range pairs[i] {
			if position >= own && position < len(names) && position != in.at[side] {
				pairs[i][side] = in.folder(names[position])
			}
		}
	}
	return pairs
}

func (in *input) findPair() error {
	h := in.header
	pairs := unlessAll(h.pairs(in.at), func(pair [2]int) bool { return in.isKept(pair[0]) || in.isKept(pair[1]) })
	if len(pairs) == 0 {
		pairs = in.pairsWithFolders()
	}
	in.zeek = in.zeek || slices.Contains(h.names, zeekSource)
	if len(pairs) == 0 {
		return h.ask("the header does not say which columns are the source and the target: give --source, --target and, for a time, --time (or --start and --end); if it is no header, give --no-header")
	}
	if len(pairs) > 1 && h.describe(pairs[0][0]) != rowreader.Quote(zeekSource) {
		return h.ask("the source and the target could be %s and %s, or %s and %s: choose with --source and --target",
			in.describe(pairs[0][0]), in.describe(pairs[0][1]), in.describe(pairs[1][0]), in.describe(pairs[1][1]))
	}
	in.at[source], in.at[target] = pairs[0][0], pairs[0][1]
	return nil
}

func (in *input) findStart(o *Options) error {
	h := in.header
	found := h.find(in.at, startNames...)
	if in.zeek && h.find(in.at, "ts") != nil {
		found = h.find(in.at, "ts")
	}
	if found == nil && o.Want == Contacts && !in.at.has(op) {
		found = slices.DeleteFunc(h.find(in.at, slices.Concat(timesetNames, []string{"interval", "timestamps"})...), func(position int) bool { return !in.holdsTimesets(position) })
	}
	if err := in.pick(start, found); err != nil {
		return err
	}
	switch own := in.at[start]; {
	case own == absent:
		in.at[start] = in.folder(slices.Concat(startNames, dayNames)...)
	case own < firstDerived:
		in.joinToDay(own)
	}
	if !in.at.has(start) && o.Want != Edges {
		return h.ask("the header names no time: give --time, or --start and --end%s", in.adviseFileColumn())
	}
	return nil
}

// joinToDay completes a start that may be a time of day alone.
func (in *input) joinToDay(clock int) {
	days := in.header.find(in.at, dayNames...)
	if len(days) == 1 && in.holdsClocks(clock) {
		in.at[start] = in.join(days[0], clock, false)
		return
	}
	day := in.folder(dayNames...)
	if day != absent && (in.sample == nil || in.holdsClocks(clock)) {
		in.at[start] = in.join(day, clock, true)
	}
}

func (in *input) findEnd() error {
	h := in.header
	if !in.at.has(end) {
		if err := in.pick(end, h.find(in.at, endNames...)); err != nil {
			return err
		}
		own := in.at[end]
		if own != absent && own < firstDerived && in.startDay() != absent && (in.sample == nil || in.holdsClocks(own)) {
			in.at[end] = in.join(in.startDay(), own, true)
		}
	}
	durations := h.find(in.at, durationNames...)
	if !in.at.has(end) {
		in.at[end] = in.folder(endNames...)
	}
	if durations == nil {
		durations = slices.DeleteFunc([]int{in.folder(durationNames...)}, func(position int) bool { return position == absent })
	}
	if !in.at.has(end) {
		return in.pick(duration, durations)
	}
	if len(durations) == 1 {
		in.spareDuration = durations[0]
	}
	return nil
}

// pick gives a role the one column that was found, or a day and its time of day.
func (in *input) pick(r role, found []int) error {
	if len(found) == 2 && r != duration {
		for side, clock := range found {
			if in.isDayAndClock(found[1-side], clock) {
				in.at[r] = in.join(found[1-side], clock, in.sample == nil && in.isKept(found[1-side]))
				return nil
			}
		}
	}
	found = unlessAll(found, in.isKept)
	if len(found) > 1 {
		return in.header.ask("the %s could be %s or %s: choose with --%s", r, in.describe(found[0]), in.describe(found[1]), r)
	}
	if len(found) == 1 {
		in.at[r] = found[0]
	}
	return nil
}

// isDayAndClock goes by the first rows, or by the names where none can be seen.
func (in *input) isDayAndClock(day, clock int) bool {
	if in.sample != nil {
		return strings.HasSuffix(in.header.normal[day], "date") && in.holdsClocks(clock)
	}
	stem, isDay := strings.CutSuffix(in.header.normal[day], "date")
	return isDay && in.header.normal[clock] == stem+"time"
}

// holdsClocks reports whether most of a column's first values are times of day.
func (in *input) holdsClocks(position int) bool {
	clocks, others := 0, 0
	for _, row := range in.sample {
		text := row.Text(position)
		if timetext.IsTimeOfDay(text) {
			clocks++
		} else if !timetext.IsOpen(text) {
			others++
		}
	}
	return clocks > others
}

// checkForEvents stops an event log from being read as contacts that only begin.
func (in *input) checkForEvents(o *Options) error {
	if in.at.has(op) || o.Source != "" || o.Want == Weights || in.at.has(end) {
		return nil
	}
	for _, position := range in.header.find(in.at, "op", "operation", "action", "event") {
		if holdsRemovals(in.sample, position) && !in.isKept(position) {
			return fmt.Errorf("%s looks like additions and removals: give --op %d\nto take every row as a contact instead, name the columns yourself, starting with --source %d",
				in.describe(position), position+1, in.at[source]+1)
		}
	}
	return nil
}

// holdsRemovals reports whether a column has only operations, some of which remove.
func holdsRemovals(rows []*rowreader.Record, position int) (removes bool) {
	for _, row := range rows {
		remove, ok := parseOp(row.Text(position))
		if !ok {
			return false
		}
		removes = removes || remove
	}
	return removes
}
