package tgcsa

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
	"sort"

	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// timeSorted holds each vertex's contacts, at either end, in the order of [Selection.Last].
type timeSorted struct {
	bounds []int // vertex v has the places bounds[v] up to bounds[v+1]
	other  []Vertex
	start  []int64
	end    []int64 // nil if every contact lasts one tick
	row    []int64 // nil if rows have no numbers
	// landmarks are the starts at every landmarkStep-th place. They stay in the cache,
	// and leave a search only the lines next to its answer to wait for.
	landmarks []int64
}

const landmarkStep = 16

func landmarksBefore(place int) int { return (place + landmarkStep - 1) / landmarkStep }

// inbound marks, while sorting, the other end of a contact as its source.
const inbound Vertex = 1 << 31

func (ix *Index) sortByTime(ctx context.Context, vertices int) (*timeSorted, error) {
	// Each bound is stored one place late, and moves on to the vertex's end as that fills.
	t := &timeSorted{bounds: make([]int, vertices+2)}
	all, err := ix.Select(Always())
	if err != nil {
		return nil, err
	}
	options := ScanOptions{Fields: Sources | Targets}
	if err := all.Scan(ctx, options, t.count); err != nil {
		return nil, err
	}
	for v := 1; v < len(t.bounds); v++ {
		t.bounds[v] += t.bounds[v-1]
	}
	places := t.bounds[vertices+1]
	t.other, t.start = heaptune.Large[Vertex](places), heaptune.Large[int64](places)
	options = ScanOptions{Fields: Sources | Targets | Starts, Order: ByStart}
	if !ix.oneTickEach() {
		options.Fields |= Ends
		t.end = heaptune.Large[int64](places)
	}
	if ix.rowColumn() >= 0 {
		options.Columns = []int{ix.rowColumn()}
		t.row = heaptune.Large[int64](places)
	}
	if err := all.Scan(ctx, options, t.place); err != nil {
		return nil, err
	}
	parallel.Ranges(vertices, func(from, to int) {
		ties := &tiedContacts{timeSorted: t}
		for v := from; v < to && ctx.Err() == nil; v++ {
			ties.settle(Vertex(v))
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t.landmarks = make([]int64, landmarksBefore(places))
	for i := range t.landmarks {
		t.landmarks[i] = t.start[i*landmarkStep]
	}
	return t, nil
}

func (t *timeSorted) count(b *Batch) error {
	for i, source := range b.Source[:b.Len] {
		t.bounds[source+2]++
		if b.Target[i] != source {
			t.bounds[b.Target[i]+2]++
		}
	}
	return nil
}

func (t *timeSorted) place(b *Batch) error {
	put := func(v, other Vertex, i int) {
		at := t.bounds[v+1]
		t.bounds[v+1]++
		t.other[at], t.start[at] = other, b.Start[i]
		if t.end != nil {
			t.end[at] = b.End[i]
		}
		if t.row != nil {
			t.row[at] = rowNumber(&b.Columns[0], i)
		}
	}
	for i, source := range b.Source[:b.Len] {
		put(source, b.Target[i], i)
		if b.Target[i] != source {
			put(b.Target[i], source|inbound, i)
		}
	}
	return nil
}

func rowNumber(rows *column.Vector, i int) int64 {
	mantissas, scale, ok := rows.Mantissas()
	if ok && scale == 0 {
		return mantissas[i]
	}
	row, _ := rows.Value(i).Int64()
	return row
}

// tiedContacts sorts the contacts of a vertex that start at one time.
type tiedContacts struct {
	*timeSorted
	vertex   Vertex
	from, to int
}

// settle orders the ties of a vertex, and removes the inbound marks.
func (t *tiedContacts) settle(v Vertex) {
	t.vertex = v
	first, last := t.bounds[v], t.bounds[v+1]
	for t.from = first; t.from < last; t.from = t.to {
		t.to = t.from + 1
		for t.to < last && t.start[t.to] == t.start[t.from] {
			t.to++
		}
		if t.Len() > 1 {
			sort.Sort(t)
		}
	}
	for at := first; at < last; at++ {
		t.other[at] &^= inbound
	}
}

func (t *tiedContacts) Len() int { return t.to - t.from }

func (t *tiedContacts) Less(i, j int) bool {
	i, j = t.from+i, t.from+j
	if t.row != nil && t.row[i] != t.row[j] {
		return t.row[i] < t.row[j]
	}
	order := cmp.Compare(t.edge(i), t.edge(j))
	return order < 0 || order == 0 && t.end != nil && t.end[i] < t.end[j]
}

// edge is a contact's source and target in one number.
func (t *tiedContacts) edge(at int) uint64 {
	if t.other[at]&inbound != 0 {
		return uint64(t.other[at]&^inbound)<<32 | uint64(t.vertex)
	}
	return uint64(t.vertex)<<32 | uint64(t.other[at])
}

func (t *tiedContacts) Swap(i, j int) {
	i, j = t.from+i, t.from+j
	t.other[i], t.other[j] = t.other[j], t.other[i]
	for _, values := range [...][]int64{t.end, t.row} {
		if values != nil {
			values[i], values[j] = values[j], values[i]
		}
	}
}

// searchesAtOnce is how many binary searches advance together, so that their cache misses overlap.
const searchesAtOnce = 32

// answer appends the answers to dst.
func (t *timeSorted) answer(dst *Recents, vertices []Vertex, before []int64, k int) {
	var ends [searchesAtOnce]int
	for len(vertices) > 0 {
		n := min(len(vertices), searchesAtOnce)
		t.search(ends[:n], vertices[:n], before[:n])
		t.copyRuns(dst, ends[:n], vertices[:n], k)
		vertices, before = vertices[n:], before[n:]
	}
}

// search finds, for each vertex, the first place whose contact does not start before its time.
func (t *timeSorted) search(places []int, vertices []Vertex, before []int64) {
	var widths [searchesAtOnce]int
	for i, v := range vertices {
		places[i] = landmarksBefore(t.bounds[v])
		widths[i] = landmarksBefore(t.bounds[v+1]) - places[i]
	}
	bisect(t.landmarks, places, &widths, before)
	for i, v := range vertices {
		landmark := places[i] * landmarkStep
		places[i] = max(landmark-landmarkStep+1, t.bounds[v])
		widths[i] = min(landmark, t.bounds[v+1]) - places[i]
	}
	bisect(t.start, places, &widths, before)
}

// bisect moves each place past the starts, within its width, that are before its time.
func bisect(starts []int64, places []int, widths *[searchesAtOnce]int, before []int64) {
	widest := 0
	for _, width := range widths {
		widest |= width
	}
	for range bits.Len(uint(widest)) {
		for i, place := range places {
			// No branch depends on a load. A finished search has no width, and stays put.
			width := widths[i]
			probe := starts[min(place+width>>1, len(starts)-1)]
			_, earlier := bits.Sub64(uint64(probe)^1<<63, uint64(before[i])^1<<63, 0)
			places[i] = place + (width-width>>1)&-int(earlier)
			widths[i] = width >> 1
		}
	}
}

// copyRuns appends up to k contacts of each vertex, ending at the given places.
func (t *timeSorted) copyRuns(dst *Recents, ends []int, vertices []Vertex, k int) {
	var from [searchesAtOnce]int
	before := len(dst.Other)
	length := before
	for i, v := range vertices {
		from[i] = max(ends[i]-k, t.bounds[v])
		length += ends[i] - from[i]
		dst.Bounds = append(dst.Bounds, length)
	}
	dst.Other = appendRuns(dst.Other, length, t.other, from[:], ends)
	dst.Start = appendRuns(dst.Start, length, t.start, from[:], ends)
	if t.row != nil {
		dst.Row = appendRuns(dst.Row, length, t.row, from[:], ends)
	}
	if t.end != nil {
		dst.End = appendRuns(dst.End, length, t.end, from[:], ends)
		return
	}
	dst.End = extend(dst.End, length)
	for i := before; i < length; i++ {
		dst.End[i] = dst.Start[i] + 1
	}
}

// appendRuns appends the runs of values, which brings dst to the given length.
func appendRuns[T Vertex | int64](dst []T, length int, values []T, from, to []int) []T {
	at := len(dst)
	dst = extend(dst, length)
	// Touching both ends of every run first starts all their loads at once.
	var touched T
	for i, end := range to {
		touched |= values[max(end-1, 0)] | values[min(from[i], len(values)-1)]
	}
	if at < length {
		dst[at] = touched // keeps the loads; a run overwrites it
	}
	for i, end := range to {
		at += copy(dst[at:], values[from[i]:end])
	}
	return dst
}

// extend lengthens s, and doubles its room if it has to grow.
func extend[T any](s []T, length int) []T {
	if length > cap(s) {
		s = slices.Grow(s, max(length, 2*cap(s))-len(s))
	}
	return s[:length]
}
