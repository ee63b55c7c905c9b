package tgcsa

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa/column"
)

// Options say how to build an index. The zero value gives the fastest layout,
// and keeps the contacts as they are.
type Options struct {
	// Layout is "csa" (the default), "cet", "edgelog" or "chrono". Every layout
	// gives the same answers.
	Layout string
	// Psi is the encoding of the csa layout: "vb" (the default), "vb-select",
	// "huffrle", "ef" or "plain".
	Psi string
	// Sample is the distance between samples in "vb", "vb-select" and "huffrle",
	// rounded down to a power of two, at most 4096. Above the default, 32, the
	// file gets smaller and slower.
	Sample int

	// Undirected makes (u, v) and (v, u) one edge.
	Undirected bool
	// Incremental makes every contact open, whatever its end.
	Incremental bool
	// Merge joins the contacts of an edge that overlap or touch.
	Merge bool
	// Granularity, such as "20" or "15m", rounds starts down and ends up to its
	// multiples, and becomes the length of a tick. See [Clock.ParseLength].
	Granularity string
	// Zone, such as "Europe/Madrid", is where an index of dates prints its times, and
	// whose calendar its days follow. See [Clock].
	Zone string
	// Keep names further columns, whose values come with each contact. A column holds
	// numbers if all its values are, and text otherwise or if named as "NAME:text".
	Keep []string
	// NumberRows adds the column "row": each contact's place in the input, from 0.
	NumberRows bool

	// The fields above are stored, and an append takes them from the index. Those
	// below hold for one Builder.

	// EndInclusive says that the end given to Add is the last active tick.
	EndInclusive bool
	// Overwrite lets Create replace an existing file.
	Overwrite bool
	// Memory is about the most bytes to hold at once; the default is 4 GiB. More
	// contacts than fit go through a temporary file and into several segments.
	// Garbage comes on top, as far as the program's collector settings allow.
	Memory int64
	// TempDir is the folder for that file; the default is the index's own.
	TempDir string
	// Progress, if set, is called as contacts are encoded.
	Progress func(done, total int64)
}

const (
	defaultMemory = 4 << 30

	// bytesPerContact is what sorting and encoding a segment takes at its peak.
	bytesPerContact = 64
	// bytesPerKeptRow comes on top where there are columns, and so do their cells, twice.
	bytesPerKeptRow = 48
	// programMemory is set aside for code, stacks and input buffers.
	programMemory = 32 << 20
	// Fewer contacts a segment would cost more in headers than they save in memory.
	minSegmentContacts = 1024
)

// maxSegmentContacts bounds what a change has to rebuild, and makes the default
// output the same on every machine with a few GiB. Tests lower it.
var maxSegmentContacts = 1 << 25

func (o Options) memory() int64 { return cmp.Or(o.Memory, defaultMemory) }

// workingMemory is the part of the budget for contacts and labels.
func (o Options) workingMemory() int64 { return max(o.memory()-programMemory, o.memory()/4) }

// segmentLimit is the most contacts in a segment, beside labels of that many bytes,
// if each has cells of that many.
func (o Options) segmentLimit(labelBytes int, cellBytes int64) int {
	each := int64(bytesPerContact)
	if cellBytes > 0 {
		each += bytesPerKeptRow + 2*cellBytes
	}
	fit := (o.workingMemory() - int64(labelBytes)) / each
	return int(min(max(fit, minSegmentContacts), int64(maxSegmentContacts)))
}

func (o Options) validate() error {
	if o.Memory < 0 {
		return fmt.Errorf("%w: memory must not be negative", ErrOptions)
	}
	if o.Zone != "" {
		if err := CheckZone(o.Zone); err != nil {
			return err
		}
	}
	if o.Granularity != "" {
		if _, err := (Clock{Dates: true}).WithTick(o.Granularity); err != nil {
			return fmt.Errorf("%w: granularity: %w", ErrOptions, err)
		}
	}
	return nil
}

