package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// plan is what can be decided only when all the input has been seen.
type plan struct {
	Settings   indexfile.Settings
	Dictionary workFile
	Cuts       []int64 // the first start of each span but the first
	LastTick   int64   // how many ticks an inclusive end adds
	Rows       int64   // what the join must account for
	Report     string
}

func (p *plan) clock() tgcsa.Clock {
	return tgcsa.Clock{Dates: p.Settings.Dates, Decimals: p.Settings.Decimals, Step: p.Settings.Step}
}

// planFn runs once. It needs memory for the labels, as a local build does.
type planFn struct {
	Step
	Surveys int // how many to expect
}

func (fn *planFn) ProcessElement(ctx context.Context, _ []byte, encodedSurveys, labelLists func(*[]byte) bool, emit func([]byte)) error {
	var encodedPlan []byte
	err := fn.Job.attempt(ctx, func(ctx context.Context) (err error) {
		encodedPlan, err = fn.plan(ctx, encodedSurveys, labelLists)
		return err
	})
	// Even a run that has failed needs the one element, or the runner would fail too.
	emit(encodedPlan)
	return err
}

func (fn *planFn) plan(ctx context.Context, encodedSurveys, labelLists func(*[]byte) bool) ([]byte, error) {
	var surveys []survey
	if err := decodeAll(encodedSurveys, func(s survey) error { surveys = append(surveys, s); return nil }); err != nil {
		return nil, err
	}
	if len(surveys) != fn.Surveys {
		return nil, fmt.Errorf("%w: %d of %d inputs were read", errIncomplete, len(surveys), fn.Surveys)
	}
	p, err := fn.config.plan(surveys)
	if err != nil {
		return nil, err
	}
	var set labels.Set
	if err := decodeAll(labelLists, func(list []string) (err error) {
		for i := 0; i < len(list) && err == nil; i++ {
			_, err = set.Add(list[i])
		}
		return err
	}); err != nil {
		return nil, err
	}
	dictionary, _ := set.Sort()
	if p.Dictionary, err = fn.Job.store(ctx, dictionary); err != nil {
		return nil, err
	}
	return encode(p)
}

func compareTimes(a, b tgcsa.Time) int {
	return cmp.Or(cmp.Compare(a.Whole, b.Whole), cmp.Compare(a.Nanos, b.Nanos))
}

func (c *config) plan(surveys []survey) (plan, error) {
	slices.SortFunc(surveys, func(a, b survey) int { return cmp.Compare(a.Name, b.Name) })
	p := plan{Settings: c.settings, LastTick: 1}
	p.Settings.Points = !c.settings.Incremental && !c.settings.Merged
	var finest *survey
	var starts []tgcsa.Time
	zeroLength := int64(0)
	for i, s := range surveys {
		switch p.Report += s.Report; {
		case s.Rows == 0:
			continue
		case finest != nil && s.Clock.Dates != finest.Clock.Dates:
			return p, fmt.Errorf("of %s and %s, one has dates and the other plain numbers; give --time-unit if those are Unix times", finest.Name, s.Name)
		case finest == nil || compareTimes(s.Clock.Time(1), finest.Clock.Time(1)) < 0:
			finest = &surveys[i]
		}
		p.Settings.Points = p.Settings.Points && !s.HasEnds
		p.Rows += s.Rows
		starts, zeroLength = append(starts, s.Starts...), zeroLength+s.ZeroLength
	}
	if finest == nil {
		return p, tgcsa.ErrEmpty
	}
	if zeroLength > 0 && !c.input.EndInclusive && !c.settings.Incremental {
		p.Report += fmt.Sprintf("rows that end at their start, and so last one tick: %d\n", zeroLength)
	}
	clock := finest.Clock
	if c.granularity != "" {
		var err error
		if clock, err = clock.WithTick(c.granularity); err != nil {
			return p, fmt.Errorf("--granularity: %w", err)
		}
		if ticks, whole := clock.Floor(finest.Clock.Time(1)); whole {
			p.LastTick = ticks
		}
	}
	p.Settings.Dates, p.Settings.Decimals, p.Settings.Step = clock.Dates, clock.Decimals, max(clock.Step, 1)

	// Spans aim a little low, so that chance seldom makes one need two segments.
	slices.SortFunc(starts, compareTimes)
	spans := len(starts)*c.sampleStride()/(c.segmentContacts-c.segmentContacts/8) + 1
	for span := 1; span < spans; span++ {
		cut, _ := clock.Floor(starts[span*len(starts)/spans])
		p.Cuts = append(p.Cuts, cut)
	}
	p.Cuts = slices.Compact(p.Cuts)
	return p, nil
}

// span returns the span that a contact belongs to.
func (p *plan) span(c layout.Contact) int {
	span, found := slices.BinarySearch(p.Cuts, c.Start)
	if found {
		return span + 1
	}
	return span
}

// edgeShard spreads whole edges over as many groups as there are spans.
func (p *plan) edgeShard(c layout.Contact) int {
	return int((uint64(c.Source)<<32 | uint64(c.Target)) * 0x9e3779b97f4a7c15 >> 32 % uint64(len(p.Cuts)+1))
}

// ticks gives a row the times that a local build would.
func (p *plan) ticks(row blockRow, endInclusive bool) (start, end int64, err error) {
	clock := p.clock()
	start, exact := clock.Floor(row.Start)
	fits := start < tgcsa.Forever-1 && (exact || start > math.MinInt64)
	switch end, exact = clock.Floor(row.End); {
	case row.Open || p.Settings.Incremental:
		end = tgcsa.Forever
	case endInclusive:
		fits, end = fits && end < tgcsa.Forever-p.LastTick, end+p.LastTick
	case !exact || end == start:
		fits, end = fits && end < tgcsa.Forever-1, end+1
	}
	if !fits {
		err = fmt.Errorf("a time does not fit 64 bits in ticks of %s; choose a longer tick with --granularity", clock)
	}
	return start, end, err
}

// Planned is embedded in the steps that follow the plan, and loads it once.
type Planned struct {
	Step
	plan       plan
	dictionary *labels.Dictionary
}

func (s *Planned) load(ctx context.Context, encodedPlan []byte) (err error) {
	if s.dictionary != nil {
		return nil
	}
	if s.plan, err = decode[plan](encodedPlan); err != nil {
		return err
	}
	data, err := s.plan.Dictionary.load(ctx)
	if err == nil {
		s.dictionary, err = labels.Open(data)
	}
	return err
}
