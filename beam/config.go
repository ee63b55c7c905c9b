package main

import (
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

var errUsage = errors.New("wrong usage")

// options are the flags that were given, by name. They travel to the workers in
// this form, and each parses them for itself.
type options map[string]string

// config is what the options mean.
type config struct {
	output, workDir string
	force           bool
	granularity     string
	segmentContacts int
	settings        indexfile.Settings
	input           inputflags.Flags
	reading         edgelist.Options
}

func (c *config) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("tgcsa-beam", pflag.ContinueOnError)
	flags.StringVarP(&c.output, "output", "o", "", "the `INDEX` file to write")
	flags.BoolVar(&c.force, "force", false, "replace the index if it exists")
	flags.StringVar(&c.workDir, "work-dir", "", "a `FOLDER` that all workers reach, for the segments (default: that of the index)")
	flags.IntVar(&c.segmentContacts, "segment-contacts", 1<<24, "the most contacts in a segment; a worker thread needs 64 bytes for each")
	flags.StringVar(&c.settings.Layout, "layout", "", "`LAYOUT` of the segments: csa (the default), cet, edgelog or chrono")
	flags.StringVar(&c.settings.Psi, "psi", "", "`ENCODING` of the csa layout, as for tgcsa build")
	flags.IntVar(&c.settings.Sample, "sample", 0, "sample Ψ every `N` rows")
	flags.BoolVar(&c.settings.Undirected, "undirected", false, "make (u, v) and (v, u) one edge")
	flags.BoolVar(&c.settings.Incremental, "incremental", false, "make every contact open")
	flags.BoolVar(&c.settings.Merged, "merge", false, "join the contacts of an edge that overlap or touch")
	flags.StringVar(&c.granularity, "granularity", "", "round starts down and ends up to multiples of this `LENGTH`")
	c.input.Register(flags)
	return flags
}

func (o options) config() (*config, error) {
	c := &config{}
	flags := c.flags()
	var err error
	for name, value := range o {
		err = errors.Join(err, flags.Set(name, value))
	}
	if err == nil {
		c.reading, err = c.input.Options(flags)
	}
	if err == nil && c.granularity != "" {
		_, err = tgcsa.Clock{Dates: true}.WithTick(c.granularity)
	}
	if c.output == "" {
		err = errors.New("name the index to write with -o")
	} else if c.segmentContacts < 1 || c.segmentContacts > layout.MaxContacts {
		err = fmt.Errorf("--segment-contacts must be from 1 to %d", layout.MaxContacts)
	}
	if err = errors.Join(err, c.settings.ResolveLayout()); err != nil {
		return nil, fmt.Errorf("%w: %w", errUsage, err)
	}
	c.settings.Rounded, c.reading.Undirected = c.granularity != "", c.settings.Undirected
	return c, nil
}

// separates reports whether the contacts of an edge must be brought together.
func (c *config) separates() bool {
	codec, err := indexfile.Codec(c.settings.Layout)
	return c.settings.Merged || err == nil && codec.Disjoint
}

// job is what every step of one run knows.
type job struct {
	Options options
	Prefix  string // of this run's work files
}

// Step is embedded in the pipeline's functions. Beam sends only exported fields to workers.
type Step struct {
	Job    job
	config *config
}

// Setup runs on the worker before any bundle.
func (s *Step) Setup() (err error) {
	s.config, err = s.Job.Options.config()
	return err
}
