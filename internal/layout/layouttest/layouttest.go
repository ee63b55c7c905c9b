// Package layouttest is the conformance suite that every layout passes: each
// query against the naive contact list, and damaged bytes against a hang.
package layouttest

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

// Subject is a layout with its options.
type Subject struct {
	Codec   layout.Codec
	Options layout.Options
	// Disjoint says that the contacts of an edge must not overlap.
	Disjoint bool
}

// Run checks the subject on seeded random graphs, from one contact to thousands.
func (s Subject) Run(t *testing.T, seeds int) {
	for seed := range seeds {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		n := 1 + random.IntN([...]int{4, 40, 300, 300, 1500, 5000}[seed%6])
		contacts, vertices := naive.Random(random, n)
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			s.Check(t, contacts, vertices, random, 24)
			if n <= 300 {
				for range 12 {
					s.Damage(t, contacts, vertices, random.Int(), byte(1)<<random.IntN(8))
				}
			}
		})
	}
}

func (s Subject) encode(t testing.TB, contacts naive.List, vertices int) (naive.List, []byte, layout.Shape) {
	if s.Disjoint {
		contacts = contacts.Merged(false)
	}
	pieces, err := s.Codec.Encode(contacts.Table(vertices), s.Options)
	require.NoError(t, err)
	again, err := s.Codec.Encode(contacts.Table(vertices), s.Options)
	require.NoError(t, err)
	data := bytes.Join(pieces, nil)
	require.True(t, bytes.Equal(data, bytes.Join(again, nil)), "the same table must give the same bytes")
	return contacts, data, layout.Shape{Contacts: len(contacts), Vertices: vertices}
}

// Check encodes the contacts and compares rounds of every query with the naive list.
func (s Subject) Check(t testing.TB, contacts naive.List, vertices int, random *rand.Rand, rounds int) {
	contacts, data, shape := s.encode(t, contacts, vertices)
	segment, err := s.Codec.Open(data, shape)
	require.NoError(t, err)
	require.NoError(t, segment.Verify())
	total := 0
	for _, part := range segment.Parts() {
		total += part.Bytes
	}
	require.LessOrEqual(t, total, len(data), "the parts are shares of the segment")

	var scratch layout.Scratch
	for round := range rounds {
		q := randomQuery(random, contacts, vertices)
		if round == 0 {
			q.span, q.first, q.last = layout.Always, math.MinInt64, math.MaxInt64-1
		}
		got, want := q.ask(segment, &scratch), q.expect(contacts)
		for _, name := range queryNames {
			if !slices.Equal(got[name], want[name]) {
				require.Equal(t, want[name], got[name], "%s with %+v", name, q)
			}
		}
	}
	s.checkScans(t, segment, contacts, vertices, random, rounds)
	checkBatched(t, segment, contacts, vertices, random)
	batches := 0
	segment.Contacts(&scratch, layout.Filter{Source: layout.Any, Target: layout.Any, Span: layout.Always}, func([]layout.Contact) bool {
		batches++
		return false
	})
	require.Equal(t, 1, batches, "Contacts must stop when told to")
}

// Damage flips bits of one byte of the encoded contacts and runs every query.
// Any answer and a bounds panic are fine; what fails is another panic, a hang
// or a huge allocation.
func (s Subject) Damage(t testing.TB, contacts naive.List, vertices, position int, flip byte) {
	contacts, data, shape := s.encode(t, contacts, vertices)
	data[uint(position)%uint(len(data))] ^= flip
	segment, err := s.Codec.Open(data, shape)
	if err != nil {
		return
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	survive := func(work func()) {
		defer func() {
			if fault := recover(); fault != nil {
				require.Implements(t, (*runtime.Error)(nil), fault)
			}
		}()
		work()
	}
	survive(func() { _ = segment.Verify() })
	random := rand.New(rand.NewPCG(uint64(position), 2))
	for range 4 {
		survive(func() { randomQuery(random, contacts, vertices).ask(segment, new(layout.Scratch)) })
	}
	runtime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(64<<20), "damage must not cause a huge allocation")
}

