package edgelist

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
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
	return dialect, t, o.checkColumns()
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
	decimals, known := map[string]int{"": 0, "s": 0, "ms": 3, "us": 6, "µs": 6, "ns": 9}[o.TimeUnit]
	if !known {
		return t, fmt.Errorf("--time-unit: %q is none of s, ms, us and ns", o.TimeUnit)
	}
	t.unit, t.shift, t.givenOrder = o.TimeUnit, -decimals, t.dates.Order
	return t, nil
}

func (o Options) checkColumns() error {
	given := o.columns()
	for r, column := range given {
		if position, err := strconv.Atoi(column); err == nil && position < 1 {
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
