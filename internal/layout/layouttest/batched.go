package layouttest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

// checkBatched holds the answers to many queries at once to the naive list.
func checkBatched(t testing.TB, segment layout.Segment, contacts naive.List, vertices int, random *rand.Rand) {
	batched, ok := segment.(layout.Batched)
	if !ok {
		return
	}
	asked := make([]layout.Filter, 1+random.IntN(layout.BatchedQueries))
	for i := range asked {
		q := randomQuery(random, contacts, vertices)
		asked[i] = layout.Filter{Source: q.source, Target: q.target, Span: q.span}
		if random.IntN(8) == 0 {
			asked[i].Span = layout.Always
		}
	}
	var scratch layout.Scratch
	found, outEnds, inEnds := make([]bool, len(asked)), make([]int, len(asked)+1), make([]int, len(asked)+1)
	outEnds[0], inEnds[0] = 1, 1 // after what dst holds already
	batched.HasEdges(&scratch, found, asked)
	outs, ins := batched.Outs(&scratch, []uint32{0}, outEnds[1:], asked), batched.Ins(&scratch, []uint32{0}, inEnds[1:], asked)
	distinct := func(vertices []uint32) []uint32 { return slices.Compact(slices.Sorted(slices.Values(vertices))) }
	for i, f := range asked {
		targets := contacts.Select(layout.Filter{Source: f.Source, Target: layout.Any, Span: f.Span}).Targets()
		sources := contacts.Select(layout.Filter{Source: layout.Any, Target: f.Target, Span: f.Span}).Sources()
		if found[i] != slices.Contains(targets, f.Target) || !slices.Equal(targets, distinct(outs[outEnds[i]:outEnds[i+1]])) ||
			!slices.Equal(sources, distinct(ins[inEnds[i]:inEnds[i+1]])) {
			require.Failf(t, "a wrong answer among many", "query %d, %+v", i, f)
		}
	}
}
