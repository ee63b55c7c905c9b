package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/filesystem"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/beamx"
)

func init() {
	register.DoFn5x1[context.Context, []string, func([]byte), func(int, []byte), func([]byte), error](&readFn{})
	register.Function3x1(distinctLabels)
	register.DoFn5x1[context.Context, []byte, func(*[]byte) bool, func(*[]byte) bool, func([]byte), error](&planFn{})
	register.DoFn4x1[context.Context, []byte, []byte, func(int, []byte), error](&routeFn{})
	register.DoFn5x1[context.Context, int, func(*[]byte) bool, []byte, func(int, []byte), error](&separateFn{})
	register.DoFn5x1[context.Context, int, func(*[]byte) bool, []byte, func([]byte), error](&encodeFn{})
	register.DoFn3x1[context.Context, []byte, func(*[]byte) bool, error](&joinFn{})
	register.Emitter1[[]byte]()
	register.Emitter2[int, []byte]()
	register.Iter1[[]byte]()
}

func newPipeline(j job, c *config, files []string) *beam.Pipeline {
	units := slices.Collect(slices.Chunk(files, 1))
	if c.reading.Op != "" {
		// A removal may close a contact that another file opened.
		units = [][]string{files}
	}
	p, s := beam.NewPipelineWithRoot()
	step := Step{Job: j}
	planned := Planned{Step: step}
	blocks, labelLists, surveys := beam.ParDo3(s, &readFn{step}, beam.Reshuffle(s, beam.CreateList(s, units)))
	labels := beam.ParDo(s, distinctLabels, beam.GroupByKey(s, labelLists))
	plan := beam.ParDo(s, &planFn{step, len(units)}, beam.Impulse(s), beam.SideInput{Input: surveys}, beam.SideInput{Input: labels})
	contacts := beam.ParDo(s, &routeFn{planned}, blocks, beam.SideInput{Input: plan})
	if c.separates() {
		contacts = beam.ParDo(s, &separateFn{planned}, beam.GroupByKey(s, contacts), beam.SideInput{Input: plan})
	}
	segments := beam.ParDo(s, &encodeFn{planned}, beam.GroupByKey(s, contacts), beam.SideInput{Input: plan})
	beam.ParDo0(s, &joinFn{planned}, plan, beam.SideInput{Input: segments})
	return p
}

// build runs the pipeline, and returns what there is to say about it.
func build(ctx context.Context, patterns []string, given options) (report string, err error) {
	c, err := given.config()
	if err != nil {
		return "", err
	}
	if len(patterns) == 0 {
		return "", fmt.Errorf("%w: name the files to read", errUsage)
	}
	if *jobopts.Async && *jobopts.Endpoint == "" && slices.Contains([]string{"", "prism", "PrismRunner"}, *runners.Runner) {
		return "", fmt.Errorf("%w: --async needs another --runner or an --endpoint, as embedded Prism ends with this command", errUsage)
	}
	files, err := expand(ctx, patterns)
	if err != nil {
		return "", err
	}
	j, err := newJob(ctx, c, given, files)
	if err != nil {
		return "", err
	}
	if *runners.Runner == "" {
		// Embedded Prism narrates every step, and repeats the error that it returns.
		slog.SetDefault(slog.New(slog.DiscardHandler))
	}
	d := j.newDriver()
	err = beamx.Run(ctx, newPipeline(j, c, files))
	if err = cmp.Or(d.end(), cause(err)); err == nil && *jobopts.Async {
		return fmt.Sprintf("submitted; when the job has ended, remove the work files %s*", j.Prefix), nil
	}
	if err == nil {
		err = withFileSystem(ctx, j.Prefix, func(fs filesystem.Interface) error {
			text, err := filesystem.Read(ctx, fs, j.reportPath())
			report = string(text)
			return err
		})
	}
	return report, errors.Join(cmp.Or(ctx.Err(), err), j.cleanUp(context.WithoutCancel(ctx)))
}

// newJob checks the output, and names the run's work files.
func newJob(ctx context.Context, c *config, given options, files []string) (j job, err error) {
	output, dir, exists := c.output, c.workDir, false
	if isLocal(output) {
		if output, err = filepath.Abs(output); err != nil {
			return j, err
		}
		_, statErr := os.Stat(output)
		dir, exists = cmp.Or(dir, filepath.Dir(output)), statErr == nil
	} else {
		found, err := list(ctx, output)
		if err != nil {
			return j, err
		}
		dir, exists = cmp.Or(dir, output[:strings.LastIndex(output, "/")+1]), slices.Contains(found, output)
	}
	switch {
	case slices.Contains(files, output):
		return j, fmt.Errorf("%w: %s is both an input and the output", errUsage, output)
	case exists && !c.force:
		return j, fmt.Errorf("%s exists; add --force to replace it", output)
	case isLocal(dir):
		dir, err = filepath.Abs(dir)
	}
	j = job{Options: maps.Clone(given), Prefix: strings.TrimSuffix(dir, "/") + "/.tgcsa-work-" + rand.Text()[:10] + "-"}
	j.Options["output"] = output
	return j, err
}
