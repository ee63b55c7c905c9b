package csa

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/rowfilter"
	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// load is what a query at the start of a random contact, about its source, meets.
type load struct {
	degree float64 // contacts of the source
	active float64 // contacts that are active
	ends   float64 // distinct times at which those end, at most
	sample []int   // the rows that this was measured on
}

const loadSamples = 2048

func measureLoad(t *layout.Table) load {
	var l load
	samples := min(loadSamples, t.Len())
	for i := range samples {
		row := i * t.Len() / samples
		c := t.Contact(row)
		lo, _ := slices.BinarySearch(t.Source, c.Source)
		hi, _ := slices.BinarySearch(t.Source, c.Source+1)
		// On average, as many are active at a start as start during a contact.
		after, _ := slices.BinarySearch(t.Starts, c.End)
		ticks := float64(after-int(t.Start[row])) / float64(samples)
		l.degree, l.active, l.ends = l.degree+float64(hi-lo)/float64(samples), l.active+ticks*float64(t.Len())/float64(len(t.Starts)), l.ends+2*ticks
		l.sample = append(l.sample, row)
	}
	return l
}

// Time is cut into cells that each hold as many starts. A cover is a run of
// cells, and a contact's tag is the shortest chosen cover around it.
const cells = 32

type cover struct{ first, last int }

func (c cover) len() int               { return c.last - c.first + 1 }
func (c cover) holds(inner cover) bool { return c.first <= inner.first && inner.last <= c.last }

// encodeTags returns the tags, or nothing if they would not be worth four bits a
// row: if `out` has a cheap way in from the time side, or they rule out too little.
func encodeTags(t *layout.Table, l load) []byte {
	untagged := min(l.degree*(costAccess+2*costScan), 2*l.active*costScan, l.ends*costSearch)
	cost := func(walked float64) float64 { return l.degree * (2*costScan + 2*costAccess*walked) }
	if untagged < 4*costSearch || untagged < 1.5*cost(1.0/rowfilter.Tags) {
		return nil
	}
	var cuts []int64 // the first start of each cell but the first
	for _, row := range l.sample {
		cuts = append(cuts, t.Starts[t.Start[row]])
	}
	slices.Sort(cuts)
	for cell := 1; cell < cells; cell++ {
		cuts[cell-1] = cuts[cell*len(l.sample)/cells]
	}
	cuts = cuts[:cells-1]
	startCells, endCells := cellsOf(t.Starts, cuts, 0), cellsOf(t.Ends, cuts, 1)
	cellsAt := func(row int) (first, last byte) {
		first, last = startCells[t.Start[row]]%cells, cells-1
		if t.End != nil { // otherwise all are open
			last = endCells[t.End[row]] % cells
		}
		return first, last
	}

	var counts [cells][cells]int
	for _, row := range l.sample {
		first, last := cellsAt(row)
		counts[first][last]++
	}
	covers := chooseCovers(&counts)
	tagOf, total := assignCovers(covers[:], &counts)
	walked := float64(total) / cells / float64(len(l.sample))
	if untagged < 1.5*cost(walked) {
		return nil
	}

	data := wire.AppendInts(nil, int(math.Ceil(256*walked)))
	bounds := slices.Concat([]int64{math.MinInt64}, cuts, []int64{layout.Forever})
	for _, c := range covers {
		data = wire.AppendInts(data, bounds[c.first], bounds[c.last+1])
	}
	data, nibbles := extend(wire.AppendInts(data, tagBytes(uint32(t.Len()))), tagBytes(uint32(t.Len())))
	clear(nibbles)
	parallel.Ranges((t.Len()+1)/2, func(lo, hi int) {
		for row := 2 * lo; row < min(2*hi, t.Len()); row++ {
			first, last := cellsAt(row)
			nibbles[row/2] |= tagOf[first][last] << (row % 2 * 4)
		}
	})
	return data
}

// cellsOf returns the cell of each of the sorted times, less back: for an end,
// that of the last active tick.
func cellsOf(times, cuts []int64, back int64) []byte {
	of, cell := make([]byte, len(times)), 0
	for i, t := range times {
		for cell < len(cuts) && cuts[cell] <= t-back {
			cell++
		}
		of[i] = byte(cell)
	}
	return of
}

// assignCovers gives each run of cells the shortest cover that holds it, of which
// the first must hold all, and adds up their lengths over the counted contacts.
func assignCovers(covers []cover, counts *[cells][cells]int) (tagOf [cells][cells]byte, total int) {
	for first := range cells {
		for last := first; last < cells; last++ {
			best := 0
			for tag, c := range covers {
				if c.holds(cover{first, last}) && c.len() < covers[best].len() {
					best = tag
				}
			}
			tagOf[first][last], total = byte(best), total+counts[first][last]*covers[best].len()
		}
	}
	return tagOf, total
}

// chooseCovers starts from the best set of evenly spaced covers, and then swaps
// each in turn for the one that saves the most.
func chooseCovers(counts *[cells][cells]int) [rowfilter.Tags]cover {
	var best [rowfilter.Tags]cover
	least := math.MaxInt
	for length := 2; length <= cells/2; length++ {
		covers := [rowfilter.Tags]cover{{0, cells - 1}}
		for i := range rowfilter.Tags - 1 {
			first := i * (cells - length) / (rowfilter.Tags - 2)
			covers[i+1] = cover{first, first + length - 1}
		}
		if _, total := assignCovers(covers[:], counts); total < least {
			best, least = covers, total
		}
	}
	for turn := range 2 * (rowfilter.Tags - 1) {
		tag := 1 + turn%(rowfilter.Tags-1)
		best[tag] = best[0]
		best[tag] = mostUsefulCover(best[:], counts)
	}
	return best
}

func mostUsefulCover(covers []cover, counts *[cells][cells]int) (best cover) {
	tagOf, _ := assignCovers(covers, counts)
	var saved [cells][cells]int
	for from := range cells {
		for to := from; to < cells; to++ {
			count, length := counts[from][to], covers[tagOf[from][to]].len()
			// Every shorter cover that holds the run saves the difference.
			for first := max(to-length+2, 0); first <= from && count > 0; first++ {
				for last := to; last < min(first+length-1, cells); last++ {
					saved[first][last] += count * (length - cover{first, last}.len())
				}
			}
		}
	}
	for first := range cells {
		for last := first; last < cells; last++ {
			if saved[first][last] > saved[best.first][best.last] {
				best = cover{first, last}
			}
		}
	}
	return best
}
