package tgcsa

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/spool"
)

// record is a contact with its kept values, as text.
type record struct {
	row
	cost, kind, number string
}

// history is an index, and the plain list of records that it must answer as.
type history struct {
	*testing.T
	random  *rand.Rand
	path    string
	options Options
	records []record
	added   int
}

func (h *history) hasColumns() bool { return h.options.NumberRows }

func (h *history) model() model {
	rows := make([]row, len(h.records))
	for i, r := range h.records {
		rows[i] = r.row
	}
	return newModel(rows, h.options)
}

func (h *history) add(b *Builder, rows []row) {
	parcel := b.NewRows()
	for _, r := range rows {
		added := record{row: r}
		var values [][]byte
		if h.hasColumns() {
			added.cost = []string{"", "0", "-3", "1.5", "7", strconv.Itoa(h.random.IntN(50))}[h.random.IntN(6)]
			added.kind, added.number = []string{"", "fax", "video", "voice"}[h.random.IntN(4)], strconv.Itoa(h.added)
			values = [][]byte{[]byte(added.cost), []byte(added.kind)}
		}
		parcel.Add([]byte(r.source), []byte(r.target), r.start, r.end, values...)
		h.records, h.added = append(h.records, added), h.added+1
	}
	_, err := b.AddRows(parcel)
	require.NoError(h, err)
	_, err = b.Commit(h.Context())
	require.NoError(h, err)
}

// closeSome ends the oldest open contacts of a few edges, where no tie makes that ambiguous.
func (h *history) closeSome(b *Builder) {
	for range min(len(h.records), 6) {
		edge := h.records[h.random.IntN(len(h.records))]
		var open []*record
		for i := range h.records {
			r := &h.records[i]
			joins := r.source == edge.source && r.target == edge.target || h.options.Undirected && r.source == edge.target && r.target == edge.source
			if joins && r.end == Forever {
				open = append(open, r)
			}
		}
		slices.SortFunc(open, func(a, b *record) int { return cmp.Compare(a.start, b.start) })
		if len(open) == 0 || len(open) > 1 && open[0].start == open[1].start && h.hasColumns() {
			continue
		}
		open[0].end = open[0].start + 1 + h.random.Int64N(3)
		require.NoError(h, b.CloseContact(edge.source, edge.target, open[0].end))
	}
}

func holdsOp(op string, order int) bool {
	return map[string]bool{"=": order == 0, "!=": order != 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0}[op]
}

// randomTest returns a test and, in the words of the manual, which records pass it.
func (h *history) randomTest(m model) (Test, func(i int) bool) {
	op, like := operators[max(h.random.IntN(9)-3, 0)], m.contacts[h.random.IntN(len(m.contacts))]
	names := []string{"source", "target", "vertex", "start", "end", "duration", "cost", "kind"}
	if !h.hasColumns() {
		names = names[:6]
	}
	name := names[h.random.IntN(len(names))]
	if m.undirected && (name == "source" || name == "target") && h.random.IntN(2) == 0 {
		name = "vertex"
	}
	switch name {
	case "start", "end":
		time := m.contacts.Time(h.random)
		return Where(name, op, time), func(i int) bool {
			return holdsOp(op, cmp.Compare(map[string]int64{"start": m.contacts[i].Start, "end": m.contacts[i].End}[name], time))
		}
	case "duration":
		length := min(like.Duration(), 1<<50)
		return Where(name, op, int64(length)), func(i int) bool { return holdsOp(op, cmp.Compare(m.contacts[i].Duration(), length)) }
	case "cost":
		value := []float64{0, 1.5, 7, 20}[h.random.IntN(4)]
		return Where(name, op, value), func(i int) bool {
			cost, err := strconv.ParseFloat(h.records[i].cost, 64)
			return err == nil && holdsOp(op, cmp.Compare(cost, value))
		}
	case "kind":
		value := []string{"fax", "pigeon", "voice"}[h.random.IntN(3)]
		return Where(name, op, value), func(i int) bool { return h.records[i].kind != "" && holdsOp(op, cmp.Compare(h.records[i].kind, value)) }
	}
	v := []uint32{like.Source, like.Target}[h.random.IntN(2)]
	return Where(name, op, m.labels[v]), func(i int) bool {
		source, target := holdsOp(op, cmp.Compare(m.contacts[i].Source, v)), holdsOp(op, cmp.Compare(m.contacts[i].Target, v))
		switch {
		case name == "source" && !m.undirected:
			return source
		case name == "target" && !m.undirected:
			return target
		case op == "!=":
			return source && target
		}
		return source || target
	}
}

