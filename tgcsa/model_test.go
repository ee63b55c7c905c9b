package tgcsa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// row is a contact as a caller gives it.
type row struct {
	source, target string
	start, end     int64
}

// lower sets a limit for one test, so that tiny inputs reach the paths of large ones.
func lower(t testing.TB, limit *int, to int) {
	was := *limit
	*limit = to
	t.Cleanup(func() { *limit = was })
}

func lowerLimits(t testing.TB, segment int) {
	lower(t, &maxSegmentContacts, segment)
	lower(t, &spool.ChunkLen, 16)
	lower(t, &parallel.MinShare, 8)
	lower(t, &pieceLen, 16)
}

func variant(i int) Options {
	v := indexfile.Variants()[i%len(indexfile.Variants())]
	return Options{Layout: v.Layout, Psi: v.Psi}
}

var labelStyles = []func(uint32) string{
	func(v uint32) string { return strconv.Itoa(int(v)) },
	func(v uint32) string { return strconv.FormatUint(uint64(v)*0x9e3779b97f4a7c15>>1, 10) },
	func(v uint32) string { return fmt.Sprintf("user/%x", v*7919) },
	func(v uint32) string { return []string{"", "", "", "", "", "00", "é"}[v%7] + strconv.Itoa(int(v/2)) },
}

func labelled(contacts naive.List, label func(uint32) string) []row {
	var rows []row
	for _, c := range contacts {
		rows = append(rows, row{label(c.Source), label(c.Target), c.Start, c.End})
	}
	return rows
}

func addAll(t testing.TB, b *Builder, rows []row) {
	for _, r := range rows {
		if err := b.Add(r.source, r.target, r.start, r.end); err != nil {
			require.NoError(t, err)
		}
	}
}

func create(t testing.TB, options Options, rows []row) string {
	path := filepath.Join(t.TempDir(), "index.tg")
	b, err := Create(path, options)
	require.NoError(t, err)
	addAll(t, b, rows)
	_, err = b.Commit(t.Context())
	require.NoError(t, err)
	return path
}

func appendRows(t testing.TB, path string, rows []row) error {
	b, err := Append(path, Options{})
	require.NoError(t, err)
	addAll(t, b, rows)
	_, err = b.Commit(t.Context())
	return err
}

func open(t testing.TB, path string) *Index {
	ix, err := Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, ix.Close()) })
	return ix
}

// model is what an index of some rows must answer.
type model struct {
	labels     []string
	contacts   naive.List
	undirected bool
}

func newModel(rows []row, options Options) model {
	m := model{undirected: options.Undirected}
	numeric := true
	for _, r := range rows {
		for _, label := range []string{r.source, r.target} {
			n, err := strconv.ParseInt(label, 10, 64)
			numeric = numeric && err == nil && n >= 0 && strconv.FormatInt(n, 10) == label
			m.labels = append(m.labels, label)
		}
	}
	order := cmp.Compare[string]
	if numeric {
		order = func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }
	}
	slices.SortFunc(m.labels, order)
	m.labels = slices.Compact(m.labels)
	for _, r := range rows {
		u, _ := slices.BinarySearchFunc(m.labels, r.source, order)
		v, _ := slices.BinarySearchFunc(m.labels, r.target, order)
		if m.undirected && u > v {
			u, v = v, u
		}
		c := layout.Contact{Source: uint32(u), Target: uint32(v), Start: r.start, End: max(r.end, r.start+1)}
		if options.Incremental {
			c.End = Forever
		}
		m.contacts = append(m.contacts, c)
	}
	if options.Merge {
		m.contacts = m.contacts.Merged(true)
	}
	return m
}

// randomWindow returns a window and, in the words of the manual, which contacts
// and which event times it takes in.
func (m model) randomWindow(random *rand.Rand) (w Window, matches func(layout.Contact) bool, within func(int64) bool) {
	a, b := m.contacts.Time(random), m.contacts.Time(random)
	a, b = min(a, b), max(a, b)
	switch kind := random.IntN(8); {
	case kind == 0:
		return Always(), func(layout.Contact) bool { return true }, func(int64) bool { return true }
	case kind <= 3 || a == b:
		return At(a), func(c layout.Contact) bool { return c.Start <= a && (a < c.End || c.End == Forever) }, func(t int64) bool { return t == a }
	case kind <= 5:
		return During(a, b), func(c layout.Contact) bool { return c.Start < b && c.End > a }, func(t int64) bool { return a <= t && t < b }
	}
	return Throughout(a, b), func(c layout.Contact) bool { return c.Start <= a && c.End >= b }, nil
}

func same[T comparable](t testing.TB, want, got []T, err error, what ...any) {
	if err != nil || !slices.Equal(want, got) {
		require.NoError(t, err, "%+v", what)
		require.Equal(t, want, got, "%+v", what)
	}
}

