package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
	"github.com/tgcsa/tgcsa/tgcsa/lossy"
)

func init() { register(newWeightsCommand) }

type weightsFlags struct {
	output, maxError, method, granularity string

	force    bool
	options  lossy.Options
	settings lossy.Settings
	input    inputFlags
}

var weightMethods = map[string]lossy.Method{"skip": lossy.MaxErrComp, "stop": lossy.MaxErrCompStop, "random": lossy.MaxErrRandom}

func newWeightsCommand() *cobra.Command {
	var f weightsFlags
	cmd := &cobra.Command{
		Use:     "weights FILE... -o OUT --max-error E",
		GroupID: groupOther,
		Short:   "Store weighted snapshots, smaller at a guaranteed error",
		Long: `Store a whole-number weight for each edge in each snapshot: the sum of --weight,
or else the number of rows. Each time that has a row is a snapshot.

Edges are kept exactly. Weights that are close are merged, for as long as the
mean shortest path of every snapshot stays within --max-error of what it was.
That bounds no single weight. "tgcsa export" gives the result.`,
		Example: `  tgcsa weights traffic.csv -o traffic.w --weight minutes --max-error 5%
  tgcsa weights calls.csv -o calls.w --granularity 1d --undirected --max-error 0.01
  tgcsa weights votes.txt -o votes.w --time 1 --source 2 --target 3 --weight 4 --max-error 0`,
		Args: needArgs(1, -1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "the file `OUT` to write")
	flags.BoolVar(&f.force, "force", false, "replace the file if it exists")
	flags.StringVar(&f.maxError, "max-error", "", "the largest relative error `E`, such as 0.05 or 5%; 0 changes no weight")
	flags.StringVar(&f.granularity, "granularity", "", "make one snapshot of each `LENGTH` of time, such as 20, 15m or 1d")
	flags.BoolVar(&f.options.Undirected, "undirected", false, "make (u, v) and (v, u) one edge")
	flags.StringVar(&f.method, "method", "skip", "`METHOD`: skip a merge that breaks the bound, stop there as the paper does, or random, its baseline")
	flags.BoolVar(&f.settings.NoLimit, "no-limit", false, "go ahead even if the distances may take hours")
	f.input.register(cmd)
	completeWith(cmd, "method", "skip", "stop", "random")
	return cmd
}

func parseMaxError(text string) (float64, error) {
	if text == "" {
		return 0, usagef("say how much error is allowed, such as --max-error 5%%, or --max-error 0 for none")
	}
	number, isPercent := strings.CutSuffix(text, "%")
	if isPercent {
		number += "e-2"
	}
	bound, err := strconv.ParseFloat(number, 64)
	if err != nil || !(bound >= 0) || math.IsInf(bound, 0) {
		return 0, usagef("--max-error %q is not a share from 0 up, such as 0.05 or 5%%", text)
	}
	if bound > 1 && !isPercent {
		return 0, usagef("--max-error %s is unclear: write %s%% or %s, whichever you mean", text, text, percent(bound))
	}
	return bound, nil
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'g', 4, 64) + "%" }

// check finds what it can before the long work starts.
func (f *weightsFlags) check(files []string) (err error) {
	f.settings.MaxError, err = parseMaxError(f.maxError)
	if err != nil {
		return err
	}
	var known bool
	f.settings.Method, known = weightMethods[f.method]
	if !known {
		return usagef("unknown method %q: the methods are skip, stop and random", f.method)
	}
	if f.input.Events() {
		return usagef("weights add up within each snapshot, so they take no --op")
	}
	if f.granularity != "" {
		if _, err := (tgcsa.Clock{Dates: true}).WithTick(f.granularity); err != nil {
			return fmt.Errorf("--granularity: %w", err)
		}
	}
	if err := checkOutput(f.output, files); err != nil {
		return err
	}
	if _, err := os.Stat(f.output); err == nil && !f.force {
		return fmt.Errorf("%s: %w", f.output, fs.ErrExist)
	}
	_, err = os.Stat(filepath.Dir(f.output))
	return err
}