func (h *history) randomTests(m model) (tests []Test, passes func(i int) bool) {
	groups := map[string][]func(int) bool{} // any one of each must hold
	for k := range h.random.IntN(4) {
		test, holds := h.randomTest(m)
		group := strconv.Itoa(k)
		if test.Op == "=" {
			group = test.Name
		}
		if m.undirected && (group == "source" || group == "target") {
			group = "vertex"
		}
		tests, groups[group] = append(tests, test), append(groups[group], holds)
	}
	return tests, func(i int) bool {
		for _, group := range groups {
			if !slices.ContainsFunc(group, func(holds func(int) bool) bool { return holds(i) }) {
				return false
			}
		}
		return true
	}
}

func (h *history) deleteSome() {
	m := h.model()
	w, matches, _ := m.randomWindow(h.random)
	tests, passes := h.randomTests(m)
	var kept []record
	for i, r := range h.records {
		if !matches(m.contacts[i]) || !passes(i) {
			kept = append(kept, r)
		}
	}
	deleted, err := Delete(h.Context(), h.path, Options{}, func(ix *Index) (*Selection, error) { return ix.Select(w, tests...) })
	same(h, []int{len(h.records) - len(kept)}, []int{int(deleted)}, err, w, tests)
	h.records = kept
}

// found is a contact with its values.
type found struct {
	layout.Contact
	values [3]string
}

func foundIn(b *Batch) (all []found) {
	for i := range b.Len {
		f := found{Contact: recast[layout.Contact]([]Contact{b.Contact(i)})[0]}
		for k := range b.Columns {
			f.values[k] = b.Columns[k].Value(i).String()
		}
		all = append(all, f)
	}
	return all
}

func byEdgeAndValues(a, b found) int {
	return cmp.Or(naive.Compare(a.Contact, b.Contact), slices.Compare(a.values[:], b.values[:]))
}

func (h *history) checkSelection(ix *Index, m model) {
	w, matches, within := m.randomWindow(h.random)
	tests, passes := h.randomTests(m)
	s, err := ix.Select(w, tests...)
	require.NoError(h, err)
	var want []found // in the order of their rows
	var passing, matching naive.List
	for i, c := range m.contacts {
		if !passes(i) {
			continue
		}
		passing = append(passing, c)
		if r := h.records[i]; matches(c) {
			matching, want = append(matching, c), append(want, found{c, [3]string{r.cost, r.kind, r.number}})
		}
	}
	what := []any{w, tests}
	h.checkScans(s, want, what)
	h.checkEdges(s, m, matching, what)

	other, alsoMatches, _ := m.randomWindow(h.random)
	from, to := m.contacts.Time(h.random), m.contacts.Time(h.random)
	narrower, err := s.Within(other)
	require.NoError(h, err)
	count, err := narrower.Starting(from, to).Count(h.Context())
	same(h, []int{len(matching.Where(func(c layout.Contact) bool { return alsoMatches(c) && from <= c.Start && c.Start < to }))}, []int{int(count)}, err, what, other, from, to)
	if within != nil {
		edges, err := s.AppendActivated(h.Context(), nil)
		same(h, passing.Where(func(c layout.Contact) bool { return within(c.Start) }).Edges(), recast[layout.Edge](edges), err, what)
		edges, err = s.AppendDeactivated(h.Context(), nil)
		same(h, passing.Where(func(c layout.Contact) bool { return c.End != Forever && within(c.End) }).Edges(), recast[layout.Edge](edges), err, what)
	}
}

func (h *history) checkScans(s *Selection, want []found, what []any) {
	count, err := s.Count(h.Context())
	same(h, []int{len(want)}, []int{int(count)}, err, what)
	for order, compare := range map[Order]func(a, b found) int{
		AnyOrder: func(_, _ found) int { return 0 },
		ByStart:  func(a, b found) int { return cmp.Compare(a.Start, b.Start) },
		ByEdge:   func(a, b found) int { return naive.Compare(a.Contact, b.Contact) },
	} {
		var mu sync.Mutex
		var got []found
		err := s.Scan(h.Context(), ScanOptions{Fields: AllFields, Columns: s.ix.allColumns(), Order: order, Workers: 3}, func(b *Batch) error {
			mu.Lock()
			defer mu.Unlock()
			got = append(got, foundIn(b)...)
			return nil
		})
		require.True(h, slices.IsSortedFunc(got, compare), "order %d of %+v", order, what)
		same(h, slices.SortedFunc(slices.Values(want), byEdgeAndValues), slices.SortedFunc(slices.Values(got), byEdgeAndValues), err, order, what)
	}

	if !h.hasColumns() {
		slices.SortFunc(want, byEdgeAndValues)
	}
	slices.SortStableFunc(want, func(a, b found) int { return cmp.Compare(a.Start, b.Start) })
	k := h.random.IntN(40)
	first, err := s.First(h.Context(), k)
	require.NoError(h, err)
	same(h, want[:min(k, len(want))], foundIn(first), nil, "first", k, what)
	last, err := s.Last(h.Context(), k)
	require.NoError(h, err)
	same(h, want[max(len(want)-k, 0):], foundIn(last), nil, "last", k, what)
}

