package total

import (
	"slices"
	"unsafe"

	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// leaders holds the rows that may yet be among the top. They come in the order of
// their keys, so a row that only ties with the last of a full list has lost.
type leaders struct {
	rows   [][]Cell
	spare  [][]Cell
	isFull bool
	last   column.Value
}

func (l *leaders) admit(first column.Value) bool { return !l.isFull || first.Compare(l.last) > 0 }

// pass hands a row to the caller, or keeps it among the leaders.
func (r *run) pass(row []Cell) error {
	if r.top == 0 {
		return r.visit(row)
	}
	l := &r.leaders
	var kept []Cell
	n := len(l.spare)
	if n > 0 {
		kept, l.spare = l.spare[n-1], l.spare[:n-1]
	}
	l.rows = append(l.rows, append(kept[:0], row...))
	if len(l.rows)/2 >= r.top {
		r.trimLeaders()
	}
	if int64(len(l.rows)*len(row))*int64(unsafe.Sizeof(row[0])) > r.memory {
		return ErrMemory
	}
	return nil
}

func (r *run) trimLeaders() {
	l, first := &r.leaders, len(r.keys)
	slices.SortStableFunc(l.rows, func(a, b []Cell) int { return b[first].Value.Compare(a[first].Value) })
	if len(l.rows) > r.top {
		l.spare = append(l.spare, l.rows[r.top:]...)
		l.rows = l.rows[:r.top]
		l.isFull, l.last = true, l.rows[r.top-1][first].Value
	}
}

func (r *run) visitLeaders() error {
	r.trimLeaders()
	for _, row := range r.leaders.rows {
		if err := r.visit(row); err != nil {
			return err
		}
	}
	return nil
}
