// Package starzip archives how often each pair of vertices met. It keeps no
// times and no directions, and is made to be small rather than to be queried.
//
// The graph is shattered into stars: each pair goes to its vertex of higher
// degree, the core, and the other vertex is a leaf of that core. Vertices are
// renumbered so that the busy ones are close together, and each star becomes a
// list of differences in the 0x1 code, which has bytes for runs of 0 (the same
// leaf again), runs of 1 (the next leaf) and any other difference x.
//
// Pairs arrive in batches. A pair that touches a core joins that core's star,
// and only the blocks of such stars are written again. The others are link
// edges, which are shattered into new stars at the end.
//
// The method is from "StarZIP: Streaming Graph Compression Technique for Data
// Archiving" by Dolgorsuren, Khan, Rasel and Lee.
package starzip

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
)

// Order is a way to number the vertices. It changes the size and nothing else.
type Order int

const (
	// ACF numbers all cores first, and then the leaves.
	ACF Order = iota + 1
	// CFL numbers a core, then its leaves, then the next core.
	CFL
)

// String returns "acf" or "cfl".
func (o Order) String() string {
	switch o {
	case ACF:
		return "acf"
	case CFL:
		return "cfl"
	}
	return fmt.Sprintf("Order(%d)", int(o))
}

// Options are fixed when an archive is made.
type Options struct {
	// Order is ACF for a new archive unless it is CFL.
	Order Order
}

// Archive counts the occurrences of undirected pairs. It is not safe for
// concurrent use: even methods that only read first end the current batch.
type Archive struct {
	order  Order
	labels *labels.Set // its ids number the vertices in order of arrival
	nodes  []uint32    // for each id its number in the stars, or 0 until its batch ends
	ids    []uint32    // for each number from 1 its id: the paper's TraceNode table
	cores  []uint32    // the id of each star's core, in stored order
	blocks []block
	pairs  int
	total  int64
	batch  counter
	// waiting has pairs of numeric labels that are not in the batch yet.
	waiting []uint64
}

// New returns an empty archive.
func New(options Options) *Archive {
	if options.Order != CFL {
		options.Order = ACF
	}
	return &Archive{order: options.Order, labels: new(labels.Set)}
}

// Add records in the current batch that u and v met count more times. A count
// of 0 records nothing. A label has from 1 byte to 64 KiB, and is not retained.
func (a *Archive) Add(u, v string, count int64) error {
	switch {
	case count < 0:
		return fmt.Errorf("a pair cannot occur %d times", count)
	case count > math.MaxInt64-a.total:
		return errors.New("the archive would hold 2^63 occurrences or more, which is past its limit")
	case count == 0:
		return nil
	}
	x, plainU := labels.Number(u)
	y, plainV := labels.Number(v)
	if plainU && plainV && count == 1 && a.labels.Len() < labels.MaxCount-maxWaiting {
		a.waiting, a.total = append(a.waiting, x, y), a.total+1
		if len(a.waiting) == maxWaiting {
			a.admitWaiting()
		}
		return nil
	}
	a.admitWaiting()
	first, second, err := wholefile.AddPair(a.labels, u, v)
	if err != nil {
		return err
	}
	a.batch.add(pairKey(min(first, second), max(first, second)), uint64(count))
	a.total += count
	return nil
}

const maxWaiting = 1024

// admitWaiting looks up the waiting pairs together, which is faster than one by one.
func (a *Archive) admitWaiting() {
	_ = a.labels.AddNumbers(a.waiting) // Add saw to it that there is room
	for i := 0; i < len(a.waiting); i += 2 {
		x, y := uint32(a.waiting[i]), uint32(a.waiting[i+1])
		a.batch.add(pairKey(min(x, y), max(x, y)), 1)
	}
	a.waiting = a.waiting[:0]
}

// Info describes an archive.
type Info struct {
	Vertices    int
	Pairs       int   // distinct ones
	Occurrences int64 // the sum of their counts
	Stars       int
	Blocks      int
	Order       Order
}

// Info describes the archive as it is now.
func (a *Archive) Info() Info {
	a.Flush()
	return Info{len(a.ids), a.pairs, a.total, len(a.cores), len(a.blocks), a.order}
}

// Pair is two vertices, the smaller first, and how often they met.
type Pair struct {
	Source, Target string
	Count          int64
}

// Pairs yields every pair in label order: as numbers if all labels are plain
// numbers, and otherwise by bytes. Sorting them takes 32 bytes a pair.
func (a *Archive) Pairs() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		a.Flush()
		dictionary, _, ranks := wholefile.Freeze(a.labels)
		all := a.unpack(ranks)
		var pair Pair
		var label []byte
		for i, key := range all.keys {
			u, v := ends(key)
			if i == 0 || all.keys[i-1]>>32 != key>>32 {
				pair.Source = string(dictionary.AppendLabel(label[:0], u))
			}
			label = dictionary.AppendLabel(label[:0], v)
			pair.Target, pair.Count = string(label), int64(all.counts[i])
			if !yield(pair) {
				return
			}
		}
	}
}

// unpack returns the stored pairs in order, with each id replaced by its rank.
func (a *Archive) unpack(ranks []uint32) counted {
	all := counted{make([]uint64, 0, a.pairs), make([]uint64, 0, a.pairs)}
	for core, leaves := range starsOf(a.blocks, uint32(len(a.ids))) {
		u := ranks[a.ids[core-1]]
		for _, l := range leaves {
			v := ranks[a.ids[l.node-1]]
			all.append(pairKey(min(u, v), max(u, v)), l.count)
		}
	}
	radix.SortWith(all.keys, all.counts)
	return all
}

// Repack shatters the whole graph afresh, as if it had come in one batch. Stars
// and numbers follow the degrees of the batch that brought them, so this makes
// an archive of many batches smaller. An order of 0 keeps the archive's own.
func (a *Archive) Repack(order Order) {
	a.Flush()
	if order == ACF || order == CFL {
		a.order = order
	}
	same := make([]uint32, a.labels.Len())
	for id := range same {
		same[id] = uint32(id)
	}
	a.batch = counter{folded: a.unpack(same)}
	a.nodes, a.ids, a.cores, a.blocks, a.pairs = nil, nil, nil, nil, 0
	a.Flush()
}
