package request

import (
	"cmp"
	"context"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

var seriesFields = []Field{
	{"from", Tick}, {"to", Tick}, {"contacts", Integer}, {"edges", Integer}, {"vertices", Integer},
	{"activated", Integer}, {"deactivated", Integer}, {"largest_component", Integer},
}

func (a *Answerer) series(ctx context.Context, r *Request, clock tgcsa.Clock) (int64, error) {
	steps, err := r.steps(a.Index, clock)
	if err != nil {
		return 0, err
	}
	// The steps hold the window, since a series also sees what ends at its start.
	selection, err := r.SelectIn(a.Index, tgcsa.Always())
	if err != nil {
		return 0, err
	}
	windows := int64(min(steps.Len(), tgcsa.Forever))
	a.out.header.Named = true
	return a.out.stream(seriesFields, func() (int64, error) { return windows, nil }, func() error {
		a.out.next = a.out.from // only the windows of the page are measured
		for s, err := range view.SeriesFrom(ctx, selection, steps, uint64(a.out.from)) {
			if err != nil {
				return err
			}
			a.out.ints(0, s.From, s.To, s.Contacts, s.Edges, s.Vertices, s.Activated, s.Deactivated, s.Largest)
			if err := a.out.endRow(); err != nil {
				return err
			}
		}
		return nil
	})
}

// steps returns the windows that --step, --width and the time flags ask for.
func (r *Request) steps(ix *tgcsa.Index, clock tgcsa.Clock) (view.Steps, error) {
	from, to, rangeErr := r.When.Range(clock)
	step, period, stepErr := parseStep("step", r.step, clock)
	width, widthPeriod, widthErr := parseStep("width", r.width, clock)
	if err := cmp.Or(rangeErr, stepErr, widthErr); err != nil {
		return view.Steps{}, err
	}
	steps := view.Every(ix, step)
	if period != 0 {
		steps = view.Calendar(ix, period, clock)
	}
	steps.Width, steps.WidthPeriod = width, widthPeriod
	if r.When.HasFrom() {
		steps.From = from
	}
	if !r.When.HasTo() {
		_, to = ix.Lifetime()
	}
	steps.To = max(to, steps.From)
	if ix.Len() == 0 && (!r.When.HasFrom() || !r.When.HasTo()) {
		steps.To = steps.From // there is no lifetime to take an end from
	}
	if err := steps.Validate(); err != nil {
		return steps, UsageError{err}
	}
	if !r.When.HasTo() {
		steps = steps.Whole()
	}
	return steps, nil
}

// parseStep reads a length of time, or a period of the calendar.
func parseStep(flag string, text Text, clock tgcsa.Clock) (ticks int64, period view.Period, err error) {
	period, known := view.ParsePeriod(text.Value)
	if known {
		return 0, period, nil
	}
	ticks, err = parseLength(flag, text, clock, 1)
	if err != nil && clock.Dates {
		err = fmt.Errorf("%w; the calendar's steps are day, week, month, quarter and year", err)
	}
	return ticks, 0, err
}
