package rowreader

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
)

const (
	maxNesting  = 4 // of containers
	sniffLength = 512
)

// Config says where files come from, and overrules what would be detected.
type Config struct {
	Dialect
	Sheet    string
	Stdin    io.Reader
	Open     func(path string) (io.ReadCloser, error)
	TempDir  string
	Progress func(read, total int64)
}

// File is an open table and where it came from.
type File struct {
	Table
	Name       string
	Containers []string
	Partitions []Partition

	note   string
	origin origin // nil unless the format has more to say than its rows
}

// origin is what a format knows of a table beside its rows.
type origin interface {
	Format() string
	notes() []string
}

// Format describes the file for people.
func (f File) Format() string {
	if f.origin != nil {
		return f.origin.Format()
	}
	return f.Table.Format()
}

// Notes returns what the format has decided so far on the user's behalf.
func (f File) Notes() []string {
	var notes []string
	if f.note != "" {
		notes = append(notes, f.note)
	}
	if f.origin != nil {
		notes = append(notes, f.origin.notes()...)
	}
	if spread, ok := f.Table.(*spreader); ok {
		notes = append(notes, spread.notes()...)
	}
	return notes
}

// IsWorkbook reports whether the text is a sheet, in which cells that hold dates come in the form of RFC 3339.
func (f File) IsWorkbook() bool {
	_, ok := f.origin.(*sheetText)
	return ok
}

// CountsDays reports whether a workbook has durations beside dates that can only be fractions of a day.
func (f File) CountsDays(start, duration int) bool {
	sheet, ok := f.origin.(*sheetText)
	return ok && sheet.countsDays(start, duration)
}

// Undirected reports whether the file says that its edges have no direction.
func (f File) Undirected() bool {
	graph, ok := f.origin.(*GEXF)
	return ok && graph.undirected()
}

// Files yields the tables in paths, folders and archives, one after another.
type Files struct {
	ctx         context.Context
	config      Config
	waiting     []entry // the next is last
	closers     []io.Closer
	read, total int64
	// PassedOver lists the files in folders and archives whose names say that they hold no table.
	PassedOver []string
}

// entry is a file that is yet to be opened, or the rest of an archive that cannot be listed ahead.
type entry struct {
	name       string
	containers []string
	partitions []Partition
	note       string
	open       func() (io.ReadCloser, error)
	queueMore  func() error // instead of open
	keep       int          // how many closers it needs to stay open
}

// NewFiles checks that the paths exist, and lists the folders among them.
func NewFiles(ctx context.Context, paths []string, config Config) (*Files, error) {
	f := &Files{ctx: ctx, config: config}
	var entries []entry
	sized := true
	for i, path := range paths {
		switch {
		case path == "-" && slices.Contains(paths[:i], "-"):
			return nil, errors.New("standard input can be read only once")
		case path == "-":
			sized = false
			entries = append(entries, entry{name: "standard input", open: func() (io.ReadCloser, error) { return io.NopCloser(config.Stdin), nil }})
		case config.Open != nil:
			sized = false
			entries = append(entries, entry{name: path, partitions: partitionsOf(filepath.ToSlash(path)), open: func() (io.ReadCloser, error) { return config.Open(path) }})
		case len(paths) > 1 && isJobsOwn(strings.ToLower(filepath.Base(path))): // as output/* brings it
			f.PassedOver = append(f.PassedOver, path)
		default:
			found, err := f.listLocal(path)
			if err != nil {
				return nil, err
			}
			entries = append(entries, found...)
		}
	}
	if !sized {
		f.total = 0
	}
	f.queue(entries...)
	return f, nil
}

// queue puts entries before all that are waiting.
func (f *Files) queue(entries ...entry) {
	for _, e := range slices.Backward(entries) {
		f.waiting = append(f.waiting, e)
	}
}

// Names lists the files that are yet to be read.
func (f *Files) Names() []string {
	var names []string
	for _, e := range slices.Backward(f.waiting) {
		names = append(names, e.name)
	}
	return names
}

