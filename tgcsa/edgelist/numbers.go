package edgelist

import (
	"math"
	"slices"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// Most published graphs are nothing but whole numbers. A worker reads such lines a
// few hundred at a time, as columns, with the outcome of the quick path for each.

// readsNumbers reports whether lines of numbers would go into a parcel as they are.
func (r *Reader) readsNumbers(p *parcel) bool {
	const mostCells = 8
	in, t := r.in, &r.times
	return r.quickly && len(in.spans) <= mostCells && (len(in.spans) <= in.width || !in.strict) && len(in.kept) == 0 &&
		in.at.has(start) && !in.at.has(weight) && (in.at.has(end) || !in.at.has(duration)) &&
		t.unit == "" && !t.clock.Dates && t.clock.Step == 0 && p.limit == math.MaxInt64 &&
		!slices.ContainsFunc(in.screen.first['0':'9'+1], func(doubts uint8) bool { return doubts != oddNumber })
}

// packNumbers packs the next lines of numbers, and reports whether there were any.
func (r *Reader) packNumbers(p *parcel) bool {
	in, seen := r.in, &r.times.seen
	if r.numbers == nil {
		r.numbers = make([][rowreader.MostNumberLines]int64, len(in.spans))
	}
	lines := in.text.PeekNumbers(r.numbers)
	starts, ends := r.numbers[in.at[start]][:lines], []int64(nil)
	if in.at.has(end) {
		ends = r.numbers[in.at[end]][:lines]
	}
	for i, end := range ends {
		if end < starts[i] || end >= r.times.never.Whole {
			lines, starts, ends = i, starts[:i], ends[:i]
			break
		}
		seen.addEnd(tgcsa.Time{Whole: end})
	}
	if lines == 0 {
		return false
	}
	seen.addStarts(starts)
	sources, targets := r.numbers[in.at[source]][:lines], r.numbers[in.at[target]][:lines]
	if in.evidence != nil {
		in.evidence.addNumbers(sources, targets, starts, ends)
	}
	p.rows.AddNumbers(sources, targets, starts, ends)
	r.line = in.text.TakeNumbers(lines)
	for line := r.line - int64(lines); line < r.line; line++ {
		p.lines = append(p.lines, line+1)
	}
	return true
}
