package layouttest

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/internal/layout/placing"
)

func randomBox(random *rand.Rand, contacts naive.List, vertices int) layout.Box {
	box := layout.Everything
	for _, ticks := range []*layout.Ticks{&box.Starts, &box.Ends} {
		a, b := contacts.Time(random), contacts.Time(random)
		if random.IntN(2) == 0 {
			ticks.First = min(a, b)
		}
		if random.IntN(2) == 0 {
			ticks.Last = max(a, b)
		}
	}
	source, target := contacts.Pair(random, vertices)
	if random.IntN(3) == 0 {
		box.Source = source
	}
	if random.IntN(3) == 0 {
		box.Target = target
	}
	return box
}

// checkScans holds scans, places and counts to the naive list.
func (s Subject) checkScans(t testing.TB, segment layout.Segment, contacts naive.List, vertices int, random *rand.Rand, rounds int) {
	byPlace, table := slices.SortedFunc(slices.Values(contacts), naive.Compare), contacts.Table(vertices)
	firsts := placing.EncodeFirsts(table)
	if s.Codec.InTimeOrder {
		firsts = nil
		slices.SortStableFunc(byPlace, func(a, b layout.Contact) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
		for place, row := range placing.InTimeOrder(table) {
			require.True(t, byPlace[place] == table.Contact(int(row)), "place %d", place)
		}
	}
	placed, err := placing.New(segment, layout.Shape{Contacts: len(contacts), Vertices: vertices}, firsts)
	require.NoError(t, err)
	require.Equal(t, s.Codec.InTimeOrder, placed.Timed != nil)

	if counter, ok := segment.(layout.DegreeCounter); ok {
		left := map[uint32]uint32{}
		for _, c := range contacts {
			left[c.Source]++
			left[c.Target]++
		}
		for _, ofTargets := range []bool{false, true} {
			listed, counts := counter.Degrees(nil, nil, ofTargets)
			for i, vertex := range listed {
				left[vertex] -= counts[i]
			}
		}
		require.Zero(t, slices.Max(slices.Collect(maps.Values(left))), "degrees")
	}

	var scratch layout.Scratch
	for range rounds {
		var got layout.Batch
		box, fields := randomBox(random, contacts, vertices), layout.Fields(random.IntN(int(layout.Places)))|layout.Places
		lo, hi := uint32(0), uint32(vertices)
		if box.Source == layout.Any && box.Target == layout.Any && random.IntN(2) == 0 {
			lo = random.Uint32N(hi)
			hi = lo + 1 + random.Uint32N(hi-lo)
			placed.GatherSources(&scratch, &got, lo, hi, box, fields)
		} else {
			box.AnyOrder = random.IntN(3) == 0
			placed.Gather(&scratch, &got, box, fields)
			require.True(t, box.AnyOrder || slices.IsSorted(got.Place), "places ascend in %+v", box)
		}
		var want []uint32
		for place, c := range byPlace {
			if box.Holds(c) && lo <= c.Source && c.Source < hi {
				want = append(want, uint32(place))
			}
		}
		require.True(t, got.Len == len(want) && slices.Equal(want, slices.Sorted(slices.Values(got.Place))), "places in %+v", box)
		for i, place := range got.Place {
			c := byPlace[place]
			if fields&layout.Sources != 0 && got.Source[i] != c.Source || fields&layout.Targets != 0 && got.Target[i] != c.Target ||
				fields&layout.Starts != 0 && got.Start[i] != c.Start || fields&layout.Ends != 0 && got.End[i] != c.End {
				require.Failf(t, "wrong fields", "place %d of %+v, fields %b", place, box, fields)
			}
		}

		if lo == 0 && int(hi) == vertices {
			box.Latest = 1 + random.IntN(4)
			got.Reset()
			placed.Gather(&scratch, &got, box, fields)
			checkLatest(t, byPlace, want, got.Place, box)
		}

		time, place := contacts.Time(random), random.IntN(len(contacts))
		if placed.Timed != nil {
			require.Equal(t, len(contacts.Where(func(c layout.Contact) bool { return c.Start <= time })), placed.Timed.StartedBy(time))
			require.Equal(t, byPlace[place].Start, placed.Timed.StartAt(place))
		}
		if counter, ok := segment.(layout.EndCounter); ok {
			require.Equal(t, len(contacts.Where(func(c layout.Contact) bool { return c.End <= time })), counter.EndedBy(time))
		}
	}
}

// checkLatest holds that a scan found only matches, and left out none of the latest.
func checkLatest(t testing.TB, byPlace naive.List, matches, found []uint32, box layout.Box) {
	starts := make([]int64, len(matches))
	for i, place := range matches {
		starts[i] = byPlace[place].Start
	}
	slices.Sort(starts)
	slices.Sort(found)
	for _, place := range matches {
		if len(found) > 0 && found[0] == place {
			found = found[1:]
			continue
		}
		require.Less(t, byPlace[place].Start, starts[max(len(starts)-box.Latest, 0)], "place %d is missing in %+v", place, box)
	}
	require.Empty(t, found, "in %+v", box)
}
