package csa

import (
	"sync/atomic"

	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/psi"
)

// Going between a vertex and its rows takes two searches one way, and a select the
// other. A segment that is asked often enough to repay it keeps the answers in
// memory, at 4 bytes a vertex for each way. One question from the shell does not,
// unless the segment is small.

// shortcut is a table that is made once enough lookups have gone without it.
type shortcut struct {
	table  atomic.Pointer[[]uint32]
	missed atomic.Int64
}

// freeEntries is a table so small that the first lookup makes it. Tests lower it.
var freeEntries int64 = 1 << 14

// due notes some lookups, and reports whether a table of that length is now worth
// making. Two goroutines may both make it, and a fault may cut either off.
func (s *shortcut) due(lookups, length int) bool {
	const entriesPerLookup = 16 // what one lookup without the table costs
	return s.missed.Add(int64(lookups))*entriesPerLookup+freeEntries > int64(length)
}

// vertexRows returns the rows of a vertex, which may be none.
func (q *quarter) vertexRows(vertex uint32) rows {
	table := q.firstRows.table.Load()
	if table == nil {
		return q.searchRows(vertex)
	}
	firsts := *table
	if int(vertex)+1 >= len(firsts) {
		return rows{}
	}
	return rows{firsts[vertex], firsts[vertex+1]}
}

func (q *quarter) searchRows(vertex uint32) rows {
	if q.tabled > 0 && q.firstRows.due(1, q.tabled+q.Len()/16) {
		q.tabulateRows()
	}
	symbol, found := q.alphabet.find(vertex)
	if !found {
		return rows{}
	}
	return q.symbolRows(uint32(symbol))
}

// tabulateRows lists, for each vertex and one more, the rows before it.
func (q *quarter) tabulateRows() {
	firsts := heaptune.Scattered[uint32](q.tabled + 1)[:0]
	bySymbol := q.appendFirsts(nil)
	q.alphabet.each(func(symbol int, vertex uint32) {
		for len(firsts) <= min(int(vertex), q.tabled-1) {
			firsts = append(firsts, bySymbol[symbol])
		}
	})
	firsts = append(firsts, uint32(q.Len()))
	q.firstRows.table.Store(&firsts)
}

// A long pass first touches each block that it will read, since the first touch of
// one sends it back to its start.
const rowsPerTouch, valuesPerTouch, termsPerTouch = 1 << 15, 1 << 11, 1 << 10

func (q *quarter) appendFirsts(dst []uint32) []uint32 {
	for row := 0; row < q.Len(); row += rowsPerTouch {
		q.Symbol(uint32(row))
	}
	for symbol := 0; symbol < q.Symbols(); symbol += termsPerTouch {
		q.alphabet.terms.Get(symbol)
	}
	return psi.AppendFirsts(q.Quarter, dst)
}

func (a *alphabet) each(visit func(symbol int, vertex uint32)) {
	terms := make([]uint64, 0, batchRows)
	for from := 0; from < a.terms.Len(); from += batchRows {
		for i, term := range a.terms.AppendRange(terms, from, min(from+batchRows, a.terms.Len())) {
			visit(from+i, uint32(term))
		}
	}
}

// listedVertices returns each symbol's vertex, or nil while that is not worth it.
func (q *quarter) listedVertices(lookups int) []uint32 {
	table := q.symbolVertices.table.Load()
	if table != nil {
		return *table
	}
	if !q.symbolVertices.due(lookups, 4*q.alphabet.terms.Len()) {
		return nil
	}
	vertices := heaptune.Scattered[uint32](q.alphabet.terms.Len())
	q.alphabet.each(func(symbol int, vertex uint32) { vertices[symbol] = vertex })
	q.symbolVertices.table.Store(&vertices)
	return vertices
}

// vertex returns the vertex of a row of a vertex quarter.
func (q *quarter) vertex(row uint32) uint32 {
	symbol := q.Symbol(row)
	if !q.alphabet.terms.Consecutive() {
		if listed := q.listedVertices(1); listed != nil {
			return listed[symbol]
		}
	}
	return uint32(q.alphabet.terms.Get(int(symbol)))
}

// vertices replaces each row by its vertex.
func (q *quarter) vertices(rows []uint32) {
	if len(rows) <= 2 {
		for i, row := range rows {
			rows[i] = q.vertex(row)
		}
		return
	}
	q.MapSymbols(rows)
	var listed []uint32
	if !q.alphabet.terms.Consecutive() {
		listed = q.listedVertices(len(rows))
	}
	if listed == nil {
		q.alphabet.vertices(rows)
		return
	}
	for ; len(rows) >= 4; rows = rows[4:] {
		rows[0], rows[1], rows[2], rows[3] = listed[rows[0]], listed[rows[1]], listed[rows[2]], listed[rows[3]]
	}
	for i, symbol := range rows {
		rows[i] = listed[symbol]
	}
}

// narrowed returns those of a symbol's rows among which a search for a value ends,
// or all of them until the first value of every group is tabled. That takes a bit a
// row, and saves a search two cache misses for each group that it would ask.
func (q *quarter) narrowed(r rows, value uint32) rows {
	g, n := r.lo/busyRows, (r.hi-1)/busyRows-r.lo/busyRows
	if n == 0 || r.empty() {
		return r
	}
	table := q.groupValues.table.Load()
	if table == nil {
		q.tabulateGroups()
		return r
	}
	for values := *table; n > 0; n >>= 1 {
		// Arithmetic, because a branch here is mispredicted half the time.
		g += (n - n>>1) & uint32((int64(values[g+n-n>>1])-int64(value))>>63)
	}
	return rows{max(r.lo, g*busyRows), min(r.hi, (g+1)*busyRows)}
}

func (q *quarter) tabulateGroups() {
	groups := (q.Len() + busyRows - 1) / busyRows
	if !q.groupValues.due(1, 8*groups) {
		return
	}
	for row := 0; row < q.Len(); row += valuesPerTouch {
		q.Get(uint32(row))
	}
	values := heaptune.Scattered[uint32](groups)
	for g := range values {
		values[g] = uint32(g) * busyRows
	}
	q.Map(values)
	q.groupValues.table.Store(&values)
}

// search returns the first of a symbol's rows whose Ψ is at least a value, or r.hi.
func (q *quarter) search(r rows, value uint32) uint32 {
	r = q.narrowed(r, value)
	return q.Search(r.lo, r.hi, value)
}
