package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/options/jobopts"
)

// build runs the pipeline, and returns what there is to say about it.
func build(ctx context.Context, patterns []string, given options) (report string, err error) {
	c, err := given.config()
	if err != nil {
		return "", err
	}
	if len(patterns) == 0 {
		return "", fmt.Errorf("%w: name the files to read", errUsage)
	}
	if err := c.check(); err != nil {
		return "", err
	}
	r := chosenRunner()
	if err := r.check(append([]string{c.output, cmp.Or(c.workDir, c.output)}, patterns...)); err != nil {
		return "", err
	}
	in, err := expand(ctx, patterns)
	if err != nil {
		return "", err
	}
	units, err := encodeUnits(c, in.files)
	if err != nil {
		return "", err
	}
	j, err := newJob(ctx, c, given, in.files)
	if err != nil {
		return "", err
	}
	d := j.newDriver()
	remote, err := r.start(ctx, newPipeline(j, c, units))
	if remote != nil {
		defer remote.close()
		if *jobopts.Async {
			return fmt.Sprintf("%ssubmitted job %s; when it has ended, remove the work files %s*", in.notice(), remote.id(), j.Prefix), nil
		}
		notify(fmt.Sprintf("submitted job %s, with the work files %s*", remote.id(), j.Prefix))
		err = defaultWatcher.wait(ctx, remote)
	} else if err == nil && r == onPaper {
		return "this runner runs no job, so no index was written", nil
	}
	stepFailure := d.end()
	if errors.Is(err, errLost) {
		return "", fmt.Errorf("%w\nit may still write %s; when it has ended, remove the work files %s*", err, c.output, j.Prefix)
	}
	report, err = j.finish(context.WithoutCancel(ctx), cmp.Or(stepFailure, cause(err)))
	if err != nil && ctx.Err() != nil {
		err = fmt.Errorf("interrupted: %w", err)
	}
	return in.notice() + report, err
}

// finish fetches the report of a job that has stopped, and removes its work files.
func (j job) finish(ctx context.Context, failure error) (report string, err error) {
	text, readErr := readFile(ctx, j.reportPath())
	switch {
	case failure == nil && readErr != nil:
		failure = fmt.Errorf("the job ended without its report; check that every worker reaches the work folder: %w", readErr)
	case failure != nil && readErr == nil:
		failure = fmt.Errorf("%w\nthe last step had begun, so %s is either as it was or the whole new index", failure, j.Options["output"])
	}
	cleanErr := j.cleanUp(ctx)
	if failure == nil && cleanErr != nil {
		return fmt.Sprintf("%s\nwarning: %v", text, cleanErr), nil // the index is there
	}
	return string(text), errors.Join(failure, cleanErr)
}

// newJob checks the output, and names the run's work files.
func newJob(ctx context.Context, c *config, given options, files []string) (job, error) {
	output, err := absolute(c.output)
	if err != nil {
		return job{}, err
	}
	folder := filepath.Dir(output)
	if !isLocal(output) {
		_, key := splitName(output)
		if key == "" || strings.HasSuffix(key, "/") {
			return job{}, fmt.Errorf("%w: %s is a folder; name the index to write", errUsage, output)
		}
		folder = output[:strings.LastIndex(output, "/")]
	}
	folder, err = absolute(cmp.Or(c.workDir, folder))
	if err != nil {
		return job{}, err
	}
	taken, err := exists(ctx, output)
	switch {
	case err != nil:
		return job{}, err
	case slices.Contains(files, output):
		return job{}, fmt.Errorf("%w: %s is both an input and the output", errUsage, output)
	case taken && !c.force:
		return job{}, fmt.Errorf("%s exists; add --force to replace it", output)
	}
	j := job{Options: maps.Clone(given), Prefix: strings.TrimSuffix(folder, "/") + "/.tgcsa-work-" + rand.Text()[:10] + "-"}
	j.Options["output"] = output
	return j, nil
}

// absolute makes a local name absolute, as a worker may run elsewhere.
func absolute(name string) (string, error) {
	if isLocal(name) {
		return filepath.Abs(name)
	}
	_, err := storeOf(name)
	return name, err
}