// settings returns what a new index stores, but for what its contacts decide.
func (o Options) settings() (indexfile.Settings, error) {
	s := indexfile.Settings{
		Layout: o.Layout, Psi: o.Psi, Sample: o.Sample,
		Undirected: o.Undirected, Incremental: o.Incremental, Merged: o.Merge, Rounded: o.Granularity != "",
		Zone: o.Zone, NumberRows: o.NumberRows,
	}
	var err error
	s.Columns, err = o.columns()
	if err != nil {
		return s, err
	}
	if err := s.ResolveLayout(); err != nil {
		return s, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	return s, o.validate()
}

const textSuffix = ":text"

// columns returns the kept columns, as numbers until a value shows otherwise.
func (o Options) columns() (columns []indexfile.Column, err error) {
	names := slices.Clone(builtInNames)
	if o.NumberRows {
		names = append(names, indexfile.RowColumn)
	}
	for _, kept := range o.Keep {
		name, isText := strings.CutSuffix(kept, textSuffix)
		if name == "" || slices.Contains(names, name) {
			return nil, fmt.Errorf("%w: a kept column cannot be called %q, as that name is empty or taken; give it another with --keep NAME=POSITION", ErrOptions, name)
		}
		names, columns = append(names, name), append(columns, indexfile.Column{Name: name, Kind: column.Numbers})
		if isText {
			columns[len(columns)-1].Kind = column.Text
		}
	}
	if o.NumberRows {
		columns = append(columns, indexfile.Column{Name: indexfile.RowColumn, Kind: column.Numbers})
	}
	switch {
	case len(o.Keep) > indexfile.MaxColumns:
		return nil, fmt.Errorf("%w: %d columns are to be kept, and the limit is %d", ErrOptions, len(o.Keep), indexfile.MaxColumns)
	case o.Merge && len(columns) > 0:
		return nil, fmt.Errorf("%w: --merge joins contacts, so it does not go with --keep or --number-rows", ErrOptions)
	}
	return columns, nil
}

// keptNames returns what Keep was, for an index with these settings.
func keptNames(s indexfile.Settings) (names []string) {
	for _, c := range s.Columns {
		names = append(names, c.Name)
	}
	if s.NumberRows {
		names = names[:len(names)-1]
	}
	return names
}

// keepsOther reports whether Keep is set, and names other columns than an index has.
func (o Options) keepsOther(s indexfile.Settings) bool {
	return o.Keep != nil && !slices.EqualFunc(o.Keep, s.Columns[:len(keptNames(s))], func(kept string, c indexfile.Column) bool {
		return kept == c.Name || kept == c.Name+textSuffix && c.Kind == column.Text
	})
}

// adopt returns the options with the stored ones taken from an index. One that
// is set and says otherwise is an error.
func (o Options) adopt(s indexfile.Settings) (Options, error) {
	if err := o.validate(); err != nil {
		return o, err
	}
	granularity := ""
	if s.Rounded {
		granularity = clockOf(s).String()
	}
	asked, _ := clockOf(s).WithTick(o.Granularity)
	asked.Zone = s.Zone
	for _, option := range []struct {
		name    string
		differs bool
	}{
		{"layout", o.Layout != "" && o.Layout != s.Layout},
		{"psi", o.Psi != "" && o.Psi != s.Psi},
		{"sample", o.Sample != 0 && o.Sample != s.Sample},
		{"undirected", o.Undirected && !s.Undirected},
		{"incremental", o.Incremental && !s.Incremental},
		{"zone", o.Zone != "" && o.Zone != s.Zone},
		{"keep", o.keepsOther(s)},
		{"number-rows", o.NumberRows && !s.NumberRows},
		{"merge", o.Merge && !s.Merged},
		{"granularity", o.Granularity != "" && (!s.Rounded || asked != clockOf(s))},
	} {
		if option.differs {
			return o, fmt.Errorf("%w: the index was built with another setting of %s, which only a new build can change", ErrOptions, option.name)
		}
	}
	o.Layout, o.Psi, o.Sample, o.Granularity = s.Layout, s.Psi, s.Sample, granularity
	o.Undirected, o.Incremental, o.Merge = s.Undirected, s.Incremental, s.Merged
	o.Zone, o.Keep, o.NumberRows = s.Zone, keptNames(s), s.NumberRows
	return o, nil
}
