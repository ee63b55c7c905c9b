package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// indexFile is an index as the commands for any kind of file see it.
type indexFile struct{ *tgcsa.Index }

func (f indexFile) verify() error { return f.Verify() }

func (f indexFile) describe() (description, error) {
	info, err := f.Info()
	if err != nil {
		return description{}, err
	}
	shape, times := "interval", "numbers"
	if f.Points() {
		shape = "point"
	} else if info.Incremental {
		shape = "incremental"
	}
	clock := f.Clock()
	if clock.Dates {
		times = "dates"
	}
	from, to := f.Lifetime()
	facts := []fact{
		{"contacts", info.Contacts}, {"vertices", info.Vertices}, {"edges", info.Edges},
		{"graph", shape}, {"undirected", f.Undirected()}, {"merged", info.Merged},
		{"times", times}, {"tick", clock.String()}, {"from", clock.Format(from)}, {"to", clock.Format(to)},
		{"layout", info.Layout},
	}
	if info.Psi != "" {
		facts = append(facts, fact{"psi", info.Psi})
	}
	if info.Sample != 0 {
		facts = append(facts, fact{"sample", info.Sample})
	}
	bitsPerContact := 0.0
	if info.Contacts > 0 {
		bitsPerContact = float64(800*info.Bytes/info.Contacts) / 100
	}
	facts = append(facts, fact{"segments", info.Segments}, fact{"bytes", info.Bytes}, fact{"bits_per_contact", bitsPerContact})
	if clock.Zone != "" {
		facts = append(facts, fact{"zone", clock.Zone})
	}
	columns := f.Columns()
	if len(columns) > 0 {
		facts = append(facts, fact{"columns", columnList(columns)})
	}
	return description{facts, info.Parts}, nil
}

// columnList is the kept columns as a fact.
type columnList []tgcsa.Column

func (l columnList) String() string {
	var names []string
	for _, kept := range l {
		names = append(names, fmt.Sprintf("%s (%s)", rowtext.Terminal(kept.Name), kept.Kind))
	}
	return strings.Join(names, ", ")
}

func (l columnList) MarshalJSON() ([]byte, error) { return json.Marshal(render.Columns(l)) }
