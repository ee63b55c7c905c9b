package total

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

func selectAll(t testing.TB, calls ...call) *tgcsa.Selection {
	s, err := build(t, tgcsa.Options{}, tgcsa.Clock{}, calls).Select(tgcsa.Always())
	require.NoError(t, err)
	return s
}

func manyCalls(n int) []call {
	r, calls := rand.New(rand.NewPCG(1, 1)), make([]call, n)
	for i := range calls {
		calls[i] = call{r.IntN(3000), r.IntN(3000), int64(i), int64(i + 1 + r.IntN(50)), fmt.Sprint("kind ", r.IntN(2000)), fmt.Sprintf("%.2f", r.ExpFloat64())}
	}
	return calls
}

func TestBadQueriesSayWhatThereIs(t *testing.T) {
	ix := selectAll(t, call{1, 2, 0, 1, "voice", "1"}).Index()
	for message, q := range map[string]Query{
		`"price"; the keys are source, target, vertex, "kind" (text), "cost" (numbers)`: {By: []string{"price"}},
		`"price", in "sum:price"; the columns are "kind" (text), "cost" (numbers)`:      {Of: []string{"sum:price"}},
		`"kind" holds text, which has no mean; the columns are`:                         {Of: []string{"mean:kind"}},
		`"sum" is no measure; the measures are contacts, edges, duration, sum:COLUMN`:   {Of: []string{"sum"}},
		`"edges:cost" is no measure`: {Of: []string{"edges:cost"}},
		`"cost" is no measure`:       {Of: []string{"cost"}},
		`"vertex" is given twice`:    {By: []string{"vertex", "vertex"}},
		`must not be negative`:       {Top: -1},
		`one step wide`:              {Steps: &view.Steps{To: 9, Step: 1, Width: 2}},
	} {
		_, err := Prepare(ix, q)
		require.ErrorIs(t, err, ErrQuery)
		require.ErrorContains(t, err, message)
	}
	_, err := Prepare(ix, Query{Of: []string{"max:price"}})
	require.ErrorIs(t, err, tgcsa.ErrUnknownColumn)
}

func TestSumsAndDurationsDoNotWrap(t *testing.T) {
	var calls []call
	for range 30 {
		calls = append(calls, call{1, 2, -4e18, 4e18, "", "999999999999999999"})
	}
	lines, err := answer(t, selectAll(t, calls...), Query{Of: []string{"sum:cost", "duration"}})
	require.NoError(t, err)
	require.Equal(t, []string{"29999999999999999970|240000000000000000000"}, lines)
}

func TestEmptyWindowsCostNothing(t *testing.T) {
	s := selectAll(t, call{1, 2, math.MinInt64 + 1, math.MinInt64 + 2, "", ""}, call{1, 2, 1e18, 1e18 + 3, "", ""})
	lines, err := answer(t, s, Query{Steps: &view.Steps{From: math.MinInt64, To: tgcsa.Forever, Step: 2}})
	require.NoError(t, err)
	require.Equal(t, []string{"-9223372036854775808|1", "1000000000000000000|1", "1000000000000000002|1"}, lines)
}

func TestALargeIndexAgreesWithAList(t *testing.T) {
	calls := manyCalls(40_000)
	s := selectAll(t, calls...)
	m := model{calls: calls, window: span{math.MinInt64, tgcsa.Forever}, unit: rat("1")}
	steps := &view.Steps{To: 40_000, Step: 5000}
	for from := steps.From; from < steps.To; from += steps.Step {
		m.windows = append(m.windows, span{from, from + steps.Step})
	}
	for _, q := range []Query{
		{By: []string{"vertex"}, Of: []string{"edges"}},
		{By: []string{"kind"}, Of: []string{"sum:cost"}, Top: 20},
		{Of: []string{"contacts", "duration"}, Steps: steps},
	} {
		want, _ := m.answer(q)
		got, err := answer(t, s, q)
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
}

func TestTooManyGroupsAreRefusedButWindowsComeAFewAtATime(t *testing.T) {
	s := selectAll(t, manyCalls(5000)...)
	q := Query{By: []string{"source", "target"}, Memory: 64 << 10}
	lines, err := answer(t, s, q)
	require.ErrorIs(t, err, ErrMemory)
	require.ErrorContains(t, err, "more groups than its memory holds")
	require.Empty(t, lines)

	q.Steps = &view.Steps{To: 6000, Step: 100}
	lines, err = answer(t, s, q)
	require.NoError(t, err)
	require.Greater(t, len(lines), 5000)
}

func TestARunStopsWhenAsked(t *testing.T) {
	s := selectAll(t, manyCalls(3000)...)
	enough := errors.New("enough")
	for _, q := range []Query{{By: []string{"source"}}, {Steps: &view.Steps{To: 3000, Step: 300}}} {
		p, err := Prepare(s.Index(), q)
		require.NoError(t, err)
		require.ErrorIs(t, p.Run(t.Context(), s, func([]Cell) error { return enough }), enough)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		require.ErrorIs(t, p.Run(ctx, s, func([]Cell) error { return nil }), context.Canceled)
	}
}

func TestNumberingMatchesAMap(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var n numbering
	wasDirect, wasHashed := false, false
	for _, limit := range []uint64{100, 1 << 62, 5000} {
		n.reset()
		want := map[uint64]uint32{}
		for round := range 60 {
			keys, got := make([]uint64, r.IntN(700)), make([]uint32, 700)
			for i := range keys {
				keys[i] = r.Uint64N(limit) << (round / 50 * 20)
			}
			number(&n, got, keys)
			for i, key := range keys {
				_, known := want[key]
				if !known {
					want[key] = uint32(len(want))
				}
				require.True(t, want[key] == got[i])
			}
			wasDirect, wasHashed = wasDirect || len(n.direct) > 0, wasHashed || len(n.cells) > 1<<14
		}
	}
	require.True(t, wasDirect && wasHashed)
}
