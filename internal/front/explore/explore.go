// Package explore reads the flags of reach, path and series, so that the command
// line and the server mean the same by the same words.
package explore

import (
	"cmp"
	"math"

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// length is a flag that holds a length of time.
type length struct{ request.Text }

func (*length) Type() string { return "LENGTH" }

func (l *length) ticks(flag string, clock tgcsa.Clock, least int64) (int64, error) {
	if !l.Given {
		return 0, nil
	}
	ticks, err := clock.ParseLength(l.Value)
	switch {
	case err != nil:
		return 0, request.Usagef("--%s: %w", flag, err)
	case ticks < least:
		return 0, request.Usagef("--%s must be at least one tick, which is %s", flag, clock)
	}
	return ticks, nil
}

// Journey is the flags that say which journeys count.
type Journey struct {
	when  request.When
	hop   length
	trips bool
}

// Register adds the flags to a set.
func (j *Journey) Register(flags *pflag.FlagSet) {
	j.when.RegisterRange(flags)
	flags.Lookup("from").Usage = "leave at or after this time"
	flags.Lookup("to").Usage = "arrive at or before this time"
	flags.Var(&j.hop, "hop", "time that crossing a contact takes, such as 0, 20 or 5m (default one tick)")
	flags.BoolVar(&j.trips, "trips", false, "a contact leaves at its start and arrives at its end, like a flight")
}

// Options returns what the flags mean in an index with the given clock.
func (j *Journey) Options(clock tgcsa.Clock) ([]journey.Option, error) {
	if j.trips && j.hop.Given {
		return nil, request.Usagef("--hop does not go with --trips: a trip takes as long as its contact")
	}
	from, to, rangeErr := j.when.Range(clock)
	hop, hopErr := j.hop.ticks("hop", clock, 0)
	options := []journey.Option{journey.From(from), journey.To(to)}
	if j.trips {
		options = append(options, journey.Trips())
	} else if j.hop.Given {
		options = append(options, journey.Hop(hop))
	}
	return options, cmp.Or(rangeErr, hopErr)
}

// Series is the flags that say which windows a series has.
type Series struct {
	when        request.When
	step, width length
}

// Register adds the flags to a set.
func (s *Series) Register(flags *pflag.FlagSet) {
	s.when.RegisterRange(flags)
	flags.Lookup("from").Usage = "start of the first window (default: the multiple of --step at or before the first contact)"
	flags.Lookup("to").Usage = "time at which the windows stop (default: after the last contact)"
	flags.Var(&s.step, "step", "time from one window to the next, such as 20, 15m or 1d")
	flags.Var(&s.width, "width", "length of a window; more than --step makes it roll (default --step)")
}

// Steps returns what the flags mean in an index, and the number of windows.
func (s *Series) Steps(ix *tgcsa.Index) (steps view.Steps, windows uint64, err error) {
	if !s.step.Given {
		return steps, 0, request.Usagef("give the time between windows with --step, such as 20, 15m or 1d")
	}
	from, to, rangeErr := s.when.Range(ix.Clock())
	step, stepErr := s.step.ticks("step", ix.Clock(), 1)
	width, widthErr := s.width.ticks("width", ix.Clock(), 1)
	if err := cmp.Or(rangeErr, stepErr, widthErr); err != nil {
		return steps, 0, err
	}
	steps = view.Every(ix, step)
	steps.Width = width
	if s.when.From.Given {
		steps.From = from
	}
	if _, steps.To = ix.Lifetime(); s.when.To.Given {
		steps.To = to
	}
	if steps.To <= steps.From {
		steps.To = steps.From
		return steps, 0, nil
	}
	windows = (uint64(steps.To-steps.From)-1)/uint64(step) + 1
	if !s.when.To.Given { // the last step is a whole one
		last := steps.From + int64(windows-1)*step
		steps.To = min(last, math.MaxInt64-step) + step
	}
	return steps, windows, nil
}

// Measures names the counts of a series, in the order of [Counts].
var Measures = []string{"contacts", "edges", "vertices", "activated", "deactivated", "largest_component"}

// Counts returns a window's counts.
func Counts(s view.Stats) []int64 {
	return []int64{s.Contacts, s.Edges, s.Vertices, s.Activated, s.Deactivated, s.Largest}
}
