package csa

import (
	"cmp"
	"errors"
	"sync"

	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/parallel"
	"github.com/tgcsa/tgcsa/internal/wire"
	"github.com/tgcsa/tgcsa/psi"
)

func encode(t *layout.Table, options layout.Options) ([][]byte, error) {
	n, f := t.Len(), gatherFacts(t)
	encoding := cmp.Or(psi.Encoding(options.Psi), psi.VB)
	// The encodings that are chosen for their size get leaner side structures too.
	lean := encoding == psi.EF || encoding == psi.HuffRLE
	blockShift, tableLimit := uint(5), n/16
	if lean {
		blockShift, tableLimit = 6, 0
	}

	var alphabets, quarters, trees [4][]byte
	var tags []byte
	usual, tagged := planTags(t, f)
	columns := []psi.Column{
		{Terms: t.Source, Alphabet: t.Vertices}, {Terms: t.Target, Alphabet: t.Vertices},
		{Terms: t.Start, Alphabet: len(t.Starts)}, {Terms: t.End, Alphabet: len(t.Ends)},
	}[:f.terms()]
	if tagged = tagged && !lean; tagged {
		tags = markLong(t, usual)
	}
	parallel.Do(
		func() { alphabets[starts] = appendTimeAlphabet(nil, t.Starts) },
		func() {
			if f.duration == 0 {
				alphabets[ends] = appendTimeAlphabet(nil, t.Ends)
			}
		})
	*t = layout.Table{} // the times are no longer needed, and the columns become Ψ

	raw := psi.Cycle(columns)
	var errs [4]error
	var tasks []func()
	for k := range raw {
		tasks = append(tasks, func() { quarters[k], errs[k] = psi.Append(nil, raw[k].Psi, raw[k].Firsts, encoding, options.Sample) })
		if k < starts {
			tasks = append(tasks, func() { alphabets[k] = appendVertexAlphabet(nil, raw[k].Used, tableLimit) })
		}
		if f.hasTree(k) {
			tasks = append(tasks, func() { trees[k] = appendTree(nil, blockMaxima(raw, k, blockShift), blockShift) })
		}
	}
	if tagged {
		tasks = append(tasks, func() { tags = appendTags(nil, tags, usual, raw[sources].Psi, raw[targets].Psi) })
	}
	parallel.Do(tasks...)

	pieces := [][]byte{wire.AppendBool(wire.AppendInts(nil, int64(f.edges), f.duration, int64(f.longest)), f.nested)}
	for k := range raw {
		pieces = append(pieces, alphabets[k], wire.AppendInts(nil, len(quarters[k])), quarters[k], trees[k])
	}
	return append(pieces, tags), errors.Join(errs[:]...)
}

func gatherFacts(t *layout.Table) facts {
	f := facts{edges: t.CountEdges()}
	if duration, uniform := t.Duration(); uniform {
		f.duration, f.longest = duration, durationOf(t.Contact(0))
		return f
	}
	var lock sync.Mutex
	parallel.Ranges(t.Len(), func(lo, hi int) {
		longest, nested := uint64(0), false
		for i := lo; i < hi; i++ {
			longest = max(longest, durationOf(t.Contact(i)))
		}
		for i := max(lo, 1); i < hi && !nested; i++ {
			// One test for all three, which is then almost never true.
			nested = uint64((t.Source[i]^t.Source[i-1])|(t.Target[i]^t.Target[i-1]))<<32|uint64(t.End[i]) < uint64(t.End[i-1])
		}
		lock.Lock()
		defer lock.Unlock()
		f.longest, f.nested = max(f.longest, longest), f.nested || nested
	})
	return f
}

// blockMaxima returns the leaves of a quarter's tree.
func blockMaxima(raw []psi.RawQuarter, quarter int, blockShift uint) []uint32 {
	toEnd := raw[starts].Psi
	n := uint32(len(toEnd))
	maxima := make([]uint32, leafCount(n, blockShift))
	if quarter == ends {
		for start, end := range toEnd {
			maxima[end>>blockShift] = max(maxima[end>>blockShift], n-1-uint32(start))
		}
		return maxima
	}
	for block := range maxima {
		largest := uint32(0)
		for _, row := range raw[quarter].Psi[block<<blockShift : min((block+1)<<blockShift, int(n))] {
			for k := quarter + 1; k <= starts; k++ {
				row = raw[k].Psi[row]
			}
			largest = max(largest, row)
		}
		maxima[block] = largest
	}
	return maxima
}
