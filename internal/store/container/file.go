package container

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/edsrzf/mmap-go"

	"github.com/tgcsa/tgcsa/internal/bits/wire"
)

// File is an open container: the state that was committed when it was opened.
type File struct {
	name   string
	header header
	parts  []Part
	data   []byte
	mapped mmap.MMap
}

// Open maps the file at path, which must be of the wanted kind. It reads the
// header and the catalogs, and no part.
func Open(path string, want Kind) (*File, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	return mapFile(source, want)
}

func mapFile(source *os.File, want Kind) (*File, error) {
	f := &File{name: source.Name()}
	if info, err := source.Stat(); err == nil && !info.Mode().IsRegular() {
		return nil, f.Wrap(fmt.Errorf("%w: it is not a regular file", ErrForeign))
	}
	head := make([]byte, headerSize)
	n, err := source.ReadAt(head, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	// The size is taken after the roots, since an append grows the file first.
	info, err := source.Stat()
	if err != nil {
		return nil, err
	}
	end, err := f.readHeader(head[:n], info.Size(), want)
	if err != nil {
		return nil, err
	}
	if f.mapped, err = mmap.MapRegion(source, int(end), mmap.RDONLY, 0, 0); err != nil {
		return nil, f.Wrap(fmt.Errorf("cannot map the file: %w", err))
	}
	if err := f.readParts(f.mapped); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// OpenBytes is Open for a file's contents, which it keeps.
func OpenBytes(data []byte, want Kind) (*File, error) {
	f := &File{}
	end, err := f.readHeader(data[:min(len(data), headerSize)], int64(len(data)), want)
	if err == nil {
		err = f.readParts(data[:end])
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// readHeader returns where the committed bytes end. Anything after that is left
// from an append that did not finish.
func (f *File) readHeader(head []byte, size int64, want Kind) (end int64, err error) {
	if f.header, err = decodeHeader(head, want); err != nil {
		return 0, f.Wrap(err)
	}
	end = f.header.root().catalog.end()
	if end < headerSize || end > size {
		return 0, f.Wrap(wire.Damaged("it is cut short, at %d of %d bytes", size, end))
	}
	return end, nil
}

func (f *File) readParts(data []byte) (err error) {
	f.data = data
	f.parts, err = readCatalogs(data, f.header.root().catalog)
	return f.Wrap(err)
}

// Wrap puts the file's name before err, which may be nil.
func (f *File) Wrap(err error) error {
	if err == nil || f.name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", f.name, err)
}

// Kind says what the file holds.
func (f *File) Kind() Kind { return f.header.kind }

// Size is the number of committed bytes.
func (f *File) Size() int64 { return int64(len(f.data)) }

// Parts lists the parts in file order. The list stays valid after Close.
func (f *File) Parts() []Part { return f.parts }

// Read checks a part against its checksum, each time, and returns its bytes in
// place. They are 8-aligned, read-only, and valid until Close.
func (f *File) Read(p Part) ([]byte, error) {
	b, ok := checked(f.data, p.at)
	if !ok {
		return nil, f.Wrap(wire.Damaged("the %d bytes from offset %d fail their checksum", p.at.length, p.at.offset))
	}
	return b, nil
}

// Verify checks every byte that Open did not.
func (f *File) Verify() error {
	for _, p := range f.parts {
		if _, err := f.Read(p); err != nil {
			return err
		}
	}
	if f.header.roots[1-f.header.newest()].generation == 0 {
		return f.Wrap(wire.Damaged("one of its two roots fails its checksum; the data are whole, and the next update or compaction mends it"))
	}
	return nil
}

// Close unmaps the file.
func (f *File) Close() error {
	if f.data = nil; f.mapped == nil {
		return nil
	}
	return f.mapped.Unmap()
}
