package journey_test

import (
	"cmp"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/testkit/indextest"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/journey"
)

const span = 16 // contacts start and end within this many ticks

// model lists every step that the rules allow, tick by tick.
type model struct {
	options []journey.Option
	endless bool // there is no To, so the list stops at an arbitrary horizon
	steps   []journey.Step

	minWait, maxWait int64
	maxSteps         int
}

// limit draws bounds on waits and steps.
func (m *model) limit(random *rand.Rand) {
	m.maxWait, m.maxSteps = math.MaxInt64, math.MaxInt
	if random.IntN(3) == 0 {
		m.minWait = random.Int64N(4)
		m.options = append(m.options, journey.MinWait(m.minWait))
	}
	if random.IntN(2) == 0 {
		m.maxWait = m.minWait + random.Int64N(4)
		m.options = append(m.options, journey.MaxWait(m.maxWait))
	}
	if random.IntN(3) == 0 {
		m.maxSteps = random.IntN(5)
		m.options = append(m.options, journey.MaxSteps(m.maxSteps))
	}
}

// filter draws a test, or none, and returns the contacts that pass.
func (m *model) filter(random *rand.Rand, contacts []tgcsa.Contact) []tgcsa.Contact {
	like := contacts[random.IntN(len(contacts))]
	var test tgcsa.Test
	var fails func(tgcsa.Contact) bool
	switch random.IntN(10) {
	case 0:
		test = tgcsa.Where("vertex", "!=", like.Source)
		fails = func(c tgcsa.Contact) bool { return c.Source == like.Source || c.Target == like.Source }
	case 1:
		test = tgcsa.Where("duration", ">", int64(1))
		fails = func(c tgcsa.Contact) bool { return c.End == c.Start+1 }
	case 2:
		test = tgcsa.Where("end", ">", like.Start)
		fails = func(c tgcsa.Contact) bool { return c.End <= like.Start }
	default:
		return contacts
	}
	m.options = append(m.options, journey.Where(test))
	return slices.DeleteFunc(slices.Clone(contacts), fails)
}

func (m model) mayFollow(arrive, leave int64) bool {
	return leave >= arrive && m.minWait <= leave-arrive && leave-arrive <= m.maxWait
}

func newModel(random *rand.Rand, contacts []tgcsa.Contact, undirected bool, origin int64) model {
	var m model
	m.limit(random)
	contacts = m.filter(random, contacts)
	shortfall := int64(0) // of a trip's arrival from its end
	from, to, hop, trips := origin, origin+min(4*span, math.MaxInt64-max(origin, 0)), int64(1), false
	if random.IntN(2) == 0 {
		from += random.Int64N(span / 2)
		m.options = append(m.options, journey.From(from))
	}
	m.endless = random.IntN(2) == 0
	if !m.endless {
		to = from + random.Int64N(min(to-from, span+4)+1)
		m.options = append(m.options, journey.To(to))
	}
	switch random.IntN(4) {
	case 0:
		trips, m.options = true, append(m.options, journey.Trips())
		if random.IntN(2) == 0 {
			shortfall, m.options = 1, append(m.options, journey.InclusiveEnds())
		}
	case 1, 2:
		hop = random.Int64N(4)
		m.options = append(m.options, journey.Hop(hop))
	}
	m.endless = m.endless || to == tgcsa.Forever
	for _, c := range contacts {
		for wait := range to - from + 1 {
			step := journey.Step{Source: c.Source, Target: c.Target, Leave: from + wait, Arrive: from + wait + hop}
			allowed := c.Start <= step.Leave && (step.Leave < c.End || c.End == tgcsa.Forever) && hop <= to-step.Leave
			if trips {
				step.Arrive, allowed = c.End-shortfall, step.Leave == c.Start && c.End != tgcsa.Forever && c.End-shortfall <= to
			}
			if allowed {
				m.steps = append(m.steps, step)
			}
			step.Source, step.Target = step.Target, step.Source
			if allowed && undirected {
				m.steps = append(m.steps, step)
			}
		}
	}
	return m
}