func (m model) check(t testing.TB, ix *Index, random *rand.Rand, rounds int) {
	require.NoError(t, ix.Verify())
	info, err := ix.Info()
	require.NoError(t, err)
	require.Equal(t, []int{len(m.contacts), len(m.labels), len(m.contacts.Edges())}, []int{int(info.Contacts), info.Vertices, int(info.Edges)})
	if rounds > 0 {
		m.checkMany(t, ix, random)
	}
	for range rounds {
		w, matches, within := m.randomWindow(random)
		u, v := m.contacts.Pair(random, len(m.labels))
		if random.IntN(4) == 0 {
			u, v = v, u
		}
		label, err := ix.Label(Vertex(u))
		same(t, m.labels[u:u+1], []string{label}, err, "label")
		found, err := ix.Lookup(label)
		same(t, []Vertex{Vertex(u)}, []Vertex{found}, err, "lookup", label)

		matching := m.contacts.Where(matches)
		m.checkVertexQueries(t, ix, matching, u, v, w)
		edges, err := ix.AppendSnapshot([]Edge{{9, 9}}, w)
		same(t, append([]layout.Edge{{Source: 9, Target: 9}}, matching.Edges()...), recast[layout.Edge](edges), err, "snapshot", w)
		var streamed []Contact
		for c, err := range ix.Contacts(w) {
			same(t, nil, []int(nil), err)
			streamed = append(streamed, c)
		}
		same(t, matching, recast[layout.Contact](streamed), nil, "stream", w)

		if edges, err = ix.AppendActivated(nil, w); within == nil {
			require.ErrorIs(t, err, ErrWindow)
			continue
		}
		same(t, m.contacts.Where(func(c layout.Contact) bool { return within(c.Start) }).Edges(), recast[layout.Edge](edges), err, "activated", w)
		edges, err = ix.AppendDeactivated(nil, w)
		same(t, m.contacts.Where(func(c layout.Contact) bool { return c.End != Forever && within(c.End) }).Edges(), recast[layout.Edge](edges), err, "deactivated", w)
	}
}

func (m model) checkVertexQueries(t testing.TB, ix *Index, matching naive.List, u, v uint32, w Window) {
	const anyone = math.MaxUint32
	between := func(u, v uint32) naive.List {
		return matching.Where(func(c layout.Contact) bool {
			joins := func(a, b uint32) bool { return (u == anyone || u == a) && (v == anyone || v == b) }
			return joins(c.Source, c.Target) || m.undirected && joins(c.Target, c.Source)
		})
	}
	for _, pair := range [][2]uint32{{u, v}, {u, anyone}, {anyone, v}, {anyone, anyone}} {
		contacts, err := ix.AppendContacts([]Contact{{Source: 99}}, Vertex(pair[0]), Vertex(pair[1]), w)
		same(t, append(naive.List{{Source: 99}}, between(pair[0], pair[1])...), recast[layout.Contact](contacts), err, "contacts", pair, w)
	}
	active, err := ix.HasEdge(Vertex(u), Vertex(v), w)
	same(t, []bool{len(between(u, v)) > 0}, []bool{active}, err, "edge", u, v, w)

	others := func(contacts naive.List, self uint32) []uint32 {
		var vertices []uint32
		for _, c := range contacts {
			vertices = append(vertices, c.Source+c.Target-self)
		}
		slices.Sort(vertices)
		return append([]uint32{99}, slices.Compact(vertices)...)
	}
	neighbours, err := ix.AppendOut([]Vertex{99}, Vertex(u), w)
	same(t, others(between(u, anyone), u), recast[uint32](neighbours), err, "out", u, w)
	neighbours, err = ix.AppendIn([]Vertex{99}, Vertex(v), w)
	same(t, others(between(anyone, v), v), recast[uint32](neighbours), err, "in", v, w)
}

// checkMany holds the calls for many queries to those for one, which check holds to the list.
func (m model) checkMany(t testing.TB, ix *Index, random *rand.Rand) {
	queries := make([]Query, random.IntN(100))
	for i := range queries {
		w, _, _ := m.randomWindow(random)
		u, v := m.contacts.Pair(random, len(m.labels))
		queries[i] = Query{Vertex(u), Vertex(v), w}
	}
	var outs, ins Neighbours
	found, err := ix.AppendHasEdges([]bool{true}, queries)
	require.NoError(t, errors.Join(err, ix.OutMany(&outs, queries), ix.InMany(&ins, queries)))
	for i, q := range queries {
		has, err := ix.HasEdge(q.Source, q.Target, q.Window)
		same(t, []bool{true, has}, []bool{found[0], found[i+1]}, err, q)
		neighbours, err := ix.AppendOut(nil, q.Source, q.Window)
		same(t, neighbours, outs.Of(i), err, q)
		neighbours, err = ix.AppendIn(nil, q.Target, q.Window)
		same(t, neighbours, ins.Of(i), err, q)
	}
}
