package edgelist

import (
	"cmp"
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
	ctx      context.Context
	options  Options
	files    *rowreader.Files
	in       *input // nil between files
	lastName string // of the file before
	times    times
	isFork   bool // it reads blocks for another Reader

	row       Row
	from      *input // the row's file
	line      int64
	raw       []byte
	dated     bool                               // the row's times are dates
	integers  [2]int64                           // its times as the quick path found them, if they are just digits
	numbers   [][rowreader.MostNumberLines]int64 // lines of numbers, by column
	values    [][]byte                           // the memory of its values
	held      []byte                             // and of whatever text of it is not in the file
	expansion expansion

	begun   bool // a row has been read
	fast    bool // nothing waits between the row and the rest of the text
	quickly bool // and the next line may take the quick path

	// Some rows can be handed out only once all files are read.
	filesRead bool
	events    *events
	deferred  *deferred
	origins   origins
	sequence  uint64
	position  position // of such a row

	// What a loader asks for.
	storedOpen  func(source, target string) ([]tgcsa.Time, error)
	leaveFile   func()
	keptSources map[string]string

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
	times.dates.Days = new(timetext.Days)
	r := &Reader{ctx: ctx, options: options, files: files, times: times, leaveFile: func() {}}
	if len(options.Keep) > 0 {
		r.values = make([][]byte, len(options.Keep))
	}
	return r, nil
}

// Next returns a row that is valid until the next call, or io.EOF after the
// last. Any error is final.
func (r *Reader) Next() (*Row, error) {
	if r.err == nil {
		r.err = r.next()
	}
	if r.err != nil {
		r.fast = false
		return nil, r.err
	}
	r.report.Rows++
	if r.row.Remove && r.storedOpen != nil {
		r.report.Closed++
	}
	return &r.row, nil
}

func (r *Reader) next() error {
	for !r.filesRead {
		err := r.nextInFiles()
		switch {
		case errors.Is(err, errLastFile):
			err = r.finishFiles()
		case err != nil:
		case r.options.Op != "" && r.in.at.has(start):
			err = r.addEvent()
		case r.events != nil:
			err = r.in.fail(errors.New("it has no time column, but an earlier file has: name the column with --time"))
		case r.deferred != nil || r.row.Start == unbounded:
			err = r.deferRow(r.here())
		default:
			return nil
		}
		if err != nil {
			return err
		}
	}
	switch {
	case r.deferred != nil:
		return r.nextDeferred()
	case r.events != nil:
		return r.nextEvent()
	}
	return io.EOF
}

var errLastFile = errors.New("there are no more files")

