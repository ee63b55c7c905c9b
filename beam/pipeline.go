package main

import (
	"context"
	"slices"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
)

func init() {
	register.DoFn5x1[context.Context, []byte, func([]byte), func(int, []byte), func([]byte), error](&readFn{})
	register.Function3x1(distinctLabels)
	register.Function3x1(countEdges)
	register.DoFn5x1[context.Context, []byte, func(*[]byte) bool, func(*[]byte) bool, func([]byte), error](&planFn{})
	register.DoFn5x1[context.Context, []byte, []byte, func(int, []byte), func(int, []byte), error](&routeFn{})
	register.DoFn5x1[context.Context, int, func(*[]byte) bool, []byte, func(int, []byte), error](&mergeFn{})
	register.DoFn5x1[context.Context, int, func(*[]byte) bool, []byte, func([]byte), error](&encodeFn{})
	register.DoFn4x1[context.Context, []byte, func(*[]byte) bool, func(*[]byte) bool, error](&joinFn{})
	register.Emitter1[[]byte]()
	register.Emitter2[int, []byte]()
	register.Iter1[[]byte]()
}

// encodeUnits shares the files out.
func encodeUnits(c *config, files []string) (units [][]byte, err error) {
	each := 1
	if c.reading.Op != "" {
		each = len(files) // a removal may close a contact that another file opened
	}
	for paths := range slices.Chunk(files, each) {
		data, err := encode(unit{len(units), paths})
		if err != nil {
			return nil, err
		}
		units = append(units, data)
	}
	return units, nil
}

func newPipeline(j job, c *config, units [][]byte) *beam.Pipeline {
	p, s := beam.NewPipelineWithRoot()
	step := Step{Job: j}
	planned := Planned{Step: step}
	blocks, labelLists, surveys := beam.ParDo3(s, &readFn{step}, beam.Reshuffle(s, beam.CreateList(s, units)))
	labels := beam.ParDo(s, distinctLabels, beam.GroupByKey(s, labelLists))
	plan := beam.ParDo(s, &planFn{step, len(units)}, beam.Impulse(s), beam.SideInput{Input: surveys}, beam.SideInput{Input: labels})
	contacts, edges := beam.ParDo2(s, &routeFn{planned}, blocks, beam.SideInput{Input: plan})
	if c.index.Merge {
		contacts = beam.ParDo(s, &mergeFn{planned}, beam.GroupByKey(s, contacts), beam.SideInput{Input: plan})
	}
	segments := beam.ParDo(s, &encodeFn{planned}, beam.GroupByKey(s, contacts), beam.SideInput{Input: plan})
	edgeCounts := beam.ParDo(s, countEdges, beam.GroupByKey(s, edges))
	beam.ParDo0(s, &joinFn{planned}, plan, beam.SideInput{Input: segments}, beam.SideInput{Input: edgeCounts})
	return p
}
