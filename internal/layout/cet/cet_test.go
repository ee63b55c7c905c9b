package cet

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

var subject = layouttest.Subject{Codec: Codec}

func TestConformance(t *testing.T) { subject.Run(t, 90) }

func FuzzContacts(f *testing.F) {
	f.Add([]byte("each four bytes here make up one contact"), uint8(1), uint64(1))
	f.Add([]byte("\x00\x01\x02\xff\x00\x01\x02\x03\x00\x21\x01\xfe"), uint8(200), uint64(2))
	f.Fuzz(func(t *testing.T, data []byte, copies uint8, seed uint64) {
		pattern, vertices := naive.FromBytes(data[:min(len(data), 160)])
		if len(pattern) == 0 {
			return
		}
		// Shifted copies give enough cohorts for more than one tier.
		var contacts naive.List
		for shift := range int64(copies) + 1 {
			for _, c := range pattern {
				if c.Start += shift; c.End != layout.Forever {
					c.End += shift
				}
				contacts = append(contacts, c)
			}
		}
		subject.Check(t, contacts, vertices, rand.New(rand.NewPCG(seed, 0)), 4)
		subject.Damage(t, contacts, vertices, int(seed>>8), byte(seed)|1)
	})
}

const vertices = 256

// ending gives the end of a contact, in a graph whose starts are below lifetime.
type ending func(random *rand.Rand, start, lifetime int64) int64

func point(_ *rand.Rand, start, _ int64) int64 { return start + 1 }

func short(random *rand.Rand, start, _ int64) int64 { return start + 1 + random.Int64N(16) }

func lasting(random *rand.Rand, start, lifetime int64) int64 {
	return start + 1 + random.Int64N(lifetime)
}

func never(*rand.Rand, int64, int64) int64 { return layout.Forever }

func stopped(_ *rand.Rand, _, lifetime int64) int64 { return 3 * lifetime }

func mixed(endings ...ending) ending {
	return func(random *rand.Rand, start, lifetime int64) int64 {
		return endings[random.IntN(len(endings))](random, start, lifetime)
	}
}

// traffic returns random contacts. A fifth of them are on the edge from 0 to 1.
func traffic(n int, lifetime int64, end ending) (contacts naive.List) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		c := layout.Contact{Source: random.Uint32N(vertices), Target: random.Uint32N(vertices), Start: random.Int64N(lifetime)}
		if i%5 == 0 {
			c.Source, c.Target = 0, 1
		}
		c.End = end(random, c.Start, lifetime)
		contacts = append(contacts, c)
	}
	return contacts
}

func build(t testing.TB, contacts naive.List) (g *segment, size int) {
	pieces, err := Codec.Encode(contacts.Table(vertices), layout.Options{})
	require.NoError(t, err)
	data := bytes.Join(pieces, nil)
	opened, err := Codec.Open(data, layout.Shape{Contacts: len(contacts), Vertices: vertices})
	require.NoError(t, err)
	return opened.(*segment), len(data)
}

var everyKind = mixed(short, lasting, never, stopped)

// The conformance suite's graphs are too small for the plans of large zones.
func TestEveryTierAndPlan(t *testing.T) {
	for name, graph := range map[string]struct {
		lifetime int64
		end      ending
		tiers    int
	}{
		"few starts":      {50, short, 1},
		"long and coarse": {400, lasting, 2},
		"long and fine":   {1 << 30, lasting, 1},
		"every kind":      {20_000, everyKind, 4},
	} {
		t.Run(name, func(t *testing.T) {
			contacts := traffic(12_000, graph.lifetime, graph.end)
			g, _ := build(t, contacts)
			require.Len(t, g.tiers, graph.tiers)
			subject.Check(t, contacts, vertices, rand.New(rand.NewPCG(1, 2)), 20)
		})
	}
}

func TestOverlapsAndRepeatsAreKept(t *testing.T) {
	contacts := naive.List{{Start: 0, End: 100}, {Start: 1, End: 3}, {Start: 1, End: 3}, {Start: 3, End: 5}, {Start: 4, End: 6}, {Start: 7, End: 8}}
	subject.Check(t, contacts, 1, rand.New(rand.NewPCG(1, 2)), 200)
	g, _ := build(t, contacts)
	require.True(t, g.HasEdge(new(layout.Scratch), 0, 0, layout.Span{MaxStart: 50, MinEnd: 51}), "the first contact outlasts five later ones")
}

func TestBitsForEachContact(t *testing.T) {
	const n, edge = 50_000, 16 * 1.07
	for name, graph := range map[string]struct {
		end  ending
		most float64
	}{
		"points":       {point, edge + 0.5},
		"open":         {never, edge + 0.5},
		"cut":          {mixed(never, stopped), edge + 1.7},
		"brief":        {short, edge + 4.5},
		"a few others": {mixed(short, short, short, short, short, short, short, never), edge + 5.2},
	} {
		_, size := build(t, traffic(n, 1000, graph.end))
		require.Less(t, float64(size)*8/n, graph.most, name)
	}
}

