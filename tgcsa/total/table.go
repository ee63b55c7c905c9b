package total

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/radix"
	"github.com/tgcsa/tgcsa/internal/bits/reuse"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// batch is contacts, and what is known of them beside their fields.
type batch struct {
	tgcsa.Batch
	from, to int64         // durations count only these ticks
	windows  column.Vector // the start of each contact's window, if that is a key
}

// pick makes b the contacts at some positions of another batch.
func (b *batch) pick(from *batch, positions []uint32) {
	b.Len, b.from, b.to = len(positions), from.from, from.to
	b.Source, b.Target = pick(b.Source, from.Source, positions), pick(b.Target, from.Target, positions)
	b.Start, b.End = pick(b.Start, from.Start, positions), pick(b.End, from.End, positions)
	b.Columns = reuse.Resized(b.Columns, len(from.Columns))
	for i := range b.Columns {
		b.Columns[i].Reset()
		b.Columns[i].AppendFrom(&from.Columns[i], positions)
	}
	b.windows.Reset()
	if from.windows.Len() > 0 {
		b.windows.AppendFrom(&from.windows, positions)
	}
}

// pick leaves a field that was not read empty.
func pick[T any](dst, from []T, positions []uint32) []T {
	if len(from) == 0 {
		return dst[:0]
	}
	return reuse.AppendAt(dst[:0], from, positions)
}

// table holds the groups that one goroutine has met.
//
// Each key gives a contact a number: its vertex, or that of its value. The first
// two are numbered as a pair, that number is paired with the third, and so on.
// The last such number is the group.
type table struct {
	keys   []key
	values []valueNumbers // for each key, though a vertex needs none
	joins  []pairing      // one fewer than the keys, or one for a lone key
	// met is not empty if the lone key is a vertex and most will come. Each is then
	// its own group, which saves numbering, merging and sorting them. One more group
	// takes the second end of each self-loop, and is never shown.
	met     []bool
	tallies []tally
	isEmpty bool
	charged int64 // to the budget

	read, spread, farEnds batch
	windows               windowCursor
	pieces                []piece
	cut                   []uint32   // the contact of each piece
	numbers               [][]uint32 // for each key
	groups, positions     []uint32
	ranks, sortKeys       []uint32
	sorter                radix.Sorter[uint32, uint32]
	row                   []Cell
}

// newTable returns an empty table for the plan's keys, or for those after the window.
func (p *Plan) newTable(keys []key) *table {
	t, _ := p.tables.Get().(*table)
	if t == nil {
		t = &table{row: make([]Cell, len(p.fields))}
		for _, n := range p.needs {
			t.tallies = append(t.tallies, p.newTally(n))
		}
	}
	t.keys, t.isEmpty = keys, true
	t.values, t.numbers = reuse.Resized(t.values, len(keys)), reuse.Resized(t.numbers, len(keys))
	t.joins = reuse.Resized(t.joins, max(len(keys)-1, min(len(keys), 1)))
	return t
}

// recycle keeps a table's memory for the next run, unless there is much of it.
func (p *Plan) recycle(t *table) {
	const mostKept = 64 << 20
	if t.bytes() > min(mostKept, p.memory/maxWorkers) {
		return
	}
	for i := range t.values {
		t.values[i].reset()
	}
	for i := range t.joins {
		t.joins[i].reset()
	}
	for _, tally := range t.tallies {
		tally.reset()
	}
	t.read.Batch, t.windows, t.charged, t.met = tgcsa.Batch{}, windowCursor{}, 0, t.met[:0]
	p.tables.Put(t)
}

func (t *table) groupCount() int {
	if len(t.joins) == 0 || len(t.met) > 0 {
		return max(len(t.met), 1)
	}
	return len(t.joins[len(t.joins)-1].keys)
}

// bytes allows for growing the arrays, and for sorting the groups.
func (t *table) bytes() int64 {
	n := 0
	for i := range t.values {
		n += t.values[i].bytes()
	}
	for i := range t.joins {
		n += t.joins[i].bytes()
	}
	for _, tally := range t.tallies {
		n += tally.bytes()
	}
	return int64(n + n/2 + t.groupCount()*(16+4*len(t.keys)))
}

// add counts a batch whose contacts each lie in one window.
func (t *table) add(b *batch) error {
	if b.Len == 0 {
		return nil
	}
	t.isEmpty = false
	if len(t.met) > 0 {
		return t.addByOwnVertex(b)
	}
	err := t.addFor(b, b.Source)
	if err != nil || !slices.Contains(t.keys, key{kind: byVertex}) {
		return err
	}
	loops := 0
	for i, source := range b.Source[:b.Len] {
		if source == b.Target[i] {
			loops++
		}
	}
	if loops == 0 {
		return t.addFor(b, b.Target)
	}
	t.positions = t.positions[:0]
	for i, source := range b.Source[:b.Len] {
		if source != b.Target[i] {
			t.positions = append(t.positions, uint32(i))
		}
	}
	t.farEnds.pick(b, t.positions)
	return t.addFor(&t.farEnds, t.farEnds.Target)
}

