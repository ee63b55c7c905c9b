package total

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/view"
)

// maxWorkers is small because each worker may hold every group.
const maxWorkers = 8

// run is one answering of a plan.
type run struct {
	*Plan
	ctx      context.Context
	visit    func(row []Cell) error
	from, to int64    // the selection's window
	leaders  *leaders // nil until a row is kept for a top
}

// Run calls visit for each group that has a contact of s, in the order of the keys
// with a missing value first, or in the order of [Query.Top]. With no key and no
// steps there is always one row. The row is reused. An error from visit ends the
// run and is returned.
//
// Without steps, any other error comes before the first row.
func (p *Plan) Run(ctx context.Context, s *tgcsa.Selection, visit func(row []Cell) error) error {
	if s.Index() != p.ix {
		return fmt.Errorf("%w: the selection is of another index", ErrQuery)
	}
	r := run{Plan: p, ctx: ctx, visit: visit}
	r.from, r.to = s.Window().Bounds()
	var err error
	if p.steps != nil {
		err = r.runSteps(s)
	} else {
		err = r.runPart(part{selection: s, from: r.from, to: r.to})
	}
	switch {
	case errors.Is(err, ErrMemory):
		return fmt.Errorf("%w, which is %.6g MiB: give more with --memory, or select fewer contacts", err, float64(p.memory)/(1<<20))
	case errors.Is(err, ErrOpen):
		return fmt.Errorf("%w: give one with --to", err)
	case err != nil:
		return err
	}
	return r.visitLeaders()
}

// part is contacts whose groups are held together.
type part struct {
	selection  *tgcsa.Selection
	from, to   int64       // durations count only these ticks
	start, end int64       // of its windows, if there are steps
	steps      *view.Steps // if it has more than one window
}

func (r *run) runPart(p part) error {
	t, err := r.measureOrRefuse(p)
	if err != nil {
		return err
	}
	return r.emit(t, p.start)
}

// measureOrRefuse gives up on the memory only when nothing else is left to try.
func (r *run) measureOrRefuse(p part) (*table, error) {
	t, err := r.measure(p, r.workers, r.memory)
	if errors.Is(err, ErrMemory) && r.workers > 1 {
		// The workers may each have held the same groups.
		return r.measure(p, 1, r.memory)
	}
	return t, err
}

// budget is the memory that the tables of one part have left.
type budget struct{ left atomic.Int64 }

func (b *budget) charge(t *table) error {
	// This many bytes hold fewer groups than 32 bits can number.
	const mostInATable = 64 << 30
	bytes := t.bytes()
	left := b.left.Add(t.charged - bytes)
	t.charged = bytes
	if left < 0 || bytes > mostInATable {
		return ErrMemory
	}
	return nil
}

// measure returns the groups of a part.
func (r *run) measure(p part, workers int, memory int64) (*table, error) {
	keys, options := r.keys, r.scan
	if p.steps != nil {
		options.Fields |= tgcsa.Starts | tgcsa.Ends
	} else if r.steps != nil {
		keys = keys[1:]
	}
	if p.selection == nil {
		return r.newTable(keys), nil
	}
	if len(keys) == 0 && r.onlyCounts() {
		return r.count(p.selection)
	}
	options.Workers = workers
	g := r.newGathering(p, keys)
	defer r.recycleGathering(g)
	g.left.Store(memory)
	if len(keys) == 1 && !keys[0].hasValues() {
		g.vertices = r.verticesIfMostCome(p.selection, memory/int64(workers))
	}
	if err := p.selection.Scan(r.ctx, options, g.visit); err != nil {
		return nil, err
	}
	return g.merge()
}

