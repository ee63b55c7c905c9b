package rowreader

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/tgcsa/tgcsa/internal/store/container"
	"github.com/tgcsa/tgcsa/internal/sys/scratch"
)

const (
	maxNesting    = 4
	maxZstdWindow = 128 << 20
	sniffLength   = 512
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
}

// Partition is a name=value folder, which is a column of the files below it. An empty value is missing.
type Partition struct{ Name, Value string }

// Notes returns what the format has decided so far on the user's behalf.
func (f File) Notes() []string { return nil }

// Undirected reports whether the file says that its edges have no direction.
func (f File) Undirected() bool { return false }

// Files yields the tables in paths, folders and archives, one after another.
type Files struct {
	ctx         context.Context
	config      Config
	waiting     []entry // the next is first
	closers     []io.Closer
	read, total int64
	// PassedOver lists the files in folders and archives whose names say that they hold no table.
	PassedOver []string
}

type entry struct {
	name       string
	containers []string
	open       func() (io.ReadCloser, error)
	keep       int // how many closers it needs to stay open
}

// NewFiles checks that the paths exist, and lists the folders among them.
func NewFiles(ctx context.Context, paths []string, config Config) (*Files, error) {
	f := &Files{ctx: ctx, config: config}
	sized := true
	for i, path := range paths {
		switch {
		case path == "-" && slices.Contains(paths[:i], "-"):
			return nil, errors.New("standard input can be read only once")
		case path == "-":
			sized = false
			f.waiting = append(f.waiting, entry{name: "standard input", open: func() (io.ReadCloser, error) { return io.NopCloser(config.Stdin), nil }})
		case config.Open != nil:
			sized = false
			f.waiting = append(f.waiting, entry{name: path, open: func() (io.ReadCloser, error) { return config.Open(path) }})
		default:
			before := len(f.waiting)
			if err := f.list(path, nil); err != nil {
				return nil, err
			}
			if len(f.waiting) == before {
				return nil, fmt.Errorf("the folder %q has no files to read", path)
			}
		}
	}
	if !sized {
		f.total = 0
	}
	return f, nil
}

// Names lists the files that are yet to be read.
func (f *Files) Names() []string {
	var names []string
	for _, e := range f.waiting {
		names = append(names, e.name)
	}
	return names
}

func (f *Files) list(path string, above []fs.FileInfo) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		f.total += info.Size()
		f.waiting = append(f.waiting, entry{name: path, open: func() (io.ReadCloser, error) { return os.Open(path) }})
		return nil
	}
	if slices.ContainsFunc(above, func(folder fs.FileInfo) bool { return os.SameFile(folder, info) }) {
		return nil // a link back up
	}
	children, err := os.ReadDir(path)
	for _, child := range children {
		if name := filepath.Join(path, child.Name()); err == nil && f.wanted(child.Name(), name) {
			err = f.list(name, append(above, info))
		}
	}
	return err
}

// wanted reports whether a member of a folder or an archive may be a table.
func (f *Files) wanted(member, fullName string) bool {
	parts := strings.Split(strings.ToLower(member), "/")
	if slices.ContainsFunc(parts, func(part string) bool {
		return part == "__macosx" || strings.HasPrefix(part, ".") && part != "." && part != ".."
	}) {
		return false
	}
	base := parts[len(parts)-1]
	stem, _, _ := strings.Cut(base, ".")
	if slices.Contains([]string{"readme", "license", "licence", "_success", "_metadata", "_common_metadata"}, stem) ||
		slices.Contains([]string{".md", ".pdf", ".tg", ".crc"}, filepath.Ext(base)) || base == "thumbs.db" || base == "desktop.ini" {
		f.PassedOver = append(f.PassedOver, fullName)
		return false
	}
	return true
}

// Next closes the last table and opens another. After the last it returns io.EOF.
// With any other error, the File has its name.
func (f *Files) Next() (File, error) {
	for len(f.waiting) > 0 {
		next := f.waiting[0]
		f.waiting = f.waiting[1:]
		f.closeTo(next.keep)
		file, err := f.open(next)
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		if err != nil || file.Table != nil {
			return file, err
		}
	}
	return File{}, io.EOF
}