type outcome struct {
	leave, arrive int64
	steps         int
}

// outcomes searches breadth first for every (departure, vertex, arrival) that a
// journey from source has, with the fewest steps that give it.
func (m model) outcomes(source tgcsa.Vertex) map[tgcsa.Vertex][]outcome {
	type state struct {
		at            tgcsa.Vertex
		leave, arrive int64
	}
	out := map[tgcsa.Vertex][]journey.Step{}
	for _, s := range m.steps {
		out[s.Source] = append(out[s.Source], s)
	}
	found, seen := map[tgcsa.Vertex][]outcome{}, map[state]bool{}
	for steps, frontier := 1, []state{{source, 0, math.MinInt64}}; len(frontier) > 0 && steps <= m.maxSteps; steps++ {
		var next []state
		for _, here := range frontier {
			for _, s := range out[here.at] {
				there := state{s.Target, here.leave, s.Arrive}
				if steps == 1 {
					there.leave = s.Leave
				}
				if (steps == 1 || m.mayFollow(here.arrive, s.Leave)) && !seen[there] {
					seen[there], next = true, append(next, there)
					found[s.Target] = append(found[s.Target], outcome{there.leave, there.arrive, steps})
				}
			}
		}
		frontier = next
	}
	return found
}

// score is smaller for a better journey, with the ties that Path promises.
func (o outcome) score(best journey.Best, origin int64) []int64 {
	measure := map[journey.Best]int64{journey.Latest: origin - o.leave, journey.Fastest: o.arrive - o.leave, journey.Shortest: int64(o.steps)}
	return []int64{measure[best], o.arrive, int64(o.steps)}
}

// randomIndex has points one time in four, which searches treat apart.
func randomIndex(t *testing.T, random *rand.Rand, origin int64) (*tgcsa.Index, []indextest.Row) {
	rows := indextest.Random(random, origin, span)
	options := tgcsa.Options{Undirected: random.IntN(3) == 0, Layout: []string{"", "", "", "chrono", "cet"}[random.IntN(5)]}
	if random.IntN(4) > 0 {
		return indextest.Must(options, tgcsa.Clock{}, rows), rows
	}
	path := filepath.Join(t.TempDir(), "points.tg")
	b, err := tgcsa.Create(path, options)
	require.NoError(t, err)
	defer b.Close()
	for i, r := range rows {
		rows[i].End = r.Start + 1
		require.NoError(t, b.AddPoint(r.Source, r.Target, r.Start))
	}
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	ix, err := tgcsa.Open(path)
	require.NoError(t, err)
	require.True(t, ix.Points())
	return ix, rows
}

func checkAgainstModel(t *testing.T, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 8))
	origin := []int64{0, -7, 1 << 60, math.MinInt64, math.MaxInt64 - span - 2}[random.IntN(5)]
	journey.ShrinkAtRandom(t, random)
	ix, rows := randomIndex(t, random, origin)
	defer ix.Close()
	vertices, err := ix.VertexCount()
	require.NoError(t, err)
	for range 3 {
		m := newModel(random, indextest.Contacts(t, ix, rows), ix.Undirected(), origin)
		sweepSometime := func() { journey.SweepAfter(t, []float64{0, 2, 4, math.Inf(1)}[random.IntN(4)]) }
		source := tgcsa.Vertex(random.IntN(vertices))
		outcomes := m.outcomes(source)
		reach := []journey.Arrival{}
		for target := range tgcsa.Vertex(vertices) {
			if target == source {
				continue
			}
			for best := journey.Earliest; best <= journey.Shortest; best++ {
				sweepSometime()
				checkPath(t, ix, m, source, target, best, outcomes[target], origin)
			}
			if len(outcomes[target]) > 0 {
				first := slices.MinFunc(outcomes[target], func(a, b outcome) int { return cmp.Compare(a.arrive, b.arrive) })
				reach = append(reach, journey.Arrival{Vertex: target, Time: first.arrive})
			}
		}
		sweepSometime()
		got, err := journey.Reach(t.Context(), ix, source, m.options...)
		require.NoError(t, err)
		require.Equal(t, reach, got, "seed %d", seed)
		checkBackward(t, ix, m, vertices, source)
	}
}