func (h *history) checkEdges(s *Selection, m model, matching naive.List, what []any) {
	edges, err := s.AppendSnapshot(h.Context(), nil)
	same(h, matching.Edges(), recast[layout.Edge](edges), err, what)
	count, err := s.CountEdges(h.Context())
	same(h, []int{len(edges)}, []int{int(count)}, err, what)
	vertices, err := s.AppendVertices(h.Context(), nil)
	same(h, slices.Compact(slices.Sorted(slices.Values(append(matching.Sources(), matching.Targets()...)))), recast[uint32](vertices), err, what)

	u, v := m.contacts.Pair(h.random, len(m.labels))
	for _, c := range matching {
		if m.undirected {
			matching = append(matching, layout.Contact{Source: c.Target, Target: c.Source})
		}
	}
	targets := matching.Where(func(c layout.Contact) bool { return c.Source == u }).Targets()
	vertices, err = s.AppendOut(h.Context(), nil, Vertex(u))
	same(h, targets, recast[uint32](vertices), err, "out", u, what)
	vertices, err = s.AppendIn(h.Context(), nil, Vertex(v))
	same(h, matching.Where(func(c layout.Contact) bool { return c.Target == v }).Sources(), recast[uint32](vertices), err, "in", v, what)
	has, err := s.HasEdge(h.Context(), Vertex(u), Vertex(v))
	same(h, []bool{slices.Contains(targets, v)}, []bool{has}, err, "edge", u, v, what)
}

func (h *history) check() {
	ix, m := open(h, h.path), h.model()
	defer ix.Close()
	var labels []string
	err := ix.EachLabel(0, AnyVertex, func(_ Vertex, label []byte) bool {
		labels = append(labels, string(label))
		return true
	})
	same(h, m.labels, labels, err)
	if len(h.records) == 0 {
		m.check(h, ix, h.random, 0)
		h.checkScans(ix.everything(), nil, nil)
		return
	}
	m.check(h, ix, h.random, 2)
	for range 3 {
		h.checkSelection(ix, m)
	}
}

// runHistory applies random changes to an index, and holds each state to the list.
func runHistory(t *testing.T, contacts naive.List, variantNumber int, random *rand.Rand) {
	h := &history{T: t, random: random, path: filepath.Join(t.TempDir(), "index.tg"), options: variant(variantNumber)}
	h.options.Undirected = random.IntN(3) == 0
	if random.IntN(3) > 0 {
		h.options.Keep, h.options.NumberRows = []string{"cost", "kind:text"}, true
	}
	if random.IntN(4) == 0 {
		h.options.Memory = 1 // everything spills
	}
	lowerLimits(t, 1+len(contacts)/(1+random.IntN(8)))
	lower(t, &spool.ApartFrom, 8)
	lower(t, &mostAdditions, 1+random.IntN(4))
	rows := labelled(contacts, labelStyles[random.IntN(len(labelStyles))])
	if random.IntN(4) == 0 {
		rows[len(rows)/2].target = "a name"
	}
	take := func(most int) (some []row) {
		n := min(1+random.IntN(most+1), len(rows))
		some, rows = rows[:n], rows[n:]
		return some
	}
	b, err := Create(h.path, h.options)
	require.NoError(t, err)
	h.add(b, take(len(contacts)/2))
	for range 10 {
		h.check()
		switch step := random.IntN(10); {
		case step == 0:
			_, _, err := Compact(t.Context(), h.path, Options{})
			require.NoError(t, err)
		case step <= 3 && len(h.records) > 0:
			h.deleteSome()
		default:
			b, err := Append(h.path, Options{})
			require.NoError(t, err)
			if step%2 == 0 {
				h.closeSome(b)
			}
			h.add(b, take(len(contacts)/5))
		}
	}
	h.check()
}

