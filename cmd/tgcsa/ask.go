package main

import (
	"github.com/spf13/cobra"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// This file holds what the commands that ask a question share.

var answerFormats = []string{rowtext.TSV, rowtext.CSV, rowtext.JSON}

const whereHelp = `--where 'NAME OP VALUE' tests source, target, vertex (either end), start, end,
duration or a kept column, with =, !=, <, <=, > or >=. All tests must hold, but
several = on one name are alternatives.`

// question is a command's request, and how its answer is printed.
type question struct {
	request.Request
	format string
	memory *memoryFlags // nil unless the command has --memory
	total  int64        // the rows of the answer, once printed
}

// newQuestion gives a command the flags of a question, and makes it print the answer.
func newQuestion(cmd *cobra.Command, op request.Op) *question {
	q := &question{Request: request.Request{Op: op}}
	q.Register(cmd.Flags())
	cmd.Flags().StringVar(&q.format, "format", rowtext.TSV, "`FORMAT`: tsv (no header), csv (with one) or json (one object a line)")
	completeWith(cmd, "format", answerFormats...)
	least, most := op.Labels()
	cmd.GroupID, cmd.Args, cmd.RunE = groupAsk, needStoredFile(1+least, 1+most), q.run
	return q
}

func (q *question) takeMemoryFlags(cmd *cobra.Command) {
	q.memory = new(memoryFlags)
	q.memory.register(cmd)
	explainFlags(cmd, "temp-dir", "`FOLDER` for what does not fit in memory (default: the system's)")
}

// run answers from the index args[0], about the vertices that follow it.
func (q *question) run(cmd *cobra.Command, args []string) error {
	if err := checkFormat(q.format, answerFormats); err != nil {
		return err
	}
	if err := q.SetLabels(args[1:]); err != nil {
		return err
	}
	return withIndex(args[0], func(ix *tgcsa.Index) error {
		bar := newProgress(cmd)
		defer bar.clear()
		answerer := &request.Answerer{Index: ix, Progress: bar.whileUnfinished("counting")}
		if q.memory != nil {
			if err := q.memory.bound(cmd, answerer); err != nil {
				return err
			}
		}
		return q.print(cmd, answerer)
	})
}

func (q *question) print(cmd *cobra.Command, file request.Responder) (err error) {
	noteDoubts(cmd, &q.Request)
	table := render.Table{Out: cmd.OutOrStdout(), Format: q.format}
	q.total, err = file.Answer(cmd.Context(), &q.Request, &table)
	if err != nil {
		return err
	}
	return table.Close()
}

func noteDoubts(cmd *cobra.Command, asked *request.Request) {
	for _, doubt := range asked.Doubts() {
		notef(cmd, "%s", doubt)
	}
}

// explainFlags replaces the help of some flags, given as names and texts in turn.
func explainFlags(cmd *cobra.Command, namesAndTexts ...string) {
	for i := 0; i < len(namesAndTexts); i += 2 {
		cmd.Flags().Lookup(namesAndTexts[i]).Usage = namesAndTexts[i+1]
	}
}
