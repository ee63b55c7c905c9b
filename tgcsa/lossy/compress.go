package lossy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// Method says which weights Compress tries to merge, and when it stops.
type Method int

const (
	// MaxErrComp goes up the cluster tree of the distinct weights. It skips a
	// merge that would break the bound, and goes on.
	MaxErrComp Method = iota
	// MaxErrCompStop ends at the first such merge, as the paper does. Where
	// weights are small counts, that is often the very first.
	MaxErrCompStop
	// MaxErrRandom is the paper's baseline. It merges random groups of entries,
	// and ends at the first merge that would break the bound.
	MaxErrRandom
)

// Settings steer Compress.
type Settings struct {
	// MaxError bounds |1 - new/original| of the property in every snapshot: 0.05
	// is 5%. With 0 no weight changes.
	MaxError float64
	Method   Method
	// Property is what to preserve. Nil means MeanShortestPath, and is faster
	// than naming it, because many merges can then be judged without measuring.
	Property Property
	// Seed picks the groups of MaxErrRandom.
	Seed uint64
	// NoLimit goes ahead where Compress would give ErrTooLarge.
	NoLimit bool
	// Progress, if set, is told from the caller's goroutine how many of the
	// merges have been tried.
	Progress func(done, total int)
}

// ErrTooLarge means that exact shortest paths could take hours. It comes before
// any are computed, and only for the default property.
var ErrTooLarge = errors.New("the graph is too large for exact distances")

// maxSteps is the most inner steps of a shortest-path computation that a run
// may need by the estimate. A core does some hundreds of millions a second.
const maxSteps = 5e11

// Compress returns a tensor with the same edges and fewer distinct weights. A
// merged weight is the rounded mean of the original ones, and 0 stays 0. If the
// merges save no byte, no weight changes. The result does not depend on the
// number of cores, all of which it uses.
//
// Errors would add up, so it refuses a tensor whose weights have been changed.
func (t *Tensor) Compress(ctx context.Context, settings Settings) (*Tensor, error) {
	switch {
	case !(settings.MaxError >= 0) || math.IsInf(settings.MaxError, 0):
		return nil, fmt.Errorf("the error bound must be a number from 0 up, not %v", settings.MaxError)
	case settings.Method < MaxErrComp || settings.Method > MaxErrRandom:
		return nil, fmt.Errorf("there is no method %d", settings.Method)
	case t.maxError > 0:
		return nil, errors.New("the weights are compressed already; start from the exact ones")
	case settings.MaxError == 0:
		return t, nil
	}
	var merges plan
	if settings.Method == MaxErrRandom {
		merges = randomPlan(t.weights, settings.Seed)
	} else {
		merges = clusterPlan(t.weights)
	}
	unchanged := *t
	unchanged.maxError = settings.MaxError
	if merges.len == 0 {
		return &unchanged, nil
	}
	j := newJudge(t, settings.Property, settings.MaxError)
	if settings.Property == nil && !settings.NoLimit {
		if err := j.checkSize(merges, settings.Method); err != nil {
			return nil, err
		}
	}
	if err := j.run(ctx, merges, settings); err != nil {
		return nil, err
	}
	result := unchanged
	result.weights = make([]int64, len(t.weights))
	for entry := range result.weights {
		result.weights[entry] = *j.weight(int32(entry))
	}
	for _, s := range j.snapshots {
		result.reached = max(result.reached, s.errorOf(s.known))
	}
	if result.Size() >= t.Size() {
		return &unchanged, nil
	}
	return &result, nil
}

// run tries the merges, and leaves each snapshot's final property known.
func (j *judge) run(ctx context.Context, merges plan, settings Settings) error {
	progress := settings.Progress
	if progress == nil {
		progress = func(int, int) {}
	}
	progress(0, merges.len)
	if s := firstFailure(ctx, j.all(), func(s *watched) bool {
		s.original = j.property(s.Snapshot)
		s.remember(s.original)
		return !math.IsNaN(s.original) && !math.IsInf(s.original, 0)
	}); s != nil {
		return fmt.Errorf("the property of the snapshot at %s is %v, which has no relative error", j.tensor.clock.Format(s.Tick), s.original)
	}
	done := 0
	for group := range merges.groups {
		if ctx.Err() != nil {
			break
		}
		kept := j.try(ctx, group, roundedMean(j.tensor.weights, group))
		done++
		if !kept && settings.Method != MaxErrComp || done == merges.len {
			break
		}
		progress(done, merges.len)
	}
	firstFailure(ctx, j.all(), func(s *watched) bool {
		if !slices.EqualFunc(s.Edges, s.knownWeights, func(e Edge, weight int64) bool { return e.Weight == weight }) {
			s.remember(j.property(s.Snapshot))
		}
		return true
	})
	progress(merges.len, merges.len)
	return ctx.Err()
}

// checkSize estimates the work if every merge had to be measured in every
// snapshot that it touches.
func (j *judge) checkSize(merges plan, method Method) error {
	depth := bits.Len(uint(merges.len))
	var total, costliest float64
	var worst *watched
	for _, s := range j.all() {
		weights := make([]int64, len(s.Edges))
		for i, e := range s.Edges {
			weights[i] = e.Weight
		}
		touches := len(distinct(weights)) * depth
		if method == MaxErrRandom {
			touches = 2 * len(weights) // it ends long before its groups are large
		}
		steps := pathSteps(s.Snapshot) * float64(2+min(merges.len, touches))
		total += steps
		if steps > costliest {
			costliest, worst = steps, s
		}
	}
	if total <= maxSteps {
		return nil
	}
	return fmt.Errorf("%w: the snapshot at %s has %d vertices and %d edges, and trying %d merges may take %.1f times the limit of work",
		ErrTooLarge, j.tensor.clock.Format(worst.Tick), worst.Vertices, len(worst.Edges), merges.len, total/maxSteps)
}
