package tgcsa

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/internal/layout/naive"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/sys/cpu"
)

// checkHistory builds an index from the first share of the rows, appends the
// rest, compacts, and holds every state to the naive list.
func checkHistory(t *testing.T, rows []row, options Options, shares int, random *rand.Rand) {
	check := func(path string, rows []row) {
		ix := open(t, path)
		cpu.EachPath(func(string) { newModel(rows, options).check(t, ix, random, 8) })
		require.NoError(t, ix.Close())
	}
	done := (len(rows) + shares - 1) / shares
	path := create(t, options, rows[:done])
	check(path, rows[:done])
	if done == len(rows) {
		return
	}
	for share := range slices.Chunk(rows[done:], done) {
		require.NoError(t, appendRows(t, path, share))
	}
	check(path, rows)
	_, after, err := Compact(t.Context(), path, Options{})
	require.NoError(t, err)
	check(path, rows)
	require.Len(t, open(t, path).segments, after)
}

func TestEveryQueryOfEveryLayout(t *testing.T) {
	for seed := range 240 {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 0))
			contacts, _ := naive.Random(random, 1+random.IntN([]int{5, 60, 600}[random.IntN(3)]))
			options := variant(seed)
			options.Undirected, options.Merge, options.Incremental = random.IntN(3) == 0, random.IntN(4) == 0, random.IntN(10) == 0
			if random.IntN(2) == 0 {
				lowerLimits(t, 1+len(contacts)/(1+random.IntN(12)))
			}
			if random.IntN(3) == 0 {
				options.Memory = 1 // everything spills
			}
			rows := labelled(contacts, labelStyles[random.IntN(len(labelStyles))])
			if random.IntN(4) == 0 {
				rows[len(rows)-1].target = "a name at last"
			}
			checkHistory(t, rows, options, 1+random.IntN(2)*random.IntN(6), random)
		})
	}
}

func FuzzQueries(f *testing.F) {
	for i := range indexfile.Variants() {
		f.Add([]byte("\x01\x02\x03\x04\x01\x02\x05\xff\x02\x01\x05\x00\x61\x41\x80\x09\x01\x02\x08\x01"), uint8(i), uint16(i*77))
	}
	f.Fuzz(func(t *testing.T, data []byte, layout uint8, switches uint16) {
		contacts, _ := naive.FromBytes(data)
		if len(contacts) == 0 {
			return
		}
		options := variant(int(layout))
		options.Undirected, options.Merge, options.Incremental = switches&1 != 0, switches&2 != 0, switches&12 == 12
		lowerLimits(t, 1+len(contacts)/int(1+switches>>4&3))
		checkHistory(t, labelled(contacts, labelStyles[switches>>6&3]), options, int(1+switches>>8&3), rand.New(rand.NewPCG(uint64(switches), 0)))
	})
}

func busyRows(n int) []row {
	random := rand.New(rand.NewPCG(5, 5))
	var rows []row
	for range n {
		start := random.Int64N(2000)
		rows = append(rows, row{strconv.Itoa(random.IntN(60)), strconv.Itoa(random.IntN(60)), start, start + 1 + random.Int64N(50)})
	}
	return rows
}

func TestQueriesDoNotAllocate(t *testing.T) {
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector makes sync.Pool drop its items")
	}
	rows := busyRows(4000)
	for i := range 2 * len(indexfile.Variants()) {
		options := variant(i / 2)
		options.Undirected = i%2 == 1
		path := create(t, options, rows)
		if options.Undirected {
			require.NoError(t, appendRows(t, path, []row{{"1", "new", 990, 1010}}))
		}
		ix := open(t, path)
		vertices, edges, contacts := make([]Vertex, 0, 61), make([]Edge, 0, 3601), make([]Contact, 0, 4001)
		label, results := make([]byte, 0, 8), 0
		allocations := testing.AllocsPerRun(3, func() {
			for _, w := range []Window{At(1000), During(900, 1400), Always()} {
				u, _ := ix.Lookup("1")
				label, _ = ix.AppendLabel(label[:0], u)
				_, _ = ix.HasEdge(u, 2, w)
				vertices, _ = ix.AppendOut(vertices[:0], u, w)
				vertices, _ = ix.AppendIn(vertices[:0], u, w)
				edges, _ = ix.AppendSnapshot(edges[:0], w)
				edges, _ = ix.AppendActivated(edges[:0], w)
				edges, _ = ix.AppendDeactivated(edges[:0], w)
				contacts, _ = ix.AppendContacts(contacts[:0], u, AnyVertex, w)
				contacts, _ = ix.AppendContacts(contacts[:0], AnyVertex, AnyVertex, w)
				results += min(len(vertices), len(edges), len(contacts))
			}
		})
		require.Zero(t, allocations, "%+v", options)
		require.Positive(t, results)
	}
}

