package csa

import (
	"cmp"
	"errors"
	"slices"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/internal/sys/parallel"
	"github.com/tgcsa/tgcsa/psi"
)

func encode(t *layout.Table, options layout.Options) ([][]byte, error) {
	n, f := t.Len(), facts{longest: t.Longest}
	f.duration, _ = t.Duration()
	encoding := cmp.Or(psi.Encoding(options.Psi), psi.VB)
	// The encodings that are chosen for their size get leaner side structures too.
	lean := encoding == psi.EF || encoding == psi.HuffRLE
	blockShift, tableLimit := uint(5), n/16
	if lean {
		blockShift, tableLimit = 6, 0
	}

	var alphabets, quarters, trees [4][]byte
	var tags []byte
	load := measureLoad(t)
	columns := []psi.Column{
		{Terms: t.Source, Alphabet: t.Vertices}, {Terms: t.Target, Alphabet: t.Vertices},
		{Terms: t.Start, Alphabet: len(t.Starts)}, {Terms: t.End, Alphabet: len(t.Ends)},
	}[:f.terms()]
	parallel.Do(func() { f.measureEdges(t) }, func() {
		switch {
		case lean || f.duration != 0 && f.duration != layout.Forever:
		case load.wantsStamps(t):
			// Answers are large, so most of their cost is in naming their vertices.
			tags, tableLimit = encodeStamps(t, load, stampStride(f.duration)), n/4
		default:
			tags = encodeTags(t, load)
		}
	})
	// With many distinct times the cycle has work for only one core.
	var raw []psi.RawQuarter
	parallel.Do(func() { raw = psi.Cycle(columns) }, func() {
		alphabets[starts] = appendTimeAlphabet(nil, t.Starts)
		if f.duration == 0 {
			alphabets[ends] = appendTimeAlphabet(nil, t.Ends)
		}
	})
	*t = layout.Table{} // the times are no longer needed, and the columns have become Ψ
	heaptune.Reclaim(n)

	var errs [4]error
	var tasks []func()
	for k := range raw {
		tasks = append(tasks, func() { quarters[k], errs[k] = psi.Append(nil, raw[k].Psi, raw[k].Firsts, encoding, options.Sample) })
		if k < starts {
			tasks = append(tasks, func() { alphabets[k] = appendVertexAlphabet(nil, raw[k].Used, tableLimit) })
		}
		if f.hasTree(k) {
			shift := blockShift
			if k == ends && load.active > 1<<(maxBlockShift+4) {
				shift = maxBlockShift // a few blocks too many are nothing beside the answer
			}
			tasks = append(tasks, func() { trees[k] = appendTree(nil, blockExtremes(raw, k, shift), shift) })
		}
	}
	parallel.Do(tasks...)

	pieces := [][]byte{wire.AppendBool(wire.AppendInts(nil, int64(f.edges), int64(f.busiest), f.duration, int64(f.longest)), f.nested)}
	for k := range raw {
		pieces = append(pieces, alphabets[k], wire.AppendInts(nil, len(quarters[k])), quarters[k], trees[k])
	}
	return append(pieces, tags), errors.Join(errs[:]...)
}

func (f *facts) measureEdges(t *layout.Table) {
	source, target, end := t.Source, t.Target[:len(t.Source)], t.End
	edges, busiest, nested := 1, 1, uint64(0)
	for i, run := 1, 1; i < len(source); i++ {
		// Arithmetic, as edges of one contact and of several alternate at random.
		same := (uint64((source[i]^source[i-1])|(target[i]^target[i-1])) - 1) >> 63
		run = run&-int(same) + 1
		edges, busiest = edges+1-int(same), max(busiest, run)
		if end != nil {
			nested |= same & ((uint64(end[i]) - uint64(end[i-1])) >> 63)
		}
	}
	f.edges, f.busiest, f.nested = edges, busiest, nested != 0
}

// blockExtremes returns the values that a quarter's tree is built over.
func blockExtremes(raw []psi.RawQuarter, quarter int, blockShift uint) []extremes {
	toEnd := raw[starts].Psi
	n := uint32(len(toEnd))
	blocks := make([]extremes, leafCount(n, blockShift))
	if quarter == ends {
		for start, end := range toEnd {
			block := &blocks[end>>blockShift]
			block.most = max(block.most, n-1-uint32(start)) // nothing needs the least here
		}
		return blocks
	}
	values := make([]uint32, 1<<blockShift)
	for block := range blocks {
		values = values[:copy(values, raw[quarter].Psi[block<<blockShift:])]
		for _, next := range raw[quarter+1 : ends] {
			for i, row := range values {
				values[i] = next.Psi[row]
			}
		}
		blocks[block] = extremes{slices.Min(values), slices.Max(values)}
	}
	return blocks
}
