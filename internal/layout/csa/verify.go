package csa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
)

// Verify walks every contact once round the cycle, and holds the side structures
// to what it finds.
func (s *segment) Verify() error {
	var w workspace
	var walk [5][]uint32 // a batch's rows in each quarter, and back in the first
	previous := layout.Contact{Source: layout.Any}
	for k := range s.terms() {
		if err := s.quarters[k].alphabet.verify(); err != nil {
			return err
		}
		if !s.quarters[k].rises() {
			return wire.Damaged("Ψ does not rise within a symbol")
		}
	}
	for lo := uint32(0); lo < s.n; lo += batchRows {
		w.truncate(0)
		s.addRows(&w, rows{lo, min(lo+batchRows, s.n)})
		walk[sources] = append(walk[sources][:0], w.sources...)
		for k := range s.terms() {
			walk[k+1] = append(walk[k+1][:0], walk[k]...)
			s.quarters[k].Map(walk[k+1])
		}
		if !slices.Equal(walk[s.terms()], w.sources) {
			return wire.Damaged("Ψ does not lead back to where it started")
		}
		for i, c := range s.contactsAt(&w, w.sources, w.targets) {
			nested := c.Source == previous.Source && c.Target == previous.Target && c.End < previous.End
			if c.Duration() > s.longest || nested && !s.nested || !s.findable(c, &walk, i) {
				return wire.Damaged("a side structure hides a contact")
			}
			previous = c
		}
	}
	return nil
}

func (a *alphabet) verify() error {
	if err := a.terms.Verify(); err != nil {
		return err
	}
	for symbol := range a.terms.Len() {
		term := a.terms.Get(symbol)
		if found, _ := a.terms.Search(term); found != symbol || a.table.Len() > 0 && a.table.Get(symbol) != term {
			return wire.Damaged("an alphabet is out of order")
		}
	}
	return nil
}

// rises checks the order that searches rely on.
func (q *quarter) rises() bool {
	var values, symbols [batchRows + 1]uint32
	n := uint32(q.Len())
	for lo := uint32(0); lo < n; lo += batchRows {
		count := min(batchRows+1, n-lo)
		for i := range count {
			symbols[i] = lo + i
		}
		q.Decode(values[:count], lo)
		q.MapSymbols(symbols[:count])
		for i := uint32(1); i < count; i++ {
			if symbols[i] == symbols[i-1] && values[i] <= values[i-1] || symbols[i] != symbols[i-1] && q.First(symbols[i-1]+1) != lo+i {
				return false
			}
		}
	}
	return q.First(0) == 0 && int(q.Symbol(n-1)) == q.Symbols()-1
}

// findable reports whether the trees and tags lead to contact i of a batch.
func (s *segment) findable(c layout.Contact, walk *[5][]uint32, i int) bool {
	for k := range s.terms() {
		row, value := walk[k][i], walk[ends][i]
		if k == ends {
			value = s.n - 1 - walk[starts][i]
		}
		t := &s.quarters[k].tree
		for level := range t.levels {
			if t.levels[level].Get(int(row>>t.blockShift>>(fanOutShift*level)))>>1 < uint64(value>>t.blockShift) {
				return false
			}
		}
		if block := int(row >> t.blockShift); t.levels != nil && t.levels[0].Get(block)&1 != 0 &&
			(block == 0 || t.levels[0].Get(block-1)>>1 > uint64(value>>t.blockShift)) {
			return false
		}
	}
	if s.stamps.bytes != nil {
		start, end := s.stamps.of(walk[sources][i])
		wantStart, wantEnd := s.stamps.limits(layout.Span{MaxStart: c.Start, MinEnd: c.End})
		return start == wantStart && (end == wantEnd || s.duration != 0)
	}
	if s.tags.nibbles == nil {
		return true
	}
	tag := s.tags.of(walk[sources][i])
	return s.tags.stretches.First[tag] <= c.Start && c.End <= s.tags.stretches.Last[tag]
}
