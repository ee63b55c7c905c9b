// Package lossy stores weighted snapshots of a graph, and makes them smaller by
// changing the weights, within a guaranteed error. Edges are always exact.
//
// The snapshots are a sparse tensor of source × target × time, whose places and
// values are arithmetic-coded, so fewer distinct weights take fewer bits.
// [Tensor.Compress] clusters the weights and gives each cluster its mean, for as
// long as a property of every snapshot, by default its mean shortest path, stays
// within the bound.
//
// The method is the published MaxErrComp, for the lossy compression of weighted
// dynamic graphs.
package lossy

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/store/labels"
	"github.com/tgcsa/tgcsa/internal/store/wholefile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Options are fixed when a tensor is made.
type Options struct {
	// Undirected makes (u, v) and (v, u) one edge.
	Undirected bool
}

// A cell is the place of a weight: ranks of two labels and of a time.
type cell struct{ source, target, snapshot uint32 }

// Tensor holds a whole-number weight for each edge of each snapshot. It never
// changes, and is safe for concurrent use.
type Tensor struct {
	dictionary *labels.Dictionary
	stored     []byte // the dictionary's bytes
	undirected bool
	clock      tgcsa.Clock
	ticks      []int64 // of the snapshots, ascending
	cells      []cell  // by source, then target, then snapshot
	weights    []int64 // of the cells
	maxError   float64
	reached    float64
}

// Builder collects the rows of a Tensor, at 32 bytes each.
type Builder struct {
	options Options
	labels  labels.Set
	rows    []row
}

type row struct {
	source, target uint32
	whole          int64 // of the time, and in Build its tick
	nanos          int32
	weight         int64
}

// NewBuilder returns an empty Builder.
func NewBuilder(options Options) *Builder { return &Builder{options: options} }

// Add adds weight to an edge at a time. An edge of weight 0 is still an edge. A
// label has from 1 byte to 64 KiB, and is not retained.
func (b *Builder) Add(source, target string, at tgcsa.Time, weight int64) error {
	switch {
	case weight < 0:
		return fmt.Errorf("the weight %d is negative", weight)
	case at.Nanos < 0 || at.Nanos >= 1e9:
		return fmt.Errorf("a time needs 0 to 999999999 nanos, not %d", at.Nanos)
	case len(b.rows) == math.MaxInt32:
		return fmt.Errorf("there are more than %d rows, which is the limit", math.MaxInt32)
	}
	u, v, err := wholefile.AddPair(&b.labels, source, target)
	if err == nil {
		b.rows = append(b.rows, row{u, v, at.Whole, at.Nanos, weight})
	}
	return err
}

var errClock = errors.New("a clock needs 0 to 9 decimals and a positive step")

func validClock(c tgcsa.Clock) bool { return c.Decimals >= 0 && c.Decimals <= 9 && c.Step >= 0 }

// Build returns the exact tensor, and empties the Builder. Each tick of the
// clock that has a row is a snapshot, in which the weights of an edge add up.
func (b *Builder) Build(clock tgcsa.Clock) (*Tensor, error) {
	if !validClock(clock) {
		return nil, errClock
	}
	t := &Tensor{undirected: b.options.Undirected, clock: clock}
	var ranks []uint32
	t.dictionary, t.stored, ranks = wholefile.Freeze(&b.labels)
	rows := b.rows
	*b = Builder{options: b.options}
	ticks := make([]int64, len(rows))
	for i, r := range rows {
		tick, exact := clock.Floor(tgcsa.Time{Whole: r.whole, Nanos: r.nanos})
		if tick == tgcsa.Forever || tick == math.MinInt64 && !exact {
			return nil, fmt.Errorf("the time %d does not fit 64 bits in ticks of %s; use longer ticks", r.whole, clock)
		}
		u, v := ranks[r.source], ranks[r.target]
		if t.undirected && v < u {
			u, v = v, u
		}
		rows[i], ticks[i] = row{source: u, target: v, whole: tick, weight: r.weight}, tick
	}
	t.ticks = distinct(ticks)
	slices.SortFunc(rows, func(a, b row) int {
		return cmp.Or(cmp.Compare(a.source, b.source), cmp.Compare(a.target, b.target), cmp.Compare(a.whole, b.whole))
	})
	for _, r := range rows {
		snapshot, _ := slices.BinarySearch(t.ticks, r.whole)
		c, last := cell{r.source, r.target, uint32(snapshot)}, len(t.cells)-1
		if last < 0 || t.cells[last] != c {
			t.cells, t.weights = append(t.cells, c), append(t.weights, r.weight)
		} else if t.weights[last] += r.weight; t.weights[last] < 0 {
			return nil, fmt.Errorf("the weights from %q to %q at %s add up to 2^63 or more", t.label(c.source), t.label(c.target), clock.Format(r.whole))
		}
	}
	return t, nil
}

// distinct returns the distinct values in order.
func distinct(values []int64) []int64 {
	return slices.Clone(slices.Compact(slices.Sorted(slices.Values(values))))
}

func (t *Tensor) label(rank uint32) string { return string(t.dictionary.AppendLabel(nil, rank)) }

// Entry is the weight of one edge in one snapshot.
type Entry struct {
	Source, Target string
	Tick           int64 // of the clock in Info
	Weight         int64
}

// Entries yields every entry by source, target and time. Labels sort as numbers
// if all are plain numbers, and otherwise by bytes. An undirected edge has its
// smaller vertex first.
func (t *Tensor) Entries() iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		var e Entry
		for i, c := range t.cells {
			if i == 0 || !sameEdge(c, t.cells[i-1]) {
				e.Source, e.Target = t.label(c.source), t.label(c.target)
			}
			e.Tick, e.Weight = t.ticks[c.snapshot], t.weights[i]
			if !yield(e) {
				return
			}
		}
	}
}

func sameEdge(a, b cell) bool { return a.source == b.source && a.target == b.target }

// Info describes a tensor.
type Info struct {
	Vertices   int
	Edges      int // distinct ones, over all snapshots
	Snapshots  int
	Entries    int
	Weights    int // distinct ones
	Undirected bool
	Clock      tgcsa.Clock
	// MaxError is the bound that Compress was given, and Error the largest
	// relative error of a snapshot. Both are 0 for an exact tensor.
	MaxError, Error float64
}

// Info describes the tensor.
func (t *Tensor) Info() Info {
	s := Info{
		Vertices: t.dictionary.Len(), Snapshots: len(t.ticks), Entries: len(t.cells), Weights: len(distinct(t.weights)),
		Undirected: t.undirected, Clock: t.clock, MaxError: t.maxError, Error: t.reached,
	}
	for i, c := range t.cells {
		if i == 0 || !sameEdge(c, t.cells[i-1]) {
			s.Edges++
		}
	}
	return s
}
