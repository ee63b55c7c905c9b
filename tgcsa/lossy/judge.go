package lossy

import (
	"context"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// watched is a snapshot with the weights on trial, and what is known of it.
type watched struct {
	Snapshot
	original float64 // the property under the original weights
	// The property was last measured as known, under the weights in knownWeights.
	known        float64
	knownWeights []int64
	touched      bool
}

// judge changes weights, and keeps the changes that leave every snapshot within the bound.
type judge struct {
	tensor    *Tensor
	snapshots []watched
	slots     []int32 // where each entry is among its snapshot's edges
	property  Property
	// scales says that the property never falls when a weight rises, and doubles
	// when all weights do. It then moves by no larger a factor than some weight.
	scales   bool
	bound    float64
	strained *watched // the last one to break the bound, and so the likeliest next
	undo     []int64
}

func newJudge(t *Tensor, property Property, maxError float64) *judge {
	// The margin keeps the bound true for a check that rounds differently.
	j := &judge{tensor: t, property: property, bound: maxError * (1 - 1e-9)}
	if property == nil {
		j.property, j.scales = MeanShortestPath, true
	}
	j.snapshots, j.slots = make([]watched, len(t.ticks)), make([]int32, len(t.cells))
	for i, c := range t.cells {
		s := &j.snapshots[c.snapshot]
		j.slots[i], s.Edges = int32(len(s.Edges)), append(s.Edges, Edge{int32(c.source), int32(c.target), t.weights[i]})
	}
	var present []int32
	local := make([]int32, t.dictionary.Len())
	for i := range j.snapshots {
		s := &j.snapshots[i]
		present = present[:0]
		for _, e := range s.Edges {
			present = append(present, e.Source, e.Target)
		}
		slices.Sort(present)
		present = slices.Compact(present)
		for number, rank := range present {
			local[rank] = int32(number)
		}
		for k, e := range s.Edges {
			s.Edges[k].Source, s.Edges[k].Target = local[e.Source], local[e.Target]
		}
		s.Tick, s.Vertices, s.Undirected = t.ticks[i], len(present), t.undirected
	}
	return j
}

func (j *judge) weight(entry int32) *int64 {
	return &j.snapshots[j.tensor.cells[entry].snapshot].Edges[j.slots[entry]].Weight
}

func (j *judge) all() []*watched {
	all := make([]*watched, len(j.snapshots))
	for i := range all {
		all[i] = &j.snapshots[i]
	}
	return all
}

// firstFailure runs check on the snapshots, on all cores, until one fails or ctx ends.
func firstFailure(ctx context.Context, snapshots []*watched, check func(*watched) bool) *watched {
	var next atomic.Int64
	var failed atomic.Pointer[watched]
	workers := max(1, min(runtime.GOMAXPROCS(0), len(snapshots)))
	parallel.Shares(workers, workers, func(_, _, _ int) {
		for i := next.Add(1); i <= int64(len(snapshots)) && failed.Load() == nil && ctx.Err() == nil; i = next.Add(1) {
			if !check(snapshots[i-1]) {
				failed.Store(snapshots[i-1])
			}
		}
	})
	return failed.Load()
}

func (s *watched) remember(value float64) {
	s.known, s.knownWeights = value, s.knownWeights[:0]
	for _, e := range s.Edges {
		s.knownWeights = append(s.knownWeights, e.Weight)
	}
}

func (s *watched) errorOf(value float64) float64 {
	if value == s.original {
		return 0
	}
	return math.Abs(1 - value/s.original)
}

// drift returns the least and greatest factors by which weights have changed
// since the property was measured.
func (s *watched) drift() (least, greatest float64) {
	least, greatest = 1, 1
	for i, e := range s.Edges {
		if old := s.knownWeights[i]; e.Weight != old {
			factor := float64(e.Weight) / float64(old)
			least, greatest = min(least, factor), max(greatest, factor)
		}
	}
	return least, greatest
}

// holds reports whether a snapshot is within the bound. It measures only if the
// drift leaves that in doubt.
func (j *judge) holds(s *watched) bool {
	if j.scales {
		if least, greatest := s.drift(); max(s.errorOf(s.known*least), s.errorOf(s.known*greatest)) < j.bound*(1-1e-9) {
			return true
		}
	}
	value := j.property(s.Snapshot)
	ok := s.errorOf(value) <= j.bound
	if ok {
		s.remember(value)
	}
	return ok
}

// try gives a group of entries one weight, and reports whether it stays.
func (j *judge) try(ctx context.Context, group []int32, weight int64) bool {
	var touched []*watched
	j.undo = j.undo[:0]
	for _, entry := range group {
		current, s := j.weight(entry), &j.snapshots[j.tensor.cells[entry].snapshot]
		if *current != weight && !s.touched {
			s.touched, touched = true, append(touched, s)
		}
		j.undo, *current = append(j.undo, *current), weight
	}
	for i, s := range touched {
		s.touched = false
		if s == j.strained {
			touched[0], touched[i] = s, touched[0]
		}
	}
	failed := firstFailure(ctx, touched, j.holds)
	if failed == nil {
		return true
	}
	j.strained = failed
	for i, entry := range group {
		*j.weight(entry) = j.undo[i]
	}
	return false
}
