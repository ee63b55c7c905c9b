package starzip

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/internal/testkit/wholefiletest"
)

// model counts pairs in a map.
type model map[[2]string]int64

func (m model) add(u, v string, count int64) { m[[2]string{min(u, v), max(u, v)}] += count }

func (m model) check(t *testing.T, a *Archive) {
	vertices, total := map[string]bool{}, int64(0)
	for pair, count := range m {
		vertices[pair[0]], vertices[pair[1]], total = true, true, total+count
	}
	order := wholefiletest.Order(slices.Collect(maps.Keys(vertices)))
	var want []Pair
	for pair, count := range m {
		slices.SortFunc(pair[:], order)
		want = append(want, Pair{pair[0], pair[1], count})
	}
	slices.SortFunc(want, func(a, b Pair) int { return cmp.Or(order(a.Source, b.Source), order(a.Target, b.Target)) })
	require.Equal(t, want, slices.Collect(a.Pairs()))
	s := a.Info()
	require.Equal(t, []any{len(vertices), len(m), total}, []any{s.Vertices, s.Pairs, s.Occurrences})
}

func setFor(t *testing.T, variable *int, value int) {
	old := *variable
	*variable = value
	t.Cleanup(func() { *variable = old })
}

// play makes the moves that pick chooses, on an archive and on the model.
func play(t *testing.T, moves int, pick func(n int) int) {
	setFor(t, &blockSize, 1+pick(100))
	setFor(t, &foldAfter, 1+pick(100))
	setFor(t, &parallel.MinShare, 1+pick(20))
	style, vertices := pick(3), 1+pick(150)
	a, m := New(Options{Order(pick(3))}), model{}
	for range moves {
		switch pick(100) {
		case 0, 1, 2:
			a.Flush()
		case 3:
			a.Repack(Order(pick(3)))
		case 4:
			var err error
			a, err = format.Parse(a.encode())
			require.NoError(t, err)
		default:
			u, v := wholefiletest.Label(style, pick(1+pick(vertices))), wholefiletest.Label(style, pick(vertices))
			count := int64(1) << (pick(2) * pick(45))
			require.NoError(t, a.Add(u, v, count))
			m.add(u, v, count)
		}
	}
	m.check(t, a)
}

func TestArchiveMatchesModel(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 9))
		play(t, random.IntN(600), random.IntN)
	}
}

func FuzzArchive(f *testing.F) {
	f.Add([]byte("some moves, to start the fuzzer with"))
	f.Fuzz(func(t *testing.T, choices []byte) {
		play(t, len(choices)/5, wholefiletest.Picker(choices))
	})
}

func feed(t testing.TB, a *Archive, pairs string) *Archive {
	for pair := range slices.Chunk(strings.Fields(pairs), 2) {
		require.NoError(t, a.Add(pair[0], pair[1], 1))
	}
	a.Flush()
	return a
}

func labelsOf(a *Archive, ids []uint32) string {
	var text []byte
	for _, id := range ids {
		text = a.labels.AppendLabel(text, id)
	}
	return string(text)
}

const twoStars = "a H  b H  c H  d H  G x  G y  G d"

func TestOrders(t *testing.T) {
	for order, want := range map[Order]string{ACF: "HGdabcxy", CFL: "HdabcGxy"} {
		a := feed(t, New(Options{order}), twoStars)
		require.Equal(t, want, labelsOf(a, a.ids))
	}
}

func TestABatchRewritesOnlyWhatItTouches(t *testing.T) {
	setFor(t, &blockSize, 1)
	a := feed(t, New(Options{}), twoStars)
	untouched := &a.blocks[0].frame[0]
	feed(t, a, "G x  G n  a b  a y") // two pairs for a core, and two link edges
	require.Equal(t, "HGa", labelsOf(a, a.cores))
	require.Equal(t, "HGdabcxyn", labelsOf(a, a.ids))
	require.Same(t, untouched, &a.blocks[0].frame[0])
}

func TestManyBatchesLeaveNoScraps(t *testing.T) {
	a := New(Options{})
	for i := range 50 {
		feed(t, a, wholefiletest.Label(0, 2*i)+" "+wholefiletest.Label(0, 2*i+1))
	}
	require.Equal(t, Info{100, 50, 50, 50, 1, ACF}, a.Info())
}

func TestBadInputLeavesNothingBehind(t *testing.T) {
	a := New(Options{})
	require.NoError(t, a.Add("a", "b", math.MaxInt64-1))
	require.NoError(t, a.Add("c", "d", 0))
	require.ErrorContains(t, a.Add("c", "d", 2), "limit")
	require.ErrorContains(t, a.Add("c", "d", -1), "-1 times")
	require.ErrorContains(t, a.Add("c", "", 1), "empty")
	model{{"a", "b"}: math.MaxInt64 - 1}.check(t, a)
}

func FuzzDecoder(f *testing.F) {
	wholefiletest.FuzzDecoder(f, format, func(a *Archive) any {
		pairs := slices.Collect(a.Pairs())
		err := errors.Join(a.Add("1", "2", 1), a.Add("a", "H", 1)) // what opens must take a batch too
		return []any{pairs, err, a.Info().Pairs}
	}, feed(f, New(Options{}), twoStars), feed(f, New(Options{CFL}), "1 2  2 3  3 1  3 3  1 2  9 1"))
}

func TestFiles(t *testing.T) {
	wholefiletest.CheckFiles(t, format, feed(t, New(Options{}), twoStars), func(path string) error {
		return Update(path, Options{}, func(a *Archive) error { return a.Add("a", "b", 1) })
	})
}

func TestUpdateKeepsTheOrder(t *testing.T) {
	path := filepath.Join(t.TempDir(), "archive")
	meet := func(a *Archive) error { return a.Add("a", "b", 1) }
	require.NoError(t, Update(path, Options{CFL}, meet))
	require.NoError(t, Update(path, Options{}, meet))
	require.ErrorContains(t, Update(path, Options{ACF}, meet), "in cfl order")
	a, err := Open(path)
	require.NoError(t, err)
	require.Equal(t, Info{2, 1, 2, 1, 1, CFL}, a.Info())
}

func TestEmailFitsThePapersSize(t *testing.T) {
	rows := wholefiletest.Rows(t, "email-Eu-core-temporal.txt.gz")
	for _, order := range []Order{ACF, CFL} {
		for _, batches := range []int{1, 20} {
			a, m := New(Options{order}), model{}
			for batch := range slices.Chunk(rows, len(rows)/batches+1) {
				for _, row := range batch {
					if err := a.Add(row[0], row[1], 1); err != nil {
						t.Fatal(err)
					}
					m.add(row[0], row[1], 1)
				}
				a.Flush()
			}
			size := len(wholefiletest.Saved(t, format, a))
			t.Logf("%s, %d batches: %d bytes", order, batches, size)
			require.LessOrEqual(t, size, 42_470)
			reopened, err := format.Parse(a.encode())
			require.NoError(t, err)
			m.check(t, reopened)
		}
	}
}
