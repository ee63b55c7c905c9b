package main

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"sync"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// The arrays of a call of recent. Texts take two: their offsets, and then their bytes.
// The answers have k cells for each vertex.
const (
	vertexValues = iota
	vertexBytes
	timeValues
	timeBytes
	answerOthers
	answerStarts
	answerEnds
	answerRows // empty if rows have no numbers
	answerMask
)

const (
	// fewVertexBytes is the size of the vertices that a moment is usually enough for.
	fewVertexBytes = 8 << 16
	// cellsAtOnce keeps the library's answer in the cache while it is spread out.
	cellsAtOnce = 4096
)

// sampler is the working memory of a call of recent.
type sampler struct {
	vertices []tgcsa.Vertex
	before   []int64
	found    tgcsa.Recents
}

var samplers = sync.Pool{New: func() any { return new(sampler) }}

// recent has as arguments k, the form of the vertices, and that of the times.
func (c *call) recent(ctx context.Context, ix *index) error {
	k, err := strconv.Atoi(c.arguments[0])
	if err != nil {
		return err
	}
	s := samplers.Get().(*sampler)
	defer samplers.Put(s)
	labels, err := s.readVertices(ctx, ix, c.arguments[1], recast[int64](c.arrays[vertexValues]), c.arrays[vertexBytes])
	if err != nil {
		return err
	}
	times := timeTypeOf(ix.Clock())
	s.before, err = times.ceilAll(s.before[:0], c.arguments[2], recast[int64](c.arrays[timeValues]), c.arrays[timeBytes])
	if err != nil {
		return err
	}
	padding, open := int64(math.MinInt64), int64(math.MinInt64) // NaT
	switch times.name {
	case "int":
		padding, open = 0, tgcsa.Forever
	case "float":
		padding, open = 0, int64(math.Float64bits(math.Inf(1)))
	}
	step := max(cellsAtOnce/k, 1)
	for from := 0; from < len(s.vertices); from += step {
		to := min(from+step, len(s.vertices))
		if err := ix.Recent(ctx, &s.found, s.vertices[from:to], s.before[from:to], k); err != nil {
			return err
		}
		if err := times.convert(s.found.Start, open); err != nil {
			return err
		}
		if err := times.convert(s.found.End, open); err != nil {
			return err
		}
		cells := func(array int) []int64 { return recast[int64](c.arrays[array])[from*k : to*k] }
		s.spreadOthers(cells(answerOthers), recast[bool](c.arrays[answerMask])[from*k:to*k], k, labels)
		s.spread(cells(answerStarts), k, s.found.Start, padding)
		s.spread(cells(answerEnds), k, s.found.End, padding)
		if len(c.arrays[answerRows]) > 0 {
			s.spread(cells(answerRows), k, s.found.Row, -1)
		}
	}
	return nil
}

// readVertices takes labels as "text" or "int", or vertices' own numbers as "position".
// For "int" it returns each vertex's label, for the answer.
func (s *sampler) readVertices(ctx context.Context, ix *index, form string, values []int64, data []byte) (labels []int64, err error) {
	s.vertices = s.vertices[:0]
	switch form {
	case "text":
		given := texts{values, data}
		for i := 0; i < len(values)-1 && ctx.Err() == nil; i++ {
			v, err := ix.Lookup(string(given.at(i)))
			if err != nil {
				return nil, err
			}
			s.vertices = append(s.vertices, v)
		}
		return nil, ctx.Err()
	case "position":
		for _, position := range values {
			if uint64(position) >= uint64(ix.vertices) {
				return nil, fmt.Errorf("%w: position %d", tgcsa.ErrUnknownVertex, position)
			}
			s.vertices = append(s.vertices, tgcsa.Vertex(position))
		}
		return nil, nil
	}
	numbers, err := ix.numberLabels()
	switch {
	case err != nil:
		return nil, err
	case numbers == nil:
		return nil, request.Usagef("not every label of this index is a whole number from 0: give the vertices as text, or pass positions=True")
	}
	for _, number := range values {
		v, found := numbers.lookup(number)
		if !found {
			return nil, fmt.Errorf("%w: %d", tgcsa.ErrUnknownVertex, number)
		}
		s.vertices = append(s.vertices, v)
	}
	return numbers.of, nil
}

// spread puts each vertex's values at the end of its k cells, after the padding.
func (s *sampler) spread(cells []int64, k int, values []int64, padding int64) {
	bounds := s.found.Bounds
	for i := range len(bounds) - 1 {
		row, run := cells[i*k:(i+1)*k], values[bounds[i]:bounds[i+1]]
		for j := range k - len(run) {
			row[j] = padding
		}
		copy(row[k-len(run):], run)
	}
}

// spreadOthers is spread for the neighbours, as labels if those are given, and for the mask.
func (s *sampler) spreadOthers(cells []int64, mask []bool, k int, labels []int64) {
	bounds := s.found.Bounds
	for i := range len(bounds) - 1 {
		run := s.found.Other[bounds[i]:bounds[i+1]]
		first := (i+1)*k - len(run)
		for at := i * k; at < first; at++ {
			cells[at], mask[at] = -1, false
		}
		for j, other := range run {
			label := int64(other)
			if labels != nil {
				label = labels[other]
			}
			cells[first+j], mask[first+j] = label, true
		}
	}
}
