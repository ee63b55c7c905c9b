package edgelist

import (
	"encoding/csv"
	"strings"

	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// rebuild follows an export, to find where a build from it would conclude
// something other than what the index holds. A build works out the tick, which is
// how long a point lasts, and each column's kind from the values that it sees.
type rebuild struct {
	ix        *tgcsa.Index
	columns   []tgcsa.Column
	coarser   int64 // the next tick that a build might take, in the index's; 0 if it cannot take the index's
	tickShown bool  // a start rules that one out
	texts     []textShown
	cell      []byte
}

// textShown is what the values of a text column have shown so far.
type textShown uint8

const (
	noValue textShown = iota
	onlyNumbers
	someText
)

func newRebuild(ix *tgcsa.Index) *rebuild {
	r := &rebuild{ix: ix, columns: ix.Columns()}
	r.texts = make([]textShown, len(r.columns))
	clock := ix.Clock()
	switch clock.String() {
	case "1", "1d":
		r.tickShown = true // there is none coarser
	case "1s":
		r.coarser = 24 * 60 * 60
		if clock.Zone != "" {
			r.coarser = 15 * 60 // today's zones have their midnights at multiples of this
		}
	case "1ms", "1us", "1ns":
		r.coarser = 1000
	default:
		if !clock.Dates && clock.Step <= 1 {
			r.coarser = 10
		}
	}
	return r
}

func (r *rebuild) see(b *tgcsa.Batch) {
	for i := 0; i < b.Len && !r.tickShown && r.coarser > 0; i++ {
		r.tickShown = b.Start[i]%r.coarser != 0
	}
	for c, kept := range r.columns {
		for i := 0; i < b.Len && kept.Kind == column.Text && r.texts[c] != someText; i++ {
			r.cell = b.Columns[c].Value(i).AppendText(r.cell[:0])
			_, isNumber := column.Parse(column.Numbers, r.cell)
			if !isNumber {
				r.texts[c] = someText
			} else if len(r.cell) > 0 {
				r.texts[c] = onlyNumbers
			}
		}
	}
}

func (r *rebuild) flags(points bool) (words []string) {
	clock := r.ix.Clock()
	if r.ix.Undirected() {
		words = append(words, "--undirected")
	}
	if points && !r.tickShown {
		words = append(words, "--granularity", clock.String())
	}
	if clock.Zone != "" && clock.CountsDays() {
		words = append(words, "--zone", clock.Zone) // other times are written with their offsets
	}
	var names []string
	forced := false
	for c, kept := range r.columns {
		if r.texts[c] == onlyNumbers {
			kept.Name, forced = kept.Name+":text", true
		}
		names = append(names, kept.Name)
	}
	if forced {
		words = append(words, "--keep", commaList(names))
	}
	return words
}

// commaList writes words as --keep reads them.
func commaList(words []string) string {
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll([][]string{words}) // a Builder does not fail
	return strings.TrimSuffix(text.String(), "\n")
}