func TestCloseDuringConcurrentQueries(t *testing.T) {
	lowerLimits(t, 1500)
	path := create(t, Options{}, busyRows(4000))
	want, err := open(t, path).AppendSnapshot(nil, At(700))
	require.NoError(t, err)
	for range 20 {
		ix := open(t, path)
		var group, started sync.WaitGroup
		endings := make([]error, 6)
		for i := range endings {
			started.Add(1)
			group.Go(func() {
				for first := true; endings[i] == nil; first = false {
					got, err := ix.AppendSnapshot(nil, At(700))
					if endings[i] = err; err == nil && !slices.Equal(want, got) {
						endings[i] = fmt.Errorf("wrong answer %v", got)
					}
					if first {
						started.Done()
					}
				}
			})
		}
		started.Wait()
		require.NoError(t, ix.Close())
		group.Wait()
		for _, err := range endings {
			require.ErrorIs(t, err, ErrClosed)
		}
	}
}

func TestEveryUseOfAClosedIndexIsAnError(t *testing.T) {
	ix := open(t, create(t, Options{}, busyRows(5000)))
	seen := 0
	var last error
	for _, last = range ix.Contacts(Always()) {
		if seen++; seen == 1 {
			require.NoError(t, ix.Close())
		}
	}
	require.Less(t, seen, 5000)
	second := func(_ any, err error) error { return err }
	for i, err := range []error{
		last, ix.Verify(), second(ix.Info()), second(ix.VertexCount()), second(ix.Lookup("1")), second(ix.Label(1)),
		second(ix.HasEdge(1, 2, At(1))), second(ix.AppendOut(nil, 1, At(1))), second(ix.AppendIn(nil, 1, At(1))),
		second(ix.AppendSnapshot(nil, At(1))), second(ix.AppendActivated(nil, At(1))), second(ix.AppendDeactivated(nil, At(1))),
		second(ix.AppendContacts(nil, 1, 2, At(1))),
	} {
		require.ErrorIs(t, err, ErrClosed, i)
	}
}

func TestBadArguments(t *testing.T) {
	ix := open(t, create(t, Options{}, []row{{"7", "8", 1, 5}}))
	_, err := ix.Lookup("007")
	require.ErrorIs(t, err, ErrUnknownVertex)
	require.ErrorContains(t, err, `"007"`)
	kept, err := ix.AppendOut([]Vertex{4}, 2, Always())
	require.ErrorIs(t, err, ErrUnknownVertex)
	require.Equal(t, []Vertex{4}, kept)
	_, err = ix.HasEdge(0, AnyVertex, Always())
	require.ErrorIs(t, err, ErrUnknownVertex)
	for _, w := range []Window{During(5, 5), Throughout(6, 5)} {
		_, err = ix.AppendSnapshot(nil, w)
		require.ErrorIs(t, err, ErrWindow)
	}
}

func TestAPanicInTheCallersLoopIsNotDamage(t *testing.T) {
	ix := open(t, create(t, Options{}, []row{{"a", "b", 1, 5}}))
	require.Panics(t, func() {
		for c, err := range ix.Contacts(Always()) {
			require.NoError(t, err)
			_ = []int{0}[c.Target]
		}
	})
}
