package cetv1

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/packed"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/wavelet"
)

var subject = layouttest.Subject{Codec: layout.Codec{Encode: encode, Open: Codec.Open}, Disjoint: true}

func TestConformance(t *testing.T) { subject.Run(t, 150) }

const vertices = 64

// traffic returns contacts on random edges, one starting at each multiple of tick.
func traffic(n int, tick int64, end func(start int64, i int) int64) (contacts naive.List) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		start := int64(i) * tick
		contacts = append(contacts, layout.Contact{Source: random.Uint32N(vertices), Target: random.Uint32N(vertices), Start: start, End: end(start, i)})
	}
	return contacts.Merged(false)
}

func brief(start int64, i int) int64 { return start + 1 + int64(i%3) }

func build(t testing.TB, contacts naive.List) (g *segment, size int) {
	pieces, err := encode(contacts.Table(vertices), layout.Options{})
	require.NoError(t, err)
	data := bytes.Join(pieces, nil)
	opened, err := Codec.Open(data, layout.Shape{Contacts: len(contacts), Vertices: vertices})
	require.NoError(t, err)
	return opened.(*segment), len(data)
}

func TestTouchingAndOpenContacts(t *testing.T) {
	contacts := naive.List{{Target: 1, Start: 1, End: 3}, {Target: 1, Start: 3, End: 5}, {Target: 1, Start: 5, End: layout.Forever}, {Target: 2, Start: 3, End: 5}}
	subject.Check(t, contacts, 3, rand.New(rand.NewPCG(1, 2)), 500)
	g, _ := build(t, contacts)
	require.False(t, g.HasEdge(nil, 0, 1, layout.Span{MaxStart: 2, MinEnd: 4}), "touching contacts do not cover a window together")
}

func TestUniformDurationsStoreNoEnds(t *testing.T) {
	for name, end := range map[string]func(int64, int) int64{
		"point":       func(start int64, _ int) int64 { return start + 1 },
		"equal":       func(start int64, _ int) int64 { return start + 7 },
		"incremental": func(int64, int) int64 { return layout.Forever },
	} {
		contacts := traffic(500, 10, end)
		g, _ := build(t, contacts)
		require.Equal(t, len(contacts), g.log.Len(), name)
	}
}

func TestSizeHardlyGrowsWithTheLifetime(t *testing.T) {
	const n = 5000
	_, short := build(t, traffic(n, 1<<10, brief))
	_, long := build(t, traffic(n, 1<<40, brief))
	require.Less(t, long-short, 2*n*31/8, "30 more bits for each time, and no more")
}

func TestBriefContactsAreSoughtNearby(t *testing.T) {
	g, _ := build(t, traffic(5000, 1, brief))
	c := g.cuts(layout.Span{MaxStart: 4000, MinEnd: 4001})
	require.Less(t, c.started-g.since(c), 2<<blockShift)
}

func TestVerifyFindsDisagreement(t *testing.T) {
	relog := func(g *segment, change func(events []wavelet.Pair)) {
		events := make([]wavelet.Pair, g.log.Len())
		for i := range events {
			events[i] = g.log.Access(i)
		}
		change(events)
		g.log, _ = wavelet.OpenPairs(wavelet.AppendPairs(nil, events, wavelet.Plain))
	}
	for problem, spoil := range map[string]func(g *segment){
		"out of range": func(g *segment) { g.vertices-- },
		"has no end":   func(g *segment) { relog(g, func(events []wavelet.Pair) { events[0].X ^= 1 }) },
		"oldest starts": func(g *segment) {
			g.oldest = packed.ReadArray(wire.NewReader("", packed.AppendArray(nil, noOldest(g.log.Len()))))
		},
	} {
		g, _ := build(t, traffic(1000, 1, brief))
		require.NoError(t, g.Verify())
		spoil(g)
		require.ErrorIs(t, g.Verify(), wire.ErrDamaged)
		require.ErrorContains(t, g.Verify(), problem)
	}
}

// queries returns each query at the start of a contact.
func queries(g *segment) map[string]func(layout.Contact) {
	var s layout.Scratch
	var found []uint32
	var edges []layout.Edge
	at := func(c layout.Contact) layout.Span { return layout.Span{MaxStart: c.Start, MinEnd: c.Start + 1} }
	return map[string]func(layout.Contact){
		"edge":      func(c layout.Contact) { g.HasEdge(&s, c.Source, c.Target, at(c)) },
		"out":       func(c layout.Contact) { found = g.Out(&s, found[:0], c.Source, at(c)) },
		"in":        func(c layout.Contact) { found = g.In(&s, found[:0], c.Target, at(c)) },
		"snapshot":  func(c layout.Contact) { edges = g.Snapshot(&s, edges[:0], at(c)) },
		"activated": func(c layout.Contact) { edges = g.Activated(&s, edges[:0], c.Start, c.Start) },
		"contacts": func(c layout.Contact) {
			g.Contacts(&s, layout.Filter{Source: c.Source, Target: layout.Any, Span: layout.Always}, func([]layout.Contact) bool { return true })
		},
	}
}

func TestQueriesDoNotAllocate(t *testing.T) {
	contacts := traffic(5000, 1, brief)
	g, _ := build(t, contacts)
	for name, query := range queries(g) {
		query(contacts[2500])
		require.Zero(t, testing.AllocsPerRun(5, func() { query(contacts[2500]) }), name)
	}
}
