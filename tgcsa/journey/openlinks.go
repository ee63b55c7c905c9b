package journey

import (
	"iter"

	"github.com/tgcsa/tgcsa/tgcsa"
)

// openLinks holds the links that have opened and may not have closed, as a
// chain for each vertex. Entries are numbered without end, and those below base
// are gone, so dropping closed links never has to visit their vertices.
type openLinks struct {
	newest  []uint64 // for each vertex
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

func newOpenLinks(vertices int) *openLinks {
	return &openLinks{newest: make([]uint64, vertices), base: 1, limit: fewestOpenLinks}
}

// add takes in a link. No later call may ask about a time before now.
func (o *openLinks) add(l link, now int64) {
	if len(o.entries) >= o.limit {
		o.dropClosed(now)
	}
	o.chain(l)
}

func (o *openLinks) chain(l link) {
	o.entries = append(o.entries, openLink{l, o.newest[l.from]})
	o.newest[l.from] = o.base + uint64(len(o.entries)-1)
}

func (o *openLinks) dropClosed(now int64) {
	old := o.entries
	o.entries, o.base = old[:0], o.base+uint64(len(old))
	for i := range old {
		if old[i].last >= now {
			o.chain(old[i].link)
		}
	}
	o.limit = max(fewestOpenLinks, 2*len(o.entries))
}

// leaving yields the links out of u that have not closed before now, and unchains the rest.
func (o *openLinks) leaving(u tgcsa.Vertex, now int64) iter.Seq[link] {
	return func(yield func(link) bool) {
		for at := &o.newest[u]; *at >= o.base; {
			entry := &o.entries[*at-o.base]
			if entry.last < now {
				*at = entry.older
				continue
			}
			if !yield(entry.link) {
				return
			}
			at = &entry.older
		}
	}
}