// checkBackward goes through the steps backwards, breadth first.
func checkBackward(t *testing.T, ix *tgcsa.Index, m model, vertices int, target tgcsa.Vertex) {
	latest, seen := map[tgcsa.Vertex]int64{}, map[journey.Departure]bool{}
	frontier := []journey.Departure{{Vertex: target}}
	for steps := 1; len(frontier) > 0 && steps <= m.maxSteps; steps++ {
		var next []journey.Departure
		for _, s := range m.steps {
			there := journey.Departure{Vertex: s.Source, Time: s.Leave}
			leadsOn := func(d journey.Departure) bool {
				return d.Vertex == s.Target && (steps == 1 || m.mayFollow(s.Arrive, d.Time))
			}
			if seen[there] || !slices.ContainsFunc(frontier, leadsOn) {
				continue
			}
			seen[there], next = true, append(next, there)
			known, ok := latest[s.Source]
			if !ok || known < s.Leave {
				latest[s.Source] = s.Leave
			}
		}
		frontier = next
	}
	got, err := journey.ReachBackward(t.Context(), ix, target, m.options...)
	_, end := ix.Lifetime()
	want := []journey.Departure{}
	for v := range tgcsa.Vertex(vertices) {
		leave, ok := latest[v]
		if !ok || v == target {
			continue
		}
		if m.endless && leave >= end {
			require.ErrorIs(t, err, journey.ErrNoLatest)
			return
		}
		want = append(want, journey.Departure{Vertex: v, Time: leave})
	}
	require.NoError(t, err)
	require.Equal(t, want, got)
}

func checkPath(t *testing.T, ix *tgcsa.Index, m model, source, target tgcsa.Vertex, best journey.Best, outcomes []outcome, origin int64) {
	steps, err := journey.Path(t.Context(), ix, source, target, best, m.options...)
	if len(outcomes) == 0 {
		require.ErrorIs(t, err, journey.ErrNoJourney)
		return
	}
	want := slices.MinFunc(outcomes, func(a, b outcome) int { return slices.Compare(a.score(best, origin), b.score(best, origin)) })
	_, end := ix.Lifetime()
	if best == journey.Latest && m.endless && want.leave >= end {
		require.ErrorIs(t, err, journey.ErrNoLatest)
		return
	}
	require.NoError(t, err)
	at, ready := source, int64(math.MinInt64)
	require.LessOrEqual(t, len(steps), m.maxSteps)
	for i, step := range steps {
		require.True(t, step.Source == at && (i == 0 || m.mayFollow(ready, step.Leave)) && slices.Contains(m.steps, step), "%v is no journey", steps)
		at, ready = step.Target, step.Arrive
	}
	require.Equal(t, target, at)
	require.Equal(t, want.score(best, origin), outcome{steps[0].Leave, ready, len(steps)}.score(best, origin), "best %d: %v", best, steps)

	// Among equals, the vertices passed must not depend on when the search starts to sweep.
	if m.maxWait != math.MaxInt64 {
		return
	}
	journey.SweepAfter(t, float64(len(steps)+int(target)%2))
	again, err := journey.Path(t.Context(), ix, source, target, best, m.options...)
	require.NoError(t, err)
	require.True(t, slices.EqualFunc(steps, again, func(a, b journey.Step) bool { return a.Target == b.Target }), "%v, %v", steps, again)
}

func TestAgainstBruteForce(t *testing.T) {
	for seed := range uint64(300) {
		checkAgainstModel(t, seed)
	}
}

func FuzzAgainstBruteForce(f *testing.F) {
	f.Add(uint64(1 << 40))
	f.Fuzz(checkAgainstModel)
}
