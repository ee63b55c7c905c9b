package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/testkit/generate"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// large is a generated graph, built from text by the real command.
type large struct {
	contacts int
	text     string
	path     string
	bytes    int64
	build    usage
}

func (r *run) buildLarge(ctx context.Context, name string, contacts int, flags ...string) (large, error) {
	graph, err := generate.Find(name)
	if err != nil {
		return large{}, err
	}
	l := large{contacts: contacts, path: filepath.Join(r.dir, fmt.Sprint(name, contacts, ".tg"))}
	l.text, err = r.writeText("contacts.txt", graph.Contacts(contacts, 1))
	if err != nil {
		return l, err
	}
	return l, r.rebuild(ctx, &l, flags...)
}

func (r *run) rebuild(ctx context.Context, l *large, flags ...string) (err error) {
	l.build, err = r.command(ctx, append([]string{"build", l.text, "-o", l.path, "--force"}, flags...)...)
	if err == nil {
		l.bytes, err = fileSize(l.path)
	}
	return err
}

func (l large) bits() string { return fmt.Sprintf("%.1f", float64(8*l.bytes)/float64(l.contacts)) }

func (l large) buildNanos() string {
	return fmt.Sprintf("%.0f", float64(l.build.elapsed)/float64(l.contacts))
}

// instantTimings times each query at the starts of random contacts, within the
// given share of the lifetime. It draws those through the index's own queries, as
// listing them all would take minutes.
func instantTimings(ctx context.Context, path string, share float64) ([]request.Timing, error) {
	ix, err := tgcsa.Open(path)
	if err != nil {
		return nil, err
	}
	defer ix.Close()
	random := rand.New(rand.NewPCG(1, 1))
	from, to := ix.Lifetime()
	to = from + int64(math.Ceil(share*float64(to-from)))
	var queries []request.Query
	var edges []tgcsa.Edge
	for drawn := 0; drawn < 2000; {
		at := tgcsa.At(from + random.Int64N(to-from))
		edges, err = ix.AppendActivated(edges[:0], at)
		if err != nil {
			return nil, err
		}
		if len(edges) == 0 {
			continue
		}
		e := edges[random.IntN(len(edges))]
		queries = append(queries, request.Query{Op: request.Edge, U: e.Source, V: e.Target, Window: at},
			request.Query{Op: request.Out, U: e.Source, Window: at}, request.Query{Op: request.In, U: e.Target, Window: at})
		drawn++
		if drawn%20 == 0 {
			queries = append(queries, request.Query{Op: request.Activated, Window: at}, request.Query{Op: request.Deactivated, Window: at})
		}
		if drawn%400 == 0 {
			queries = append(queries, request.Query{Op: request.Snapshot, Window: at})
		}
	}
	return request.Time(ctx, ix, queries)
}

// paperGraphs builds I.Comm.Net and Powerlaw at a tenth of their size and in full.
func (r *run) paperGraphs(ctx context.Context) error {
	rows := [][]string{{"graph", "contacts", "bits", "vb 256", "huffrle 256", "ef", "build ns", "peak B", "edge ns", "out", "in", "activated", "deactivated", "snapshot"}}
	for _, graph := range generate.Graphs[:2] {
		for _, contacts := range []int{graph.FullSize / r.shrink / 10, graph.FullSize / r.shrink} {
			l, err := r.buildLarge(ctx, graph.Name, contacts)
			if err != nil {
				return err
			}
			timings, err := instantTimings(ctx, l.path, 1)
			if err != nil {
				return err
			}
			row := []string{graph.Name, fmt.Sprint(contacts), l.bits()}
			for _, flags := range [][]string{{"--sample", "256"}, {"--psi", "huffrle", "--sample", "256"}, {"--psi", "ef"}} {
				other := l
				if err := r.rebuild(ctx, &other, flags...); err != nil {
					return err
				}
				row = append(row, other.bits())
			}
			row = append(row, l.buildNanos(), fmt.Sprintf("%.0f", float64(l.build.peak)/float64(contacts)))
			for _, t := range timings {
				row = append(row, fmt.Sprintf("%.0f", t.Nanos*float64(t.Queries)/float64(max(t.Results, 1))))
			}
			rows = append(rows, row)
		}
	}
	fmt.Fprintln(r.out, "bits, build time and peak memory are for each contact; query times are nanoseconds for each result")
	return r.table(rows)
}
