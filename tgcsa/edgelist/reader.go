package edgelist

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/tgcsa/tgcsa/internal/text/rowreader"
	"github.com/tgcsa/tgcsa/internal/text/rowtext"
	"github.com/tgcsa/tgcsa/internal/text/timetext"
	"github.com/tgcsa/tgcsa/tgcsa"
)

// rowsToExplain is how far to read past a bad row for signs that the columns are at fault.
const rowsToExplain = 100_000

// Reader hands out the rows of files, in little memory however large they are.
//
// Some doubts arise only from a whole file, such as a first column that looks
// like the time. So the rows are to be trusted once Next has returned io.EOF.
type Reader struct {
	ctx     context.Context
	options Options
	files   *rowreader.Files
	in      *input // nil between files
	times   times
	events  *events // nil unless rows must be put in time order

	row      Row
	line     int64 // of the row
	raw      []byte
	integers rowreader.Integers
	fast     bool // the next line may take the fast path

	report Report
	err    error
}

// NewReader prepares to read files and folders in order. The path "-" is standard input.
func NewReader(ctx context.Context, paths []string, options Options) (*Reader, error) {
	dialect, times, err := options.compile()
	if err != nil {
		return nil, err
	}
	if options.Stdin == nil {
		options.Stdin = os.Stdin
	}
	files, err := rowreader.NewFiles(ctx, paths, rowreader.Config{
		Dialect: dialect, Sheet: options.Sheet, Stdin: options.Stdin, Open: options.Open, TempDir: options.TempDir, Progress: options.Progress,
	})
	if err != nil {
		return nil, err
	}
	return &Reader{ctx: ctx, options: options, files: files, times: times}, nil
}

// Next returns a row that is valid until the next call, or io.EOF after the
// last. Any error is final.
func (r *Reader) Next() (*Row, error) {
	if !r.fast || !r.nextIntegers() {
		if r.err == nil {
			r.err = r.next()
		}
		if r.err != nil {
			r.fast = false
			return nil, r.err
		}
	}
	r.report.Rows++
	return &r.row, nil
}

func (r *Reader) next() error {
	for r.events == nil || !r.events.complete {
		err := r.nextInFiles()
		switch {
		case err == nil && r.options.Op != "" && r.in.at.has(start):
			err = r.addEvent()
		case err == nil && r.events != nil:
			return r.in.fail(errors.New("it has no time column, but an earlier file has: name the column with --time"))
		case err == nil:
			return nil
		case errors.Is(err, io.EOF) && r.events != nil:
			r.events.complete, err = true, nil
		}
		if err != nil {
			return err
		}
	}
	return r.nextEvent()
}

func (r *Reader) nextInFiles() error {
	for {
		if r.in == nil {
			if err := r.openFile(); err != nil {
				return err
			}
		}
		record, err := r.in.nextRecord()
		if errors.Is(err, io.EOF) {
			err = r.finishFile()
		} else if err != nil {
			err = r.in.fail(err)
		} else if taken, err := r.take(record); taken || err != nil {
			return err
		}
		if err != nil {
			return err
		}
	}
}

func safeName(name string) string { return rowtext.Terminal(name) }

func (in *input) fail(err error) error { return fmt.Errorf("%s: %w", safeName(in.Name), err) }

func (r *Reader) openFile() error {
	file, err := r.files.Next()
	if errors.Is(err, io.EOF) {
		return err
	}
	in := &input{File: file}
	if err == nil {
		in, err = r.options.newInput(file)
	}
	if err != nil {
		return in.fail(err)
	}
	r.in = in
	r.times.startFile(in.text != nil && in.text.Delimiter() != ',')
	return nil
}

func (r *Reader) finishFile() error {
	in := r.in
	r.report.Files, r.in, r.fast = append(r.report.Files, in.report()), nil, false
	if err := in.finalDoubt(); err != nil {
		return in.fail(err)
	}
	return nil
}

// take turns a record into the row, and reports whether it is one to hand out.
func (r *Reader) take(record *rowreader.Record) (bool, error) {
	in := r.in
	if record.Comment {
		if isRow, err := r.judgeComment(record); !isRow {
			return false, err
		}
	}
	if !in.at.has(source) {
		return false, in.fail(fmt.Errorf("line %d follows too many comments to work out the columns: remove them", record.Line))
	}
	dated, bad := r.convert(record)
	if errors.Is(bad.detail, timetext.ErrAmbiguous) {
		return false, r.settleOrder(record, bad.role)
	}
	if bad.cause != "" && in.repeatsHeader(record) {
		return false, nil
	}
	if err := in.weigh(record); err != nil {
		return false, err
	}
	if bad.cause != "" {
		return false, r.reject(record, bad)
	}
	if in.at.has(start) {
		if !r.times.started {
			r.times.begin(dated)
		}
		r.times.refine(r.row.Start)
		r.times.refine(r.row.End)
	}
	r.line, r.raw = record.Line, nil
	if r.row.Remove && r.options.Rejects != nil {
		r.raw = rawText(record)
	}
	r.fast = in.integers && in.held == nil && (!dated || r.times.unit != "" && !r.times.dates.HasPattern())
	return true, nil
}