// addByOwnVertex is add where each vertex is its own group.
func (t *table) addByOwnVertex(b *batch) error {
	kind, met := t.keys[0].kind, t.met
	t.groups = reuse.Resized(t.groups, b.Len)
	groups, ends := t.groups, b.Source
	if kind == byTarget {
		ends = b.Target
	}
	for i, v := range ends[:len(groups)] {
		groups[i], met[v] = uint32(v), true
	}
	if err := t.tally(b, groups); err != nil || kind != byVertex {
		return err
	}
	sources := b.Source[:len(groups)]
	for i, v := range b.Target[:len(groups)] {
		group := uint32(v)
		if v == sources[i] {
			group = uint32(len(met) - 1)
		}
		groups[i], met[v] = group, true
	}
	return t.tally(b, groups)
}

// addFor counts a batch once, with the given end of each contact as its vertex.
func (t *table) addFor(b *batch, ends []tgcsa.Vertex) error {
	for i, k := range t.keys {
		numbers := reuse.Resized(t.numbers[i], b.Len)
		t.numbers[i] = numbers
		switch k.kind {
		case byWindow:
			t.values[i].number(numbers, &b.windows)
		case byColumn:
			t.values[i].number(numbers, &b.Columns[k.vector])
		case bySource:
			copyVertices(numbers, b.Source)
		case byTarget:
			copyVertices(numbers, b.Target)
		case byVertex:
			copyVertices(numbers, ends)
		}
	}
	return t.tally(b, t.group(t.numbers, b.Len))
}

func (t *table) tally(b *batch, groups []uint32) error {
	for _, tally := range t.tallies {
		if err := tally.add(b, groups, t.groupCount()); err != nil {
			return err
		}
	}
	return nil
}

func copyVertices(dst []uint32, vertices []tgcsa.Vertex) {
	for i, v := range vertices[:len(dst)] {
		dst[i] = uint32(v)
	}
}

// group returns the groups of n contacts, from their numbers for each key.
func (t *table) group(numbers [][]uint32, n int) []uint32 {
	t.groups = reuse.Resized(t.groups, n)
	switch {
	case len(numbers) == 0:
		clear(t.groups)
	case len(numbers) == 1:
		number(&t.joins[0].numbering, t.groups, numbers[0])
	default:
		firsts := numbers[0]
		for i, seconds := range numbers[1:] {
			join(&t.joins[i], t.groups, firsts, seconds)
			firsts = t.groups
		}
	}
	return t.groups
}

// ungroup is the reverse: it returns every group's number for each key.
func (t *table) ungroup() [][]uint32 {
	for i := range t.numbers {
		t.numbers[i] = reuse.Resized(t.numbers[i], t.groupCount())
	}
	if len(t.keys) == 1 {
		for group, n := range t.joins[0].keys {
			t.numbers[0][group] = uint32(n)
		}
	}
	for group := 0; len(t.keys) > 1 && group < t.groupCount(); group++ {
		first := uint32(group)
		for i := len(t.joins); i > 0; i-- {
			pair := t.joins[i-1].keys[first]
			first, t.numbers[i][group] = uint32(pair>>32), uint32(pair)
		}
		t.numbers[0][group] = first
	}
	return t.numbers
}

func (k key) hasValues() bool { return k.kind == byWindow || k.kind == byColumn }

// merge adds the groups of a table with the same keys.
func (t *table) merge(other *table) {
	if len(t.met) > 0 {
		t.groups = reuse.UpTo(t.groups, len(t.met))
		for i, tally := range t.tallies {
			tally.merge(other.tallies[i], t.groups, len(t.met))
		}
		for vertex, met := range other.met {
			t.met[vertex] = t.met[vertex] || met
		}
		t.isEmpty = t.isEmpty && other.isEmpty
		return
	}
	numbers := other.ungroup()
	for i, k := range t.keys {
		if !k.hasValues() {
			continue
		}
		t.ranks = t.ranks[:0]
		for _, value := range other.values[i].values {
			t.ranks = append(t.ranks, t.values[i].numberOf(value))
		}
		translate(numbers[i], t.ranks)
	}
	groups := t.group(numbers, other.groupCount())
	for i, tally := range t.tallies {
		tally.merge(other.tallies[i], groups, t.groupCount())
	}
	t.isEmpty = t.isEmpty && other.isEmpty
}

// sorted returns the groups in the order of their keys, and leaves their numbers in t.numbers.
func (t *table) sorted() []uint32 {
	t.groups = reuse.UpTo(t.groups, t.groupCount())
	if len(t.met) > 0 {
		t.numbers[0] = reuse.UpTo(t.numbers[0], len(t.met))
		return slices.DeleteFunc(t.groups, func(vertex uint32) bool { return !t.met[vertex] })
	}
	numbers := t.ungroup()
	// The sort is stable, so the first key, which comes last, matters most.
	for i, k := range slices.Backward(t.keys) {
		t.sortKeys = pick(t.sortKeys, numbers[i], t.groups)
		if k.hasValues() {
			t.ranks = t.values[i].ranks(t.ranks)
			translate(t.sortKeys, t.ranks)
		}
		t.sorter.Sort(t.sortKeys, t.groups)
	}
	return t.groups
}

// fillKeys writes the keys of a group, after sorted.
func (t *table) fillKeys(cells []Cell, group uint32) {
	for i, k := range t.keys {
		n := t.numbers[i][group]
		switch k.kind {
		case byWindow:
			cells[i] = Cell{Tick: tickOf(t.values[i].values[n])}
		case byColumn:
			cells[i] = Cell{Value: t.values[i].values[n]}
		default:
			cells[i] = Cell{Vertex: tgcsa.Vertex(n)}
		}
	}
}

func (t *table) measure(m measure, group uint32) column.Value {
	return t.tallies[m.tally].value(m.kind, group)
}
