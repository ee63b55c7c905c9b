package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/internal/layout"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/column"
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
	segmentContacts int
	shared          inputflags.Build // the flags of a local build
	index           tgcsa.Options
	reading         edgelist.Options
}

func (c *config) flags() *pflag.FlagSet {
	flags := pflag.NewFlagSet("tgcsa-beam", pflag.ContinueOnError)
	flags.StringVarP(&c.output, "output", "o", "", "the `INDEX` file to write")
	flags.BoolVar(&c.force, "force", false, "replace the index if it exists")
	flags.StringVar(&c.workDir, "work-dir", "", "a `FOLDER` that all workers reach, for the segments (default: that of the index)")
	flags.IntVar(&c.segmentContacts, "segment-contacts", 1<<24, "the most contacts in a segment; a worker thread needs 64 bytes for each, and more with --keep")
	c.shared.Register(flags)
	return flags
}

func (o options) config() (*config, error) {
	c := &config{}
	flags := c.flags()
	var err error
	for name, value := range o {
		err = errors.Join(err, flags.Set(name, value))
	}
	local, sharedErr := c.shared.Job(flags, nil)
	err = errors.Join(err, sharedErr)
	if c.output == "" {
		err = errors.New("name the index to write with -o")
	} else if c.segmentContacts < 1 || c.segmentContacts > layout.MaxContacts {
		err = fmt.Errorf("--segment-contacts must be from 1 to %d", layout.MaxContacts)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errUsage, err)
	}
	c.index, c.reading = local.Index, local.Reading
	c.reading.Undirected, c.reading.InOrder = c.index.Undirected, c.index.NumberRows
	return c, nil
}

// check refuses the options that a local build would, by starting one.
func (c *config) check() error {
	dir, err := os.MkdirTemp("", "tgcsa-beam")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b, err := tgcsa.Create(filepath.Join(dir, "trial.tg"), c.index)
	if errors.Is(err, tgcsa.ErrOptions) {
		return fmt.Errorf("%w: %w", errUsage, err)
	}
	if err != nil {
		return err
	}
	return b.Close()
}

// settings returns what the index stores, but for what its contacts decide.
func (c *config) settings() (indexfile.Settings, error) {
	o := c.index
	s := indexfile.Settings{
		Layout: o.Layout, Psi: o.Psi, Sample: o.Sample, Points: !o.Incremental && !o.Merge, Rounded: o.Granularity != "",
		Undirected: o.Undirected, Incremental: o.Incremental, Merged: o.Merge, Zone: o.Zone, NumberRows: o.NumberRows,
	}
	for _, kept := range o.Keep {
		name, isText := strings.CutSuffix(kept, ":text")
		kind := column.Numbers
		if isText {
			kind = column.Text
		}
		s.Columns = append(s.Columns, indexfile.Column{Name: name, Kind: kind})
	}
	if o.NumberRows {
		s.Columns = append(s.Columns, indexfile.Column{Name: indexfile.RowColumn, Kind: column.Numbers})
	}
	err := s.ResolveLayout()
	return s, err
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