// finishFiles prepares the rows that had to wait.
func (r *Reader) finishFiles() error {
	r.filesRead = true
	for r.events != nil && r.options.InOrder {
		err := r.nextEvent()
		if errors.Is(err, io.EOF) {
			break
		} else if err == nil {
			err = r.deferRow(r.position)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Reader) nextInFiles() error {
	for {
		if r.quickly && r.quick() {
			return nil
		}
		if r.in == nil {
			if err := r.openFile(); err != nil {
				return err
			}
		}
		err := r.nextInFile()
		if err != io.EOF { //nolint:errorlint // an error that wraps EOF is a failure, not the end
			return err
		}
		if err := r.finishFile(); err != nil {
			return err
		}
	}
}

// nextInFile fills the row by the careful path, which takes any record. After the last it returns io.EOF.
func (r *Reader) nextInFile() error {
	for !r.nextOfExpansion() {
		record, err := r.in.nextRecord()
		if errors.Is(err, io.EOF) {
			return io.EOF
		} else if err != nil {
			return r.in.fail(err)
		}
		if err := r.take(record); err != nil {
			return err
		}
	}
	if r.report.Rows == 0 && r.times.started && !r.isFork {
		return r.times.checkNever()
	}
	return nil
}

// updatePace says whether the careful path may be left.
func (r *Reader) updatePace() {
	in, t := r.in, &r.times
	r.fast = in.text != nil && len(in.text.Ahead) == 0 && in.held == nil && in.survey.left == 0 && !tuning.careful &&
		r.expansion.next == r.expansion.count && (t.started || !in.at.has(start))
	r.quickly = r.fast && in.spans != nil && !t.dates.HasPattern() && (in.hint == nil || in.hint.rows >= rowsToExplain)
}

func safeName(name string) string { return rowtext.Terminal(name) }

func (in *input) fail(err error) error { return fmt.Errorf("%s: %w", safeName(in.Name), err) }

func (r *Reader) openFile() error {
	file, err := r.files.Next()
	if errors.Is(err, io.EOF) {
		return errLastFile
	}
	in := &input{File: file}
	if err == nil {
		in, err = r.options.newInput(file, r.neighbour(), r.times.dates.HasPattern())
	}
	if err != nil {
		return in.fail(err)
	}
	r.in, r.from, r.lastName = in, in, in.Name
	r.times.startFile(in.text != nil && in.text.Delimiter() != ',')
	if r.keptSources == nil && in.kept != nil {
		r.keptSources = in.keptSources()
	}
	if in.trailing && r.options.Want == Contacts {
		return r.settleTrailing()
	}
	in.trailing = false
	return nil
}

// neighbour returns the name of the file before the one that is open, or else after it.
func (r *Reader) neighbour() string {
	if r.lastName != "" {
		return r.lastName
	}
	return cmp.Or(r.files.Names()...)
}

func (r *Reader) finishFile() error {
	r.leaveFile()
	in := r.in
	in.endSurvey(&r.options)
	r.report.Files, r.in, r.fast, r.quickly = append(r.report.Files, in.report(&r.options)), nil, false, false
	if err := in.finalDoubt(); err != nil {
		return in.fail(err)
	}
	return nil
}

// take turns a record into the expansion, which stays empty if it gives no row.
func (r *Reader) take(record *rowreader.Record) error {
	in, x := r.in, &r.expansion
	if record.Comment {
		isRow, err := r.judgeComment(record)
		if !isRow {
			return err
		}
	}
	if !in.at.has(source) {
		return in.fail(fmt.Errorf("line %d follows too many comments to work out the columns: remove them", record.Line))
	}
	if in.survey.left > 0 {
		in.surveyRecord(record)
		if in.survey.left == 0 {
			in.endSurvey(&r.options)
		}
	}
	bad := r.convert(record)
	if bad.cause != "" && errors.Is(bad.detail, timetext.ErrAmbiguous) {
		return r.settleOrder(record, bad.role)
	}
	if bad.cause != "" && in.repeatsHeader(record) {
		return nil
	}
	if err := in.weigh(record); err != nil {
		return err
	}
	if bad.cause != "" {
		return r.reject(record, bad)
	}
	x.next, x.count = 0, x.size()
	if x.count == 0 {
		in.found.emptyLists++
	} else if x.listed {
		in.found.lists++
	}
	r.line, r.raw, r.begun = record.Line, nil, true
	if r.row.Remove && r.options.Rejects != nil {
		r.raw = rawText(record)
	}
	return nil
}

// judgeComment reports whether a line that starts with # or % is a row after all.
func (r *Reader) judgeComment(record *rowreader.Record) (isRow bool, err error) {
	in, comments := r.in, r.options.Comments
	if in.zeek {
		return false, nil
	}
	if comments != CommentsYes && in.at.has(source) && len(record.Cells) == in.width && (mayBeRow(record) || comments == CommentsNo && in.at.has(start)) {
		times, found := r.times, in.found
		bad := r.convert(record)
		r.times, in.found = times, found
		// With no time to tell by, a comment above the rows is taken for one.
		timed := in.at.has(start) && in.cellsOf(in.at[start]) != nil
		isRow = (bad.cause == "" || errors.Is(bad.detail, timetext.ErrAmbiguous)) && (timed || r.begun && in.text.Delimiter() != rowreader.Blanks || comments == CommentsNo)
	}
	if isRow && comments == CommentsAuto {
		return false, fmt.Errorf("%s: %s may be a comment or a row: give --comments to skip such lines, or --no-comments to read them",
			in.place(record.Line, roles), rowreader.Quote(string(record.Raw)))
	}
	if !isRow && r.begun {
		in.found.comments++
	}
	return isRow, nil
}

// reject counts a bad row, or else returns the error that best explains it.
func (r *Reader) reject(record *rowreader.Record, bad fault) error {
	in := r.in
	// These two cast doubt on the rows before them, so they are never just skipped.
	if in.trailing && bad.cause == causeWide {
		return fmt.Errorf("%s: it fills the column that the rows before it leave empty: give --end %d if that is the end", in.place(record.Line, roles), in.width+1)
	}
	if errors.Is(bad.detail, timetext.ErrOrder) && r.times.givenOrder == timetext.Unsettled {
		return fmt.Errorf("%s: %s does not fit the earlier dates, which have the %s: mend the file, or choose with --time-format dmy or mdy",
			in.place(record.Line, bad.role), rowreader.Quote(in.textOf(record, bad.role)), r.times.dates.Order)
	}
	if r.options.SkipBad {
		if r.options.Rejects == nil {
			return r.skip(bad.cause, nil)
		}
		return r.skip(bad.cause, rawText(record))
	}
	value := rowreader.View(record.Raw)
	if bad.role != roles {
		value = in.textOf(record, bad.role)
	}
	message := fmt.Sprintf("%s: %s: %s", in.place(record.Line, bad.role), bad.cause, rowreader.Quote(value))
	if bad.detail != nil {
		message += fmt.Sprintf(" (%v)", bad.detail)
	}
	if in.evidence != nil && !r.isFork {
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
	r.countSkipped(cause, 1)
	if r.options.Rejects == nil {
		return nil
	}
	return r.writeRejects(append(slices.Clip(raw), '\n'))
}

func (r *Reader) countSkipped(cause string, count int64) {
	if r.report.Skipped == nil {
		r.report.Skipped = map[string]int64{}
	}
	r.report.Skipped[cause] += count
}

func (r *Reader) writeRejects(lines []byte) error {
	if len(lines) == 0 {
		return nil
	}
	if _, err := r.options.Rejects.Write(lines); err != nil {
		return fmt.Errorf("cannot write the rejects: %w", err)
	}
	return nil
}

// Clock is the coarsest clock that loses nothing of the rows so far.
func (r *Reader) Clock() tgcsa.Clock { return r.times.clock }

// Undirected reports whether the file of the last row says that its edges have no direction.
func (r *Reader) Undirected() bool { return r.from != nil && r.from.undirected }

// Report says how the input has been read so far.
func (r *Reader) Report() Report {
	report := r.report
	report.Files, report.Skipped, report.Times = slices.Clone(report.Files), maps.Clone(report.Skipped), r.times.describe(&r.options)
	if r.in != nil {
		report.Files = append(report.Files, r.in.report(&r.options))
	}
	report.Notes = r.times.notes()
	if r.events != nil {
		report.Notes = append(report.Notes, r.events.notes()...)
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
	if r.deferred != nil {
		err = errors.Join(err, r.deferred.sorter.Close())
	}
	r.err, r.fast = tgcsa.ErrClosed, false
	return err
}