// verticesIfMostCome returns the number of vertices if a group for each is little
// waste, and surely fits in memory. Otherwise it returns 0. An error will come again.
func (r *run) verticesIfMostCome(s *tgcsa.Selection, memory int64) int {
	const bytesPerTally = 128 // several times the usual
	if s.Filtered() {
		return 0
	}
	contacts, _, _ := s.QuickCount()
	vertices, _ := r.ix.VertexCount()
	if contacts < int64(vertices) || int64(vertices)*int64(len(r.needs)+1)*bytesPerTally > memory {
		return 0
	}
	return vertices
}

// gathering is the scan of one part.
type gathering struct {
	part
	budget
	plan   *Plan
	ctx    context.Context
	keys   []key
	tables [maxWorkers]*table
	// vertices is not 0 if each is to be its own group.
	vertices int
	visit    func(*tgcsa.Batch) error // add; made once, as a closure allocates
}

func (r *run) newGathering(p part, keys []key) *gathering {
	g, _ := r.gatherings.Get().(*gathering)
	if g == nil {
		g = &gathering{plan: r.Plan}
		g.visit = g.add
	}
	g.ctx, g.part, g.keys = r.ctx, p, keys
	return g
}

func (r *run) recycleGathering(g *gathering) {
	*g = gathering{plan: g.plan, visit: g.visit}
	r.gatherings.Put(g)
}

func (g *gathering) add(b *tgcsa.Batch) error {
	t := g.tables[b.Worker]
	if t == nil {
		t = g.plan.newTable(g.keys)
		g.tables[b.Worker] = t
		if g.vertices > 0 {
			t.met = extend(t.met, g.vertices+1)
		}
	}
	t.read.Batch, t.read.from, t.read.to = *b, g.from, g.to
	if g.steps != nil {
		return g.spread(t)
	}
	return g.addTo(t, &t.read)
}

func (g *gathering) addTo(t *table, b *batch) error {
	if err := t.add(b); err != nil {
		return err
	}
	return g.charge(t)
}

func (g *gathering) merge() (all *table, err error) {
	for i, t := range g.tables {
		g.tables[i] = nil
		switch {
		case t == nil:
		case all == nil:
			all = t
		default:
			all.merge(t)
			g.left.Add(t.charged)
			g.plan.recycle(t)
			if err := g.charge(all); err != nil {
				return nil, err
			}
		}
	}
	if all == nil {
		all = g.plan.newTable(g.keys)
	}
	return all, nil
}

func (p *Plan) onlyCounts() bool {
	for _, n := range p.needs {
		if n.kind != ofContacts && n.kind != ofEdges {
			return false
		}
	}
	return true
}

// count asks the index, which often needs no scan for it.
func (r *run) count(s *tgcsa.Selection) (*table, error) {
	t := r.newTable(nil)
	for _, each := range t.tallies {
		count := s.Count
		counted, isContacts := each.(*contactTally)
		if !isContacts {
			count, counted = s.CountEdges, &each.(*edgeTally).contactTally
		}
		n, err := count(r.ctx)
		if err != nil {
			return nil, err
		}
		counted.counts = append(counted.counts, n)
		t.isEmpty = n == 0
	}
	return t, nil
}

// emit passes on the rows of a table, and is done with it. If the window is not
// among its keys, then start is the window's.
func (r *run) emit(t *table, start int64) error {
	defer r.recycle(t)
	if t.isEmpty && len(r.keys) > 0 {
		return nil
	}
	if len(t.keys) < len(r.keys) {
		t.row[0] = Cell{Tick: start}
	}
	keys, measures := t.row[len(r.keys)-len(t.keys):], t.row[len(r.keys):]
	for i, group := range t.sorted() {
		if i%4096 == 4095 && r.ctx.Err() != nil {
			return r.ctx.Err()
		}
		first := t.measure(r.measures[0], group)
		if !r.leaders.admit(first) {
			continue
		}
		t.fillKeys(keys, group)
		measures[0] = Cell{Value: first}
		for j, m := range r.measures[1:] {
			measures[j+1] = Cell{Value: t.measure(m, group)}
		}
		if err := r.pass(t.row); err != nil {
			return err
		}
	}
	return nil
}
