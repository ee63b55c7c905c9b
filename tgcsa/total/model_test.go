package total

import (
	"cmp"
	"fmt"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// call is a row of a log that keeps the columns kind and cost.
type call struct {
	source, target int
	start, end     int64
	kind, cost     string
}

// build makes an index of the first list, and appends the others.
func build(t testing.TB, options tgcsa.Options, clock tgcsa.Clock, lists ...[]call) *tgcsa.Index {
	path := filepath.Join(t.TempDir(), "calls.tg")
	options.Keep, options.Zone = []string{"kind:text", "cost"}, clock.Zone
	start := tgcsa.Create
	for _, calls := range lists {
		b, err := start(path, options)
		require.NoError(t, err)
		require.NoError(t, b.SetClock(clock))
		rows := b.NewRows()
		for _, c := range calls {
			rows.Add(fmt.Append(nil, c.source), fmt.Append(nil, c.target), c.start, c.end, []byte(c.kind), []byte(c.cost))
		}
		_, err = b.AddRows(rows)
		require.NoError(t, err)
		_, err = b.Commit(t.Context())
		require.NoError(t, err)
		require.NoError(t, b.Close())
		start, options = tgcsa.Append, tgcsa.Options{}
	}
	ix, err := tgcsa.Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, ix.Close()) })
	return ix
}

// collector returns a visit that writes each row as a line.
func collector(t testing.TB, p *Plan, lines *[]string) func([]Cell) error {
	return func(row []Cell) error {
		var cells []string
		for i, field := range p.Fields() {
			cell := row[i].Value.String()
			switch {
			case field.Kind == Time:
				cell = fmt.Sprint(row[i].Tick)
			case field.Kind == Vertex:
				label, err := p.ix.Label(row[i].Vertex)
				require.NoError(t, err)
				cell = label
			case field.Kind == Number && cell != "":
				cell = rat(cell).RatString()
			}
			cells = append(cells, cell)
		}
		*lines = append(*lines, strings.Join(cells, "|"))
		return nil
	}
}

func answer(t testing.TB, s *tgcsa.Selection, q Query) (lines []string, err error) {
	p, err := Prepare(s.Index(), q)
	require.NoError(t, err)
	err = p.Run(t.Context(), s, collector(t, p, &lines))
	return lines, err
}

// rat is nil for a missing number.
func rat(cell string) *big.Rat {
	r, _ := new(big.Rat).SetString(cell)
	return r
}

func compareCells(name, a, b string) int {
	if strings.HasSuffix(name, "kind") || a == "" || b == "" {
		return strings.Compare(a, b)
	}
	return rat(a).Cmp(rat(b))
}

// field gives a key of a call as the collector would.
func (c call) field(name string) string {
	if name == "cost" && rat(c.cost) != nil {
		return rat(c.cost).RatString()
	}
	return map[string]string{"source": strconv.Itoa(c.source), "target": strconv.Itoa(c.target), "kind": c.kind}[name]
}

type span struct{ from, to int64 }

// model answers a query from a list of the calls that pass the tests.
type model struct {
	calls   []call
	window  span
	windows []span // nil without steps
	unit    *big.Rat
}

func (m model) answer(q Query) (lines []string, isOpen bool) {
	names, windows := q.By, []span{m.window}
	if q.Steps != nil {
		names, windows = append([]string{"from"}, q.By...), m.windows
	}
	groups := map[string][]call{}
	if len(names) == 0 {
		groups[""] = nil
	}
	for _, w := range windows {
		for _, c := range m.calls {
			if c.start >= w.to || c.end <= w.from || c.start >= m.window.to || c.end <= m.window.from {
				continue
			}
			c.start, c.end = max(c.start, w.from, m.window.from), min(c.end, w.to, m.window.to)
			if c.end == tgcsa.Forever && slices.Contains(q.Of, "duration") {
				return nil, true
			}
			ends := []int{c.source}
			if slices.Contains(names, "vertex") && c.source != c.target {
				ends = append(ends, c.target)
			}
			for _, end := range ends {
				key := ""
				for _, name := range names {
					key += cmp.Or(map[string]string{"from": fmt.Sprint(w.from), "vertex": fmt.Sprint(end)}[name], c.field(name)) + "|"
				}
				groups[key] = append(groups[key], c)
			}
		}
	}
	var rows [][]string
	for key, calls := range groups {
		row := strings.Split(key, "|")[:len(names)]
		for _, name := range q.Of {
			row = append(row, m.measure(name, calls))
		}
		rows = append(rows, row)
	}
	slices.SortFunc(rows, func(a, b []string) (order int) {
		if q.Top > 0 {
			order = compareCells(q.Of[0], b[len(names)], a[len(names)])
		}
		for i, name := range names {
			order = cmp.Or(order, compareCells(name, a[i], b[i]))
		}
		return order
	})
	for _, row := range rows[:min(len(rows), cmp.Or(q.Top, len(rows)))] {
		lines = append(lines, strings.Join(row, "|"))
	}
	return lines, false
}

