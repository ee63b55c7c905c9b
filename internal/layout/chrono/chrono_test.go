package chrono

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/codes"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
	"github.com/tgcsa/tgcsa/internal/layout/lists/liststest"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

var subject = layouttest.Subject{Codec: Codec}

func TestConformance(t *testing.T) { subject.Run(t, 90) }

func TestNoAllocations(t *testing.T) { liststest.NoAllocations(t, Codec) }

func BenchmarkQueries(b *testing.B) { liststest.Benchmark(b, Codec) }

// The intervals are the paper's. Here the repeated neighbours 3 and 17 stay
// among the residuals, and a repeat names its neighbour by place.
func TestFigure5(t *testing.T) {
	var contacts naive.List
	for _, target := range []uint32{2, 3, 3, 3, 5, 6, 7, 8, 9, 11, 12, 13, 14, 17, 17, 33} {
		contacts = append(contacts, layout.Contact{Source: 1, Target: target, End: 1})
	}
	var p plan
	p.make(contacts.Targets(), nil)
	assert.Equal(t, []interval{{5, 5}, {11, 4}}, p.intervals)
	assert.Equal(t, []uint32{2, 3, 17, 33}, p.residuals)

	e := encoder{in: lists.Prepare(contacts.Table(34), keyBits), references: make([]uint8, 1)}
	e.structure()
	for f, values := range map[field][]uint64{
		repeatField: {1, 0}, repeatGapField: {1, 9},
		intervalGapField: {codes.Fold(4), 0}, intervalLengthField: {1, 0},
		firstResidualField: {codes.Fold(1)}, residualFields.in(4): {0, 13, 15},
	} {
		var want codes.Histogram
		for _, x := range values {
			want.Add(x)
		}
		assert.Equal(t, want, e.counts[f], "field %d", f)
	}
}

// similar returns lists that each change a few targets of the one before.
func similar(random *rand.Rand, sources, vertices int) (contacts naive.List) {
	targets := make([]uint32, 30)
	for source := range uint32(sources) {
		for i := range targets {
			if source == 0 || random.IntN(20) == 0 {
				targets[i] = uint32(random.IntN(vertices - 8))
			}
		}
		own := slices.Clone(targets)
		for i := range uint32(random.IntN(8)) {
			own = append(own, targets[source%30]+i)
		}
		for _, target := range own {
			contacts = append(contacts, layout.Contact{Source: source, Target: target, End: 1})
		}
	}
	return contacts
}

func TestReferences(t *testing.T) {
	const vertices = 100_000
	random := rand.New(rand.NewPCG(1, 1))
	contacts := similar(random, 200, vertices)
	_, data := liststest.Build(t, Codec, contacts, vertices)
	require.Less(t, 8*len(data), 8*len(contacts), "gaps alone take 12 bits a target")
	subject.Check(t, contacts, vertices, random, 30)

	contacts = similar(random, 12, vertices)
	for range 200 {
		subject.Damage(t, contacts, vertices, random.Int(), byte(1+random.IntN(255)))
	}
}

func TestSizeIsNearTheEntropy(t *testing.T) {
	// A target takes log₂(1000/100) + 1.44 bits, a start 10 and a duration 3.
	contacts := liststest.Uniform(1000, 100_000, 1, 1024, 8)
	_, data := liststest.Build(t, Codec, contacts, 1000)
	require.InDelta(t, 17.8, float64(8*len(data))/float64(len(contacts)), 0.8)
}
