package journey

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// openLinks holds the links that have opened and may not have closed, in chains
// by their vertex. Vertices share chains, so that those are as few as the links
// and stay in the cache. Entries are numbered without end, and those below base
// are gone, so dropping closed links never has to visit their chains.
type openLinks struct {
	newest  []uint64 // for each chain; a power of two of them
	entries []openLink
	base    uint64 // the number of entries[0]
	limit   int    // the length at which closed links are dropped
}

type openLink struct {
	link
	older uint64
}

// fewestOpenLinks is the least room that openLinks keeps. Tests lower it.
var fewestOpenLinks = 1 << 10

func newOpenLinks() *openLinks {
	o := &openLinks{base: 1}
	o.makeRoom(0)
	return o
}

func (o *openLinks) makeRoom(links int) {
	o.limit = max(fewestOpenLinks, 2*links)
	if len(o.newest) < o.limit {
		o.newest = make([]uint64, 1<<bits.Len(uint(o.limit)))
	}
}

func (o *openLinks) chainOf(v tgcsa.Vertex) *uint64 { return &o.newest[int(v)&(len(o.newest)-1)] }

// add takes in a link. No later call may ask about a time before now.
func (o *openLinks) add(l link, now int64) {
	if len(o.entries) >= o.limit {
		o.dropClosed(now)
	}
	o.chain(l)
}

func (o *openLinks) chain(l link) {
	newest := o.chainOf(l.from)
	o.entries = append(o.entries, openLink{l, *newest})
	*newest = o.base + uint64(len(o.entries)-1)
}

func (o *openLinks) dropClosed(now int64) {
	o.base += uint64(len(o.entries))
	open := slices.DeleteFunc(o.entries, func(entry openLink) bool { return entry.last < now })
	o.makeRoom(len(open))
	o.entries = open[:0]
	for i := range open {
		o.chain(open[i].link)
	}
}

// leaving yields the links out of u that have not closed before now, and unchains the rest.
func (o *openLinks) leaving(u tgcsa.Vertex, now int64) iter.Seq[link] {
	return func(yield func(link) bool) {
		for at := o.chainOf(u); *at >= o.base; {
			entry := &o.entries[*at-o.base]
			if entry.last < now {
				*at = entry.older
				continue
			}
			if entry.from == u && !yield(entry.link) {
				return
			}
			at = &entry.older
		}
	}
}