func (m model) measure(name string, calls []call) string {
	function, columnName, _ := strings.Cut(name, ":")
	edges, ticks, sum := map[[2]int]bool{}, new(big.Rat), new(big.Rat)
	var values []string
	for _, c := range calls {
		edges[[2]int{c.source, c.target}] = true
		if c.end > c.start {
			ticks.Add(ticks, big.NewRat(c.end, 1)).Sub(ticks, big.NewRat(c.start, 1))
		}
		if c.field(columnName) != "" {
			values = append(values, c.field(columnName))
		}
		if rat(c.cost) != nil {
			sum.Add(sum, rat(c.cost))
		}
	}
	slices.SortFunc(values, func(a, b string) int { return compareCells(columnName, a, b) })
	switch {
	case function == "contacts":
		return strconv.Itoa(len(calls))
	case function == "edges":
		return strconv.Itoa(len(edges))
	case function == "duration":
		return ticks.Mul(ticks, m.unit).RatString()
	case len(values) == 0:
		return ""
	case function == "min":
		return values[0]
	case function == "max":
		return values[len(values)-1]
	case function == "sum":
		return sum.RatString()
	}
	mean, _ := sum.Quo(sum, big.NewRat(int64(len(values)), 1)).Float64()
	return rat(fmt.Sprint(mean)).RatString()
}

