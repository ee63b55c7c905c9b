package request

import (
	"cmp"
	"math"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// TimeSyntax says how the times of a request and of its answer are written.
type TimeSyntax struct{ zone, inputZone, format, unit Text }

// Clock returns a file's clock in the zone of --zone, if that was given.
func (s *TimeSyntax) Clock(stored tgcsa.Clock) (tgcsa.Clock, error) {
	switch {
	case !s.zone.Given:
		return stored, nil
	case s.zone.Value == "":
		return stored, Usagef("--zone is empty: name one such as Europe/Madrid or UTC")
	case !stored.Dates:
		return stored, Usagef("--zone needs dates, and the times of this file are plain numbers; build it with --time-unit if they are Unix times")
	}
	if err := tgcsa.CheckZone(s.zone.Value); err != nil {
		return stored, Usagef("--zone: %w", err)
	}
	stored.Zone = s.zone.Value
	return stored, nil
}

func (s *TimeSyntax) options() edgelist.Options {
	return edgelist.Options{Zone: s.inputZone.Value, TimeFormat: s.format.Value, TimeUnit: s.unit.Value}
}

func (s *TimeSyntax) parse(flag string, text Text, clock tgcsa.Clock) (tgcsa.Time, error) {
	if !text.Given {
		return tgcsa.Time{}, nil
	}
	t, err := edgelist.ParseTime(text.Value, clock, s.options())
	if err != nil {
		return t, Usagef("--%s: %w", flag, err)
	}
	return t, nil
}

// When is the time flags. Its methods take the clock that [TimeSyntax.Clock] gives.
type When struct {
	At, From, To, During Text
	Throughout           bool
	TimeSyntax
}

// HasFrom reports whether a flag says where the window starts.
func (w *When) HasFrom() bool { return w.From.Given || w.During.Given }

// HasTo reports whether a flag says where the window ends.
func (w *When) HasTo() bool { return w.To.Given || w.During.Given }

// Given reports whether any flag restricts the time.
func (w *When) Given() bool { return w.At.Given || w.HasFrom() || w.HasTo() || w.Throughout }

func (w *When) check() error {
	switch {
	case w.During.Given && (w.At.Given || w.From.Given || w.To.Given):
		return Usagef("--during names a whole window, and does not go with --at, --from or --to")
	case w.At.Given && (w.From.Given || w.To.Given || w.Throughout):
		return Usagef("--at names one instant, and does not go with --from, --to or --throughout")
	case w.Throughout && (!w.HasFrom() || !w.HasTo()):
		return Usagef("--throughout needs both --from and --to, or --during")
	}
	return nil
}

func (w *When) ends(clock tgcsa.Clock) (from, to tgcsa.Time, err error) {
	if w.During.Given {
		from, to, err = edgelist.ParsePeriod(w.During.Value, clock, w.options())
		if err != nil {
			err = Usagef("--during: %w", err)
		}
		return from, to, err
	}
	from, fromErr := w.parse("from", w.From, clock)
	to, toErr := w.parse("to", w.To, clock)
	err = cmp.Or(fromErr, toErr)
	ordered := cmp.Or(cmp.Compare(to.Whole, from.Whole), cmp.Compare(to.Nanos, from.Nanos)) > 0
	if err == nil && w.From.Given && w.To.Given && !ordered {
		err = Usagef("--to %q must be later than --from %q", w.To.Value, w.From.Value)
	}
	return from, to, err
}

// Range returns the window's start rounded down and its end rounded up, each
// unbounded if left out.
func (w *When) Range(clock tgcsa.Clock) (from, to int64, err error) {
	start, end, err := w.ends(clock)
	if err != nil {
		return 0, 0, err
	}
	from, to = math.MinInt64, tgcsa.Forever
	if w.HasFrom() {
		from, _ = clock.Floor(start)
	}
	if w.HasTo() {
		to = clock.Ceil(end)
	}
	return from, to, nil
}

// Instant returns --at rounded down.
func (w *When) Instant(clock tgcsa.Clock) (int64, error) {
	t, err := w.parse("at", w.At, clock)
	tick, _ := clock.Floor(t)
	return tick, err
}

// Window returns what the flags mean.
func (w *When) Window(clock tgcsa.Clock) (tgcsa.Window, error) {
	if !w.Given() {
		return tgcsa.Always(), nil
	}
	if w.At.Given {
		tick, err := w.Instant(clock)
		return tgcsa.At(tick), err
	}
	from, to, err := w.Range(clock)
	switch {
	case from >= to: // both lie beyond the same end of the 64-bit range
		return tgcsa.At(to), err
	case w.Throughout:
		return tgcsa.Throughout(from, to), err
	}
	return tgcsa.During(from, to), err
}

// parseLength reads a flag that holds a length of time. One that is left out is 0.
func parseLength(flag string, text Text, clock tgcsa.Clock, least int64) (int64, error) {
	if !text.Given {
		return 0, nil
	}
	ticks, err := clock.ParseLength(text.Value)
	switch {
	case err != nil:
		return 0, Usagef("--%s: %w", flag, err)
	case ticks < least:
		return 0, Usagef("--%s must be at least one tick, which is %s", flag, clock)
	}
	return ticks, nil
}
