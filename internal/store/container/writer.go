package container

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/edsrzf/mmap-go"

	"github.com/tgcsa/tgcsa/internal/sys/atomicfile"
)

// Storage is what a Writer needs of a file.
type Storage interface {
	io.WriterAt
	Sync() error
	Truncate(size int64) error
}

// Intercept wraps the storage of every new Writer. Tests replace it to make
// writes fail or go missing.
var Intercept = func(s Storage) Storage { return s }

// WriteSize is the size and alignment of writes. It is that of a huge page, since
// Linux caches a file in the units that it was written in, and queries then take
// fewer address translations. Tests lower it.
var WriteSize = 2 << 20

// Mode says what Create does about an existing file.
type Mode int

const (
	// New refuses an existing file with an error that wraps fs.ErrExist.
	New Mode = iota
	// Replace writes over an existing file.
	Replace
	// Update is for a caller that opens the old file, if there is one, after
	// Create, and stores what follows from it. No other writer gets in between.
	Update
)

// Writer makes one commit, as the file's only writer. Nothing that a reader can
// see changes before Commit.
type Writer struct {
	path    string
	header  header
	storage Storage
	lock    *atomicfile.Locked // the existing file, if any
	fresh   *atomicfile.File   // nil when extending in place
	replace bool
	catalog
	pending []byte // the bytes before next that are not written yet
	next    int64  // where the next part goes
	undo    bool   // Close cuts the added bytes off again
}

// Create starts a whole new file for path.
func Create(path string, kind Kind, mode Mode) (*Writer, error) {
	w := &Writer{path: path, header: header{version: Version, kind: kind}, replace: mode == Replace}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if mode == New {
			return nil, fmt.Errorf("%s: %w", path, fs.ErrExist)
		}
		w.lock, err = atomicfile.Acquire(path)
		if err != nil {
			return nil, err
		}
		w.replace = true
	}
	if err := w.startFresh(); err != nil {
		return nil, errors.Join(err, w.Close())
	}
	return w, nil
}

func (w *Writer) startFresh() (err error) {
	w.next, w.pending = headerSize, make([]byte, headerSize) // the header itself comes last
	w.fresh, err = atomicfile.Create(w.path)
	if err == nil {
		w.storage = Intercept(w.fresh)
	}
	return err
}

// Extend starts a commit that follows the file at path, and opens the file as it
// stands. Only the parts that are added or kept will be in force. A file of an
// older format takes no parts until Rewrite. The caller closes both.
func Extend(path string, kind Kind) (*Writer, *File, error) {
	lock, err := atomicfile.Acquire(path)
	if err != nil {
		return nil, nil, err
	}
	// A mapping made from the lock's descriptor would keep the lock alive.
	old, err := Open(path, kind)
	if err != nil {
		return nil, nil, errors.Join(err, lock.Close())
	}
	w := &Writer{path: path, header: old.header, storage: Intercept(lock), lock: lock, next: old.Size()}
	w.prefixSum = old.sumThroughCatalog
	return w, old, nil
}

// Rewrite turns a commit begun by Extend, with no part added yet, into one that
// replaces the whole file.
func (w *Writer) Rewrite() error {
	w.header, w.replace, w.prefixSum = header{version: Version, kind: w.header.kind}, true, 0
	return w.startFresh()
}

// Add writes a part that a reader must know. Its bytes are the pieces one after another.
func (w *Writer) Add(partType uint32, meta []byte, pieces ...[]byte) error {
	return w.add(Part{Type: partType, Meta: meta}, func(write func([]byte) error) error {
		for _, piece := range pieces {
			if err := write(piece); err != nil {
				return err
			}
		}
		return nil
	})
}

// AddOptional is Add for a part that a reader may skip. It may say only what
// follows from the others, since a writer that does not know it leaves it out.
func (w *Writer) AddOptional(partType uint32, meta []byte, pieces ...[]byte) error {
	err := w.Add(partType, meta, pieces...)
	w.parts[len(w.parts)-1].Optional = true
	return err
}

// Keep carries a part of the extended file over, with the description that p now
// has. It costs nothing, except after Rewrite.
func (w *Writer) Keep(from *File, p Part) error {
	if w.fresh == nil {
		w.parts = append(w.parts, p)
		return nil
	}
	return w.Copy(from, p)
}

// Copy adds a part of another file, and checks it on the way.
func (w *Writer) Copy(from *File, p Part) error {
	return w.add(p, func(write func([]byte) error) error {
		left := p.at.length
		return from.check(p, p.at.offset, p.at.end(), func(data []byte) error {
			data = data[:min(left, int64(len(data)))]
			left -= int64(len(data))
			return write(data)
		})
	})
}

// add writes what produce gives, and then the checksums of its blocks.
func (w *Writer) add(p Part, produce func(write func([]byte) error) error) error {
	p.at = extent{offset: w.next}
	sums := blockSums{next: w.next}
	write := func(data []byte) error {
		sums.add(data)
		return w.write(data)
	}
	err := produce(write)
	p.at.length = w.next - p.at.offset
	w.parts = append(w.parts, p)
	if err == nil {
		err = write(make([]byte, -p.at.length&7))
	}
	if err != nil {
		return err
	}
	return w.write(sums.encode())
}

