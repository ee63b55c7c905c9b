package tgcsa

import (
	"slices"
	"sync"

	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Query is one of many that are asked in one call.
type Query struct {
	Source, Target Vertex
	Window         Window
}

// Neighbours is the answers to many queries for neighbours, end to end.
type Neighbours struct {
	Vertices []Vertex
	Ends     []int // where each query's answer ends in Vertices
}

// Of returns the answer to query i.
func (n *Neighbours) Of(i int) []Vertex {
	if i == 0 {
		return n.Vertices[:n.Ends[0]]
	}
	return n.Vertices[n.Ends[i-1]:n.Ends[i]]
}

// AppendHasEdges appends to dst the answer of [Index.HasEdge] to each query. On an
// index that outgrows the processor's cache it is several times as fast, as the
// queries wait for memory together.
func (ix *Index) AppendHasEdges(dst []bool, queries []Query) ([]bool, error) {
	m := manies.Get().(*many)
	defer manies.Put(m)
	answers := dst
	for round := range slices.Chunk(queries, roundLen) {
		answers = append(answers, make([]bool, len(round))...)
		m.found = answers[len(answers)-len(round):]
		err := m.ask(ix, round, askEdge)
		m.found = nil
		if err != nil {
			return dst, err
		}
	}
	return answers, nil
}

// OutMany replaces dst by the answers of [Index.AppendOut] for each query's Source,
// in the same way. After an error dst is empty.
func (ix *Index) OutMany(dst *Neighbours, queries []Query) error {
	return ix.neighboursOfMany(dst, queries, askOut)
}

// InMany is [Index.OutMany] for [Index.AppendIn] and each query's Target.
func (ix *Index) InMany(dst *Neighbours, queries []Query) error {
	return ix.neighboursOfMany(dst, queries, askIn)
}

func (ix *Index) neighboursOfMany(dst *Neighbours, queries []Query, kind askKind) error {
	m := manies.Get().(*many)
	defer manies.Put(m)
	dst.Vertices, dst.Ends = dst.Vertices[:0], dst.Ends[:0]
	for round := range slices.Chunk(queries, roundLen) {
		if err := m.ask(ix, round, kind); err != nil {
			dst.Vertices, dst.Ends = dst.Vertices[:0], dst.Ends[:0]
			return err
		}
		m.gather(dst, ix.space.Load().Len())
	}
	return nil
}

// roundLen is how many queries are sorted by segment at a time.
const roundLen = 1 << 13

type askKind uint8

const (
	askEdge askKind = iota
	askOut
	askIn
)

// many is the working memory of a round of queries.
type many struct {
	kind    askKind
	filters []layout.Filter
	visits  [][]uint32 // for each segment, the queries that it may answer

	found    []bool
	vertices []uint32
	runs     []run
	lastRun  []int32 // for each query, or -1

	// The group that one segment gets at once.
	asked           [layout.BatchedQueries]layout.Filter
	queries         [layout.BatchedQueries]uint32
	answers         [layout.BatchedQueries]bool
	inEnds, outEnds [layout.BatchedQueries]int
}

// run is what one segment gave one query.
type run struct {
	from, to int
	earlier  int32
}

var manies = sync.Pool{New: func() any { return new(many) }}

func (m *many) ask(ix *Index, queries []Query, kind askKind) error {
	m.kind, m.vertices, m.runs = kind, m.vertices[:0], m.runs[:0]
	if err := ix.read(func(*session) error { return m.route(ix, queries) }); err != nil {
		return err
	}
	segment, done := 0, 0
	return ix.read(func(s *session) error {
		for ; segment < len(m.visits); segment, done = segment+1, 0 {
			for visits := m.visits[segment]; done < len(visits); {
				group := visits[done:min(done+layout.BatchedQueries, len(visits))]
				if err := m.askGroup(ix, s, &ix.segments[segment], group); err != nil {
					return err
				}
				done += len(group)
			}
		}
		return nil
	})
}

// route checks the queries, and finds the segments of each.
func (m *many) route(ix *Index, queries []Query) error {
	m.filters, m.lastRun = reuse.Resized(m.filters, len(queries)), reuse.Resized(m.lastRun, len(queries))
	m.visits = reuse.Resized(m.visits, len(ix.segments))
	for i := range m.visits {
		m.visits[i] = m.visits[i][:0]
	}
	for i := range queries {
		source, target := queries[i].Source, queries[i].Target
		switch m.kind {
		case askOut:
			target = source
		case askIn:
			source = target
		}
		span, err := queries[i].Window.span()
		if err == nil {
			_, err = ix.spaceWith(source, target)
		}
		if err != nil {
			return err
		}
		m.filters[i], m.lastRun[i] = layout.Filter{Source: uint32(source), Target: uint32(target), Span: span}, -1
		lo, hi := ix.rangeAround(span)
		for segment := lo; segment < hi; segment++ {
			if ix.segments[segment].holds(span) {
				m.visits[segment] = append(m.visits[segment], uint32(i))
			}
		}
	}
	return nil
}

func (m *many) askGroup(ix *Index, s *session, seg *segment, group []uint32) error {
	opened, err := ix.open(seg)
	if err != nil {
		return err
	}
	n, undirected := 0, ix.settings.Undirected
	for _, query := range group {
		f := &m.filters[query]
		u, hasSource := opened.numbering.Local(f.Source)
		v, hasTarget := opened.numbering.Local(f.Target)
		if hasSource && hasTarget && (m.kind != askEdge || !m.found[query]) {
			u, v = ordered(u, v, undirected)
			m.asked[n], m.queries[n] = layout.Filter{Source: u, Target: v, Span: f.Span}, query
			n++
		}
	}
	batched, asked := opened.batched, m.asked[:n]
	if m.kind == askEdge {
		batched.HasEdges(&s.scratch, m.answers[:n], asked)
		for i, query := range m.queries[:n] {
			m.found[query] = m.answers[i]
		}
		return nil
	}
	// Runs are noted once nothing more can cut this attempt off.
	var inEnds, outEnds []int
	vertices := m.vertices
	if m.kind == askIn || undirected {
		inEnds = m.inEnds[:n]
		vertices = batched.Ins(&s.scratch, vertices, inEnds, asked)
	}
	if m.kind == askOut || undirected {
		outEnds = m.outEnds[:n]
		vertices = batched.Outs(&s.scratch, vertices, outEnds, asked)
	}
	opened.numbering.Lift(vertices[len(m.vertices):])
	m.noteRuns(m.noteRuns(len(m.vertices), inEnds), outEnds)
	m.vertices = vertices
	return nil
}

func (m *many) noteRuns(from int, ends []int) (to int) {
	for i, end := range ends {
		if end > from {
			last := &m.lastRun[m.queries[i]]
			m.runs, *last = append(m.runs, run{from, end, *last}), int32(len(m.runs))
		}
		from = end
	}
	return from
}

// gather appends each query's runs as one sorted answer.
func (m *many) gather(dst *Neighbours, count int) {
	s := sessions.Get().(*session)
	defer sessions.Put(s)
	all := recast[uint32](dst.Vertices)
	for _, last := range m.lastRun {
		from := len(all)
		for at := last; at >= 0; at = m.runs[at].earlier {
			all = append(all, m.vertices[m.runs[at].from:m.runs[at].to]...)
		}
		all = all[:from+len(s.distinctVertices(all[from:], count))]
		dst.Ends = append(dst.Ends, len(all))
	}
	dst.Vertices = recast[Vertex](all)
}

// oneByOne answers many queries in a layout that has no better way.
type oneByOne struct{ layout.Segment }

func (o oneByOne) HasEdges(s *layout.Scratch, found []bool, asked []layout.Filter) {
	for i, f := range asked {
		found[i] = o.HasEdge(s, f.Source, f.Target, f.Span)
	}
}

func (o oneByOne) Outs(s *layout.Scratch, dst []uint32, ends []int, asked []layout.Filter) []uint32 {
	for i, f := range asked {
		dst = o.Out(s, dst, f.Source, f.Span)
		ends[i] = len(dst)
	}
	return dst
}

func (o oneByOne) Ins(s *layout.Scratch, dst []uint32, ends []int, asked []layout.Filter) []uint32 {
	for i, f := range asked {
		dst = o.In(s, dst, f.Target, f.Span)
		ends[i] = len(dst)
	}
	return dst
}