// open peels the containers off an entry. For a zip it queues the members and returns no table.
func (f *Files) open(e entry) (File, error) {
	file := File{Name: e.name, Containers: slices.Clone(e.containers)}
	opened, err := e.open()
	if err != nil {
		return file, err
	}
	f.closers = append(f.closers, opened)
	var stream io.Reader = opened
	if len(e.containers) == 0 {
		stream = meter{f, opened, nil}
	}
	for len(file.Containers) <= maxNesting {
		in := bufio.NewReaderSize(stream, sniffLength)
		head, err := in.Peek(sniffLength)
		if err != nil && !errors.Is(err, io.EOF) {
			return file, err
		}
		kind := recognise(head)
		switch kind {
		case "":
			file.Table, err = openText(cancellable{f.ctx, in}, f.config.Dialect)
			return file, err
		case "gzip":
			stream, err = gzip.NewReader(bufio.NewReaderSize(in, 64<<10))
		case "bzip2":
			stream, err = bzip2.NewReader(bufio.NewReaderSize(in, 64<<10)), nil
		case "zstd":
			var decoder *zstd.Decoder
			if decoder, err = zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow)); err == nil {
				stream, f.closers = decoder, append(f.closers, decoder.IOReadCloser())
			}
		case "zip", "Parquet":
			if len(file.Containers) > 0 {
				opened = nil
			}
			whole, err := f.randomAccess(opened, in)
			if err == nil && kind == "zip" {
				return file, f.queueMembers(file, whole)
			} else if err == nil {
				file.Table, err = openParquet(whole)
			}
			return file, err
		default:
			return file, errors.New(kind)
		}
		if err != nil {
			return file, fmt.Errorf("the %s data is damaged: %w", kind, err)
		}
		stream = unpacked{kind, stream}
		file.Containers = append(file.Containers, kind)
	}
	return file, fmt.Errorf("it is packed more than %d times over: unpack it first", maxNesting)
}

const workbook = "it is a workbook or another office document: save the sheet as CSV"

// recognise names the container that head starts, or says why it cannot be read.
func recognise(head []byte) string {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("\x1f\x8b"):
		return "gzip"
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"):
		return "zstd"
	case starts("BZh") && len(head) >= 10 && (string(head[4:10]) == "1AY&SY" || head[4] == 0x17):
		return "bzip2"
	case starts("PK\x03\x04"), starts("PK\x05\x06"):
		return "zip"
	case starts("PAR1") && len(head) > 4 && head[4] < ' ' && head[4] != '\t':
		return "Parquet"
	case starts("\xd0\xcf\x11\xe0"):
		return workbook
	case starts("\xfd7zXZ"), starts("7z\xbc\xaf"), starts("Rar!\x1a"), starts("\x04\x22\x4d\x18"), len(head) > 262 && string(head[257:262]) == "ustar" && head[99] == 0:
		return "it is a tar, xz, 7z, rar or lz4 archive: unpack it first"
	case starts(container.Magic):
		return "it is a tgcsa file, not a table: \"tgcsa export\" gives its rows"
	case starts("<?xml"), starts("<!DOCTYPE"), starts("<!doctype"), starts("<html"):
		return "it is XML or a web page, not a table: save the contacts as CSV"
	}
	return ""
}

// randomAccess reads a regular file in place, and anything else through a copy.
func (f *Files) randomAccess(opened io.Reader, stream io.Reader) (*io.SectionReader, error) {
	if file, ok := opened.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return io.NewSectionReader(meter{f, nil, file}, 0, info.Size()), nil
		}
	}
	copied, err := scratch.Create(f.config.TempDir)
	if err != nil {
		return nil, err
	}
	f.closers = append(f.closers, copied)
	if _, err := io.Copy(copied, cancellable{f.ctx, stream}); err != nil {
		return nil, err
	}
	return copied.Section(0, copied.Size())
}

func (f *Files) queueMembers(file File, whole *io.SectionReader) error {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted
		return fmt.Errorf("the zip data is damaged: %w", err)
	}
	var members []entry
	for _, member := range archive.File {
		name := file.Name + ":" + member.Name
		switch {
		case member.Name == "[Content_Types].xml" || member.Name == "mimetype" || strings.HasPrefix(member.Name, "xl/workbook.") || strings.HasSuffix(member.Name, ".iwa"):
			return errors.New(workbook)
		case member.Flags&1 != 0:
			return errors.New("the zip has a password: unpack it first")
		case !member.FileInfo().IsDir() && f.wanted(member.Name, name):
			members = append(members, entry{name, append(slices.Clip(file.Containers), "zip"), member.Open, len(f.closers)})
		}
	}
	if len(members) == 0 {
		return errors.New("the zip has no files to read")
	}
	f.waiting = append(members, f.waiting...)
	return nil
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
