package indexfile

import (
	"math"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// MaxColumns is the most kept columns.
const MaxColumns = 256

// RowColumn is the name of the column of row numbers.
const RowColumn = "row"

// Column is a kept column.
type Column struct {
	Name string
	Kind column.Kind
}

// Settings hold for every segment of an index, and so for every append.
type Settings struct {
	Layout, Psi string
	Sample      int

	Undirected  bool
	Points      bool // the input had no ends
	Incremental bool
	Merged      bool
	Rounded     bool // the tick is a granularity, to which finer times are rounded

	Dates    bool // with Decimals, Step and Zone, the clock
	Decimals int
	Step     int64
	Zone     string

	Columns    []Column
	NumberRows bool  // the last column is RowColumn
	NextRow    int64 // how many rows were ever added
	Remark     string
}

func (s *Settings) flags() []*bool {
	return []*bool{&s.Undirected, &s.Points, &s.Incremental, &s.Merged, &s.Rounded, &s.Dates, &s.NumberRows}
}

// WriteSettings adds the settings, which every commit does anew.
func WriteSettings(w *container.Writer, s Settings) error {
	flags := 0
	for i, flag := range s.flags() {
		if *flag {
			flags |= 1 << i
		}
	}
	meta := wire.AppendBytes(wire.AppendBytes(nil, []byte(s.Layout)), []byte(s.Psi))
	meta = wire.AppendInts(meta, int64(s.Sample), int64(flags), int64(s.Decimals), s.Step)
	meta = wire.AppendBytes(wire.AppendBytes(meta, []byte(s.Zone)), []byte(s.Remark))
	meta = wire.AppendInts(meta, s.NextRow, int64(len(s.Columns)))
	for _, c := range s.Columns {
		meta = wire.AppendBool(wire.AppendBytes(meta, []byte(c.Name)), c.Kind == column.Text)
	}
	return w.Add(settingsPart, meta)
}

func readSettings(r *wire.Reader, version int) Settings {
	s := Settings{Layout: string(r.Bytes()), Psi: string(r.Bytes()), Sample: r.Int(math.MaxInt32)}
	flags := r.Int(1<<len(s.flags()) - 1)
	for i, flag := range s.flags() {
		*flag = flags>>i&1 != 0
	}
	s.Decimals, s.Step = r.Int(9), r.Int64()
	r.Check(s.Step > 0, "the tick has no length")
	if version > 1 {
		s.Zone, s.Remark, s.NextRow = string(r.Bytes()), string(r.Bytes()), int64(r.Int(math.MaxInt64))
		for range r.Int(MaxColumns + 1) {
			c := Column{Name: string(r.Bytes()), Kind: column.Numbers}
			if r.Bool() {
				c.Kind = column.Text
			}
			s.Columns = append(s.Columns, c)
		}
	}
	r.Check(!s.NumberRows || len(s.Columns) > 0, "its row numbers are missing")
	return s
}
