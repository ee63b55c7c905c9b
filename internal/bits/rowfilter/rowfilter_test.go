package rowfilter

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// eachCase runs a seeded check on the kernels and on their twins.
func eachCase(t *testing.T, check func(t *testing.T, random *rand.Rand)) {
	cpu.EachPath(func(path string) {
		t.Run(path, func(t *testing.T) {
			for seed := range uint64(1000) {
				check(t, rand.New(rand.NewPCG(seed, 0)))
			}
		})
	})
}

// randomValues has spare capacity, full of values that must not count.
func randomValues(random *rand.Rand, n int, limit uint32) []uint32 {
	values := make([]uint32, n+Slack)
	for i := range values {
		values[i] = random.Uint32N(limit)
	}
	return values[:n]
}

func withSlack(values []uint32) []uint32 {
	return slices.Clone(values[:len(values)+Slack])[:len(values)]
}

func arrayOf(values []uint32) *packed.Array {
	array := packed.ReadArray(wire.NewReader("test", packed.AppendArray(nil, values)))
	return &array
}

func TestKeep(t *testing.T) {
	eachCase(t, func(t *testing.T, random *rand.Rand) {
		n, lo, hi := random.IntN(400), random.Uint32N(20), random.Uint32N(30)
		keys, a, b := randomValues(random, n, 25), randomValues(random, n, 1<<31), randomValues(random, n, 1<<31)
		want := [3][]uint32{{}, {}, {}}
		for i, key := range keys {
			if lo <= key && key < hi {
				want = [3][]uint32{append(want[0], key), append(want[1], a[i]), append(want[2], b[i])}
			}
		}
		require.Equal(t, want[0], Keep(withSlack(keys), lo, hi))
		kept := KeepTriples(keys, a, b, lo, hi)
		require.Equal(t, want, [3][]uint32{keys[:kept], a[:kept], b[:kept]})
	})
}

func TestLookup(t *testing.T) {
	eachCase(t, func(t *testing.T, random *rand.Rand) {
		table, indexes := randomValues(random, 1+random.IntN(50), 1<<random.IntN(32)), randomValues(random, random.IntN(40), 60)
		want := []uint32{}
		for _, index := range indexes {
			want = append(want, table[min(int(index), len(table)-1)])
		}
		Lookup(indexes, arrayOf(table))
		require.Equal(t, want, indexes)
	})
}

func TestJudge(t *testing.T) {
	eachCase(t, func(t *testing.T, random *rand.Rand) {
		shift, bound := random.Uint32N(4), 1+random.Uint32N(60)
		leaves := randomValues(random, 1+random.IntN(20), 130>>shift)
		rows := randomValues(random, random.IntN(300), uint32(len(leaves)+1)<<shift)
		want, wantUnsure := slices.Clone(rows), []uint32{}
		for i, row := range rows {
			block := min(int(row>>shift), len(leaves)-1)
			if largest := (leaves[block]>>1+1)<<shift - 1; largest < bound {
				want[i] = 0
			} else if leaves[block]&1 == 1 && leaves[max(block-1, 0)]>>1<<shift >= bound {
				want[i] = bound
			} else {
				wantUnsure = append(wantUnsure, uint32(i))
			}
		}
		unsure := withSlack(rows)
		require.Equal(t, wantUnsure, unsure[:Judge(rows, unsure, arrayOf(leaves), shift, bound)])
		require.Equal(t, want, rows)
	})
}

func TestTags(t *testing.T) {
	eachCase(t, func(t *testing.T, random *rand.Rand) {
		var s Stretches
		for tag := range Tags {
			s.First[tag], s.Last[tag] = random.Int64N(9)-4, (random.Int64N(9)-4)<<(random.IntN(2)*60)
		}
		maxFirst, minLast := random.Int64N(9)-4, random.Int64N(9)-4
		nibbles := make([]byte, 10*TagRows)
		for i := range nibbles {
			nibbles[i] = byte(random.Uint32())
		}
		lo := random.Uint32N(100)
		hi, first := lo+random.Uint32N(500), lo&^(TagRows-1)
		values, rows := randomValues(random, 20*TagRows, 1<<31), make([]uint32, 20*TagRows)
		want := [2][]uint32{{}, {}}
		for row := lo; row < hi; row++ {
			if tag := nibbles[row/2] >> (row % 2 * 4) & 15; s.First[tag] <= maxFirst && s.Last[tag] >= minLast {
				want = [2][]uint32{append(want[0], values[row-first]), append(want[1], row)}
			}
		}
		kept := KeepTagged(values, rows, nibbles, lo, hi, s.Overlapping(maxFirst, minLast))
		require.Equal(t, want, [2][]uint32{values[:kept], rows[:kept]})
	})
}

func TestStamped(t *testing.T) {
	eachCase(t, func(t *testing.T, random *rand.Rand) {
		stride, least, values := StampRows<<random.IntN(2), random.IntN(256), 1+random.IntN(256)
		stamp := func() byte { return byte(least + random.IntN(values)) }
		want, first, second := make([]Verdict, random.IntN(4)), stamp(), stamp()
		stamps := make([]byte, stride*len(want))
		for i := range stamps {
			stamps[i] = stamp()
		}
		for row := range StampRows * len(want) {
			at := row/StampRows*stride + row%StampRows
			a, b, bit := stamps[at], stamps[at+stride-StampRows], uint32(1)<<(row%StampRows)
			if a <= first && b <= second {
				want[row/StampRows].Within |= bit
			}
			if a == first && b <= second || a <= first && b == second {
				want[row/StampRows].Border |= bit
			}
		}
		got := make([]Verdict, len(want))
		Stamped(got, stamps, stride, first, second)
		require.Equal(t, want, got)

		all, rows := randomValues(random, StampRows*len(want), 1<<31), make([]uint32, StampRows*len(want))
		var within [2][]uint32
		for row, value := range all {
			if want[row/StampRows].Within>>(row%StampRows)&1 != 0 {
				within = [2][]uint32{append(within[0], value), append(within[1], uint32(96+row))}
			}
		}
		kept := KeepWithin(all, rows, want, 96)
		require.True(t, slices.Equal(within[0], all[:kept]) && slices.Equal(within[1], rows[:kept]))
	})
}