func TestACoarseStepCostsNothing(t *testing.T) {
	contacts := traffic(5000, 5000, point)
	_, fine := build(t, contacts)
	for i := range contacts {
		contacts[i].Start *= 20
		contacts[i].End = contacts[i].Start + 1
	}
	_, coarse := build(t, contacts)
	require.Equal(t, fine, coarse)
}

// Working memory shows what a query has looked at, as none of it is given back.
func TestNarrowQueriesLookAtLittle(t *testing.T) {
	const n, at = 100_000, 900_000
	contacts := traffic(n, 1_000_000, mixed(short, func(_ *rand.Rand, start, _ int64) int64 { return start + 5000 }))
	contacts = append(contacts, layout.Contact{Target: 1, End: 2 * at}, layout.Contact{Target: 2, End: layout.Forever})
	g, _ := build(t, contacts)
	for name, query := range queries(g) {
		var s layout.Scratch
		query(&s, layout.Contact{Target: 1, Start: at, End: at})
		w := layout.Workspace[workspace](&s)
		require.Less(t, cap(w.ranges)+cap(w.candidates)+cap(w.starts)+cap(w.places), n/50, name)
		require.Less(t, cap(w.symbols), batchLen, "%s read every end", name)
	}
}

func TestVerifyFindsDisagreement(t *testing.T) {
	for problem, spoil := range map[string]func(g *segment){
		"vertex is out of range": func(g *segment) { g.shape.Vertices-- },
		"time is out of range":   func(g *segment) { g.starts.step = 1 << 60 },
		"do not cover":           func(g *segment) { g.shape.Contacts-- },
		"extremes":               func(g *segment) { g.tiers[0].endings.last-- },
		"nest":                   func(g *segment) { g.nested = false },
	} {
		g, _ := build(t, traffic(1000, 5000, everyKind))
		require.NoError(t, g.Verify())
		spoil(g)
		require.ErrorIs(t, g.Verify(), wire.ErrDamaged)
		require.ErrorContains(t, g.Verify(), problem)
	}
}

// queries returns each query, as asked about a contact.
func queries(g *segment) map[string]func(*layout.Scratch, layout.Contact) {
	var found []uint32
	var edges []layout.Edge
	at := func(c layout.Contact) layout.Span { return layout.Span{MaxStart: c.Start, MinEnd: c.Start + 1} }
	return map[string]func(*layout.Scratch, layout.Contact){
		"edge":        func(s *layout.Scratch, c layout.Contact) { g.HasEdge(s, c.Source, c.Target, at(c)) },
		"out":         func(s *layout.Scratch, c layout.Contact) { found = g.Out(s, found[:0], c.Source, at(c)) },
		"in":          func(s *layout.Scratch, c layout.Contact) { found = g.In(s, found[:0], c.Target, at(c)) },
		"snapshot":    func(s *layout.Scratch, c layout.Contact) { edges = g.Snapshot(s, edges[:0], at(c)) },
		"activated":   func(s *layout.Scratch, c layout.Contact) { edges = g.Activated(s, edges[:0], c.Start, c.Start) },
		"deactivated": func(s *layout.Scratch, c layout.Contact) { edges = g.Deactivated(s, edges[:0], c.End-1, c.End-1) },
		"contacts": func(s *layout.Scratch, c layout.Contact) {
			g.Contacts(s, layout.Filter{Source: c.Source, Target: layout.Any, Span: at(c)}, func([]layout.Contact) bool { return true })
		},
		"scan": func(s *layout.Scratch, c layout.Contact) {
			g.Scan(s, boxOf(layout.Any, c.Target, at(c)), layout.Sources|layout.Ends, func(*layout.Batch) bool { return true })
		},
	}
}

func TestQueriesDoNotAllocate(t *testing.T) {
	contacts := traffic(10_000, 20_000, everyKind)
	g, _ := build(t, contacts)
	var s layout.Scratch
	for name, query := range queries(g) {
		some := func() {
			for _, c := range contacts[:10] {
				query(&s, c)
			}
		}
		some()
		require.Zero(t, testing.AllocsPerRun(2, some), name)
	}
}

func BenchmarkQueries(b *testing.B) {
	for kind, end := range map[string]ending{"brief": short, "long": mixed(lasting, never)} {
		contacts := traffic(500_000, 500_000, end)
		g, _ := build(b, contacts)
		var s layout.Scratch
		for name, query := range queries(g) {
			b.Run(kind+"/"+name, func(b *testing.B) {
				for i := 0; b.Loop(); i = (i + 104_729) % len(contacts) {
					query(&s, contacts[i])
				}
			})
		}
	}
}
