package csa

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
	"github.com/tgcsa/tgcsa/psi"
)

func TestConformance(t *testing.T) {
	defer func(was int) { leastStamped = was }(leastStamped)
	leastStamped = 30
	cpu.EachPath(func(path string) {
		t.Run(path, func(t *testing.T) { layouttest.Subject{Codec: Codec}.Run(t, 150) })
	})
	for _, encoding := range psi.Encodings() {
		t.Run(string(encoding), func(t *testing.T) {
			layouttest.Subject{Codec: Codec, Options: layout.Options{Psi: string(encoding), Sample: 128}}.Run(t, 30)
		})
	}
}

// graph is a kind of graph that is large enough for the planner to have choices.
type graph struct {
	contacts, vertices int
	lifetime, duration int64
	longOneIn          int // contacts that last half the lifetime or are open
	disjoint           bool
}

func (g graph) generate(random *rand.Rand) naive.List {
	var contacts naive.List
	for range g.contacts {
		c := layout.Contact{Source: uint32(random.IntN(random.IntN(g.vertices) + 1)), Target: uint32(random.IntN(g.vertices)), Start: random.Int64N(g.lifetime)}
		c.End = c.Start + 1 + random.Int64N(g.duration)
		if g.longOneIn > 0 && random.IntN(g.longOneIn) == 0 {
			c.End = []int64{c.Start + g.lifetime/2, layout.Forever}[random.IntN(2)]
		}
		contacts = append(contacts, c)
	}
	if g.disjoint {
		return contacts.Merged(false)
	}
	return contacts
}

func build(t testing.TB, contacts naive.List, vertices int) *segment {
	pieces, err := encode(contacts.Table(vertices), layout.Options{})
	require.NoError(t, err)
	opened, err := open(bytes.Join(pieces, nil), layout.Shape{Contacts: len(contacts), Vertices: vertices})
	require.NoError(t, err)
	return opened.(*segment)
}

func TestPlansOnLargerGraphs(t *testing.T) {
	for name, tc := range map[string]struct {
		graph
		tagged, nested bool
		terms          int
	}{
		"long contacts":            {graph{20000, 600, 1000, 200, 0, true}, true, false, 4},
		"lasting contacts":         {graph{20000, 600, 100_000, 30_000, 2, false}, true, true, 4},
		"lasting busy edges":       {graph{20000, 5, 100_000, 30_000, 2, false}, true, true, 4},
		"long contacts and strays": {graph{20000, 600, 1000, 150, 40, false}, true, true, 4},
		"busy edges":               {graph{20000, 4, 1 << 20, 30, 0, true}, false, false, 4},
		"busy nested edges":        {graph{20000, 5, 1 << 20, 3000, 900, false}, false, true, 4},
		"busy points":              {graph{20000, 4, 1 << 20, 1, 0, false}, false, false, 3},
		"few distinct times":       {graph{20000, 30, 12, 3, 0, false}, false, true, 4},
		"few distinct points":      {graph{20000, 30, 12, 1, 0, false}, false, false, 3},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(7, 7))
			contacts := tc.generate(random)
			s := build(t, contacts, tc.vertices)
			require.Equal(t, []any{tc.tagged, tc.nested, tc.terms}, []any{s.tags.nibbles != nil || s.stamps.bytes != nil, s.nested, s.terms()})
			layouttest.Subject{Codec: Codec}.Check(t, contacts, tc.vertices, random, 60)
		})
	}
}

// counter counts the rows of Ψ that a query reads, a search as a group of them.
type counter struct {
	psi.Quarter
	rows *int
}

func (c counter) Get(row uint32) uint32 { *c.rows++; return c.Quarter.Get(row) }
func (c counter) Map(rows []uint32)     { *c.rows += len(rows); c.Quarter.Map(rows) }

func (c counter) Decode(dst []uint32, from uint32) {
	*c.rows += len(dst)
	c.Quarter.Decode(dst, from)
}

func (c counter) Search(lo, hi, value uint32) uint32 {
	*c.rows += 32
	return c.Quarter.Search(lo, hi, value)
}

// Sixteen times the history at the same density gives answers of the same size,
// and must take about the same work, even with a few contacts that never end.
func TestWorkFollowsTheAnswer(t *testing.T) {
	work := func(scale int) map[string]int {
		random := rand.New(rand.NewPCG(3, 3))
		g := graph{contacts: 10000 * scale, vertices: 6, lifetime: 100_000 * int64(scale), duration: 60}
		contacts := g.generate(random)
		for i := range uint32(3) {
			contacts = append(contacts, layout.Contact{Source: i, Target: i + 1, Start: int64(i) * 1000, End: layout.Forever})
		}
		s, rows, scratch := build(t, contacts, g.vertices), 0, new(layout.Scratch)
		for k := range s.quarters {
			s.quarters[k].Quarter = counter{s.quarters[k].Quarter, &rows}
		}
		read := map[string]int{}
		for range 50 {
			at := random.Int64N(g.lifetime)
			u, v := contacts.Pair(random, g.vertices)
			for window, span := range map[string]layout.Span{
				"instant": {MaxStart: at, MinEnd: at + 1},
				"narrow":  {MaxStart: at + 200, MinEnd: at + 1},
				"wide":    {MaxStart: g.lifetime - at/4, MinEnd: at / 4},
			} {
				for name, query := range map[string]func(){
					"edge":        func() { s.HasEdge(scratch, u, v, span) },
					"out":         func() { s.Out(scratch, nil, u, span) },
					"in":          func() { s.In(scratch, nil, v, span) },
					"snapshot":    func() { s.Snapshot(scratch, nil, span) },
					"activated":   func() { s.Activated(scratch, nil, span.MinEnd-1, span.MaxStart) },
					"deactivated": func() { s.Deactivated(scratch, nil, span.MinEnd-1, span.MaxStart) },
				} {
					rows = 0
					query()
					read[name+" "+window] += rows
				}
			}
		}
		return read
	}
	short, long := work(1), work(16)
	for query, rows := range long {
		require.Less(t, rows, 2*short[query]+100, query)
	}
}

// Small segments then answer without their shortcuts first, and with them later.
func init() { freeEntries = 0 }
