package tgcsa

import (
	"slices"

	"github.com/tgcsa/tgcsa/internal/layout"
)

// plan says what the index does for a selection, and what is left to test.
type plan struct {
	*Selection
	box layout.Box // the times, and any vertices
	// probes are the vertices or edges to look up. With none, the times select alone.
	probes []layout.Edge
	// bothEnds says that each vertex is probed as a source and as a target.
	bothEnds bool
	empty    bool
	tests    layout.Fields // those that the tests left over need
}

// mostPairs is as many edges as are looked up one by one.
const mostPairs = 64

// set plans a selection, in the memory of the last plan.
func (p *plan) set(s *Selection) {
	*p = plan{Selection: s, box: s.times(), probes: p.probes[:0]}
	p.empty = p.box.Starts.Empty() || p.box.Ends.Empty() || s.source.Empty() || s.target.Empty() || s.duration.Empty() ||
		slices.ContainsFunc(s.eithers, func(b bounds) bool { return b.Empty() })
	if p.empty {
		return
	}
	sourceLeft, targetLeft, eithersLeft := p.chooseProbes()
	need := func(left bool, fields layout.Fields) {
		if left {
			p.tests |= fields
		}
	}
	need(sourceLeft, layout.Sources)
	need(targetLeft, layout.Targets)
	need(eithersLeft, layout.Sources|layout.Targets)
	need(!s.start.isRange(), layout.Starts)
	need(!s.end.isRange(), layout.Ends)
	need(!s.duration.isFree(), layout.Starts|layout.Ends)
	need(len(s.columns) > 0, layout.Places)
}

// chooseProbes reports which tests on vertices the probes do not settle.
func (p *plan) chooseProbes() (sourceLeft, targetLeft, eithersLeft bool) {
	var ones [3][1]int64
	sources, targets := p.source.candidates(&ones[0]), p.target.candidates(&ones[1])
	sourceLeft, targetLeft, eithersLeft = !p.source.isFree(), !p.target.isFree(), len(p.eithers) > 0
	anyone := []int64{layout.Any}
	switch {
	case sources != nil && targets != nil && len(sources)*len(targets) <= mostPairs:
		p.probe(sources, targets)
		return !p.source.isExact(), !p.target.isExact(), eithersLeft
	case sources != nil && (targets == nil || len(sources) <= len(targets)):
		p.probe(sources, anyone)
		return !p.source.isExact(), targetLeft, eithersLeft
	case targets != nil:
		p.probe(anyone, targets)
		return sourceLeft, !p.target.isExact(), eithersLeft
	}
	// The last is the narrowest, as Between adds its own there.
	for i := range slices.Backward(p.eithers) {
		if vertices := p.eithers[i].candidates(&ones[2]); vertices != nil {
			p.probe(vertices, anyone)
			p.probe(anyone, vertices)
			p.bothEnds = true
			return sourceLeft, targetLeft, len(p.eithers) > 1
		}
	}
	return sourceLeft, targetLeft, eithersLeft
}

func (p *plan) probe(sources, targets []int64) {
	for _, source := range sources {
		for _, target := range targets {
			p.probes = append(p.probes, layout.Edge{Source: uint32(source), Target: uint32(target)})
		}
	}
}

// probedAsSource reports, for bothEnds, whether a vertex is one of those probed.
func (p *plan) probedAsSource(v uint32) bool {
	_, found := slices.BinarySearchFunc(p.probes[:len(p.probes)/2], v, func(probe layout.Edge, v uint32) int { return int(probe.Source) - int(v) })
	return found
}

// segments returns a run that includes every segment with a match.
func (p *plan) segments() []segment {
	if p.empty {
		return nil
	}
	return p.ix.around(p.box.Span())
}

// passes tries some of the tests on a contact's vertices and times.
func (s *Selection) passes(b *layout.Batch, i uint32, tests layout.Fields) bool {
	has := func(fields layout.Fields) bool { return tests&fields == fields }
	switch {
	case has(layout.Sources) && !s.source.holds(int64(b.Source[i])), has(layout.Targets) && !s.target.holds(int64(b.Target[i])):
		return false
	case has(layout.Starts) && !s.start.holds(b.Start[i]), has(layout.Ends) && !s.end.holds(b.End[i]):
		return false
	case has(layout.Starts|layout.Ends) && !s.duration.holds(durationOf(b.Start[i], b.End[i])):
		return false
	}
	for k := 0; k < len(s.eithers) && has(layout.Sources|layout.Targets); k++ {
		if !s.eithers[k].holds(int64(b.Source[i])) && !s.eithers[k].holds(int64(b.Target[i])) {
			return false
		}
	}
	return true
}
