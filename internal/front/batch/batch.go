// Package batch answers one question a line, each with one line of JSON.
//
// Runs of edge, out and in wait in a queue, to be answered many at once. All that
// waits is answered and written before each read of the input, so a program can
// send a line and wait for its answer.
package batch

import (
	"cmp"
	"context"
	"io"

	"github.com/tgcsa/tgcsa/internal/front/render"
	"github.com/tgcsa/tgcsa/internal/front/request"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
)

// writeAfter is how many bytes of answers are worth a write.
const writeAfter = 64 << 10

// Failures tells of the lines whose answer was an error.
type Failures struct{ Count, FirstLine int }

// Batch says what to answer from, and where.
type Batch struct {
	File   request.Responder
	Syntax request.TimeSyntax
	In     io.Reader
	Name   string // of In, for errors
	Out    io.Writer
}

type run struct {
	Batch
	ctx      context.Context
	parser   request.LineParser
	queue    *request.Queue // nil unless the file is an index
	numbers  []int          // of the lines that wait for their answers
	answers  render.JSON
	whole    int // the bytes of answers that are complete lines
	failures Failures
}

// Run answers every line. A line that fails gets {"error": ...}, and the rest still run.
func (b Batch) Run(ctx context.Context) (Failures, error) {
	r := &run{Batch: b, ctx: ctx, parser: request.LineParser{Syntax: b.Syntax}}
	if index, ok := b.File.(*request.Answerer); ok {
		r.queue = index.NewQueue()
	}
	err := EachLine(r, b.Name, r.line)
	err = cmp.Or(err, r.flush())
	return r.failures, err
}

// Read reads the input, which may take until the answers so far have been seen.
func (r *run) Read(p []byte) (int, error) {
	if err := r.flush(); err != nil {
		return 0, err
	}
	return r.In.Read(p)
}

func (r *run) line(number int, line string) error {
	if err := r.ctx.Err(); err != nil {
		return err
	}
	asked, failure := r.parser.Parse(line)
	if failure == nil && r.queue != nil && r.queue.Add(asked) {
		r.numbers = append(r.numbers, number)
		if r.queue.Full() {
			return r.drain()
		}
		return nil
	}
	if err := r.drain(); err != nil {
		return err
	}
	if failure == nil {
		_, failure = r.File.Answer(r.ctx, asked, &r.answers)
	}
	if failure != nil && r.ctx.Err() != nil {
		return r.ctx.Err()
	}
	return r.end(number, failure)
}

func (r *run) drain() error {
	if len(r.numbers) == 0 {
		return nil
	}
	numbers := r.numbers
	r.numbers = r.numbers[:0]
	return r.queue.Drain(&r.answers, func(failure error) error {
		number := numbers[0]
		numbers = numbers[1:]
		return r.end(number, failure)
	})
}

// end completes a line's answer, or puts its failure in the answer's place.
func (r *run) end(number int, failure error) error {
	if failure == nil {
		r.answers.End()
	} else {
		text := append(r.answers.Text[:r.whole], `{"error":`...)
		r.answers.Text = append(rowtext.AppendJSON(text, []byte(request.Explain(failure).Error())), '}')
		r.failures = Failures{r.failures.Count + 1, cmp.Or(r.failures.FirstLine, number)}
	}
	r.answers.Text = append(r.answers.Text, '\n')
	r.whole = len(r.answers.Text)
	if r.whole < writeAfter {
		return nil
	}
	return r.write()
}

func (r *run) flush() error {
	if err := r.drain(); err != nil {
		return err
	}
	return r.write()
}

func (r *run) write() (err error) {
	if r.whole > 0 {
		_, err = r.Out.Write(r.answers.Text[:r.whole])
	}
	r.answers.Text, r.whole = r.answers.Text[:0], 0
	return err
}
