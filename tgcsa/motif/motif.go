// Package motif counts the temporal motifs of Paranjape, Benson and Leskovec,
// "Motifs in Temporal Networks": the triples of contacts on two or three vertices
// whose starts strictly increase, with the last at most delta after the first.
// Self-loops take no part.
//
// One idea counts all 36. Take two contacts x and y, with x earlier by at most
// delta, and let R(t) be the number of contacts in a third list that start before
// t. The contacts of that list which complete a motif number
//
//	R(x) − R(y − delta)          before both,
//	R(y) − R(x + 1)              between them,
//	R(x + delta + 1) − R(y + 1)  after both.
//
// Each term depends on x alone or on y alone. So pairs are never listed: every
// contact adds its terms once, times the number of its partners. For a star, x and
// y lie on one edge and the third list is the rest of the centre's contacts. For
// a triangle they lie on the two quieter sides.
//
// With m contacts, stars take O(m log m) time and triangles O(m√m log m) at worst,
// whatever delta is. Vertices are taken in blocks that fit the memory allowed.
package motif

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/tgcsa/tgcsa/tgcsa"
)

var (
	// ErrUndirected means that the index has no directions to tell motifs apart by.
	ErrUndirected = errors.New("motifs need a directed index")
	// ErrMemory means that [Options.Memory] cannot hold the vertices, or the contacts of the busiest.
	ErrMemory = errors.New("too little memory to count motifs")
)

// Options say what a count may use. They do not change its result.
type Options struct {
	// Memory is the most bytes to hold at once; the default is 4 GiB. Contacts that
	// do not fit go through temporary files.
	Memory int64
	// TempDir is the folder for those files; the default is the system's.
	TempDir string
	// Progress, if set, is called on the caller's goroutine as the work advances.
	Progress func(done, total int64)
}

const defaultMemory = 4 << 30

// Count counts the motifs among the selected contacts, on all cores. Delta is in ticks.
func Count(ctx context.Context, s *tgcsa.Selection, delta int64, options Options) (table Table, err error) {
	err = withCounter(ctx, s, delta, options, false, func(c *counter) error {
		table, err = c.total()
		return err
	})
	return table, err
}

// PerVertex visits, in order, each vertex that has a selected contact with another,
// and gives it the motifs in which it meets every other vertex: a star counts for
// its centre, a motif on two vertices for both, and a triangle for all three.
// The table is valid during the visit. An error from visit ends the count.
func PerVertex(ctx context.Context, s *tgcsa.Selection, delta int64, options Options, visit func(tgcsa.Vertex, *Table) error) error {
	return withCounter(ctx, s, delta, options, true, func(c *counter) error {
		return c.perVertex(func(v uint32, t *Table) error { return visit(tgcsa.Vertex(v), t) })
	})
}

// withCounter reads the selection into a counter, and runs it.
func withCounter(ctx context.Context, s *tgcsa.Selection, delta int64, options Options, perVertex bool, run func(*counter) error) error {
	ix := s.Index()
	switch {
	case ix.Undirected():
		return ErrUndirected
	case delta < 0:
		return fmt.Errorf("%w: delta must not be negative", tgcsa.ErrOptions)
	case options.Memory < 0:
		return fmt.Errorf("%w: the memory must not be negative", tgcsa.ErrOptions)
	}
	vertices, err := ix.VertexCount()
	if err != nil || vertices == 0 {
		return err
	}
	options.Memory = cmp.Or(options.Memory, defaultMemory)
	c, err := newCounter(ctx, vertices, delta, options, perVertex)
	if err != nil {
		return err
	}
	defer c.log.close()
	if err := c.read(s); err != nil {
		return err
	}
	return run(c)
}

func (c *counter) read(s *tgcsa.Selection) error {
	c.progress.begin(readStage, s.Index().Len())
	options := tgcsa.ScanOptions{Fields: tgcsa.Sources | tgcsa.Targets | tgcsa.Starts, Order: tgcsa.ByStart}
	return s.Scan(c.ctx, options, func(b *tgcsa.Batch) error {
		for i, start := range b.Start[:b.Len] {
			if err := c.add(uint32(b.Source[i]), uint32(b.Target[i]), start); err != nil {
				return err
			}
		}
		c.progress.done.Add(int64(b.Len))
		c.progress.show()
		return nil
	})
}
