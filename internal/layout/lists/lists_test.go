package lists

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

func prepared(t *testing.T, contacts naive.List, vertices int) (*Input, Head) {
	in := Prepare(contacts.Table(vertices), 31)
	r := wire.NewReader("head", in.Head)
	head := ReadHead(r, layout.Shape{Contacts: len(contacts), Vertices: vertices}, 31)
	require.NoError(t, r.Done())
	return in, head
}

func TestTheTimelineFollowsTheData(t *testing.T) {
	timeline := func(time func(r *rand.Rand) int64) Timeline {
		random := rand.New(rand.NewPCG(1, 1))
		var contacts naive.List
		for i := range uint32(3000) {
			start := time(random)
			contacts = append(contacts, layout.Contact{Target: i, Start: start, End: start + 1})
		}
		_, head := prepared(t, contacts, len(contacts))
		return head.Timeline
	}
	assert.EqualValues(t, 1, timeline(func(r *rand.Rand) int64 { return r.Int64N(1e8) }).step, "distinct times take steps")
	assert.EqualValues(t, 20, timeline(func(r *rand.Rand) int64 { return 7 + 20*r.Int64N(1e8) }).step, "of their common divisor")
	assert.NotNil(t, timeline(func(r *rand.Rand) int64 { x := r.Int64N(50); return x * x * x * x }).ranks, "a few scattered times take ranks")
	assert.NotNil(t, timeline(func(r *rand.Rand) int64 { return r.Int64N(1e18) }).ranks, "as do those that no key holds")
}

func TestWindowsSelectWhatTimesDo(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 3))
		contacts, vertices := naive.Random(random, 1+random.IntN(60))
		in, head := prepared(t, contacts, vertices)
		for range 20 {
			a, b := contacts.Time(random), min(contacts.Time(random), math.MaxInt64-1)
			span := layout.Span{MaxStart: a, MinEnd: b}
			during, starting, ending := head.during(span), head.starting(a, b), head.ending(a, b)
			for row := range contacts {
				c := in.table.Contact(row)
				start, end := in.Keys(row)
				want := [...]bool{true, span.Matches(c.Start, c.End), a <= c.Start && c.Start <= b, a <= c.End && c.End <= b}
				got := [...]bool{head.contact(c.Source, Hit{c.Target, start, end}) == c, during.Holds(start, end), starting.Holds(start, end), ending.Holds(start, end)}
				if want != got {
					require.Equal(t, want, got, "seed %d: %+v against %d and %d", seed, c, a, b)
				}
			}
		}
	}
}
