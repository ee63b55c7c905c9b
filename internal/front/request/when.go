package request

import (
	"cmp"
	"math"

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// Text is the value of a flag, and whether it was given. An empty time is an
// error, not all time: it is usually a script's unset variable.
type Text struct {
	Value string
	Given bool
}

// Set records the flag.
func (t *Text) Set(value string) error {
	*t = Text{value, true}
	return nil
}

func (t *Text) String() string { return t.Value }

// Type names the value in help.
func (t *Text) Type() string { return "TIME" }

// TimeSyntax says how the times of a query are written.
type TimeSyntax struct{ Zone, Format, Unit string }

// When is the time flags.
type When struct {
	At, From, To Text
	Throughout   bool
	TimeSyntax
}

// Register adds all time flags to a set.
func (w *When) Register(flags *pflag.FlagSet) {
	flags.Var(&w.At, "at", "contacts that are active at this time")
	flags.BoolVar(&w.Throughout, "throughout", false, "with --from and --to: contacts that each cover the whole window")
	w.RegisterRange(flags)
}

// RegisterRange adds --from and --to, and the flags that say how they are written.
func (w *When) RegisterRange(flags *pflag.FlagSet) {
	flags.Var(&w.From, "from", "start of the window")
	flags.Var(&w.To, "to", "end of the window")
	flags.StringVar(&w.Zone, "tz", "", "time `ZONE` of dates that name none (default UTC)")
	flags.StringVar(&w.Format, "time-format", "", "`FORMAT` of the dates in these flags, as for build")
	flags.StringVar(&w.Unit, "time-unit", "", "numbers in these flags are Unix times in this `UNIT`: s, ms, us or ns")
}

// Given reports whether any flag restricts the time.
func (w *When) Given() bool { return w.At.Given || w.From.Given || w.To.Given || w.Throughout }

// Validate checks that the flags go together.
func (w *When) Validate() error {
	switch {
	case w.At.Given && (w.From.Given || w.To.Given || w.Throughout):
		return Usagef("--at names one instant, and does not go with --from, --to or --throughout")
	case w.Throughout && (!w.From.Given || !w.To.Given):
		return Usagef("--throughout needs both --from and --to")
	}
	return nil
}

func (w *When) parse(flag string, text Text, clock tgcsa.Clock) (t tgcsa.Time, err error) {
	if !text.Given {
		return t, nil
	}
	if t, err = edgelist.ParseTime(text.Value, clock, edgelist.Options{Zone: w.Zone, TimeFormat: w.Format, TimeUnit: w.Unit}); err != nil {
		err = Usagef("--%s: %w", flag, err)
	}
	return t, err
}

// Range returns --from rounded down and --to rounded up, each unbounded if left out.
func (w *When) Range(clock tgcsa.Clock) (from, to int64, err error) {
	a, fromErr := w.parse("from", w.From, clock)
	b, toErr := w.parse("to", w.To, clock)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return 0, 0, err
	}
	if w.From.Given && w.To.Given && cmp.Or(cmp.Compare(b.Whole, a.Whole), cmp.Compare(b.Nanos, a.Nanos)) <= 0 {
		return 0, 0, Usagef("--to %q must be later than --from %q", w.To.Value, w.From.Value)
	}
	from, to = math.MinInt64, tgcsa.Forever
	if w.From.Given {
		from, _ = clock.Floor(a)
	}
	if w.To.Given {
		to = clock.Ceil(b)
	}
	return from, to, nil
}

// Window returns what the flags mean in an index with the given clock.
func (w *When) Window(clock tgcsa.Clock) (tgcsa.Window, error) {
	if err := w.Validate(); err != nil || !w.Given() {
		return tgcsa.Always(), err
	}
	if w.At.Given {
		t, err := w.parse("at", w.At, clock)
		tick, _ := clock.Floor(t)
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
