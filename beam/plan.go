package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// plan is what can be decided only when all the input has been seen.
type plan struct {
	Settings   indexfile.Settings
	Dictionary workFile
	Cuts       []int64 // the first start of each span but the first
	Times      times
	FirstRows  []int64 // the number of each unit's first row
	Rows       int64   // what the join must account for
	Report     string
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
	err := decodeAll(encodedSurveys, func(s survey) error {
		surveys = append(surveys, s)
		return nil
	})
	if err != nil {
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
	err = decodeAll(labelLists, func(list []string) (err error) {
		for i := 0; i < len(list) && err == nil; i++ {
			_, err = set.Add(list[i])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	dictionary, _ := set.Sort()
	p.Dictionary, err = fn.Job.store(ctx, dictionary)
	if err != nil {
		return nil, err
	}
	return encode(p)
}

func (c *config) plan(surveys []survey) (p plan, err error) {
	slices.SortFunc(surveys, func(a, b survey) int { return cmp.Compare(a.Unit, b.Unit) })
	for _, s := range surveys {
		p.FirstRows = append(p.FirstRows, p.Rows)
		p.Rows += s.Rows
		p.Report += s.Report
	}
	surveys = slices.DeleteFunc(surveys, func(s survey) bool { return s.Rows == 0 })
	if len(surveys) == 0 {
		return p, tgcsa.ErrEmpty
	}
	p.Times, err = planTimes(surveys, c.index)
	if err != nil {
		return p, err
	}
	p.Settings, err = c.settings()
	if err != nil {
		return p, err
	}
	p.cut(surveys, c)
	err = p.settle(surveys)
	return p, err
}

// settle completes the settings with what the contacts decide.
func (p *plan) settle(surveys []survey) error {
	s, clock, first := &p.Settings, p.Times.Clock, surveys[0]
	s.Dates, s.Decimals, s.Step = clock.Dates, clock.Decimals, clock.Step
	s.NextRow, s.Remark = p.Rows, first.Remark
	zeroLength := int64(0)
	for _, unit := range surveys {
		if !s.Undirected && unit.Undirected != first.Undirected {
			return fmt.Errorf("of %s and %s, only one says that its edges are undirected; give --undirected if all are", first.Name, unit.Name)
		}
		for i, hasText := range unit.HasText {
			if hasText {
				s.Columns[i].Kind = column.Text
			}
		}
		s.Points = s.Points && !unit.HasEnds
		zeroLength += unit.ZeroLength
	}
	s.Undirected = s.Undirected || first.Undirected
	if zeroLength > 0 && !p.Times.EndInclusive && !s.Incremental {
		p.Report += fmt.Sprintf("rows that end at their start, and so last one tick: %d\n", zeroLength)
	}
	return nil
}

// cut chooses the spans. They aim a little low, so that chance seldom makes one need two segments.
func (p *plan) cut(surveys []survey, c *config) {
	var starts []tgcsa.Time
	for _, s := range surveys {
		starts = append(starts, s.Starts...)
	}
	slices.SortFunc(starts, compareTimes)
	spans := len(starts)*c.sampleStride()/(c.segmentContacts-c.segmentContacts/8) + 1
	for span := 1; span < spans; span++ {
		cut, _ := p.Times.Clock.Floor(starts[span*len(starts)/spans])
		p.Cuts = append(p.Cuts, cut)
	}
	p.Cuts = slices.Compact(p.Cuts)
}

// span returns the span that a contact belongs to.
func (p *plan) span(c layout.Contact) int {
	span, found := slices.BinarySearch(p.Cuts, c.Start)
	if found {
		return span + 1
	}
	return span
}

func edgeOf(c layout.Contact) uint64 { return uint64(c.Source)<<32 | uint64(c.Target) }

// edgeShard spreads whole edges over as many groups as there are spans.
func (p *plan) edgeShard(c layout.Contact) int {
	return int(edgeOf(c) * 0x9e3779b97f4a7c15 >> 32 % uint64(len(p.Cuts)+1))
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
	s.plan, err = decode[plan](encodedPlan)
	if err != nil {
		return err
	}
	data, err := s.plan.Dictionary.load(ctx)
	if err == nil {
		s.dictionary, err = labels.Open(data)
	}
	return err
}
