package main

import (
	"cmp"
	"context"
	"math"
	"path/filepath"
	"slices"

	"github.com/tgcsa/tgcsa/bitmap"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/spool"
	"github.com/tgcsa/tgcsa/psi"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// unplanned is the paper's query algorithms: find a symbol's rows, decode their Ψ
// in sequence, and walk each row round the cycle to test its times. It runs on
// the same ΨVB and kernels as the index, so the two differ in plans and batching.
type unplanned struct {
	quarters  [4]psi.Quarter
	alphabets [4]*bitmap.EliasFano
	values    []uint32
	last      request.Answer
}

// term keeps the order of signed times.
func term(t int64) uint64 { return uint64(t) ^ 1<<63 }

func buildUnplanned(ctx context.Context, path string, d *dataset) (engine, int64, error) {
	store := spool.Store{Dir: filepath.Dir(path), Memory: math.MaxInt64}
	defer store.Close()
	contacts := store.New()
	for c := range d.all {
		if err := contacts.Add(c, nil); err != nil {
			return nil, 0, err
		}
	}
	p, size := &unplanned{}, 0
	err := contacts.Tables(ctx, layout.ByStart, len(d.contacts), d.vertices, func(t *spool.Table) error {
		if duration, uniform := t.Duration(); uniform { // these algorithms take four terms
			t.End = slices.Clone(t.Start)
			for _, start := range t.Starts {
				t.Ends = append(t.Ends, layout.EndAfter(start, duration))
			}
			t.Ends = slices.Compact(t.Ends)
			if len(t.Ends) == 1 {
				clear(t.End)
			}
		}
		for k, raw := range psi.Cycle([]psi.Column{
			{Terms: t.Source, Alphabet: t.Vertices}, {Terms: t.Target, Alphabet: t.Vertices},
			{Terms: t.Start, Alphabet: len(t.Starts)}, {Terms: t.End, Alphabet: len(t.Ends)},
		}) {
			var terms []uint64
			for symbol := range raw.Used.EachSet() {
				value := int64(symbol)
				if k >= 2 {
					value = [][]int64{t.Starts, t.Ends}[k-2][symbol]
				}
				terms = append(terms, term(value))
			}
			alphabet := bitmap.AppendEliasFano(nil, terms)
			quarter, err := psi.Append(nil, raw.Psi, raw.Firsts, psi.VB, 0)
			size += len(alphabet) + len(quarter)
			if err == nil {
				p.quarters[k], err = psi.Open(quarter)
			}
			if err == nil {
				p.alphabets[k], err = bitmap.OpenEliasFano(alphabet)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	return p, int64(size), err
}

func (p *unplanned) Close() error { return nil }

// before counts the rows of quarter k whose term is below x.
func (p *unplanned) before(k int, x int64) uint32 {
	symbol, _ := p.alphabets[k].Search(term(x))
	return p.quarters[k].First(uint32(symbol))
}

func (p *unplanned) termAt(k int, row uint32) int64 {
	return int64(p.alphabets[k].Get(int(p.quarters[k].Symbol(row))) ^ 1<<63)
}

// decode returns Ψ of the rows [lo, hi) of quarter k.
func (p *unplanned) decode(k int, lo, hi uint32) []uint32 {
	p.values = slices.Grow(p.values[:0], int(hi-lo))[:hi-lo]
	p.quarters[k].Decode(p.values, lo)
	return p.values
}

func (p *unplanned) answer(q query, into *digest) error {
	a, u, v := &p.last, int64(q.u), int64(q.v)
	a.Vertices, a.Edges, a.Contacts = a.Vertices[:0], a.Edges[:0], a.Contacts[:0]
	started, ended, size := p.before(2, q.to), p.before(3, q.from+1), 0
	addEdge := func(source uint32) {
		a.Edges = append(a.Edges, tgcsa.Edge{Source: tgcsa.Vertex(p.termAt(0, source)), Target: tgcsa.Vertex(p.termAt(1, p.quarters[0].Get(source)))})
	}
	switch q.op {
	case request.Edge, request.Out, request.Contacts:
		lo, hi := p.before(0, u), p.before(0, u+1)
		if q.op == request.Edge {
			lo, hi = p.quarters[0].Search(lo, hi, p.before(1, v)), p.quarters[0].Search(lo, hi, p.before(1, v+1))
		}
		size = p.walkTargets(q.op, p.decode(0, lo, hi), started, ended)
	case request.In:
		for _, start := range p.decode(1, p.before(1, v), p.before(1, v+1)) {
			if start < started {
				if end := p.quarters[2].Get(start); end >= ended {
					a.Vertices = append(a.Vertices, tgcsa.Vertex(p.termAt(0, p.quarters[3].Get(end))))
				}
			}
		}
	case request.Snapshot, request.Activated:
		first := uint32(0)
		if q.op == request.Activated {
			first = p.before(2, q.from)
		}
		for _, end := range p.decode(2, first, started) {
			if end >= ended {
				addEdge(p.quarters[3].Get(end))
			}
		}
	case request.Deactivated:
		for _, source := range p.decode(3, p.before(3, q.from), p.before(3, q.to)) {
			addEdge(source)
		}
	}
	slices.Sort(a.Vertices)
	slices.SortFunc(a.Edges, func(x, y tgcsa.Edge) int {
		return cmp.Compare(uint64(x.Source)<<32|uint64(x.Target), uint64(y.Source)<<32|uint64(y.Target))
	})
	a.Vertices, a.Edges = slices.Compact(a.Vertices), slices.Compact(a.Edges)
	into.addAnswer(q.op, size+len(a.Vertices)+len(a.Edges)+len(a.Contacts), a)
	return nil
}

// walkTargets tests the contacts of some target rows. It returns 1 for an active edge.
func (p *unplanned) walkTargets(op request.Op, targets []uint32, started, ended uint32) int {
	for _, target := range targets {
		start := p.quarters[1].Get(target)
		if start >= started {
			continue
		}
		switch end := p.quarters[2].Get(start); {
		case end < ended:
		case op == request.Edge:
			return 1
		case op == request.Out:
			p.last.Vertices = append(p.last.Vertices, tgcsa.Vertex(p.termAt(1, target)))
		default:
			p.last.Contacts = append(p.last.Contacts, tgcsa.Contact{Target: tgcsa.Vertex(p.termAt(1, target)), Start: p.termAt(2, start), End: p.termAt(3, end)})
		}
	}
	return 0
}
