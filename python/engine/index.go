package main

import (
	"context"
	"fmt"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// index is an open index, with what the calls on it share.
type index struct {
	*tgcsa.Index
	limits   limits
	vertices int

	alive  context.Context // ends on close, which stops the calls
	cancel context.CancelFunc

	allLabels    func() (*texts, error)
	numberLabels func() (*numberLabels, error)
	labelsAsked  atomic.Int64
}

var (
	indexes   sync.Map // *index by handle
	errClosed = fmt.Errorf("the index is %w", tgcsa.ErrClosed)
)

func indexOf(handle string) (*index, error) {
	ix, found := indexes.Load(handle)
	if !found {
		return nil, errClosed
	}
	return ix.(*index), nil
}

func (c *call) open() (err error) {
	ix := &index{}
	ix.limits, err = c.takeLimits(limits{})
	if err != nil {
		return err
	}
	ix.Index, err = tgcsa.Open(c.arguments[0])
	if err != nil {
		return err
	}
	ix.LimitRecent(ix.limits.memory)
	ix.alive, ix.cancel = context.WithCancel(context.Background())
	ix.allLabels, ix.numberLabels = sync.OnceValues(ix.readLabels), sync.OnceValues(ix.readNumberLabels)
	indexes.Store(c.handle, ix)
	ix.vertices, err = ix.VertexCount()
	if err != nil {
		return err
	}
	columns := []string{}
	for _, kept := range ix.Columns() {
		columns = append(columns, kept.Name)
	}
	times := timeTypeOf(ix.Clock())
	return c.replyWith(map[string]any{
		"contacts": ix.Len(), "vertices": ix.vertices, "undirected": ix.Undirected(), "columns": columns,
		"numbered": ix.NumbersRows(), "time": times.name, "zone": times.zone,
	})
}

func closeIndex(handle string) error {
	found, open := indexes.LoadAndDelete(handle)
	if !open {
		return nil
	}
	ix := found.(*index)
	ix.cancel()
	return ix.Close()
}

// texts is strings as Arrow lays them out: the i-th is data[offsets[i]:offsets[i+1]].
type texts struct {
	offsets []int64
	data    []byte
}

func (t *texts) at(i int) []byte { return t.data[t.offsets[i]:t.offsets[i+1]] }

// end makes a string of the data since the last.
func (t *texts) end() { t.offsets = append(t.offsets, int64(len(t.data))) }

func (ix *index) readLabels() (all *texts, err error) {
	all = &texts{offsets: make([]int64, 1, ix.vertices+1)}
	err = ix.EachLabel(0, tgcsa.Vertex(ix.vertices), func(_ tgcsa.Vertex, label []byte) bool {
		all.data = append(all.data, label...)
		all.end()
		return true
	})
	return all, err
}

// appendLabels decodes labels one by one, until that has cost as much as decoding them all.
func (ix *index) appendLabels(dst *texts, vertices []tgcsa.Vertex) (err error) {
	if ix.labelsAsked.Add(int64(len(vertices))) < int64(ix.vertices/2) {
		for i := 0; i < len(vertices) && err == nil; i++ {
			dst.data, err = ix.AppendLabel(dst.data, vertices[i])
			dst.end()
		}
		return err
	}
	all, err := ix.allLabels()
	if err != nil {
		return err
	}
	for _, v := range vertices {
		dst.data = append(dst.data, all.at(int(v))...)
		dst.end()
	}
	return nil
}

// numberLabels maps between vertices and their labels, where all are whole numbers.
type numberLabels struct {
	of     []int64
	dense  []tgcsa.Vertex         // by label, with AnyVertex in the gaps
	sparse map[int64]tgcsa.Vertex // in place of dense
}

// readNumberLabels returns nil if a label is no plain whole number from 0.
func (ix *index) readNumberLabels() (*numberLabels, error) {
	all, err := ix.allLabels()
	if err != nil {
		return nil, err
	}
	n, largest := &numberLabels{of: make([]int64, ix.vertices)}, int64(-1)
	for v := range n.of {
		label := string(all.at(v))
		number, err := strconv.ParseInt(label, 10, 64)
		if err != nil || number < 0 || strconv.FormatInt(number, 10) != label {
			return nil, nil
		}
		n.of[v], largest = number, max(largest, number)
	}
	if largest > 8*int64(ix.vertices)+1<<20 {
		n.sparse = make(map[int64]tgcsa.Vertex, len(n.of))
		for v, number := range n.of {
			n.sparse[number] = tgcsa.Vertex(v)
		}
		return n, nil
	}
	n.dense = make([]tgcsa.Vertex, largest+1)
	for number := range n.dense {
		n.dense[number] = tgcsa.AnyVertex
	}
	for v, number := range n.of {
		n.dense[number] = tgcsa.Vertex(v)
	}
	return n, nil
}

func (n *numberLabels) lookup(number int64) (v tgcsa.Vertex, found bool) {
	if uint64(number) < uint64(len(n.dense)) {
		return n.dense[number], n.dense[number] != tgcsa.AnyVertex
	}
	v, found = n.sparse[number]
	return v, found
}
