package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/inputflags"
	"github.com/tgcsa/tgcsa/internal/sys/heaptune"
	"github.com/tgcsa/tgcsa/tgcsa"
	"github.com/tgcsa/tgcsa/tgcsa/edgelist"
)

// contactSource is the flags of a command that reads contacts into an index.
type contactSource struct {
	input  inputFlags
	memory memoryFlags
}

func (s *contactSource) register(cmd *cobra.Command) {
	s.input.register(cmd)
	s.memory.register(cmd)
}

// store makes a job of the flags and the files for run to do, and says how it went.
func (s *contactSource) store(cmd *cobra.Command, files []string, run func(inputflags.Job) (inputflags.Result, error)) (result inputflags.Result, err error) {
	job, err := s.input.Job(cmd.Flags(), files)
	if err != nil {
		return result, usagef("%v", err)
	}
	if err := s.memory.apply(cmd, &job.Index); err != nil {
		return result, err
	}
	var closeRejects func() error
	job.BeforeReading = func(reading *edgelist.Options) (err error) {
		closeRejects, err = s.input.connect(cmd, reading)
		return err
	}
	bar := newProgress(cmd)
	job.Reading.Progress, job.Index.Progress = bar.of("reading"), bar.of("encoding")
	heaptune.PreferHugePages(min(smallBuildHeap, job.Index.Memory/2))
	job.AfterReading = func(report edgelist.Report) error {
		bar.clear()
		printReport(cmd, report)
		tuneHeap(report.Rows, job.Index.Memory)
		return closeRejects()
	}
	result, err = run(job)
	bar.clear()
	if closeRejects != nil {
		err = cmp.Or(err, closeRejects())
	}
	for _, note := range result.Notes {
		notef(cmd, "%s", note)
	}
	if result.Kinds != "" {
		notef(cmd, "%s", result.Kinds)
	}
	return result, err
}

// tuneHeap prepares the garbage collector for encoding that many contacts.
func tuneHeap(contacts, memory int64) {
	needed := contacts * heapPerContact
	if needed <= smallBuildHeap {
		heaptune.CollectByStage()
		return
	}
	heaptune.PreferHugePages(min(needed, memory/2))
	heaptune.CollectEagerly()
}

// isStored reports whether a write took effect, if perhaps not yet on the disk.
func isStored(err error) bool { return err == nil || errors.Is(err, tgcsa.ErrNotDurable) }
