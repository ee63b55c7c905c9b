package lossy

import (
	"math"
	"math/bits"
	"runtime"
	"slices"

	"github.com/tgcsa/tgcsa/internal/sys/parallel"
)

// Edge is an edge of a Snapshot.
type Edge struct {
	Source, Target int32
	Weight         int64
}

// Snapshot is the graph at one tick. Its vertices are those with an edge then,
// numbered from 0 in label order. An undirected edge is listed once.
type Snapshot struct {
	Tick       int64
	Vertices   int
	Undirected bool
	Edges      []Edge // by source, then target
}

// A Property measures a snapshot. It is called from several goroutines at once,
// must give the same number for the same snapshot, and must not keep or change it.
type Property func(Snapshot) float64

// MeanShortestPath is the default Property: the mean weight of the lightest
// path, over the ordered pairs of different vertices that have a path. It is 0
// if no pair has one.
func MeanShortestPath(s Snapshot) float64 {
	// Adding up by source, in order, makes the result the same on any number of cores.
	totals := make([]pathTotal, s.Vertices)
	if isDense(s.Vertices, len(s.Edges)) {
		floydWarshall(s, totals)
	} else {
		dijkstra(s, totals)
	}
	var all pathTotal
	for _, t := range totals {
		all.length, all.pairs = all.length+t.length, all.pairs+t.pairs
	}
	return all.length / max(all.pairs, 1)
}

type pathTotal struct{ length, pairs float64 }

// searchSteps is about how many inner steps of Floyd-Warshall the searches from
// all n vertices of a connected graph are worth.
func searchSteps(n, edges int) float64 {
	return float64(n) * float64(3*edges+8*n*bits.Len(uint(n)))
}

func matrixSteps(n int) float64 { return float64(n) * float64(n) * float64(n) }

// isDense leaves large snapshots to the searches, which spread over the cores.
func isDense(n, edges int) bool { return n <= 512 && matrixSteps(n) < searchSteps(n, edges) }

// pathSteps estimates the work of MeanShortestPath. A search never leaves its
// component, so a snapshot of many small ones is cheap.
func pathSteps(s Snapshot) (steps float64) {
	if isDense(s.Vertices, len(s.Edges)) {
		return matrixSteps(s.Vertices)
	}
	parents := make([]int32, s.Vertices)
	for v := range parents {
		parents[v] = int32(v)
	}
	root := func(v int32) int32 {
		for parents[v] != v {
			parents[v] = parents[parents[v]]
			v = parents[v]
		}
		return v
	}
	for _, e := range s.Edges {
		parents[root(e.Source)] = root(e.Target)
	}
	vertices, edges := make([]int, s.Vertices), make([]int, s.Vertices)
	for v := range int32(s.Vertices) {
		vertices[root(v)]++
	}
	for _, e := range s.Edges {
		edges[root(e.Source)]++
	}
	for v := range vertices {
		steps += searchSteps(vertices[v], edges[v])
	}
	return steps
}

var unreachable = math.Inf(1)

// arcs calls visit for each direction in which an edge can be crossed.
func (s Snapshot) arcs(visit func(from, to int, length float64)) {
	for _, e := range s.Edges {
		visit(int(e.Source), int(e.Target), float64(e.Weight))
		if s.Undirected {
			visit(int(e.Target), int(e.Source), float64(e.Weight))
		}
	}
}

func floydWarshall(s Snapshot, totals []pathTotal) {
	n := s.Vertices
	matrix := slices.Repeat([]float64{unreachable}, n*n)
	s.arcs(func(from, to int, length float64) { matrix[from*n+to] = min(matrix[from*n+to], length) })
	for via := range n {
		onward := matrix[via*n:][:n]
		for from := range n {
			row := matrix[from*n:][:len(onward)]
			first := row[via]
			if first == unreachable {
				continue
			}
			for to, rest := range onward {
				if first+rest < row[to] {
					row[to] = first + rest
				}
			}
		}
	}
	for from := range n {
		for to, length := range matrix[from*n:][:n] {
			if to != from && length != unreachable {
				totals[from].length += length
				totals[from].pairs++
			}
		}
	}
}

// An arc leads to a vertex. In the queue of a search its length is that of a whole path.
type arc struct {
	length float64
	to     int
}

func dijkstra(s Snapshot, totals []pathTotal) {
	n := s.Vertices
	starts := make([]int, n+2)
	s.arcs(func(from, _ int, _ float64) { starts[from+2]++ })
	for v := range n {
		starts[v+2] += starts[v+1]
	}
	arcs := make([]arc, starts[n+1])
	s.arcs(func(from, to int, length float64) {
		arcs[starts[from+1]] = arc{length, to}
		starts[from+1]++
	})
	workers := min(runtime.GOMAXPROCS(0), 1+n/256)
	parallel.Shares(workers, workers, func(worker, _, _ int) {
		search := search{starts: starts, arcs: arcs, best: slices.Repeat([]float64{unreachable}, n)}
		for source := worker; source < n; source += workers {
			totals[source] = search.from(source)
		}
	})
}

type search struct {
	starts  []int
	arcs    []arc
	best    []float64
	queue   []arc // a binary heap; container/heap would allocate for each push
	settled []int
}

func (s *search) from(source int) (total pathTotal) {
	s.best[source], s.queue, s.settled = 0, append(s.queue, arc{0, source}), s.settled[:0]
	for len(s.queue) > 0 {
		path := s.pop()
		if path.length > s.best[path.to] {
			continue
		}
		total.length, s.settled = total.length+path.length, append(s.settled, path.to)
		for _, a := range s.arcs[s.starts[path.to]:s.starts[path.to+1]] {
			a.length += path.length
			if a.length < s.best[a.to] {
				s.best[a.to] = a.length
				s.push(a)
			}
		}
	}
	for _, v := range s.settled {
		s.best[v] = unreachable
	}
	total.pairs = float64(len(s.settled) - 1)
	return total
}

func (s *search) push(a arc) {
	s.queue = append(s.queue, a)
	i := len(s.queue) - 1
	for ; i > 0 && s.queue[(i-1)/2].length > a.length; i = (i - 1) / 2 {
		s.queue[i] = s.queue[(i-1)/2]
	}
	s.queue[i] = a
}

func (s *search) pop() arc {
	queue, n := s.queue, len(s.queue)-1
	first, last, i := queue[0], queue[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && queue[child+1].length < queue[child].length {
			child++
		}
		if queue[child].length >= last.length {
			break
		}
		queue[i], i = queue[child], child
	}
	queue[i], s.queue = last, queue[:n]
	return first
}