func pickOne[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func pickSome(r *rand.Rand, n int, choices ...string) []string {
	r.Shuffle(len(choices), func(i, j int) { choices[i], choices[j] = choices[j], choices[i] })
	return choices[:n]
}

// world is a random index, and the calls in it.
type world struct {
	r      *rand.Rand
	ix     *tgcsa.Index
	calls  []call
	life   span
	length int64 // of a typical step
}

func newWorld(t *testing.T, r *rand.Rand) *world {
	w := &world{r: r, life: span{-20, 20}, length: 4}
	clock := pickOne(r, tgcsa.Clock{}, tgcsa.Clock{Decimals: 2, Step: 5}, tgcsa.Clock{Dates: true, Zone: "Europe/Madrid"})
	if clock.Dates {
		// A few days around one change of the clocks or the other.
		change := pickOne(r, time.Date(2024, 3, 31, 1, 0, 0, 0, time.UTC), time.Date(2024, 10, 27, 1, 0, 0, 0, time.UTC)).Unix()
		w.life, w.length = span{change - 60*3600, change + 60*3600}, 12*3600
	}
	options := tgcsa.Options{Layout: pickOne(r, "csa", "csa", "cet", "edgelog", "chrono"), Undirected: r.IntN(3) == 0}
	lists := make([][]call, 1+r.IntN(3))
	vertices, openOneIn := pickOne(r, 3, 12, 400), pickOne(r, 8, 10000)
	for i := range lists {
		costs := pickOne(r,
			[]string{"1", "2", "", "-3"},
			[]string{"0.25", "1", "1.5", "NA", "0"},
			[]string{"999999999999999999", "999999999999999998", "-5"},
			[]string{"1e40", "-1e40", "0.30000000000000004", "120", ""},
			[]string{""})
		kinds := pickOne(r, []string{"voice", "video", ""}, []string{"fax", "voice", "10", "9"}, strings.Split("a b c d e f g h i j k l m n o p q r s t", " "))
		for range 1 + r.IntN(pickOne(r, 6, 90)) {
			c := call{r.IntN(vertices), r.IntN(vertices), w.tick(), 0, pickOne(r, kinds...), pickOne(r, costs...)}
			c.end = c.start + w.length/4*(1+r.Int64N(pickOne[int64](r, 2, 12)))
			if r.IntN(openOneIn) == 0 {
				c.end = tgcsa.Forever
			}
			lists[i] = append(lists[i], c)
			if options.Undirected {
				c.source, c.target = min(c.source, c.target), max(c.source, c.target)
			}
			w.calls = append(w.calls, c)
		}
	}
	w.ix = build(t, options, clock, lists...)
	return w
}

// tick falls on whole hours of dates, so that contacts meet midnight exactly.
func (w *world) tick() int64 {
	grain := max(w.length/12, 1)
	return w.life.from + w.r.Int64N((w.life.to-w.life.from)/grain)*grain
}

func (w *world) question(t *testing.T) (*tgcsa.Selection, Query, model) {
	r, clock := w.r, w.ix.Clock()
	m := model{calls: slices.Clone(w.calls), window: span{-1 << 63, tgcsa.Forever}}
	m.unit = rat(fmt.Sprintf("%de-%d", max(clock.Step, 1), clock.Decimals))
	if r.IntN(2) == 0 {
		m.window.from = w.tick()
		m.window.to = pickOne(r, m.window.from+1, m.window.from+5*w.length, tgcsa.Forever)
	}
	var tests []tgcsa.Test
	sample := pickOne(r, w.calls...)
	switch r.IntN(5) {
	case 0:
		tests = append(tests, tgcsa.Where("vertex", "=", strconv.Itoa(sample.source)))
		m.calls = slices.DeleteFunc(m.calls, func(c call) bool { return c.source != sample.source && c.target != sample.source })
	case 1:
		tests = append(tests, tgcsa.Where("kind", ">", "g"))
		m.calls = slices.DeleteFunc(m.calls, func(c call) bool { return c.kind <= "g" })
	}
	s, err := w.ix.Select(tgcsa.During(m.window.from, m.window.to), tests...)
	require.NoError(t, err)
	q := Query{
		By:  pickSome(r, r.IntN(4), "source", "target", "vertex", "kind", "cost"),
		Of:  pickSome(r, 1+r.IntN(3), "contacts", "edges", "duration", "sum:cost", "mean:cost", "min:cost", "max:cost", "min:kind", "max:kind"),
		Top: pickOne(r, 0, 0, 0, 1, 3),
	}
	if r.IntN(2) == 0 {
		q.Steps, m.windows = w.steps(t)
	}
	return s, q, m
}

func (w *world) steps(t *testing.T) (*view.Steps, []span) {
	steps := &view.Steps{From: w.tick() - w.length, To: w.life.to + w.r.Int64N(w.length), Step: 1 + w.length*w.r.Int64N(3) + w.length/4}
	next := func(tick int64) int64 { return tick + steps.Step }
	if w.ix.Clock().Dates && w.r.IntN(3) > 0 {
		steps.Step, steps.Period, steps.Clock = 0, view.Day, w.ix.Clock()
		madrid, err := time.LoadLocation("Europe/Madrid")
		require.NoError(t, err)
		next = func(tick int64) int64 {
			year, month, day := time.Unix(tick, 0).In(madrid).Date()
			return time.Date(year, month, day+1, 0, 0, 0, 0, madrid).Unix()
		}
	}
	var windows []span
	for from := steps.From; from < steps.To; from = next(from) {
		windows = append(windows, span{from, min(next(from), steps.To)})
	}
	return steps, windows
}

// answerInTurns deals the contacts of a query out among all the workers, which a
// scan of a small index would not.
func answerInTurns(t *testing.T, s *tgcsa.Selection, q Query) (lines []string) {
	p, err := Prepare(s.Index(), q)
	require.NoError(t, err)
	r := run{Plan: p, ctx: t.Context(), visit: collector(t, p, &lines)}
	g := &gathering{plan: p, ctx: t.Context(), keys: p.keys}
	g.from, g.to = s.Window().Bounds()
	g.left.Store(defaultMemory)
	options := p.scan
	if q.Steps != nil {
		g.steps, g.start, g.end = q.Steps, q.Steps.From, q.Steps.To
		options.Fields |= tgcsa.Starts | tgcsa.Ends
	}
	var one batch
	require.NoError(t, s.Scan(t.Context(), options, func(b *tgcsa.Batch) error {
		for i := range b.Len {
			one.pick(&batch{Batch: *b}, []uint32{uint32(i)})
			one.Worker = (one.Worker + 1) % 3
			require.NoError(t, g.add(&one.Batch))
		}
		return nil
	}))
	merged, err := g.merge()
	require.NoError(t, err)
	require.NoError(t, r.emit(merged, 0))
	require.NoError(t, r.visitLeaders())
	return lines
}

func checkWorld(t *testing.T, seed uint64) (rows int) {
	r := rand.New(rand.NewPCG(seed, 15))
	w := newWorld(t, r)
	defer func(count, scan uint64) { fewestToCount, fewestToScan = count, scan }(fewestToCount, fewestToScan)
	for range 25 {
		fewestToCount = pickOne[uint64](r, 0, 1000)
		fewestToScan = fewestToCount
		s, q, m := w.question(t)
		want, isOpen := m.answer(q)
		got, err := answer(t, s, q)
		if isOpen {
			require.ErrorIs(t, err, ErrOpen)
			continue
		}
		require.NoError(t, err)
		require.Equal(t, want, got, "seed %d: %+v in %v", seed, q, m.window)
		require.Equal(t, want, answerInTurns(t, s, q), "seed %d: %+v in %v", seed, q, m.window)
		rows += len(want)

		// With little memory, a run either finds the same or says that it cannot.
		q.Memory = 200 << r.IntN(7)
		got, err = answer(t, s, q)
		if err != nil {
			require.ErrorIs(t, err, ErrMemory)
			want = want[:len(got)]
		}
		require.True(t, slices.Equal(want, got), "seed %d: %+v", seed, q)
	}
	return rows
}

func TestTotalsAgreeWithAList(t *testing.T) {
	rows := 0
	for seed := range uint64(50) {
		rows += checkWorld(t, seed)
	}
	require.Greater(t, rows, 5000)
}

func FuzzTotals(f *testing.F) {
	f.Add(uint64(1000))
	f.Fuzz(func(t *testing.T, seed uint64) { checkWorld(t, seed) })
}
