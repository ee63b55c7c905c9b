package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/store/indexfile"
	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
	"github.com/tgcsa/tgcsa/tgcsa"
)

func init() { register(newCompareCommand) }

func newCompareCommand() *cobra.Command {
	var options tgcsa.Options
	var source contactSource
	cmd := &cobra.Command{
		Use:     "compare FILE...",
		GroupID: groupInspect,
		Short:   "Try every layout on your own data",
		Long: `Build each layout and Ψ encoding from the same contacts, in a temporary folder,
and print its size, its build time without the reading, and the microseconds of
each query. The queries are at the instants of random contacts.`,
		Example: "  tgcsa compare calls.csv\n  tgcsa compare log.gz --time-unit s --granularity 1h --merge",
		Args:    needArgs(1, -1),
		RunE: func(cmd *cobra.Command, files []string) error {
			dir, remove, err := atomicfile.TempDir(source.memory.tempDir)
			if err != nil {
				return err
			}
			defer remove()
			// The input is read once, as it may be a pipe, and copied from this index.
			path := filepath.Join(dir, "input.tg")
			_, err = source.store(cmd, files, func(job inputflags.Job) (inputflags.Result, error) {
				options.Memory, options.Zone = job.Index.Memory, job.Index.Zone
				return job.Create(cmd.Context(), path)
			})
			if err != nil {
				return err
			}
			return withIndex(path, func(ix *tgcsa.Index) error { return compare(cmd, ix, options, filepath.Join(dir, "trial.tg")) })
		},
	}
	source.input.RegisterMeaning(cmd.Flags())
	source.register(cmd)
	return cmd
}

// trial is how one layout did.
type trial struct {
	name    string
	bytes   int64
	build   time.Duration
	timings []request.Timing
}

func compare(cmd *cobra.Command, source *tgcsa.Index, options tgcsa.Options, path string) error {
	queries, err := request.Sample(cmd.Context(), source, 200)
	if err != nil {
		return err
	}
	bar, variants := newProgress(cmd), indexfile.Variants()
	defer bar.clear()
	var trials []trial
	options.Undirected = source.Undirected()
	for i, variant := range variants {
		bar.of("comparing")(int64(i), int64(len(variants)))
		options.Layout, options.Psi = variant.Layout, variant.Psi
		t, err := runTrial(cmd.Context(), source, options, path, queries)
		switch {
		case err != nil:
			return err
		case i > 0 && !slices.EqualFunc(t.timings, trials[0].timings, func(a, b request.Timing) bool { return a.Results == b.Results }):
			return fmt.Errorf("%s and %s give different answers, which is a fault in tgcsa", t.name, trials[0].name)
		}
		trials = append(trials, t)
	}
	bar.clear()
	return printTrials(cmd.OutOrStdout(), trials, source.Len())
}

func runTrial(ctx context.Context, source *tgcsa.Index, options tgcsa.Options, path string, queries []request.Query) (trial, error) {
	t := trial{name: strings.TrimSpace(options.Layout + " " + options.Psi)}
	b, err := tgcsa.Create(path, options)
	if err != nil {
		return t, err
	}
	defer b.Close()
	if err := copyContacts(ctx, b, source); err != nil {
		return t, err
	}
	began := time.Now()
	summary, err := b.Commit(ctx)
	if err != nil {
		return t, err
	}
	defer os.Remove(path)
	t.bytes, t.build = summary.Bytes, time.Since(began)
	err = withIndex(path, func(ix *tgcsa.Index) (err error) {
		t.timings, err = request.Time(ctx, ix, queries)
		return err
	})
	return t, err
}

func copyContacts(ctx context.Context, b *tgcsa.Builder, source *tgcsa.Index) error {
	if err := b.SetClock(source.Clock()); err != nil {
		return err
	}
	all, err := source.Select(tgcsa.Always())
	if err != nil {
		return err
	}
	return all.Scan(ctx, tgcsa.ScanOptions{Fields: tgcsa.AllFields}, func(batch *tgcsa.Batch) error {
		for i := range batch.Len {
			u, sourceErr := source.Label(batch.Source[i])
			v, targetErr := source.Label(batch.Target[i])
			if err := cmp.Or(sourceErr, targetErr); err != nil {
				return err
			}
			if err := b.Add(u, v, batch.Start[i], batch.End[i]); err != nil {
				return err
			}
		}
		return nil
	})
}

func printTrials(out io.Writer, trials []trial, contacts int64) error {
	table := newTable(out)
	fmt.Fprint(table, "layout\tbytes\tbits/contact\tbuild s\t")
	for _, timing := range trials[0].timings {
		fmt.Fprintf(table, "%s µs\t", timing.Op)
	}
	for _, t := range trials {
		fmt.Fprintf(table, "\n%s\t%d\t%.1f\t%.2f\t", t.name, t.bytes, float64(8*t.bytes)/float64(contacts), t.build.Seconds())
		for _, timing := range t.timings {
			fmt.Fprintf(table, "%.2f\t", timing.Nanos/1e3)
		}
	}
	_, err := fmt.Fprintln(table)
	return cmp.Or(err, table.Flush())
}
