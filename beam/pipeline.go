package main

import (
	"context"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.DoFn5x1[context.Context, []string, func([]byte), func(int, []byte), func([]byte), error](&readFn{})
	register.Function3x1(distinctLabels)
	register.DoFn5x1[context.Context, []byte, func(*[]byte) bool, func(*[]byte) bool, func([]byte), error](&planFn{})
	register.DoFn4x1[context.Context, []byte, []byte, func(int, []byte), error](&routeFn{})
	register.DoFn5x1[context.Context, int, func(*[]byte) bool, []byte, func(int, []byte), error](&separateFn{})
	register.DoFn5x1[context.Context, int, func(*[]byte) bool, []byte, func([]byte), error](&encodeFn{})
	register.DoFn3x1[context.Context, []byte, func(*[]byte) bool, error](&joinFn{})
	register.Emitter1[[]byte]()
	register.Emitter2[int, []byte]()
	register.Iter1[[]byte]()
}

func newPipeline(j job, c *config, files []string) *beam.Pipeline {
	units := slices.Collect(slices.Chunk(files, 1))
	if c.reading.Op != "" {
		// A removal may close a contact that another file opened.
		units = [][]string{files}
	}
	p, s := beam.NewPipelineWithRoot()
	step := Step{Job: j}
	planned := Planned{Step: step}
	blocks, labelLists, surveys := beam.ParDo3(s, &readFn{step}, beam.Reshuffle(s, beam.CreateList(s, units)))
	labels := beam.ParDo(s, distinctLabels, beam.GroupByKey(s, labelLists))
	plan := beam.ParDo(s, &planFn{step, len(units)}, beam.Impulse(s), beam.SideInput{Input: surveys}, beam.SideInput{Input: labels})
	contacts := beam.ParDo(s, &routeFn{planned}, blocks, beam.SideInput{Input: plan})
	if c.separates() {
		contacts = beam.ParDo(s, &separateFn{planned}, beam.GroupByKey(s, contacts), beam.SideInput{Input: plan})
	}
	segments := beam.ParDo(s, &encodeFn{planned}, beam.GroupByKey(s, contacts), beam.SideInput{Input: plan})
	beam.ParDo0(s, &joinFn{planned}, plan, beam.SideInput{Input: segments})
	return p
}
