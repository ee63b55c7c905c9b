package abt

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBitsAreBreadthFirst(t *testing.T) {
	// The row of the package comment, 11 10 01 11 10, from each byte's lowest bit up.
	require.Equal(t, []byte{3, 0b11_10_01_11, 0b01}, new(encoder).append(nil, 0, []uint32{0, 1, 6}))
	// The same row, under an owner with the same higher bits.
	require.Equal(t, []byte{3, 0b11_10_01_11, 0b01}, new(encoder).append(nil, 805, []uint32{800, 801, 806}))
}

func TestEveryEditOfEverySmallRow(t *testing.T) {
	members := func(set int) (row []uint32) {
		for v := range uint32(8) {
			if set>>v&1 == 1 {
				row = append(row, v)
			}
		}
		return row
	}
	var r rows
	r.grow(8)
	for set := range 256 {
		for i := range uint32(64) {
			u, v := i/8, i%8
			r.setRow(u, members(set))
			require.True(t, r.set(u, v, set>>v&1 == 0))
			require.Equal(t, members(set^1<<v), r.appendRow(nil, u))
		}
	}
}

// Rows grow into hubs, split, and shrink to nothing, beside a row that must not change.
func TestRowsMatchSets(t *testing.T) {
	for _, span := range []uint32{40, 3000, 1 << 17, 1 << 31} {
		random := rand.New(rand.NewPCG(uint64(span), 1))
		var r rows
		r.grow(3)
		r.setRow(2, []uint32{1, 77})
		model := map[uint32]bool{}
		check := func() {
			require.Equal(t, slices.Sorted(maps.Keys(model)), r.appendRow(nil, 1))
			require.Equal(t, []uint32{1, 77}, r.appendRow(nil, 2))
		}
		for i := range 6000 {
			v, present := random.Uint32N(span), random.IntN(4) > 0
			require.Equal(t, model[v] != present, r.set(1, v, present))
			if delete(model, v); present {
				model[v] = true
			}
			if i%100 == 0 {
				check()
			}
		}
		require.Equal(t, span > 40, len(r.hubs) == 1)
		left := slices.Sorted(maps.Keys(model))
		for i, at := range random.Perm(len(left)) {
			require.True(t, r.set(1, left[at], false))
			if delete(model, left[at]); i%100 == 0 {
				check()
			}
		}
		check()
		require.Empty(t, r.hubs)
	}
}

func TestAnEditOfAHubTouchesOneSmallTree(t *testing.T) {
	row := make([]uint32, 1_000_000)
	for i := range row {
		row[i] = uint32(3 * i)
	}
	var r rows
	r.grow(1)
	r.setRow(0, row)
	before := make([]string, 0, len(r.hubs[0].trees))
	for _, piece := range r.hubs[0].trees {
		require.LessOrEqual(t, len(piece), maxTreeBytes)
		before = append(before, string(piece))
	}
	require.True(t, r.set(0, 1_500_001, true))
	changed := 0
	for i, piece := range r.hubs[0].trees {
		if string(piece) != before[i] {
			changed++
		}
	}
	require.Equal(t, 1, changed)
}
