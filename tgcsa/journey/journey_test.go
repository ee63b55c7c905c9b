package journey_test

import (
	"context"
	"math"
	"runtime"
	"strconv"
	"sync"
	"testing"
	"time"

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

func TestOptionsThatMakeNoSense(t *testing.T) {
	ix := index(row(0, 1, 0, 5))
	for _, options := range [][]journey.Option{
		{journey.MaxSteps(-1)}, {journey.MinWait(-1)}, {journey.MaxWait(-1)},
		{journey.MinWait(2), journey.MaxWait(1)}, {journey.InclusiveEnds()},
	} {
		_, err := journey.ReachBackward(t.Context(), ix, 0, options...)
		assert.ErrorIs(t, err, tgcsa.ErrOptions)
	}
	_, err := journey.Path(t.Context(), ix, 0, 0, journey.Earliest, journey.Where(tgcsa.Where("cost", "<", 1)))
	assert.ErrorIs(t, err, tgcsa.ErrUnknownColumn)
}

func TestJourneysGoRoundToPassTheTime(t *testing.T) {
	ix := index(row(0, 1, 0, 1), row(1, 2, 0, 1<<40), row(2, 1, 0, 1<<40), row(1, 3, 5, 6), row(1, 4, 1<<39, 1<<39+1))
	steps, err := journey.Path(t.Context(), ix, 0, 3, journey.Earliest, journey.MaxWait(0))
	require.NoError(t, err)
	assert.Equal(t, []journey.Step{{0, 1, 0, 1}, {1, 2, 1, 2}, {2, 1, 2, 3}, {1, 2, 3, 4}, {2, 1, 4, 5}, {1, 3, 5, 6}}, steps)

	journey.LimitRoutes(t, 1000)
	_, err = journey.Reach(t.Context(), ix, 0, journey.MaxWait(0))
	require.ErrorIs(t, err, journey.ErrTooManyRounds)
	arrivals, err := journey.Reach(t.Context(), ix, 0, journey.MaxWait(1<<36))
	require.NoError(t, err)
	assert.Len(t, arrivals, 4)
}

func chain(contacts int) *tgcsa.Index {
	rows := make([]indextest.Row, contacts)
	for i := range rows {
		rows[i] = row(i, i+1, int64(i), int64(i+2))
	}
	return index(rows...)
}

func waitForNothingKept(t *testing.T) {
	require.Eventually(t, func() bool {
		runtime.GC()
		return journey.KeptBytes() == 0
	}, time.Minute, time.Millisecond)
}

func TestKeptContactsAreSharedAndGoWithTheIndex(t *testing.T) {
	waitForNothingKept(t)
	ix := chain(1000)
	var searches sync.WaitGroup
	for range 4 {
		searches.Go(func() {
			arrivals, err := journey.Reach(t.Context(), ix, 0)
			assert.NoError(t, err)
			assert.Len(t, arrivals, 1000)
		})
	}
	searches.Wait()
	assert.EqualValues(t, 24*1000, journey.KeptBytes())
	require.NoError(t, ix.Close())
	_, err := journey.Reach(t.Context(), ix, 0)
	require.ErrorIs(t, err, tgcsa.ErrClosed)
	waitForNothingKept(t)
}

func TestASearchThatTouchesLittleDoesNotSweep(t *testing.T) {
	waitForNothingKept(t)
	ix := chain(1000)
	arrivals, err := journey.Reach(t.Context(), ix, 998)
	require.NoError(t, err)
	assert.Equal(t, []journey.Arrival{{999, 999}, {1000, 1000}}, arrivals)
	assert.Zero(t, journey.KeptBytes())
	runtime.KeepAlive(ix)
}
