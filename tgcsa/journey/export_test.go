package journey

import (
	"math"
	"math/rand/v2"
	"testing"
)

func set[T any](t testing.TB, knob *T, value T) {
	old := *knob
	*knob = value
	t.Cleanup(func() { *knob = old })
}

// ShrinkAtRandom makes a few contacts take the paths that millions do.
func ShrinkAtRandom(t testing.TB, random *rand.Rand) {
	set(t, &smallestBlock, 1+random.Int64N(12))
	set(t, &smallestScannedBlock, smallestBlock)
	set(t, &fewestOpenLinks, 1+random.IntN(4))
	set(t, &uncachedVertices, random.IntN(12))
	set(t, &mostKeptAtFirst, random.Int64N(30*passageBytes))
}

// SweepAfter makes searches sweep once they have read about so many lists.
func SweepAfter(t testing.TB, lists float64) {
	set(t, &listShare, math.Min(lists*listCost/sweepStartCost, math.MaxFloat32))
}

// LimitRoutes brings ErrTooManyRounds nearer.
func LimitRoutes(t testing.TB, routes int64) { set(t, &freeRoutes, routes) }

// KeptBytes is what all indexes keep.
func KeptBytes() int64 { return keptBytes.Load() }
