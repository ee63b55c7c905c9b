package total

import (
	"slices"
	"unsafe"

	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// leaders holds the rows that may yet be among the top. They come in the order of
// their keys, so a row that only ties with the last of a full list has lost.
type leaders struct {
	rows   []leader
	cells  []Cell
	spare  []int // places in cells of the rows that dropped out
	isFull bool
	last   column.Value
}

type leader struct {
	first column.Value // its first measure
	at    int          // in cells
}

func (p *Plan) newLeaders() *leaders {
	if l, ok := p.leaderLists.Get().(*leaders); ok {
		return l
	}
	return new(leaders)
}

func (p *Plan) recycleLeaders(l *leaders) {
	const mostKept = 1 << 14
	if len(l.cells) <= mostKept {
		*l = leaders{rows: l.rows[:0], cells: l.cells[:0], spare: l.spare[:0]}
		p.leaderLists.Put(l)
	}
}

func (l *leaders) admit(first column.Value) bool {
	return l == nil || !l.isFull || first.Compare(l.last) > 0
}

// pass hands a row to the caller, or keeps it among the leaders.
func (r *run) pass(row []Cell) error {
	if r.top == 0 {
		return r.visit(row)
	}
	if r.leaders == nil {
		r.leaders = r.newLeaders()
	}
	l, at := r.leaders, len(r.leaders.cells)
	if n := len(l.spare); n > 0 {
		at, l.spare = l.spare[n-1], l.spare[:n-1]
		copy(l.cells[at:], row)
	} else {
		l.cells = append(l.cells, row...)
	}
	l.rows = append(l.rows, leader{row[len(r.keys)].Value, at})
	if len(l.rows)/2 >= r.top {
		l.trim(r.top)
	}
	if int64(len(l.cells))*int64(unsafe.Sizeof(row[0])) > r.memory {
		return ErrMemory
	}
	return nil
}

func (l *leaders) trim(top int) {
	slices.SortStableFunc(l.rows, func(a, b leader) int { return b.first.Compare(a.first) })
	if len(l.rows) > top {
		for _, lost := range l.rows[top:] {
			l.spare = append(l.spare, lost.at)
		}
		l.rows, l.isFull, l.last = l.rows[:top], true, l.rows[top-1].first
	}
}

func (r *run) visitLeaders() error {
	if r.leaders == nil {
		return nil
	}
	defer r.recycleLeaders(r.leaders)
	r.leaders.trim(r.top)
	for _, row := range r.leaders.rows {
		end := row.at + len(r.fields)
		if err := r.visit(r.leaders.cells[row.at:end:end]); err != nil {
			return err
		}
	}
	return nil
}