func (w *Writer) write(data []byte) error {
	w.undo, w.prefixSum = w.fresh == nil, crc32.Update(w.prefixSum, castagnoli, data)
	for len(data) > 0 {
		n := min(len(data), WriteSize-int(w.next%int64(WriteSize)))
		if n == WriteSize {
			if _, err := w.storage.WriteAt(data[:n], w.next); err != nil {
				return w.failed(err)
			}
			data, w.next = data[n:], w.next+int64(n)
			w.startSync()
			continue
		}
		w.pending, data, w.next = append(w.pending, data[:n]...), data[n:], w.next+int64(n)
		if w.next%int64(WriteSize) == 0 {
			if err := w.flush(); err != nil {
				return err
			}
			w.startSync()
		}
	}
	return nil
}

// startSync sends the last whole write on its way to the disk, so that Commit has
// less to wait for.
func (w *Writer) startSync() {
	if w.fresh != nil {
		w.fresh.StartSync(w.next-int64(WriteSize), int64(WriteSize))
	}
}

// Snapshot opens the parts so far, as a reader will see them. Close it before Commit.
func (w *Writer) Snapshot() (*File, error) {
	if err := w.flush(); err != nil {
		return nil, err
	}
	path := w.path
	if w.fresh != nil {
		path = w.fresh.Name()
	}
	source, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{name: w.path, header: w.header, catalog: catalog{parts: slices.Clone(w.parts)}, source: source, trusted: w.fresh != nil}
	f.mapped, err = mmap.MapRegion(source, int(w.next), mmap.RDONLY, 0, 0)
	if err != nil {
		return nil, errors.Join(f.Wrap(err), source.Close())
	}
	f.data = f.mapped
	return f, nil
}

func (w *Writer) flush() error {
	_, err := w.storage.WriteAt(w.pending, w.next-int64(len(w.pending)))
	w.pending = w.pending[:0]
	return w.failed(err)
}

func (w *Writer) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", w.path, atomicfile.Cause(err))
}

// Size is the size of the file so far, or in all after Commit.
func (w *Writer) Size() int64 { return w.next }

// Commit makes the parts durable and visible. After an error that does not wrap
// atomicfile.ErrNotDurable, the file is in its old state.
func (w *Writer) Commit() error {
	encoded := w.encode()
	next := root{w.header.root().generation + 1, extent{w.next, int64(len(encoded)), crc32.Checksum(encoded, castagnoli)}}
	if err := w.write(encoded); err != nil {
		return err
	}
	if err := w.flush(); err != nil {
		return err
	}
	if w.fresh == nil {
		return w.switchRoots(next)
	}
	if err := w.writeAndSync(header{Version, w.header.kind, [2]root{next, next}}.encode(), 0); err != nil {
		return w.failed(err)
	}
	if w.lock != nil {
		return w.lock.Replace(w.fresh)
	}
	return w.fresh.Publish(w.replace)
}

func (w *Writer) switchRoots(next root) error {
	if info, err := w.lock.Stat(); err == nil && info.Size() > w.next {
		// Only tidiness is lost if this fails, as it does on Windows under a reader.
		_ = w.storage.Truncate(w.next)
	}
	if err := w.storage.Sync(); err != nil {
		return w.failed(err)
	}
	// The stale or damaged root goes first, so that a torn write never takes the
	// only good one.
	first, second := rootOffsets[1-w.header.newest()], rootOffsets[w.header.newest()]
	// From here a reader may have mapped the new bytes, so they stay.
	w.undo = false
	_, err := w.storage.WriteAt(next.encode(), int64(first))
	if err != nil && !w.mayHold(next, first) {
		// If this fails too, the other root serves until the next commit.
		_, _ = w.storage.WriteAt(w.header.root().encode(), int64(first))
		return w.failed(err)
	}
	if err == nil {
		err = w.storage.Sync()
	}
	if err == nil {
		err = w.writeAndSync(next.encode(), second)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", atomicfile.ErrNotDurable, w.failed(err))
	}
	return nil
}

// mayHold reports whether a root could be in the file though writing it failed.
func (w *Writer) mayHold(r root, offset int) bool {
	source, err := os.Open(w.path)
	if err != nil {
		return true
	}
	defer source.Close()
	stored := make([]byte, rootSize)
	_, err = source.ReadAt(stored, int64(offset))
	return err != nil || decodeRoot(stored) == r
}

func (w *Writer) writeAndSync(b []byte, offset int) error {
	if _, err := w.storage.WriteAt(b, int64(offset)); err != nil {
		return err
	}
	return w.storage.Sync()
}

// Close drops whatever was not committed, and lets the next writer in.
func (w *Writer) Close() error {
	if w.fresh != nil {
		w.fresh.Abort()
	}
	if w.undo {
		w.undo = false
		// Bytes past the last catalog are ignored, so a failure does no harm.
		_ = w.storage.Truncate(w.header.root().catalog.end())
	}
	if w.lock == nil {
		return nil
	}
	return w.lock.Close()
}