type query struct {
	source, target uint32
	span           layout.Span
	first, last    int64
}

func randomQuery(random *rand.Rand, contacts naive.List, vertices int) query {
	a, b := contacts.Time(random), contacts.Time(random)
	if random.IntN(3) == 0 {
		b = a
	}
	q := query{first: min(a, b, math.MaxInt64-1), last: min(max(a, b), math.MaxInt64-1)}
	q.source, q.target = contacts.Pair(random, vertices)
	q.span = (layout.Span{MaxStart: q.last, MinEnd: q.first + 1})
	if random.IntN(4) == 0 {
		q.span = layout.Span{MaxStart: min(a, b), MinEnd: max(a, b)}
	}
	return q
}

var queryNames = []string{"edge", "out", "in", "snapshot", "activated", "deactivated", "contacts", "contacts from", "contacts to", "contacts of edge"}

// answers holds each query's result as contacts, with the unused fields zero.
type answers map[string]naive.List

func (q query) filters() map[string]layout.Filter {
	return map[string]layout.Filter{
		"contacts":         {Source: layout.Any, Target: layout.Any, Span: q.span},
		"contacts from":    {Source: q.source, Target: layout.Any, Span: q.span},
		"contacts to":      {Source: layout.Any, Target: q.target, Span: q.span},
		"contacts of edge": {Source: q.source, Target: q.target, Span: q.span},
	}
}

func (q query) ask(segment layout.Segment, s *layout.Scratch) answers {
	// Each dst starts with a marker, which a query must leave alone.
	const marker = layout.Any - 1
	vertices := func() []uint32 { return []uint32{marker} }
	edges := func() []layout.Edge { return []layout.Edge{{Source: marker}} }
	got := answers{
		"out":         ofVertices(segment.Out(s, vertices(), q.source, q.span)),
		"in":          ofVertices(segment.In(s, vertices(), q.target, q.span)),
		"snapshot":    ofEdges(segment.Snapshot(s, edges(), q.span)),
		"activated":   ofEdges(segment.Activated(s, edges(), q.first, q.last)),
		"deactivated": ofEdges(segment.Deactivated(s, edges(), q.first, q.last)),
	}
	for name, list := range got {
		if at := slices.Index(list, layout.Contact{Source: marker}); at >= 0 {
			got[name] = slices.Delete(list, at, at+1)
		} else {
			got[name] = append(list, layout.Contact{Source: layout.Any})
		}
	}
	if segment.HasEdge(s, q.source, q.target, q.span) {
		got["edge"] = naive.List{{Source: q.source, Target: q.target}}
	}
	for name, filter := range q.filters() {
		segment.Contacts(s, filter, func(batch []layout.Contact) bool {
			got[name] = append(got[name], batch...)
			clear(batch)
			return true
		})
	}
	return got
}

func (q query) expect(contacts naive.List) answers {
	want := answers{}
	for name, filter := range q.filters() {
		want[name] = contacts.Select(filter)
	}
	want["edge"] = ofEdges(want["contacts of edge"].Edges())
	want["out"] = ofVertices(want["contacts from"].Targets())
	want["in"] = ofVertices(want["contacts to"].Sources())
	want["snapshot"] = ofEdges(want["contacts"].Edges())
	want["activated"] = ofEdges(contacts.Where(func(c layout.Contact) bool { return q.first <= c.Start && c.Start <= q.last }).Edges())
	want["deactivated"] = ofEdges(contacts.Where(func(c layout.Contact) bool { return q.first <= c.End && c.End <= q.last }).Edges())
	return want
}

func ofVertices(vertices []uint32) naive.List {
	edges := make([]layout.Edge, len(vertices))
	for i, v := range vertices {
		edges[i].Source = v
	}
	return ofEdges(edges)
}

func ofEdges(edges []layout.Edge) naive.List {
	list := make(naive.List, len(edges))
	for i, e := range edges {
		list[i] = layout.Contact{Source: e.Source, Target: e.Target}
	}
	slices.SortFunc(list, naive.Compare)
	return slices.Compact(list)
}
