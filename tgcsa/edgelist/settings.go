package edgelist

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// compile checks the options, and gives them the form that the readers take.
func (o Options) compile() (dialect rowreader.Dialect, t times, err error) {
	if err := dialect.SetDelimiter(o.Delimiter); err != nil {
		return dialect, t, fmt.Errorf("--delimiter: %w", err)
	}
	if err := dialect.SetEncoding(o.Encoding); err != nil {
		return dialect, t, fmt.Errorf("--encoding: %w", err)
	}
	t, err = o.compileTimes()
	if err != nil {
		return dialect, t, err
	}
	return dialect, t, cmp.Or(o.checkColumns(), o.checkKeep(), o.checkLabels())
}

func (o Options) compileTimes() (t times, err error) {
	if err := t.dates.SetFormat(o.TimeFormat); err != nil {
		return t, fmt.Errorf("--time-format: %w", err)
	}
	if o.Zone != "" {
		t.dates.Zone, err = timetext.LoadZone(o.Zone)
		if err != nil {
			return t, fmt.Errorf("--tz: %w", err)
		}
	}
	if err := tgcsa.CheckZone(o.IndexZone); err != nil {
		return t, err
	}
	if o.Zone == "" && o.IndexZone != "" {
		t.dates.Zone = tgcsa.Clock{Zone: o.IndexZone}.Location()
	}
	decimals, known := map[string]int{"": 0, unitAuto: 0, "s": 0, "ms": 3, "us": 6, "µs": 6, "ns": 9}[o.TimeUnit]
	if !known {
		return t, fmt.Errorf("--time-unit: %q is none of s, ms, us, ns and auto", o.TimeUnit)
	}
	t.unit, t.shift, t.givenOrder = o.TimeUnit, -decimals, t.dates.Order
	t.indexZone, t.seen.earliest = o.IndexZone, afterAll
	if o.MissingEnd != "" && o.MissingEnd != "open" && o.MissingEnd != missingIsPoint {
		return t, fmt.Errorf("--missing-end: %q is neither open nor point", o.MissingEnd)
	}
	err = t.setNever(o.OpenFrom)
	return t, err
}

func (o Options) checkLabels() error {
	switch {
	case slices.Contains(o.Missing, ""):
		return errors.New("--missing: a word is empty")
	case o.Bipartite != [2]string{} && (slices.Contains(o.Bipartite[:], "") || o.Bipartite[source] == o.Bipartite[target]):
		return errors.New("--bipartite: give two different words, such as user,item")
	case len(o.Lists) > 1 && o.Lists != listsAuto && o.Lists != listsNone:
		return fmt.Errorf("--lists: %q is not auto, none or one ASCII character", o.Lists)
	}
	return nil
}

func (o Options) checkColumns() error {
	given := o.columns()
	for r, column := range given {
		position, err := strconv.Atoi(column)
		if err == nil && position < 1 {
			return fmt.Errorf("--%s: positions count from 1", role(r))
		}
		for other := range r {
			if column != "" && column == given[other] {
				return fmt.Errorf("--%s and --%s name the same column, %q", role(other), role(r), column)
			}
		}
	}
	switch {
	case o.End != "" && o.Duration != "":
		return errors.New("give --end or --duration, not both")
	case o.Op != "" && (o.End != "" || o.Duration != ""):
		return errors.New("with --op a removal ends a contact, so leave out --end and --duration")
	case o.Op != "" && o.Want == Weights:
		return errors.New("--op does not apply to weights")
	}
	return nil
}

func (o Options) columns() [roles]string {
	return [roles]string{o.Source, o.Target, o.Start, o.End, o.Duration, o.Weight, o.Op}
}
