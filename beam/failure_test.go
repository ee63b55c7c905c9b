package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tgcsa/tgcsa/tgcsa"
)

func oldIndex(t *testing.T) (path string) {
	path = filepath.Join(t.TempDir(), "index.tg")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func requireAlone(t *testing.T, path string) {
	left, err := filepath.Glob(filepath.Join(filepath.Dir(path), "*"))
	require.NoError(t, err)
	require.Equal(t, []string{path}, left)
}

func requireOld(t *testing.T, path string) {
	requireAlone(t, path)
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	require.True(t, string(content) == "old", "the index was replaced")
}

func TestAFailureLeavesTheOldIndex(t *testing.T) {
	input, output := writeInputs(t), oldIndex(t)
	fails := func(input string, flags options, want string) {
		flags["output"], flags["force"] = output, "true"
		_, err := build(t.Context(), []string{input}, flags)
		require.Regexp(t, want, err)
		requireOld(t, output)
	}
	fails(input, options{"zone": "Europe/Madrid"}, "^--zone is for dates")
	fails(input, options{"keep": "start"}, "^wrong usage")
	fails(input, options{"keep": "cost", "merge": "true"}, "^wrong usage")
	fails(input, options{"keep": "cost"}, "0.csv|1.csv|2.csv|3.csv")
	fails(input, options{"granularity": "1h"}, "^--granularity")
	fails(input, options{"layout": "btree"}, "^wrong usage")
	require.NoError(t, os.WriteFile(filepath.Join(input, "bad.csv"), []byte("source,target,start,end\na,b,1,2\na,b,9,soon\n"), 0o600))
	fails(input, options{}, `^\S*bad.csv.*3.*soon`)

	// Here one block fails, and the others have segments to give.
	input = writeInputs(t)
	require.NoError(t, os.WriteFile(filepath.Join(input, "late.csv"), []byte("source,target,start,end\na,b,1,9000000000000000000\n"), 0o600))
	fails(input, options{"segment-contacts": "500"}, `^a time does not fit`)
}

func startJob(t *testing.T, given options, files []string) Step {
	given["force"] = "true"
	c, err := given.config()
	require.NoError(t, err)
	j, err := newJob(t.Context(), c, given, files)
	require.NoError(t, err)
	step := Step{Job: j}
	require.NoError(t, step.Setup())
	return step
}

type element struct {
	key  int
	data []byte
}

type collection []element

func (c *collection) emit(data []byte)               { c.emitKeyed(0, data) }
func (c *collection) emitKeyed(key int, data []byte) { *c = append(*c, element{key, data}) }

func (c collection) iterate() func(*[]byte) bool {
	return func(into *[]byte) bool {
		if len(c) == 0 {
			return false
		}
		*into, c = c[0].data, c[1:]
		return true
	}
}

func (c collection) byKey() map[int]collection {
	keys := map[int]collection{}
	for _, e := range c {
		keys[e.key] = append(keys[e.key], e)
	}
	return keys
}

// playRunner does what Prism will not do on demand. It tries each bundle that
// writes files twice, and passes every collection through tamper.
func playRunner(t *testing.T, input string, given options, tamper func(name string, c collection) collection) error {
	ctx := t.Context()
	in, err := expand(ctx, []string{input})
	require.NoError(t, err)
	files := in.files
	step := startJob(t, given, files)
	planned := Planned{Step: step}
	defer func() { require.NoError(t, step.Job.cleanUp(ctx)) }()

	var blocks, labels, surveys, plans, contacts, edges, edgeCounts, segments collection
	units, err := encodeUnits(step.config, files)
	require.NoError(t, err)
	for _, unit := range units {
		require.NoError(t, (&readFn{step}).ProcessElement(ctx, unit, blocks.emit, labels.emitKeyed, surveys.emit))
	}
	surveys, labels = tamper("surveys", surveys), tamper("labels", labels)
	for range 2 {
		if err := (&planFn{step, len(files)}).ProcessElement(ctx, nil, surveys.iterate(), labels.iterate(), plans.emit); err != nil {
			return err
		}
	}
	plan := plans[0].data
	for _, b := range tamper("blocks", blocks) {
		if err := (&routeFn{planned}).ProcessElement(ctx, b.data, plan, contacts.emitKeyed, edges.emitKeyed); err != nil {
			return err
		}
	}
	for shard, lists := range tamper("edges", edges).byKey() {
		require.NoError(t, countEdges(shard, lists.iterate(), edgeCounts.emit))
	}
	contacts = tamper("routed", contacts)
	if step.config.index.Merge {
		var merged collection
		for shard, lists := range contacts.byKey() {
			require.NoError(t, (&mergeFn{planned}).ProcessElement(ctx, shard, lists.iterate(), plan, merged.emitKeyed))
		}
		contacts = tamper("merged", merged)
	}
	for span, lists := range contacts.byKey() {
		for _, emit := range []func([]byte){segments.emit, func([]byte) {}} {
			require.NoError(t, (&encodeFn{planned}).ProcessElement(ctx, span, lists.iterate(), plan, emit))
		}
	}
	segments = tamper("segments", segments)
	join := func() error {
		return (&joinFn{planned}).ProcessElement(ctx, plan, segments.iterate(), edgeCounts.iterate())
	}
	return errors.Join(join(), join())
}

func TestRetriedBundlesDoNoHarm(t *testing.T) {
	input := writeInputs(t)
	for _, merge := range []bool{false, true} {
		given := options{"output": oldIndex(t), "segment-contacts": "800", "merge": fmt.Sprint(merge)}
		require.NoError(t, playRunner(t, input, given, func(_ string, c collection) collection { return c }))
		got, _ := answers(t, given["output"])
		require.Equal(t, localAnswers(t, input, tgcsa.Options{Merge: merge}), got)
		requireAlone(t, given["output"])
	}
}

func TestLostOutputPublishesNothing(t *testing.T) {
	input := writeInputs(t)
	for _, lossy := range []string{"surveys", "labels", "blocks", "routed", "edges", "merged", "segments"} {
		t.Run(lossy, func(t *testing.T) {
			given := options{"output": oldIndex(t), "segment-contacts": "800", "merge": "true"}
			err := playRunner(t, input, given, func(name string, c collection) collection {
				switch {
				case name != lossy:
					return c
				case name == "labels": // they repeat, so a whole shard must go
					shard := slices.Min(slices.Collect(maps.Keys(c.byKey())))
					return slices.DeleteFunc(c, func(e element) bool { return e.key == shard })
				}
				return c[1:]
			})
			require.ErrorIs(t, err, errIncomplete)
			requireOld(t, given["output"])
		})
	}
}

func TestAWorkersErrorCrossesTheRunner(t *testing.T) {
	j := startJob(t, options{"output": oldIndex(t)}, nil).Job
	err := j.attempt(t.Context(), func(context.Context) error { return errors.New("two\nlines") })
	require.EqualError(t, cause(fmt.Errorf("job failed: %q", err.Error())), "two\nlines")
}

func TestTheFirstFailureStopsAllWork(t *testing.T) {
	j := startJob(t, options{"output": oldIndex(t)}, nil).Job
	d, first := j.newDriver(), errors.New("first")
	require.NoError(t, j.attempt(t.Context(), func(ctx context.Context) error {
		require.NoError(t, j.attempt(t.Context(), func(context.Context) error { return first }))
		<-ctx.Done()
		return ctx.Err()
	}))
	require.NoError(t, j.attempt(t.Context(), func(context.Context) error {
		t.Error("a step ran after the failure")
		return nil
	}))
	require.Equal(t, first, d.end())
}

func TestNoStepWritesAfterTheEnd(t *testing.T) {
	output := oldIndex(t)
	j := startJob(t, options{"output": output}, nil).Job
	d, begun, done := j.newDriver(), make(chan struct{}), make(chan error)
	go func() {
		done <- j.whileLive(func() error {
			close(begun)
			<-d.live.Done()
			return os.WriteFile(j.Prefix+"late", nil, 0o600)
		})
	}()
	<-begun
	require.NoError(t, errors.Join(d.end(), j.cleanUp(t.Context()), <-done))
	_, err := j.store(t.Context(), []byte("later"))
	require.ErrorIs(t, err, errEnded)
	requireOld(t, output)
}