func TestRandomHistoriesOfEveryLayout(t *testing.T) {
	for seed := range 96 {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 7))
			contacts, _ := naive.Random(random, 1+random.IntN([]int{20, 150, 500}[random.IntN(3)]))
			runHistory(t, contacts, seed, random)
		})
	}
}

func FuzzHistories(f *testing.F) {
	f.Add([]byte("\x01\x02\x03\x04\x01\x02\x05\xff\x02\x01\x05\x00\x61\x41\x80\x09\x01\x02\x08\x01"), uint8(0), uint64(1))
	f.Fuzz(func(t *testing.T, data []byte, layout uint8, seed uint64) {
		if contacts, _ := naive.FromBytes(data); len(contacts) > 0 {
			runHistory(t, contacts, int(layout), rand.New(rand.NewPCG(seed, 0)))
		}
	})
}

// If two files that differ in one contact are the same once it is deleted, neither
// holds anything of it, however labels and values are encoded.
func TestDeletionLeavesNoByteAndRebuildsOnlyWhatItMust(t *testing.T) {
	lowerLimits(t, 200)
	forget := func(layout, person, note string) []byte {
		path := filepath.Join(t.TempDir(), "index.tg")
		b, err := Create(path, Options{Layout: layout, Keep: []string{"note"}})
		require.NoError(t, err)
		rows := b.NewRows()
		for _, r := range busyRows(1000) {
			rows.Add([]byte("n"+r.source), []byte("n"+r.target), r.start, r.end, []byte("plain"))
		}
		rows.Add([]byte(person), []byte("n1"), 5, 6, []byte(note))
		_, err = b.AddRows(rows)
		require.NoError(t, err)
		_, err = b.Commit(t.Context())
		require.NoError(t, err)
		require.True(t, bytes.Contains(read(t, path), []byte(person)))
		reader := open(t, path)

		encoded := int64(0)
		deleted, err := Delete(t.Context(), path, Options{Progress: func(done, _ int64) { encoded = done }}, func(ix *Index) (*Selection, error) {
			return ix.Select(Always(), Where("vertex", "=", person))
		})
		same(t, []int64{1, int64(reader.segments[0].Contacts - 1)}, []int64{deleted, encoded}, err)
		_, err = reader.Lookup(person)
		require.NoError(t, err, "a reader keeps its view")
		return read(t, path)
	}
	for _, layout := range indexfile.Layouts() {
		require.True(t, bytes.Equal(forget(layout, "Zebediah", "confidential"), forget(layout, "Ada", "x")), layout)
	}
}

func TestValuesThatDoNotFitAreRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "index.tg")
	for _, keep := range [][]string{{"start"}, {"a", "a:text"}, {""}} {
		_, err := Create(path, Options{Keep: keep})
		require.ErrorIs(t, err, ErrOptions)
	}
	_, err := Create(path, Options{Keep: []string{"cost"}, Merge: true})
	require.ErrorIs(t, err, ErrOptions)
	addCosts := func(b *Builder, err error) (*Builder, int, error) {
		require.NoError(t, err)
		require.ErrorIs(t, b.Add("a", "b", 1, 2), ErrMismatch)
		rows := b.NewRows()
		rows.Add([]byte("a"), []byte("b"), 1, 2, []byte("NA"))
		if _, appending := b.Appending(); appending {
			rows.Add([]byte("a"), []byte("c"), 1, 2, []byte("free"))
		}
		added, err := b.AddRows(rows)
		return b, added, err
	}
	b, _, err := addCosts(Create(path, Options{Keep: []string{"cost"}}))
	require.NoError(t, err)
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	b, added, err := addCosts(Append(path, Options{}))
	require.ErrorIs(t, err, ErrMismatch)
	require.ErrorContains(t, err, `"free" is text`)
	require.Equal(t, 1, added)
	require.NoError(t, b.Close())

	ix := open(t, path)
	_, err = ix.Select(Always(), Where("price", "=", 1))
	require.ErrorIs(t, err, ErrUnknownColumn)
	require.ErrorContains(t, err, "duration, cost")
	for _, test := range []Test{Where("cost", "~", 1), Where("cost", "=", "free"), Where("start", "<", "soon"), Where("duration", ">", "1h"), Where("source", "=", 1.5)} {
		_, err = ix.Select(Always(), test)
		require.ErrorIs(t, err, ErrTest, "%+v", test)
	}
	_, err = ix.Select(Always(), Where("vertex", "=", "nobody"))
	require.ErrorIs(t, err, ErrUnknownVertex)
}