// Next closes the last table and opens another. After the last it returns io.EOF.
// With any other error, the File has its name.
func (f *Files) Next() (File, error) {
	for len(f.waiting) > 0 {
		next := f.waiting[len(f.waiting)-1]
		f.waiting = f.waiting[:len(f.waiting)-1]
		f.closeTo(next.keep)
		file := File{Name: next.name, Containers: slices.Clone(next.containers), Partitions: next.partitions, note: next.note}
		var err error
		if next.queueMore != nil {
			err = next.queueMore()
		} else {
			err = f.open(&file, next.open)
		}
		if errors.Is(err, io.EOF) {
			err = fmt.Errorf("it is cut short: %w", io.ErrUnexpectedEOF)
		}
		if err != nil {
			return File{Name: file.Name}, err
		}
		if named, ok := file.Table.(Named); ok {
			file.Partitions = withoutNames(file.Partitions, named.Names())
		}
		if file.Table != nil {
			return file, nil
		}
	}
	return File{}, io.EOF
}

// open peels the compression off a file, and opens what is inside.
func (f *Files) open(file *File, open func() (io.ReadCloser, error)) error {
	opened, err := open()
	if err != nil {
		return err
	}
	f.closers = append(f.closers, opened)
	var stream io.Reader = opened
	if len(file.Containers) == 0 {
		stream = meter{f, opened, nil}
	}
	for len(file.Containers) <= maxNesting {
		in := bufio.NewReaderSize(stream, sniffLength)
		head, err := in.Peek(sniffLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		kind, err := recognise(head)
		if err != nil {
			return err
		}
		unpacker, packed, err := unpack(kind, in)
		if !packed {
			return f.openContent(file, kind, opened, cancellable{f.ctx, in})
		}
		if err != nil {
			return fmt.Errorf("the %s data is damaged: %w", kind, err)
		}
		f.closers = append(f.closers, unpacker)
		stream, opened = unpacked{kind, unpacker}, nil
		file.Containers = append(file.Containers, string(kind))
	}
	return fmt.Errorf("it is packed more than %d times over: unpack it first", maxNesting)
}

// openContent sets the file's table. For an archive it queues the members instead.
func (f *Files) openContent(file *File, kind kind, opened, stream io.Reader) (err error) {
	switch kind {
	case kindText:
		file.Table, err = openText(stream, f.config.Dialect)
		return err
	case kindTar:
		return f.openTar(*file, stream)
	case kindArrowStream:
		file.Table, err = openArrowStream(stream)
		return err
	case kindXML:
		return f.openGEXF(file, stream)
	}
	whole, err := f.randomAccess(opened, stream)
	if err != nil {
		return err
	}
	switch kind {
	case kindParquet:
		file.Table, err = openParquet(whole)
	case kindArrowFile:
		file.Table, err = openArrowFile(whole)
	default:
		err = f.openZip(file, whole)
	}
	return err
}

// randomAccess reads a regular file in place, and anything else through a copy.
func (f *Files) randomAccess(opened, stream io.Reader) (*io.SectionReader, error) {
	if file, ok := opened.(*os.File); ok {
		info, err := file.Stat()
		if err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(meter{f, nil, file}, 0, info.Size()), nil
		}
	}
	copied, err := scratch.Create(f.config.TempDir)
	if err != nil {
		return nil, err
	}
	f.closers = append(f.closers, copied)
	if _, err := io.Copy(copied, stream); err != nil {
		return nil, err
	}
	return copied.Section(0, copied.Size())
}

func (f *Files) closeTo(keep int) {
	for _, closer := range slices.Backward(f.closers[keep:]) {
		closer.Close() // they were only read, so nothing can be lost
	}
	f.closers = f.closers[:keep]
}

// Close closes whatever is open.
func (f *Files) Close() {
	f.closeTo(0)
	f.waiting = nil
}
