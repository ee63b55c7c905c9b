package sequence

import (
	"math/bits"
	"slices"
)

// trend predicts item i as slope × i + lowest + the level of its frame. It suits
// row numbers, serial numbers and times.
type trend struct {
	slope, lowest int64
	levels        []uint64
}

// findTrend returns nil unless items are clearly nearer to their neighbours than
// to the others, and small enough that no prediction overflows.
func findTrend(items []int64) *trend {
	const frame, largest = 1 << frameShift, 1 << 61
	if len(items) < 2*frame {
		return nil
	}
	var rises []int64
	nearBits, farBits := 0, 0
	for i := 0; i+frame/2 < len(items); i += len(items)>>10 + 1 {
		item, near, far := items[i], items[i+frame/2], items[(i+len(items)/3)%len(items)]
		if item != Missing && near != Missing && far != Missing {
			rises = append(rises, near-item)
			nearBits += distanceBits(item, near)
			farBits += distanceBits(item, far)
		}
	}
	if nearBits+len(rises) >= farBits || slices.ContainsFunc(items, func(x int64) bool { return x != Missing && max(x, -x) >= largest }) {
		return nil
	}
	// The median rise over half a frame, rounded to a whole slope.
	t := &trend{slope: (median(rises) + frame/4) >> (frameShift - 1)}
	if max(t.slope, -t.slope) >= largest/2/int64(len(items)) {
		t.slope = 0
	}
	t.fitLevels(items)
	return t
}

func distanceBits(a, b int64) int { return bits.Len64(uint64(max(a, b) - min(a, b))) }

func median(values []int64) int64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// fitLevels takes the median of a few items of each frame, which outliers do not move.
func (t *trend) fitLevels(items []int64) {
	const stride = 7
	levels := make([]int64, blocksOf(len(items), frameShift))
	var some []int64
	level := items[slices.IndexFunc(items, func(x int64) bool { return x != Missing })]
	for frame := range levels {
		some = some[:0]
		for i := frame << frameShift; i < min((frame+1)<<frameShift, len(items)); i++ {
			if items[i] != Missing {
				some = append(some, items[i]-t.slope*int64(i))
				i += stride - 1
			}
		}
		if len(some) > 0 {
			level = median(some)
		}
		levels[frame] = level
	}
	t.lowest = slices.Min(levels)
	for _, level := range levels {
		t.levels = append(t.levels, uint64(level-t.lowest))
	}
}

func (t *trend) subtractFrom(items []int64) []int64 {
	rests := make([]int64, len(items))
	for i, item := range items {
		rests[i] = item
		if item != Missing {
			rests[i] -= t.slope*int64(i) + t.lowest + int64(t.levels[i>>frameShift])
		}
	}
	return rests
}
