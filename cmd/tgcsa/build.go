package main

import (
	"errors"
	"os"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

func init() { register(newBuildCommand) }

func newBuildCommand() *cobra.Command {
	var output string
	var options tgcsa.Options
	var source contactSource
	cmd := &cobra.Command{
		Use:     "build FILE... -o INDEX",
		GroupID: groupIndex,
		Short:   "Build an index from lists of contacts",
		Long: `Build an index from files or folders of contacts; - is standard input.

Text tables, JSON Lines and Parquet are read as they come, compressed or not.
Columns are found by their names. With no header, three columns are source,
target and time, and four are source, target, start and end. The build says how
it read them, and stops where it would have to guess.`,
		Example: `  tgcsa build calls.csv -o calls.tg
  tgcsa build tij.dat -o office.tg --time 1 --source 2 --target 3 --undirected
  tgcsa build trips/ -o trips.tg --source from_zone --target to_zone --start pickup --end dropoff
  zcat log.gz | tgcsa build - -o log.tg --time-unit s --granularity 15m --merge`,
		Args: needArgs(1, -1),
		RunE: func(cmd *cobra.Command, files []string) error {
			if cmd.Flags().Changed("sample") && options.Sample <= 0 {
				return usagef("--sample must be positive")
			}
			if err := checkOutput(output, files); err != nil {
				return err
			}
			summary, err := source.store(cmd, files, options, func(o tgcsa.Options) (*tgcsa.Builder, error) { return tgcsa.Create(output, o) })
			if err == nil {
				notef(cmd, "wrote %s: %s, %s, %s (%.1f bits a contact)", output, counted(summary.Stored, "contact", "contacts"),
					counted(summary.Vertices, "vertex", "vertices"), humanize.Bytes(uint64(summary.Bytes)), float64(8*summary.Bytes)/float64(summary.Stored))
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&output, "output", "o", "", "the `INDEX` file to write")
	flags.BoolVar(&options.Overwrite, "force", false, "replace the index if it exists")
	flags.StringVar(&options.Layout, "layout", "", "`LAYOUT` of the segments: csa (the default, fastest), cet, edgelog or chrono (smallest)")
	flags.StringVar(&options.Psi, "psi", "", "`ENCODING` of the csa layout: vb (the default), vb-select, huffrle, ef or plain")
	flags.IntVar(&options.Sample, "sample", 0, "sample Ψ every `N` rows, a power of two; above the default, 32, is smaller and slower")
	registerMeaning(cmd, &options)
	source.register(cmd)
	completeWith(cmd, "layout", indexfile.Layouts()...)
	completeWith(cmd, "psi", indexfile.Encodings()...)
	return cmd
}

// registerMeaning adds the flags that change which contacts an index holds.
func registerMeaning(cmd *cobra.Command, options *tgcsa.Options) {
	flags := cmd.Flags()
	flags.BoolVar(&options.Undirected, "undirected", false, "make (u, v) and (v, u) one edge")
	flags.BoolVar(&options.Incremental, "incremental", false, "make every contact open: once it starts it never ends")
	flags.BoolVar(&options.Merge, "merge", false, "join the contacts of an edge that overlap or touch")
	flags.StringVar(&options.Granularity, "granularity", "", "round starts down and ends up to multiples of this `LENGTH`, such as 20, 15m or 1d")
}

// checkOutput refuses a missing name, and one that would destroy an input.
func checkOutput(output string, inputs []string) error {
	if output == "" || output == "-" {
		return usagef("name the file to write with -o")
	}
	if existing, err := os.Stat(output); err == nil {
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, existing) {
				return usagef("%s is both an input and the output", output)
			}
		}
	}
	return nil
}

// contactSource is the flags of a command that reads contacts into an index.
type contactSource struct {
	input  inputFlags
	memory memoryFlags
}

func (s *contactSource) register(cmd *cobra.Command) {
	s.input.register(cmd)
	s.memory.register(cmd)
}

// store reads the files into the builder that start returns, commits it, and says
// how they were read.
func (s *contactSource) store(cmd *cobra.Command, files []string, options tgcsa.Options, start func(tgcsa.Options) (*tgcsa.Builder, error)) (tgcsa.Summary, error) {
	bar := newProgress(cmd)
	defer bar.clear()
	options.EndInclusive, options.Progress = s.input.EndInclusive, bar.of("encoding")
	if err := s.memory.apply(cmd, &options); err != nil {
		return tgcsa.Summary{}, err
	}
	heaptune.PreferHugePages(min(smallBuildHeap, options.Memory/2))
	b, err := start(options)
	if err != nil {
		return tgcsa.Summary{}, err
	}
	defer b.Close()
	reading, closeRejects, err := s.input.options(cmd)
	if err != nil {
		return tgcsa.Summary{}, err
	}
	reading.Progress, reading.Undirected, reading.TempDir = bar.of("reading"), b.Options().Undirected, b.Options().TempDir
	report, err := edgelist.Load(cmd.Context(), b, files, reading)
	bar.clear()
	if closeErr := closeRejects(); err != nil || closeErr != nil {
		return tgcsa.Summary{}, errors.Join(err, closeErr)
	}
	printReport(cmd, report)
	if needed := report.Rows * heapPerContact; needed > smallBuildHeap {
		heaptune.PreferHugePages(min(needed, options.Memory/2))
		heaptune.CollectEagerly()
	} else {
		heaptune.CollectByStage()
	}
	summary, err := b.Commit(cmd.Context())
	if bar.clear(); err != nil {
		return summary, err
	}
	if summary.ZeroLength > 0 {
		notef(cmd, "%s ended at the start, and so last one tick", counted(summary.ZeroLength, "row", "rows"))
	}
	if b.Options().Granularity != "" {
		notef(cmd, "times were rounded to a tick of %s", summary.Clock)
	}
	if summary.Stored < summary.Added {
		notef(cmd, "%s were merged into others", counted(summary.Added-summary.Stored, "contact", "contacts"))
	}
	return summary, nil
}