// judgeComment reports whether a line that starts with # or % is a row after all.
func (r *Reader) judgeComment(record *rowreader.Record) (isRow bool, err error) {
	in := r.in
	if r.options.Comments != CommentsYes && in.at.has(source) && len(record.Cells) == in.width && (mayBeRow(record) || r.options.Comments == CommentsNo && in.at.has(start)) {
		saved := r.times
		_, bad := r.convert(record)
		r.times = saved
		// With no time to tell by, a comment above the rows is taken for one.
		isRow = (bad.cause == "" || errors.Is(bad.detail, timetext.ErrAmbiguous)) && (in.at.has(start) || r.line > 0 && in.text.Delimiter() != rowreader.Blanks || r.options.Comments == CommentsNo)
	}
	if isRow && r.options.Comments == CommentsAuto {
		return false, fmt.Errorf("%s: %s may be a comment or a row: give --comments to skip such lines, or --no-comments to read them",
			in.place(record.Line, roles), rowreader.Quote(string(record.Raw)))
	}
	if !isRow && r.line > 0 {
		in.comments++
	}
	return isRow, nil
}

// reject counts a bad row, or else returns the error that best explains it.
func (r *Reader) reject(record *rowreader.Record, bad fault) error {
	in := r.in
	// A date that contradicts the order casts doubt on the rows before it, so it is never just skipped.
	if contradicts := errors.Is(bad.detail, timetext.ErrOrder); contradicts && r.times.givenOrder == timetext.Unsettled {
		return fmt.Errorf("%s: %s does not fit the earlier dates, which have the %s: mend the file, or choose with --time-format dmy or mdy",
			in.place(record.Line, bad.role), rowreader.Quote(record.Text(in.at[bad.role])), r.times.dates.Order)
	}
	if r.options.SkipBad {
		if r.options.Rejects == nil {
			return r.skip(bad.cause, nil)
		}
		return r.skip(bad.cause, rawText(record))
	}
	value := rowreader.View(record.Raw)
	if bad.role != roles {
		value = record.Text(in.at[bad.role])
	}
	message := fmt.Sprintf("%s: %s: %s", in.place(record.Line, bad.role), bad.cause, rowreader.Quote(value))
	if bad.detail != nil {
		message += fmt.Sprintf(" (%v)", bad.detail)
	}
	if in.evidence != nil {
		for range rowsToExplain {
			record, err := in.nextRecord()
			if err != nil {
				break
			} else if !record.Comment {
				in.evidence.addRecord(record)
			}
		}
		if err := in.evidence.objection(); err != nil {
			return in.fail(fmt.Errorf("%w\nread that way, %s", err, message))
		}
	}
	return errors.New(message + skipHint)
}

const skipHint = "\nmend the row, or give --skip-bad to go on without such rows"

func (r *Reader) skip(cause string, raw []byte) error {
	if r.report.Skipped == nil {
		r.report.Skipped = map[string]int64{}
	}
	r.report.Skipped[cause]++
	if r.options.Rejects != nil {
		if _, err := fmt.Fprintf(r.options.Rejects, "%s\n", raw); err != nil {
			return fmt.Errorf("cannot write the rejects: %w", err)
		}
	}
	return nil
}

// Clock is the coarsest clock that loses nothing of the rows so far.
func (r *Reader) Clock() tgcsa.Clock { return r.times.clock }

// Report says how the input has been read so far.
func (r *Reader) Report() Report {
	report := r.report
	report.Files, report.Skipped, report.Times = slices.Clone(report.Files), maps.Clone(report.Skipped), r.times.describe()
	if r.in != nil {
		report.Files = append(report.Files, r.in.report())
	}
	for _, name := range r.files.PassedOver {
		report.Files = append(report.Files, FileReport{Name: name, Format: "passed over, as its name is not that of a table"})
	}
	return report
}

// Close frees the open file and any temporary ones.
func (r *Reader) Close() (err error) {
	r.files.Close()
	if r.in != nil {
		err = r.in.dropHeld()
	}
	if r.events != nil {
		err = errors.Join(err, r.events.sorter.Close())
	}
	r.err, r.fast = tgcsa.ErrClosed, false
	return err
}
