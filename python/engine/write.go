package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"runtime/debug"
	"slices"

	"github.com/spf13/pflag"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// This file has the calls that write. The first argument of each is the index's path.

func (c *call) writeOptions() (tgcsa.Options, error) {
	given, err := c.takeLimits(limits{})
	return tgcsa.Options{Memory: given.memory, TempDir: given.tempDir}, err
}

// store builds or appends. The other arguments are files, or "-" for what the call is fed.
func (c *call) store(ctx context.Context) error {
	path, files := c.arguments[0], c.arguments[1:]
	if slices.ContainsFunc(files, func(file string) bool { return sameFile(file, path) }) {
		return request.Usagef("%s is both an input and the output", path)
	}
	rejects := c.take("rejects")
	job, err := c.job(files)
	if err != nil {
		return err
	}
	if job.DryRun {
		rejects = ""
	}
	if err := inputflags.CheckRejects(&job.Reading, rejects, c.arguments); err != nil {
		return request.Usagef("%w", err)
	}
	closeRejects := func() error { return nil }
	job.BeforeReading = func(reading *edgelist.Options) error {
		finish, err := inputflags.OpenRejects(reading, rejects)
		if err == nil {
			closeRejects = finish
		}
		return err
	}
	job.Reading.Stdin = &fedReader{ctx: ctx, input: c.input}
	job.AfterReading = func(edgelist.Report) error {
		heaptune.CollectEagerly() // this runtime is ours alone
		return closeRejects()
	}
	defer restHeap()
	store := job.Create
	if c.verb == "append" {
		store = job.Append
	}
	result, err := store(ctx, path)
	if err := cmp.Or(err, closeRejects()); err != nil {
		return err
	}
	return c.replyWith(map[string]any{"added": result.Report.Rows - result.Report.Closed, "notices": noticesOf(result)})
}

// restHeap ends eager collecting, and gives the memory of a write back to the system.
func restHeap() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(100)
	}
	go debug.FreeOSMemory()
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}

// job reads the call's flags as the command would.
func (c *call) job(files []string) (inputflags.Job, error) {
	given, err := c.takeLimits(limits{})
	if err != nil {
		return inputflags.Job{}, err
	}
	var build inputflags.Build
	flags := pflag.NewFlagSet(c.verb, pflag.ContinueOnError)
	build.Register(flags)
	var force, dryRun bool
	if c.verb == "build" {
		flags.BoolVar(&force, "force", false, "")
		flags.BoolVar(&dryRun, "dry-run", false, "")
	}
	for _, f := range c.flags {
		if err := flags.Set(f.name, f.value); err != nil {
			return inputflags.Job{}, request.Usagef("%w", err)
		}
	}
	job, err := build.Job(flags, files)
	if err != nil {
		return job, request.Usagef("%w", err)
	}
	job.Index.Overwrite, job.Index.Memory, job.Index.TempDir = force, given.memory, given.tempDir
	job.DryRun = dryRun
	return job, nil
}

// noticesOf lists what was decided on the user's behalf.
func noticesOf(result inputflags.Result) []string {
	notices := []string{}
	add := func(notice string) {
		if !slices.Contains(notices, notice) {
			notices = append(notices, notice)
		}
	}
	for _, file := range result.Report.Files {
		for _, note := range file.Notes {
			add(note)
		}
	}
	for _, cause := range slices.Sorted(maps.Keys(result.Report.Skipped)) {
		add(fmt.Sprintf("bad rows skipped: %d, for %s", result.Report.Skipped[cause], cause))
	}
	return append(notices, result.Notes...)
}

func (c *call) delete(ctx context.Context) error {
	dryRun := c.take("dry-run") != ""
	options, err := c.writeOptions()
	if err != nil {
		return err
	}
	r, err := c.request(request.Select, nil)
	if err != nil {
		return err
	}
	if !r.Selects() {
		return request.Usagef(`say which contacts to delete, with a time or a test such as where="end<=2024-01-01"`)
	}
	var contacts int64
	if dryRun {
		contacts, err = countSelected(ctx, c.arguments[0], r)
	} else {
		heaptune.CollectEagerly()
		defer restHeap()
		contacts, err = tgcsa.Delete(ctx, c.arguments[0], options, r.Select)
	}
	return errors.Join(err, c.replyWith(contacts))
}

// countSelected reads the file as it is now, as a deletion would.
func countSelected(ctx context.Context, path string, r *request.Request) (int64, error) {
	ix, err := tgcsa.Open(path)
	if err != nil {
		return 0, err
	}
	defer ix.Close()
	selection, err := r.Select(ix)
	if err != nil {
		return 0, err
	}
	return selection.Count(ctx)
}

func (c *call) compact(ctx context.Context) error {
	options, err := c.writeOptions()
	if err != nil {
		return err
	}
	heaptune.CollectEagerly()
	defer restHeap()
	_, _, err = tgcsa.Compact(ctx, c.arguments[0], options)
	return err
}
