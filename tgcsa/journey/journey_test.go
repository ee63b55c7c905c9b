package journey_test

import (
	"context"
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

func row(source, target int, start, end int64) indextest.Row {
	return indextest.Row{Source: strconv.Itoa(source), Target: strconv.Itoa(target), Start: start, End: end}
}

func index(rows ...indextest.Row) *tgcsa.Index {
	return indextest.Must(tgcsa.Options{}, tgcsa.Clock{}, rows)
}

// A search that tried one departure tick after another would never finish this.
func TestLongContactsCostNoMoreThanShortOnes(t *testing.T) {
	ix := index(row(0, 1, -1<<62, 1<<62), row(1, 2, -1<<62, 1<<62), row(0, 2, 1<<61, 1<<61+1))
	steps, err := journey.Path(t.Context(), ix, 0, 2, journey.Fastest)
	require.NoError(t, err)
	assert.Equal(t, []journey.Step{{0, 2, 1 << 61, 1<<61 + 1}}, steps)
	steps, err = journey.Path(t.Context(), ix, 0, 2, journey.Latest)
	require.NoError(t, err)
	assert.Equal(t, []journey.Step{{0, 1, 1<<62 - 2, 1<<62 - 1}, {1, 2, 1<<62 - 1, 1 << 62}}, steps)
}

func TestJourneysLongerThanAnInt64(t *testing.T) {
	const first, last = math.MinInt64, math.MaxInt64 - 1
	ix := index(row(0, 1, first, last), row(0, 1, first+5, last), row(1, 2, 0, tgcsa.Forever), row(2, 3, 0, tgcsa.Forever))
	steps, err := journey.Path(t.Context(), ix, 0, 1, journey.Fastest, journey.Trips())
	require.NoError(t, err)
	assert.Equal(t, []journey.Step{{0, 1, first + 5, last}}, steps)

	arrivals, err := journey.Reach(t.Context(), ix, 0, journey.Hop(math.MaxInt64))
	require.NoError(t, err)
	assert.Equal(t, []journey.Arrival{{1, -1}, {2, math.MaxInt64}}, arrivals, "a third hop would leave the range of time")
}

func TestJourneyToItselfHasNoSteps(t *testing.T) {
	steps, err := journey.Path(t.Context(), index(row(0, 1, 0, 5), row(1, 0, 0, 5)), 0, 0, journey.Earliest)
	require.NoError(t, err)
	assert.Empty(t, steps)
}

func TestErrors(t *testing.T) {
	ix := index(row(0, 1, 0, 5))
	path := func(ctx context.Context, target tgcsa.Vertex, best journey.Best, options ...journey.Option) error {
		_, err := journey.Path(ctx, ix, 0, target, best, options...)
		return err
	}
	ctx, cancel := context.WithCancel(t.Context())
	assert.ErrorIs(t, path(ctx, 2, journey.Earliest), tgcsa.ErrUnknownVertex)
	assert.ErrorIs(t, path(ctx, 1, 4), tgcsa.ErrOptions)
	assert.ErrorIs(t, path(ctx, 1, journey.Earliest, journey.Hop(-1)), tgcsa.ErrOptions)
	assert.ErrorIs(t, path(ctx, 1, journey.Earliest, journey.Hop(1), journey.Trips()), tgcsa.ErrOptions)
	assert.ErrorIs(t, path(ctx, 1, journey.Earliest, journey.From(2), journey.To(1)), tgcsa.ErrWindow)
	best, err := journey.ParseBest(journey.Fastest.String())
	require.NoError(t, err)
	assert.Equal(t, journey.Fastest, best)
	_, err = journey.ParseBest(journey.Best(9).String())
	assert.ErrorIs(t, err, tgcsa.ErrOptions)
	cancel()
	assert.ErrorIs(t, path(ctx, 1, journey.Fastest), context.Canceled)
	require.NoError(t, ix.Close())
	assert.ErrorIs(t, path(t.Context(), 1, journey.Fastest), tgcsa.ErrClosed)
}
