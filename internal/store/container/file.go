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
	catalog
	data   []byte
	mapped mmap.MMap
	source *os.File // nil if data is not a mapping
	guard  *guard   // nil if parts are checked whole
	// trusted says that this process has just written or checked every part.
	trusted bool
}

// Open maps the file at path, which must be of the wanted kind. It reads the
// header and the catalog, and no part.
func Open(path string, want Kind) (*File, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f, err := mapFile(source, want)
	if err != nil {
		return nil, errors.Join(err, source.Close())
	}
	return f, nil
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
	f.mapped, err = mmap.MapRegion(source, int(end), mmap.RDONLY, 0, 0)
	if err != nil {
		return nil, f.Wrap(fmt.Errorf("cannot map the file: %w", err))
	}
	f.source = source
	if err := f.readCatalog(f.mapped); err != nil {
		return nil, errors.Join(err, f.mapped.Unmap())
	}
	return f, nil
}

// OpenBytes is Open for a file's contents, which it keeps.
func OpenBytes(data []byte, want Kind) (*File, error) {
	f := &File{}
	end, err := f.readHeader(data[:min(len(data), headerSize)], int64(len(data)), want)
	if err == nil {
		err = f.readCatalog(data[:end])
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// readHeader returns where the committed bytes end. Anything after that is left
// from an append that did not finish.
func (f *File) readHeader(head []byte, size int64, want Kind) (end int64, err error) {
	f.header, err = decodeHeader(head, want)
	if err != nil {
		return 0, f.Wrap(err)
	}
	end = f.header.root().catalog.end()
	if end < headerSize || end > size {
		return 0, f.Wrap(wire.Damaged("it is cut short, at %d of %d bytes", size, end))
	}
	return end, nil
}

func (f *File) readCatalog(data []byte) (err error) {
	f.data = data
	at := f.header.root().catalog
	if f.Version() == 1 {
		f.parts, err = readCatalogChain(data, at)
		return f.Wrap(err)
	}
	if !at.within(f.Size()) {
		return f.Wrap(wire.Damaged("its catalog lies outside it"))
	}
	// A copy, as descriptions outlive the mapping.
	encoded := make([]byte, at.end()-at.offset)
	if err := f.copyOut(encoded, at.offset); err != nil {
		return err
	}
	f.catalog, err = decodeCatalog(encoded, at)
	return f.Wrap(err)
}

// copyOut reads bytes without touching the mapping, so that they need not be
// checked and do not become resident.
func (f *File) copyOut(dst []byte, offset int64) error {
	if f.source == nil {
		copy(dst, f.data[offset:])
		return nil
	}
	_, err := f.source.ReadAt(dst, offset)
	if errors.Is(err, io.EOF) {
		return f.Wrap(wire.Damaged("it was cut short while open"))
	}
	return err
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

// Version is the format of the file.
func (f *File) Version() int { return int(f.header.version) }

// Fingerprint differs between any two states of a file, but for a chance of 2⁻³².
func (f *File) Fingerprint() uint64 {
	root := f.header.root()
	return uint64(root.catalog.sum)<<32 ^ uint64(root.catalog.offset)
}

// Parts lists the parts in force. The list stays valid after Close.
func (f *File) Parts() []Part { return f.parts }

// Read checks a part, and returns its bytes in place. They are 8-aligned,
// read-only, and valid until Close.
func (f *File) Read(p Part) (data []byte, err error) {
	switch {
	case f.trusted || p.at.length == 0:
	case f.guard != nil:
		err = f.guard.admitPart(p)
	default:
		err = f.check(p, p.at.offset, p.at.end(), nil)
	}
	if err != nil {
		return nil, err
	}
	return f.bytes(p), nil
}

func (f *File) bytes(p Part) []byte { return f.data[p.at.offset:][:p.at.length:p.at.length] }

// Evict says that a part that was read is not needed for now, so that one pass
// over a large file does not make all of it resident. Its bytes stay readable.
func (f *File) Evict(p Part) {
	if f.mapped != nil {
		evict(f.mapped[p.at.offset&^int64(os.Getpagesize()-1) : p.at.end()])
	}
}

// Verify checks every byte that Open did not.
func (f *File) Verify() error {
	for _, p := range f.parts {
		if _, err := f.Read(p); err != nil {
			return err
		}
	}
	if err := f.checkPrefix(); err != nil {
		return err
	}
	if f.header.roots[1-f.header.newest()].generation == 0 {
		return f.Wrap(wire.Damaged("one of its two roots fails its checksum; the data are whole, and the next update or compaction mends it"))
	}
	return nil
}

// Close unmaps the file.
func (f *File) Close() error {
	f.data = nil
	if f.mapped == nil {
		return nil
	}
	err := f.mapped.Unmap()
	if f.source != nil {
		err = errors.Join(err, f.source.Close())
	}
	return err
}

// Unused is the number of bytes that commits have left behind.
func (f *File) Unused() int64 {
	if f.Version() == 1 {
		return 0
	}
	unused := f.header.root().catalog.offset - headerSize
	for _, p := range f.parts {
		unused -= p.sumsEnd() - p.at.offset
	}
	return unused
}
