package tgcsa

import (
	"cmp"
	"fmt"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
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
	// programMemory is set aside for code, stacks and input buffers.
	programMemory = 32 << 20
	// Fewer contacts a segment would cost more in headers than they save in memory.
	minSegmentContacts = 1024
)

// maxSegmentContacts bounds what a query has to check on first touch, and makes
// the default output the same on every machine with a few GiB. Tests lower it.
var maxSegmentContacts = 1 << 25

func (o Options) memory() int64 { return cmp.Or(o.Memory, defaultMemory) }

// workingMemory is the part of the budget for contacts and labels.
func (o Options) workingMemory() int64 { return max(o.memory()-programMemory, o.memory()/4) }

// segmentLimit is the most contacts in a segment, beside labels of that many bytes.
func (o Options) segmentLimit(labelBytes int) int {
	fit := (o.workingMemory() - int64(labelBytes)) / bytesPerContact
	return int(min(max(fit, minSegmentContacts), int64(maxSegmentContacts)))
}

func (o Options) validate() error {
	if o.Memory < 0 {
		return fmt.Errorf("%w: memory must not be negative", ErrOptions)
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
	}
	if err := s.ResolveLayout(); err != nil {
		return s, fmt.Errorf("%w: %w", ErrOptions, err)
	}
	return s, o.validate()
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
	for _, option := range []struct {
		name    string
		differs bool
	}{
		{"layout", o.Layout != "" && o.Layout != s.Layout},
		{"psi", o.Psi != "" && o.Psi != s.Psi},
		{"sample", o.Sample != 0 && o.Sample != s.Sample},
		{"undirected", o.Undirected && !s.Undirected},
		{"incremental", o.Incremental && !s.Incremental},
		{"merge", o.Merge && !s.Merged},
		{"granularity", o.Granularity != "" && (!s.Rounded || asked != clockOf(s))},
	} {
		if option.differs {
			return o, fmt.Errorf("%w: the index was built with another setting of %s, which only a new build can change", ErrOptions, option.name)
		}
	}
	o.Layout, o.Psi, o.Sample, o.Granularity = s.Layout, s.Psi, s.Sample, granularity
	o.Undirected, o.Incremental, o.Merge = s.Undirected, s.Incremental, s.Merged
	return o, nil
}