func (f *weightsFlags) read(cmd *cobra.Command, files []string) (*lossy.Tensor, error) {
	b := lossy.NewBuilder(f.options)
	clock, err := readRows(cmd, &f.input, files, edgelist.Weights, func(row *edgelist.Row) error {
		return b.Add(borrowed(row.Source), borrowed(row.Target), row.Start, row.Weight)
	})
	if err != nil {
		return nil, err
	}
	if f.granularity != "" {
		clock, err = clock.WithTick(f.granularity)
		if err != nil {
			return nil, fmt.Errorf("--granularity: %w", err)
		}
	}
	return b.Build(clock)
}

func (f *weightsFlags) run(cmd *cobra.Command, files []string) error {
	if err := f.check(files); err != nil {
		return err
	}
	exact, err := f.read(cmd, files)
	if err != nil {
		return err
	}
	before := exact.Info()
	if before.Entries == 0 {
		return errors.New("there are no rows to store")
	}
	bar := newProgress(cmd)
	show := bar.of("merging weights")
	f.settings.Progress = func(done, total int) {
		if done == 0 {
			notef(cmd, "trying up to %s of weights over %s", counted(total, "merge", "merges"), counted(before.Snapshots, "snapshot", "snapshots"))
		}
		show(int64(done), int64(total))
	}
	small, err := exact.Compress(cmd.Context(), f.settings)
	bar.clear()
	if errors.Is(err, lossy.ErrTooLarge) {
		return fmt.Errorf("%w. Make the snapshots smaller with a finer --granularity or fewer vertices, keep the weights exact with --max-error 0, or wait it out with --no-limit", err)
	} else if err != nil {
		return err
	}
	if err := small.Save(f.output, f.force); err != nil {
		return err
	}
	after, size, exactSize := small.Info(), small.Size(), exact.Size()
	notef(cmd, "wrote %s: %s in %s, %s", f.output, counted(after.Entries, "weight", "weights"), counted(after.Snapshots, "snapshot", "snapshots"), counted(size, "byte", "bytes"))
	notef(cmd, "error reached %s, of %s allowed; distinct weights %d, from %d; saved %s (%.1f%%) of the lossless %s", percent(after.Error), percent(after.MaxError),
		after.Weights, before.Weights, counted(exactSize-size, "byte", "bytes"), 100*float64(exactSize-size)/float64(exactSize), counted(exactSize, "byte", "bytes"))
	return nil
}

type weightsFile struct {
	loadedFile
	tensor *lossy.Tensor
}

func (f weightsFile) describe() (description, error) {
	s := f.tensor.Info()
	return f.describeWith(fact{"contacts", s.Entries}, fact{"vertices", s.Vertices}, fact{"edges", s.Edges}, fact{"undirected", s.Undirected},
		fact{"snapshots", s.Snapshots}, fact{"tick", s.Clock.String()}, fact{"distinct_weights", s.Weights},
		fact{"max_error", s.MaxError}, fact{"error_reached", s.Error}, fact{"layout", "tensor"})
}

// snapshotsIn says which ticks the time flags select, as they would point contacts.
func snapshotsIn(when *request.When, clock tgcsa.Clock) (func(tick int64) bool, error) {
	if when.At.Given || when.Throughout {
		window, err := when.Window(clock)
		return func(tick int64) bool { return window == tgcsa.At(tick) || window == tgcsa.Throughout(tick, tick+1) }, err
	}
	from, to, err := when.Range(clock)
	return func(tick int64) bool { return from <= tick && tick < to }, err
}

func (f weightsFile) export(ctx context.Context, out io.Writer, format string, asked *request.Request) error {
	if asked.Filters() {
		return usagef("--where needs an index, and this is a file of weights")
	}
	s := f.tensor.Info()
	clock, err := asked.When.Clock(s.Clock)
	if err != nil {
		return err
	}
	selected, err := snapshotsIn(&asked.When, clock)
	if err != nil {
		return err
	}
	more := []rowtext.Column{{Name: "time", Kind: rowtext.Time}, {Name: "weight", Kind: rowtext.Number}}
	return exportEdges(ctx, out, format, rowtext.Options{Clock: clock, Undirected: s.Undirected}, more, func(yield func(...rowtext.Cell) bool) {
		f.tensor.Entries()(func(e lossy.Entry) bool {
			return !selected(e.Tick) || yield(rowtext.String(e.Source), rowtext.String(e.Target), rowtext.Int(e.Tick), rowtext.Int(e.Weight))
		})
	})
}
