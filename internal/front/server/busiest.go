package server

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// This file finds what a drawing shows: the busiest vertices and the edges among them.

// mostCountingWorkers bounds memory, since each has a count for every vertex.
const mostCountingWorkers = 8

// loadsOfBusiest is contactsOfEachVertex, but may count the self-loops twice for a
// vertex that is not among the busiest so many.
func loadsOfBusiest(ctx context.Context, selection *tgcsa.Selection, most int) (load []int64, contacts int64, err error) {
	ix := selection.Index()
	contacts, known, err := selection.QuickCount()
	if err != nil || !known || contacts != ix.Len() {
		return contactsOfEachVertex(ctx, selection)
	}
	load, known, err = ix.QuickDegrees()
	// Taking off a vertex's loops may let another into the top. If that goes on, scan.
	const mostRounds = 8
	exact := map[tgcsa.Vertex]bool{}
	for round := 0; known && err == nil && round < mostRounds; round++ {
		top, _ := busiest(load, most)
		top = slices.DeleteFunc(top, func(v tgcsa.Vertex) bool { return exact[v] })
		if len(top) == 0 {
			return load, contacts, nil
		}
		for i := 0; i < len(top) && err == nil; i++ {
			var loops int64
			loops, err = selection.Between(top[i], top[i]).Count(ctx)
			load[top[i]], exact[top[i]] = load[top[i]]-loops, true
		}
	}
	if err != nil {
		return nil, 0, err
	}
	return contactsOfEachVertex(ctx, selection)
}

// contactsOfEachVertex counts a contact for each of its ends, and a self-loop once.
func contactsOfEachVertex(ctx context.Context, selection *tgcsa.Selection) (load []int64, contacts int64, err error) {
	vertices, err := selection.Index().VertexCount()
	if err != nil {
		return nil, 0, err
	}
	workers := min(runtime.GOMAXPROCS(0), mostCountingWorkers)
	loads, seen := make([][]int64, workers), make([]int64, workers)
	load = make([]int64, vertices)
	loads[0] = load
	err = selection.Scan(ctx, tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets, Workers: workers}, func(batch *tgcsa.Batch) error {
		if loads[batch.Worker] == nil {
			loads[batch.Worker] = make([]int64, vertices)
		}
		own := loads[batch.Worker]
		for i, source := range batch.Source[:batch.Len] {
			own[source]++
			target := batch.Target[i]
			if target != source {
				own[target]++
			}
		}
		seen[batch.Worker] += int64(batch.Len)
		return nil
	})
	contacts = seen[0]
	for worker := 1; worker < workers; worker++ {
		contacts += seen[worker]
		for v, n := range loads[worker] {
			load[v] += n
		}
	}
	return load, contacts, err
}

// busiest returns at most so many vertices, busiest first, and how many have any load.
func busiest(load []int64, most int) (top []tgcsa.Vertex, active int) {
	threshold := int64(0) // what a later vertex must pass to be among them
	trim := func() {
		slices.SortFunc(top, func(a, b tgcsa.Vertex) int { return cmp.Or(cmp.Compare(load[b], load[a]), cmp.Compare(a, b)) })
		if len(top) >= most {
			top, threshold = top[:most], load[top[most-1]]
		}
	}
	for v, contacts := range load {
		if contacts > 0 {
			active++
		}
		if contacts > threshold {
			top = append(top, tgcsa.Vertex(v))
		}
		if len(top) == 2*most {
			trim()
		}
	}
	trim()
	return top, active
}

// linksAmong returns the edges that join drawn vertices, in the order of edges. It
// reads only the contacts of those.
func linksAmong(ctx context.Context, selection *tgcsa.Selection, drawn []tgcsa.Vertex, vertices int) ([]link, error) {
	place := make([]uint16, vertices) // from 1, and 0 if not drawn
	for i, v := range drawn {
		place[v] = uint16(i + 1)
	}
	inOrder := slices.Sorted(slices.Values(drawn))
	counts := make([][]int64, len(drawn)) // by source in order, and by the target's place
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, source := range inOrder {
		own := make([]int64, len(drawn)+1)
		counts[i] = own
		group.Go(func() error {
			from := selection.Between(source, tgcsa.AnyVertex)
			return from.Scan(ctx, tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets}, func(batch *tgcsa.Batch) error {
				for at, target := range batch.Target[:batch.Len] {
					if batch.Source[at] == source { // an undirected index gives both ends
						own[place[target]]++
					}
				}
				return nil
			})
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	links := []link{}
	for i, source := range inOrder {
		for _, target := range inOrder {
			contacts := counts[i][place[target]]
			if contacts > 0 {
				links = append(links, link{int(place[source] - 1), int(place[target] - 1), contacts})
			}
		}
	}
	return links, nil
}
