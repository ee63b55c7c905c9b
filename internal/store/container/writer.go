package container

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"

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
	lock    *os.File         // the existing file, if any
	fresh   *atomicfile.File // nil when extending in place
	replace bool
	parts   []Part
	pending []byte // the bytes before next that are not written yet
	next    int64  // where the next part goes
	undo    bool   // Close cuts the added bytes off again
}

// Create starts a whole new file for path.
func Create(path string, kind Kind, mode Mode) (*Writer, error) {
	w := &Writer{path: path, header: header{kind: kind}, replace: mode == Replace}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		if mode == New {
			return nil, fmt.Errorf("%s: %w", path, fs.ErrExist)
		}
		if w.lock, err = atomicfile.Lock(path, os.O_RDWR); err != nil {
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
	if w.fresh, err = atomicfile.Create(w.path); err == nil {
		w.storage = Intercept(w.fresh)
	}
	return err
}

// Extend starts a commit that adds parts to the file at path, and opens the
// file as it stands. The caller closes both.
func Extend(path string, kind Kind) (*Writer, *File, error) {
	lock, err := atomicfile.Lock(path, os.O_RDWR)
	if err != nil {
		return nil, nil, err
	}
	// A mapping made from the lock's descriptor would keep the lock alive.
	old, err := Open(path, kind)
	if err != nil {
		return nil, nil, errors.Join(err, lock.Close())
	}
	return &Writer{path: path, header: old.header, storage: Intercept(lock), lock: lock, next: old.Size()}, old, nil
}

// Rewrite turns a commit begun by Extend, with no part added yet, into one that
// replaces the whole file.
func (w *Writer) Rewrite() error {
	w.header, w.replace = header{kind: w.header.kind}, true
	return w.startFresh()
}

// Add writes a part, whose bytes are the pieces one after another.
func (w *Writer) Add(partType uint32, meta []byte, pieces ...[]byte) error {
	at, err := w.write(pieces...)
	w.parts = append(w.parts, Part{partType, meta, at})
	return err
}

// Copy adds a part of another file, having checked it.
func (w *Writer) Copy(from *File, p Part) error {
	data, err := from.Read(p)
	if err != nil {
		return err
	}
	defer from.Evict(p)
	return w.Add(p.Type, p.Meta, data)
}

func (w *Writer) write(pieces ...[]byte) (extent, error) {
	e := extent{offset: w.next}
	for _, piece := range pieces {
		e.length += int64(len(piece))
	}
	w.undo, w.pending = w.fresh == nil, slices.Grow(w.pending, int(min(e.length, int64(max(WriteSize-len(w.pending), 0)))))
	for _, piece := range append(pieces[:len(pieces):len(pieces)], make([]byte, -e.length&7)) {
		e.sum = crc32.Update(e.sum, castagnoli, piece)
		for len(piece) > 0 {
			n := min(len(piece), WriteSize-int(w.next%int64(WriteSize)))
			w.pending, piece, w.next = append(w.pending, piece[:n]...), piece[n:], w.next+int64(n)
			if w.next%int64(WriteSize) == 0 {
				if err := w.flush(); err != nil {
					return e, err
				}
			}
		}
	}
	return e, nil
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

// Commit makes the added parts durable and visible. After an error the file is
// in its old state, unless the message says otherwise.
func (w *Writer) Commit() error {
	old := w.header.root()
	catalog, err := w.write(encodeCatalog(old.catalog, w.parts))
	if err == nil {
		err = w.flush()
	}
	if err != nil {
		return err
	}
	next := root{old.generation + 1, catalog}
	if w.fresh == nil {
		return w.switchRoots(next)
	}
	if err := w.writeAndSync(header{w.header.kind, [2]root{next, next}}.encode(), 0); err != nil {
		return w.failed(err)
	}
	if runtime.GOOS == "windows" {
		// Windows does not rename over a file that is open.
		if err := w.unlock(); err != nil {
			return err
		}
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
	if err := w.writeAndSync(next.encode(), first); err != nil {
		return fmt.Errorf("%w; the file is whole, but check with info whether the update is in it", w.failed(err))
	}
	if err := w.writeAndSync(next.encode(), second); err != nil {
		return fmt.Errorf("the update is stored, but not the spare copy of its root: %w", w.failed(err))
	}
	return nil
}

func (w *Writer) writeAndSync(b []byte, offset int) error {
	if _, err := w.storage.WriteAt(b, int64(offset)); err != nil {
		return err
	}
	return w.storage.Sync()
}

func (w *Writer) unlock() error {
	lock := w.lock
	if w.lock = nil; lock == nil {
		return nil
	}
	return lock.Close()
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
	return w.unlock()
}
