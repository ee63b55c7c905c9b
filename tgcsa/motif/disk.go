package motif

import (
	"context"
	"errors"
	"io"
	"unsafe"

	"github.com/tgcsa/tgcsa/internal/sys/scratch"
)

// contact is what a motif needs of one.
type contact struct {
	time           uint64 // as in entry
	source, target uint32
}

// contactLog holds the contacts in time order: the first in memory, and the rest
// in a temporary file.
type contactLog struct {
	dir      string
	room     int // contacts that may stay in memory
	pageSize int

	length int64
	pages  [][]contact
	file   *scratch.File
	page   []contact // being filled; later, the buffer for reading the file
}

func (l *contactLog) add(c contact) error {
	if l.page == nil {
		// The first page is small, as many selections are.
		l.page = make([]contact, 0, min(1024+l.length*64, int64(l.pageSize)))
	}
	l.page = append(l.page, c)
	if len(l.page) < cap(l.page) {
		return nil
	}
	return l.flush()
}

// flush ends the page. It must follow the last add.
func (l *contactLog) flush() (err error) {
	l.length += int64(len(l.page))
	if l.length <= int64(l.room) {
		l.pages = append(l.pages, l.page)
		l.page = nil
		return nil
	}
	if l.file == nil {
		l.file, err = scratch.Create(l.dir)
		if err != nil {
			return err
		}
	}
	_, err = l.file.Write(bytesOf(l.page))
	l.page = l.page[:0]
	return err
}

// each visits all contacts, a page at a time.
func (l *contactLog) each(ctx context.Context, visit func([]contact)) error {
	left := l.length
	for _, page := range l.pages {
		if err := ctx.Err(); err != nil {
			return err
		}
		visit(page)
		left -= int64(len(page))
	}
	if left == 0 {
		return nil
	}
	in, err := l.file.Section(0, l.file.Size())
	if err != nil {
		return err
	}
	for left > 0 {
		page := l.page[:min(left, int64(cap(l.page)))]
		if err := ctx.Err(); err != nil {
			return err
		}
		if _, err := io.ReadFull(in, bytesOf(page)); err != nil {
			return err
		}
		visit(page)
		left -= int64(len(page))
	}
	return nil
}

func (l *contactLog) close() error {
	if l.file == nil {
		return nil
	}
	return l.file.Close()
}

// bytesOf is the memory of items, which must hold no pointers.
func bytesOf[T any](items []T) []byte {
	var item T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(items))), len(items)*int(unsafe.Sizeof(item)))
}

// storedBlock says where an edgeBlock lies in a temporary file.
type storedBlock struct {
	vertices       vertexRange
	edges, entries int
	from, to       int64
}

func (b *edgeBlock) parts() [][]byte {
	return [][]byte{bytesOf(b.starts), bytesOf(b.edges), bytesOf(b.entries)}
}

func (b *edgeBlock) write(file *scratch.File) (storedBlock, error) {
	from := file.Size()
	for _, part := range b.parts() {
		if _, err := file.Write(part); err != nil {
			return storedBlock{}, err
		}
	}
	return storedBlock{b.vertices, len(b.edges), len(b.entries), from, file.Size()}, nil
}

// read needs room in b's slices.
func (b *edgeBlock) read(file *scratch.File, stored storedBlock) error {
	b.vertices = stored.vertices
	b.starts = b.starts[:stored.vertices.to-stored.vertices.from+1]
	b.edges, b.entries = b.edges[:stored.edges], b.entries[:stored.entries]
	in, err := file.Section(stored.from, stored.to)
	if err != nil {
		return err
	}
	for _, part := range b.parts() {
		if _, err := io.ReadFull(in, part); err != nil {
			return err
		}
	}
	return nil
}

// countTrianglesOnDisk stores the edges in blocks of which two fit in memory, and
// joins every block with every other.
func (c *counter) countTrianglesOnDisk() (err error) {
	file, err := scratch.Create(c.log.dir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	half := len(c.entries) / 2
	newBlock := func(room list) *edgeBlock {
		return &edgeBlock{starts: make([]uint32, len(c.degrees)+1), edges: make([]edge, half+1), entries: room}
	}
	near, far := newBlock(c.entries[:half]), newBlock(c.entries[half:])
	ranges := cut(c.owned, half)
	c.progress.begin(triangleStage, int64(len(ranges)+1)*c.log.length)
	stored := make([]storedBlock, len(ranges))
	for i, vertices := range ranges {
		if err := c.loadEdges(near, c.entries[:half], vertices); err != nil {
			return err
		}
		stored[i], err = near.write(file)
		if err != nil {
			return err
		}
	}
	for _, outer := range stored {
		if err := near.read(file, outer); err != nil {
			return err
		}
		for _, inner := range stored {
			if err := far.read(file, inner); err != nil {
				return err
			}
			if err := c.joinBlocks(near, far); err != nil {
				return err
			}
		}
	}
	return nil
}
