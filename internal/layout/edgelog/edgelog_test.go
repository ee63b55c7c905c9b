package edgelog

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/layout/layouttest"
	"github.com/tgcsa/tgcsa/internal/layout/lists"
	"github.com/tgcsa/tgcsa/internal/layout/lists/liststest"
	"github.com/tgcsa/tgcsa/internal/layout/naive"
)

var subject = layouttest.Subject{Codec: Codec}

func TestConformance(t *testing.T) { subject.Run(t, 150) }

func TestNoAllocations(t *testing.T) { liststest.NoAllocations(t, Codec) }

func TestListsAtTheSizesOfBlocksAndChunks(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, degree := range []uint32{blockLen - 1, blockLen, blockLen + 1, 2 * blockLen} {
		for _, perEdge := range []int{maxShort, maxShort + 1, chunkLen, chunkLen + 1} {
			var contacts naive.List
			for target := range degree {
				for range perEdge {
					start := random.Int64N(500)
					contacts = append(contacts, layout.Contact{Target: target, Start: start, End: start + 1 + random.Int64N(9)})
				}
			}
			subject.Check(t, contacts, int(degree), random, 20)
		}
	}
}

// With the widest keys, a long duration leaves no room in a row.
func TestTheWidestKeys(t *testing.T) {
	const last = 1<<keyBits - 2
	contacts := naive.List{
		{Target: 1, Start: 0, End: last}, {Target: 2, Start: last - 1, End: last}, {Target: 3, Start: 1, End: 1 << 28},
		{Target: 4, Start: 5, End: layout.Forever}, {Target: 5, Start: last, End: layout.Forever},
	}
	require.EqualValues(t, last+1, lists.Prepare(contacts.Table(6), keyBits).Open)
	subject.Check(t, contacts, 6, rand.New(rand.NewPCG(1, 1)), 500)
}

func TestVerifyComparesTheRedundantStructures(t *testing.T) {
	busy := func(target uint32) (contacts naive.List) {
		for i := range int64(100) {
			contacts = append(contacts, layout.Contact{Target: target, Start: i, End: i + 1 + i%3})
		}
		return contacts
	}
	pieces := func(contacts naive.List) [][]byte {
		pieces, err := Codec.Encode(contacts.Table(3), layout.Options{})
		require.NoError(t, err)
		return pieces
	}
	verify := func(pieces [][]byte) error {
		segment, err := Codec.Open(bytes.Join(pieces, nil), layout.Shape{Contacts: 100, Vertices: 3})
		require.NoError(t, err)
		return segment.Verify()
	}
	const long, reverse = 2, 3

	spliced := pieces(busy(1))
	spliced[reverse] = pieces(busy(2))[reverse]
	require.ErrorIs(t, verify(spliced), wire.ErrDamaged)

	var w longWriter
	w.writeList(lists.Prepare(busy(1).Table(3), keyBits), 0, 100)
	w.reaches[1]--
	spliced = pieces(busy(1))
	spliced[long] = w.finish()
	require.ErrorContains(t, verify(spliced), "skip entry")
}

func TestBusyEdgesTakeLessThanRows(t *testing.T) {
	contacts := liststest.Uniform(10, 20, 1000, 1<<20, 255)
	_, data := liststest.Build(t, Codec, contacts, 10)
	require.Less(t, 8*len(data), 25*len(contacts), "a row would take 40 bits")
}

func BenchmarkQueries(b *testing.B) { liststest.Benchmark(b, Codec) }
