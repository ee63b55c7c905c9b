package inputflags

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// Build holds the flags that make an index of some files.
type Build struct {
	Flags
	index tgcsa.Options
	keep  list
}

// Register adds all the flags of a build but those that name files and memory,
// and returns their usual values.
func (b *Build) Register(flags *pflag.FlagSet) (choices map[string][]string) {
	choices = b.Flags.Register(flags)
	b.RegisterMeaning(flags)
	b.RegisterColumns(flags)
	maps.Copy(choices, b.RegisterLayout(flags))
	return choices
}

// RegisterMeaning adds the flags that change which contacts an index holds.
func (b *Build) RegisterMeaning(flags *pflag.FlagSet) {
	flags.BoolVar(&b.index.Undirected, "undirected", false, "make (u, v) and (v, u) one edge")
	flags.BoolVar(&b.index.Incremental, "incremental", false, "make every contact open: once it starts it never ends")
	flags.BoolVar(&b.index.Merge, "merge", false, "join the contacts of an edge that overlap or touch")
	flags.StringVar(&b.index.Granularity, "granularity", "", "round starts down and ends up to multiples of this `LENGTH`, such as 20, 15m or 1d")
	flags.StringVar(&b.index.Zone, "zone", "", "read dates in this `ZONE`, such as Europe/Madrid, and store it for every query to use")
}

// RegisterColumns adds the flags that store more with each contact.
func (b *Build) RegisterColumns(flags *pflag.FlagSet) {
	flags.Var(&b.keep, "keep", "store these `COLUMNS` with each contact, with commas between: NAME, NAME=POSITION or NAME:text")
	flags.BoolVar(&b.index.NumberRows, "number-rows", false, "store each contact's place in the input, from 0, as the column row")
}

// RegisterLayout adds the flags that choose the encoding, and returns their values.
func (b *Build) RegisterLayout(flags *pflag.FlagSet) (choices map[string][]string) {
	flags.StringVar(&b.index.Layout, "layout", "", "`LAYOUT` of the segments: csa (the default, fastest), cet, edgelog or chrono (smallest)")
	flags.StringVar(&b.index.Psi, "psi", "", "`ENCODING` of the csa layout: vb (the default), vb-select, huffrle, ef or plain")
	flags.IntVar(&b.index.Sample, "sample", 0, "sample Ψ every `N` rows, a power of two; above the default, 32, is smaller and slower")
	return map[string][]string{"layout": indexfile.Layouts(), "psi": indexfile.Encodings()}
}

// Job returns what the parsed flags mean for some files. An error is wrong usage.
func (b *Build) Job(flags *pflag.FlagSet, files []string) (Job, error) {
	b.read.Keep = b.keep
	reading, err := b.Options(flags)
	job := Job{Files: files, Index: b.index, Reading: reading}
	job.Index.EndInclusive, job.Index.Keep, job.Reading.IndexZone = b.EndInclusive, reading.KeptNames(), b.index.Zone
	switch {
	case err != nil:
	case flags.Changed("sample") && b.index.Sample <= 0:
		err = errors.New("--sample must be positive")
	case b.index.Merge && (len(b.keep) > 0 || b.index.NumberRows):
		err = errors.New("--merge joins contacts, which then have no one value: leave out --merge, or --keep and --number-rows")
	default:
		err = job.Reading.Validate()
	}
	return job, err
}

// Job is some files on their way into an index. Its fields may be completed
// with what no flag here sets, such as the memory and the standard input.
type Job struct {
	Files   []string
	Index   tgcsa.Options
	Reading edgelist.Options
	// BeforeReading, if set, is called once the index is known to be writable, and
	// AfterReading between reading and encoding. An error of theirs stops the job.
	BeforeReading func(*edgelist.Options) error
	AfterReading  func(edgelist.Report) error
	// DryRun stores only the first few contacts, though all are read.
	DryRun bool
}

const dryRunContacts = 10

// Result is what a job did.
type Result struct {
	tgcsa.Summary
	Report edgelist.Report
	// Notes are about the storing, as the report is about the reading.
	Notes []string
	// Kinds says which kept columns are numbers, if any are kept. It is no warning.
	Kinds string
}

// Create makes a new index. After an error that wraps [tgcsa.ErrNotDurable], the result holds.
func (j Job) Create(ctx context.Context, path string) (Result, error) {
	b, err := tgcsa.Create(path, j.Index)
	if err != nil {
		return Result{}, err
	}
	result, err := j.store(ctx, b)
	if err == nil && len(j.Index.Keep) > 0 && !j.DryRun {
		result.noteKinds(path)
	}
	return result, err
}

// noteKinds says what the kept columns turned out to be, since one odd value makes numbers text.
func (r *Result) noteKinds(path string) {
	ix, err := tgcsa.Open(path)
	if err != nil {
		return // the index is stored, and only a note is lost
	}
	defer ix.Close()
	var kinds []string
	for _, column := range ix.Columns() {
		kinds = append(kinds, fmt.Sprintf("%q as %s", column.Name, column.Kind))
	}
	r.Kinds = fmt.Sprintf("kept %s; a column is text if any of its values is no plain number", strings.Join(kinds, ", "))
}

// Append adds to an index, and is otherwise like Create.
func (j Job) Append(ctx context.Context, path string) (Result, error) {
	j.Index.Keep = nil // the index has them; here they only say where the files do
	b, err := tgcsa.Append(path, j.Index)
	if err != nil {
		return Result{}, err
	}
	return j.store(ctx, b)
}

func (j Job) store(ctx context.Context, b *tgcsa.Builder) (result Result, err error) {
	defer b.Close()
	if j.BeforeReading != nil {
		if err := j.BeforeReading(&j.Reading); err != nil {
			return result, err
		}
	}
	if j.DryRun {
		result.Report, err = edgelist.Preview(ctx, b, j.Files, j.Reading, dryRunContacts)
	} else {
		result.Report, err = edgelist.Load(ctx, b, j.Files, j.Reading)
	}
	if err == nil && j.AfterReading != nil {
		err = j.AfterReading(result.Report)
	}
	if err != nil {
		return result, err
	}
	rounded := b.Options().Granularity != ""
	result.Summary, err = b.Commit(ctx)
	if err != nil && !errors.Is(err, tgcsa.ErrNotDurable) || j.DryRun { // whose notes would count only the first
		return result, err
	}
	if result.ZeroLength > 0 {
		result.note("%s ended at the start, and so last one tick; to chain such trips, build with --end-inclusive and ask reach or path with --trips --end-inclusive", counted(result.ZeroLength, "row"))
	}
	if rounded {
		result.note("times were rounded to a tick of %s", result.Clock)
	}
	if result.Stored < result.Added {
		result.note("%s were merged into others", counted(result.Added-result.Stored, "contact"))
	}
	return result, err
}

func (r *Result) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func counted(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(n) + " " + noun
}
